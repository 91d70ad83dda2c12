import { build } from "esbuild";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { json } from "node:stream/consumers";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect } from "vitest";
import { questionSchema } from "../../core/analysis/questions";
import { extractSchema } from "../../core/dataset/extract";
import { lensOf, rayAt } from "../../core/view/camera";
import { cameraSchema } from "../../core/view/schema";
import { FileAnalyst } from "../../server/analysis/file-analyst";
import { CHROMIUM_ARGS, findChromium } from "../../server/cli/chromium";
import { ExtractMaker } from "../../server/extracts/extract-maker";
import { ingestSeries } from "../../server/ingest/ingest";
import { resourcePath } from "../../server/ingest/resource-path";
import { SerialQueue } from "../../core/serial-queue";
import { seriesOf } from "../support/meshes";

export const SIZE = 96;

/** Straight down on a place of the plane z = 0, showing `height` of it. */
export const fromAbove = (x = 0.5, y = 0.5, height = 1.2) => ({
  eye: [x, y, 5],
  target: [x, y, 0],
  up: [0, 1, 0],
  ortho: height,
});

/** Each pixel then has the palette's colour of its value, and nothing else. */
export const BARE = { shading: "unlit", edges: { show: false } };

/** The real viewer in a real browser, for the tests of one file. With `hidden` it draws only for `picture`. */
export function useViewer({ hidden = false } = {}) {
  const root = mkdtempSync(join(tmpdir(), "curvis-viewer-"));
  const style = `margin:0;display:${hidden ? "none" : "block"};width:${SIZE}px;height:${SIZE}px`;
  const html = `<body style="margin:0"><canvas style="${style}"></canvas><script type="module" src="page.js"></script>`;
  let [browser, datasets, shown] = [undefined, 0, {}];
  const [maker, tasks] = [new ExtractMaker(), new SerialQueue()];
  const stored = new Map();
  const analyst = new FileAnalyst(async ({ resources }) => stored.get(resources));
  const filesOf = (id) => ({ resources: join(root, id), sources: [], scratch: root });
  const server = createServer(async (request, response) => {
    const { url } = request;
    harness.requests.push(url.split("/").at(-1));
    if (url === "/favicon.ico") return response.end();
    if (url.endsWith("/answers")) {
      const question = questionSchema.parse(await json(request));
      const asked = analyst.answer(
        question,
        filesOf(url.split("/")[1]),
        question.compared && filesOf(question.compared),
      );
      return response.end(await asked.catch((error) => ((response.statusCode = 422), error.message)));
    }
    const [folder, query] = url.split("extract?");
    if (query) {
      const parsed = extractSchema.parse(Object.fromEntries(new URLSearchParams(query)));
      return response.end(await tasks.run(() => maker.extract(join(root, folder), parsed)));
    }
    response.setHeader("content-type", url === "/" ? "text/html" : "text/javascript");
    response.end(url === "/" ? html : readFileSync(resourcePath(join(root, dirname(url)), basename(url))));
  });

  const harness = {
    page: undefined,
    requests: [],
    /** For the meshes opened from now on. */
    extractsFrom: undefined,
    previewedFrom: undefined,
    /** Of the last picture. */
    inexact: undefined,

    /** Calls a method of the viewer. */
    call: (method, ...args) =>
      harness.page.evaluate(([name, values]) => window.viewer[name](...values), [method, args]),

    /** Stores a mesh, or a list of them as steps. Gives the id by which a layer can name it. */
    async store(mesh) {
      const [series, folder] = [seriesOf(...[mesh].flat()), join(root, String(++datasets))];
      stored.set(folder, series);
      await ingestSeries(series, folder, { previewedFrom: harness.previewedFrom });
      return String(datasets);
    },

    /** Opens a mesh, or a list of them as steps; with null, only changes the view. Gives the viewer's error. */
    async tryShow(mesh, view) {
      if (mesh) await harness.store(mesh);
      shown = view;
      return harness.page.evaluate(
        (args) => window.show(...args),
        [mesh && `${datasets}/`, view, harness.extractsFrom],
      );
    },

    compareWithShown: () => harness.page.evaluate((base) => window.compareWith(base), `${datasets}/`),

    async show(mesh, view) {
      expect(await harness.tryShow(mesh, view)).toBeNull();
    },

    /** Every pixel, top row first: where it looks, what it shows there, and its colour. */
    async picture(mesh, view, width = SIZE, height = SIZE, options = {}) {
      await harness.show(mesh, view);
      const encoded = await harness.page.evaluate((args) => window.capture(...args), [width, height, options]);
      harness.inexact = encoded.pop();
      const [colours, bytes] = encoded.map((text) => new Uint8Array(Buffer.from(text, "base64")));
      const values = new Float64Array(bytes.buffer);
      const lens = lensOf(cameraSchema.parse(shown.camera), width, height);
      return Array.from({ length: width * height }, (_, n) => {
        const [column, row] = [n % width, Math.floor(n / width)];
        const { origin: aim, direction } = rayAt(lens, column + 0.5, row + 0.5);
        const point = Number.isNaN(values[4 * n]) ? null : [...values.subarray(4 * n, 4 * n + 3)];
        return {
          column,
          row,
          aim,
          direction,
          point,
          value: values[4 * n + 3],
          alpha: colours[4 * n + 3],
          colour: [...colours.subarray(4 * n, 4 * n + 3)],
        };
      });
    },
  };

  beforeAll(async () => {
    const entryPoints = [join(import.meta.dirname, "page.ts")];
    await build({
      entryPoints,
      outdir: root,
      bundle: true,
      format: "esm",
      loader: { ".wgsl": "text" },
      ignoreAnnotations: true,
    });
    await once(server.listen(0, "127.0.0.1"), "listening");
    browser = await chromium.launch({ executablePath: findChromium() ?? "chromium", args: CHROMIUM_ARGS });
    harness.page = await browser.newPage({ hasTouch: true });
    await harness.page.goto(`http://127.0.0.1:${server.address().port}/`);
    await harness.page.evaluate(() => window.start());
  });
  afterAll(async () => {
    await browser?.close();
    server.close();
    rmSync(root, { recursive: true });
  });
  return harness;
}

export const drawn = (pixels) => pixels.filter(({ point }) => point);

/** The largest error over the drawn pixels, of which there must be some. */
export function worst(pixels, errorOf) {
  expect(drawn(pixels).length).toBeGreaterThan(20);
  return drawn(pixels).reduce((most, pixel) => Math.max(most, Math.abs(errorOf(pixel))), 0);
}

/** `depthInside` says how far a pixel is inside the true outline, in pixels; negative outside. */
export function expectOutline(pixels, depthInside, slack = 0.5) {
  const wrong = pixels.filter((pixel) => (pixel.point ? -depthInside(pixel) : depthInside(pixel)) > slack);
  expect(wrong.map(({ column, row }) => [column, row])).toEqual([]);
  expect(drawn(pixels).length).toBeGreaterThan(20);
}

export const insideSquare = ([x, y]) => Math.min(x, y, 1 - x, 1 - y);

/** How far a pixel's colour, from 0 to 255, is from one that goes from 0 to 1. */
export const offBy = (colour, right) => Math.max(...colour.map((channel, c) => Math.abs(channel - 255 * right[c])));
