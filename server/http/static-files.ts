import { readFile } from "node:fs/promises";
import type { IncomingMessage, ServerResponse } from "node:http";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { ROOT } from "../root";
import { acceptsGzip } from "./responses";

const BUILT = /^\/_next\/static\/chunks\/([\w-]+\.(js|css))$/;
const TYPES: Record<string, string> = { js: "text/javascript", css: "text/css" };

/** Only files that exist are kept, so it holds no more than the build. */
const compressed = new Map<string, Promise<Buffer>>();

/** Sends a built script or style sheet, which Next would compress again for every visitor. False for all else. */
export async function sendStatic({ method, url = "", headers }: IncomingMessage, response: ServerResponse) {
  const [, name, type] = BUILT.exec(url) ?? [];
  if (!name || method !== "GET" || !acceptsGzip(headers["accept-encoding"])) return false;
  const making = compressed.get(name) ?? readFile(join(ROOT, ".next/static/chunks", name)).then(promisify(gzip));
  compressed.set(name, making);
  const body = await making.catch(() => void compressed.delete(name));
  if (!body) return false;
  response.writeHead(200, {
    "Content-Type": `${TYPES[type]}; charset=utf-8`,
    "Content-Encoding": "gzip",
    "Content-Length": body.length,
    "Cache-Control": "public, max-age=31536000, immutable",
    Vary: "Accept-Encoding",
  });
  response.end(body);
  return true;
}
