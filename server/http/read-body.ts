import type { z } from "zod";
import { LIMITS } from "../../core/api/limits";
import { Refusal } from "./refusal";

/** PostgreSQL stores neither NUL nor half a surrogate pair. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

async function readText(request: Request): Promise<string> {
  const tooLarge = () => new Refusal(413, `A request may hold at most ${LIMITS.requestBytes / 2 ** 20} MiB.`);
  if (Number(request.headers.get("content-length")) > LIMITS.requestBytes) throw tooLarge();
  const reader = request.body?.getReader();
  const parts: Uint8Array[] = [];
  let size = 0;
  for (let part = await reader?.read(); part?.value; part = await reader?.read()) {
    size += part.value.length;
    if (size > LIMITS.requestBytes) throw tooLarge();
    parts.push(part.value);
  }
  return Buffer.concat(parts).toString();
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text, (_key, value) => {
      if (typeof value === "string" && UNSTORABLE.test(value))
        throw new Refusal(400, "Text must be valid Unicode, without NUL.");
      return value;
    });
  } catch (error) {
    throw error instanceof Refusal ? error : new Refusal(400, "The request's body must be JSON.");
  }
}

export async function readBody<Body>(request: Request, schema: z.ZodType<Body>): Promise<Body> {
  const result = schema.safeParse(parseJson((await readText(request)) || "{}"));
  if (result.success) return result.data;
  const { path, message } = result.error.issues[0];
  throw new Refusal(400, path.length > 0 ? `${path.join(".")}: ${message}` : message);
}
