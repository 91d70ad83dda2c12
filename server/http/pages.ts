import { randomBytes } from "node:crypto";
import { existsSync } from "node:fs";
import type { RequestListener, Server } from "node:http";
import { join } from "node:path";
import next from "next";
import { InputError } from "../../core/input-error";
import { ROOT } from "../root";
import { sendStatic } from "./static-files";

/** Inline styles are for Radix. React's development build needs eval. */
const policy = (nonce: string, dev: boolean) =>
  [
    "default-src 'self'",
    `script-src 'self' 'nonce-${nonce}'${dev ? " 'unsafe-eval'" : ""}`,
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data: blob:",
    "media-src 'self' blob:",
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");

/** Next serves the pages. They hold no data: the browser asks the API for that. */
export async function startPages(server: Server, port: number, dev: boolean) {
  if (!dev && !existsSync(join(ROOT, ".next", "BUILD_ID"))) {
    throw new InputError(ROOT, null, "the pages are not built. Run `npm run build` there.");
  }
  process.env.NEXT_TELEMETRY_DISABLED = "1";
  // The pages' bundle has a Yjs of its own, which never meets ours. By this mark Yjs would warn that it is loaded twice.
  Reflect.deleteProperty(globalThis, "__ $YJS$ __");
  const app = next({ dir: ROOT, dev, port, httpServer: server });
  await app.prepare();
  const render = app.getRequestHandler();
  const handle: RequestListener = async (request, response) => {
    if (!dev && (await sendStatic(request, response))) return;
    const nonce = randomBytes(16).toString("base64");
    const header = policy(nonce, dev);
    // Next takes the nonce for its own scripts from the request's policy, and our layout from x-nonce.
    Object.assign(request.headers, { "content-security-policy": header, "x-nonce": nonce });
    void render(request, response.setHeader("Content-Security-Policy", header));
  };
  return { handle, close: () => app.close() };
}
