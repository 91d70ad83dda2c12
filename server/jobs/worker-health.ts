import type { Base } from "../base";
import { Listener } from "../http/listener";

/** A worker serves nothing else, but whatever supervises it can ask `GET /api/health`, as of a web node. */
export async function serveHealth({ settings, db }: Base): Promise<() => void> {
  const listener = new Listener(null);
  await listener.listen(settings);
  listener.handle = ({ url }, response) => {
    if (url !== "/api/health") return void response.writeHead(404).end();
    db.$queryRaw`SELECT 1`.then(
      () => response.writeHead(200, { "Content-Type": "application/json" }).end(JSON.stringify({ status: "ok" })),
      () => response.writeHead(503).end("The database does not answer."),
    );
  };
  return () => listener.close();
}
