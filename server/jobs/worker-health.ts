import { DATABASE_GONE, Health } from "../health";
import { HEALTH_PATH, Listener } from "../http/listener";
import type { Infrastructure } from "../infrastructure";

/** A worker serves nothing else, but whatever supervises it can ask `GET /api/health`, as of a web node. */
export async function serveHealth(infrastructure: Infrastructure): Promise<() => void> {
  const listener = new Listener(null);
  await listener.listen(infrastructure.settings);
  const health = new Health(infrastructure);
  listener.handle = async ({ url }, response) => {
    if (url !== HEALTH_PATH) return void response.writeHead(404).end();
    const state = await health.check();
    response
      .writeHead(state ? 200 : 503, { "Content-Type": "application/json" })
      .end(JSON.stringify(state ?? { error: DATABASE_GONE }));
  };
  return () => {
    health.stop();
    listener.close();
  };
}
