import { once } from "node:events";
import { createServer, type RequestListener, type Server } from "node:http";
import { isIPv6, type AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import pino from "pino";
import { InputError } from "../core/input-error";
import { createAuth } from "./auth/auth";
import { inviteOwner } from "./auth/invitations";
import { createApi } from "./http/api";
import { startPages } from "./http/pages";
import { RateLimits } from "./http/rate-limits";
import { IngestQueue } from "./jobs/ingest-queue";
import { discardAbandonedUploads } from "./projects/cleanup";
import { Uploads } from "./projects/uploads";
import type { Services } from "./services";
import type { Settings } from "./settings";
import { DataFolder } from "./storage/data-folder";
import { openDatabase } from "./storage/database";
import { Hub } from "./sync/hub";

const SECURITY_HEADERS = new Map([
  ["Content-Security-Policy", "frame-ancestors 'none'; object-src 'none'; base-uri 'none'"],
  ["X-Content-Type-Options", "nosniff"],
  // Share links and invitations are secrets in an address.
  ["Referrer-Policy", "same-origin"],
]);

const LOCAL_HOSTS = ["127.0.0.1", "0.0.0.0", "::"];

const stillStarting: RequestListener = (_request, response) => {
  response.writeHead(503, { "Retry-After": "2", Refresh: "2" }).end("Curvis is starting.");
};

async function listen(server: Server, { host, port }: Settings): Promise<number> {
  try {
    await once(server.listen(port, host), "listening");
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    const cause = code === "EADDRINUSE" ? "another program is using it. Set PORT to another." : message;
    throw new InputError(`port ${port}`, null, cause);
  }
  return (server.address() as AddressInfo).port;
}

function addressOf({ host, publicUrl }: Settings, port: number): string {
  return publicUrl ?? `http://${LOCAL_HOSTS.includes(host) ? "localhost" : isIPv6(host) ? `[${host}]` : host}:${port}`;
}

/** Starts the one process that serves the pages, the API and the sockets. */
export async function startServer(settings: Settings, { dev = false } = {}) {
  const stops: (() => unknown)[] = [];
  const stop = async () => {
    for (const step of stops.splice(0).reverse()) await step();
  };

  try {
    let handle = stillStarting;
    // No limit on a request's time: one upload may take hours. A connection that falls silent is closed instead.
    const server = createServer({ requestTimeout: 0, headersTimeout: 60_000 }, (request, response) =>
      handle(request, response.setHeaders(SECURITY_HEADERS)),
    ).setTimeout(5 * 60_000);
    const port = await listen(server, settings);
    stops.push(() => server.close().closeAllConnections());
    const url = addressOf(settings, port);

    const log = pino({ level: settings.logLevel }, pino.destination(2));
    const folder = new DataFolder(settings.data);
    stops.push(await folder.lock(url));
    const secret = await folder.ensureSecret();
    const { db, close } = await openDatabase(settings.databaseUrl, folder.database);
    stops.push(close);
    const pages = await startPages(server, port, dev);
    stops.push(pages.close);

    const queue = new IngestQueue(db, folder, log);
    stops.push(() => queue.stop());
    await discardAbandonedUploads({ db, folder, queue });
    await queue.resume();
    const setupPath = await inviteOwner(db);

    const auth = createAuth({ settings, secret, log, db, queue }, url);
    const hub = new Hub(server, { db, auth, log, settings });
    stops.push(() => hub.close());
    queue.onChange = (projectId) => hub.announce(projectId, "project");

    const uploads = new Uploads(folder);
    const services: Services = {
      settings,
      secret,
      log,
      folder,
      db,
      auth,
      hub,
      queue,
      uploads,
      rateLimits: new RateLimits(),
    };
    const api = getRequestListener(createApi(services).fetch, { overrideGlobalObjects: false });
    handle = (request, response) => (request.url?.startsWith("/api/") ? api : pages.handle)(request, response);
    stops.push(() => (handle = stillStarting));
    return { url, setupUrl: setupPath && url + setupPath, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}
