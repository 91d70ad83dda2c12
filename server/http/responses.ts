import { open } from "node:fs/promises";
import { pipeline, Readable } from "node:stream";
import { createGzip } from "node:zlib";
import { notFound } from "./refusal";

export const CACHED_FOR_GOOD = "private, max-age=31536000, immutable";

export const webStream = (stream: Readable) => Readable.toWeb(stream) as ReadableStream<Uint8Array>;

/** A missing file is a missing thing. */
export function orNotFound(error: NodeJS.ErrnoException): never {
  throw error.code === "ENOENT" ? notFound() : error;
}

export async function fileResponse(path: string, headers: Record<string, string>): Promise<Response> {
  const file = await open(path).catch(orNotFound);
  const { size } = await file.stat();
  return new Response(webStream(file.createReadStream({ highWaterMark: 2 ** 20 })), {
    headers: { "Content-Type": "application/octet-stream", "Content-Length": String(size), ...headers },
  });
}

export const acceptsGzip = (acceptEncoding = ""): boolean => /\bgzip(?!;)/.test(acceptEncoding);

/** For text, which shrinks to a fraction. */
export async function gzippedResponse(path: string, headers: Record<string, string>): Promise<Response> {
  const file = await open(path).catch(orNotFound);
  // The response sees the error, as that of its body.
  const body = pipeline(file.createReadStream({ highWaterMark: 2 ** 20 }), createGzip({ level: 3 }), () => undefined);
  return new Response(webStream(body), {
    headers: { "Content-Encoding": "gzip", Vary: "Accept-Encoding", ...headers },
  });
}

/** A stream, since a Response copies bytes that it is given. */
export function bytesResponse(bytes: Uint8Array, headers: Record<string, string>): Response {
  const body = new ReadableStream({
    start(controller) {
      controller.enqueue(bytes);
      controller.close();
    },
  });
  return new Response(body, {
    headers: { "Content-Type": "application/octet-stream", "Content-Length": String(bytes.length), ...headers },
  });
}

export function jpegResponse(bytes: Uint8Array<ArrayBuffer> | null): Response {
  if (!bytes) throw notFound();
  return new Response(bytes, { headers: { "Content-Type": "image/jpeg", "Cache-Control": CACHED_FOR_GOOD } });
}

/** The headers of a download. The name is users' text, so it goes percent-encoded (RFC 8187). */
export function download(name: string, type: string): Record<string, string> {
  const encoded = encodeURIComponent(name.replace(/[/\\\p{Surrogate}]/gu, "-")).replace(
    /['()*]/g,
    (sign) => `%${sign.charCodeAt(0).toString(16)}`,
  );
  return {
    "Content-Type": type,
    "Content-Disposition": `attachment; filename="${name.replace(/[^\w .-]/g, "_")}"; filename*=UTF-8''${encoded}`,
    "Cache-Control": "no-store",
  };
}
