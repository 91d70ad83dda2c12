import type { IncomingMessage } from "node:http";
import type { Settings } from "../settings";

/** Browsers name the page behind every write and every socket. Other programs send no origin, and no cookie unasked. */
export function fromOwnPage({ headers }: IncomingMessage, { publicUrl }: Settings): boolean {
  const { origin, host } = headers;
  return origin === undefined || origin === publicUrl || (host !== undefined && URL.parse(origin)?.host === host);
}

export function clientAddress({ headers, socket }: IncomingMessage, { behindProxy }: Settings): string {
  // Only the last entry is the proxy's own word.
  const forwarded = behindProxy
    ? String(headers["x-forwarded-for"] ?? "")
        .split(",")
        .at(-1)
        ?.trim()
    : null;
  return forwarded || socket.remoteAddress || "unknown";
}
