import { existsSync } from "node:fs";
import type { RequestListener, Server } from "node:http";
import { join } from "node:path";
import next from "next";
import { InputError } from "../../core/input-error";
import { ROOT } from "../root";

/** Next serves the pages. They hold no data: the browser asks the API for that. */
export async function startPages(server: Server, port: number, dev: boolean) {
  if (!dev && !existsSync(join(ROOT, ".next", "BUILD_ID"))) {
    throw new InputError(ROOT, null, "the pages are not built. Run `npm run build` there.");
  }
  process.env.NEXT_TELEMETRY_DISABLED = "1";
  const app = next({ dir: ROOT, dev, port, httpServer: server });
  await app.prepare();
  const handle: RequestListener = app.getRequestHandler();
  return { handle, close: () => app.close() };
}
