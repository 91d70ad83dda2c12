import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createReadStream } from "node:fs";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer, json } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { fileURLToPath } from "node:url";
import { questionSchema } from "../../core/analysis/questions";
import { RESOURCE_NAME } from "../../core/dataset/manifest";
import { messageOf } from "../../core/errors";
import type { LayeredView } from "../../core/view/layers";
import type { RenderPage, ShotSpec } from "../../core/view/shot";
import { FileAnalyst, type DatasetFiles } from "../analysis/file-analyst";
import { resourcePath } from "../ingest/resource-path";
import type { GpuChoice } from "./render-browser";

export interface Rendered {
  /** A PNG. */
  out?: Buffer;
  /** Float64 x, y, z and value for each pixel. */
  values?: Buffer;
}

export interface OpenPage {
  render(shot: ShotSpec, view: LayeredView): Promise<Rendered & { warnings: string[] }>;
  close(): Promise<void>;
}

const PAGE = '<!doctype html><meta charset="utf-8"><script type="module" src="headless.js"></script>';
const SCRIPT = fileURLToPath(new URL("headless.js", import.meta.url));

/** Serves the viewer and one dataset to a browser of our own, on loopback and under a path that nobody can guess. */
async function serve(files: DatasetFiles, received: Rendered) {
  const analyst = new FileAnalyst();
  const secret = `/${randomUUID()}/`;
  async function answer(request: IncomingMessage, response: ServerResponse): Promise<unknown> {
    const name = request.url?.startsWith(secret) ? request.url.slice(secret.length) : null;
    const resource = name?.replace(/^dataset\//, "") ?? "";
    if (name === "") return response.setHeader("content-type", "text/html").end(PAGE);
    if (name === "headless.js")
      return pipeline(createReadStream(SCRIPT), response.setHeader("content-type", "text/javascript"));
    if (RESOURCE_NAME.test(resource))
      return pipeline(createReadStream(resourcePath(files.resources, resource)), response);
    if (resource === "answers") {
      const asked = analyst.answer(questionSchema.parse(await json(request)), files, null);
      return response.end(await asked.catch((error: unknown) => ((response.statusCode = 422), messageOf(error))));
    }
    if (name === "out" || name === "values") received[name] = await buffer(request);
    else response.statusCode = 404;
    return response.end();
  }
  const server = createServer((request, response) => void answer(request, response).catch(() => response.destroy()));
  await once(server.listen(0, "127.0.0.1"), "listening");
  return { server, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${secret}` };
}

export class RenderError extends Error {}

export async function openRenderPage(files: DatasetFiles, gpu: GpuChoice): Promise<OpenPage> {
  // Loaded here, because it takes longer than all of `curvis info`.
  const [{ findChromium }, { openWithWebGpu }] = await Promise.all([import("./chromium"), import("./render-browser")]);
  const executablePath = findChromium();
  if (!executablePath)
    throw new RenderError("render needs Chromium or Chrome: install one, or set CURVIS_CHROMIUM to its path");
  const received: Rendered = {};
  const { server, url } = await serve(files, received);
  // The browser keeps the command running for as long as it needs the server.
  server.unref();
  const opened = await openWithWebGpu(executablePath, url, gpu);
  if (!opened) throw new RenderError("--gpu hardware: the browser finds no graphics card that it can use");
  const { browser, page } = opened;
  return {
    async render(shot, view) {
      received.out = received.values = undefined;
      const outcome = await page.evaluate(
        ([spec, state]) =>
          (globalThis as unknown as { curvis: RenderPage }).curvis
            .render(spec, state)
            .catch((error: Error) => error.message),
        [shot, view] as const,
      );
      if (typeof outcome === "string") throw new RenderError(outcome);
      return { ...received, warnings: outcome };
    },
    async close() {
      await browser.close();
      server.close();
    },
  };
}
