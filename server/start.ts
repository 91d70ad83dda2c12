import { getRequestListener } from "@hono/node-server";
import { InputError } from "../core/input-error";
import { Analyses } from "./analysis/analyses";
import { offerSnapshots } from "./archive/live";
import { createAuth } from "./auth/auth";
import { inviteOwner } from "./auth/invitations";
import { Extractor } from "./extracts/extractor";
import { Health } from "./health";
import { Admission } from "./http/admission";
import { createApi } from "./http/api";
import { limitFetchTime } from "./http/fetch-time-out";
import { Listener } from "./http/listener";
import { createMetrics } from "./http/metrics";
import { startPages } from "./http/pages";
import { RateLimits } from "./http/rate-limits";
import { credentialsFor } from "./http/tls";
import { openInfrastructure } from "./infrastructure";
import { IngestQueue } from "./jobs/ingest-queue";
import { serveHealth } from "./jobs/worker-health";
import { keepSweeping } from "./projects/cleanup";
import { Uploads } from "./projects/uploads";
import type { Services } from "./services";
import type { Settings } from "./settings";
import { ShutdownHooks } from "./shutdown-hooks";
import { Hub, projectAudience } from "./sync/hub";

/** Starts the process that serves the pages, the API and the sockets. Outside a cluster it also runs the jobs. */
export const startServer = (settings: Settings, { dev = false } = {}) =>
  ShutdownHooks.guard(async (shutdown) => {
    limitFetchTime();
    const credentials = await credentialsFor(settings);
    const listener = new Listener(credentials);
    const { port, url } = await listener.listen(settings);
    shutdown.add(() => listener.close());

    const infrastructure = await openInfrastructure(settings, shutdown);
    const { db, folder, bus } = infrastructure;
    const secret = await folder.ensureSecret();
    await folder.write("address", url);
    const pages = await startPages(listener.server, settings, port, dev);
    shutdown.add(pages.close);

    const queue = new IngestQueue(infrastructure);
    shutdown.add(() => queue.stop());
    if (!bus.redis) {
      shutdown.add(await keepSweeping({ ...infrastructure, queue }));
      await queue.work();
      shutdown.add(await offerSnapshots(infrastructure));
    }
    // In a cluster, one node's link must not void another's.
    const setupPath = await inviteOwner(db, { replace: !bus.redis });

    const auth = createAuth({ ...infrastructure, secret, queue }, url);
    const admission = new Admission();
    const hub = new Hub(listener.server, { ...infrastructure, auth, admission });
    shutdown.add(() => hub.close());
    queue.onChange = (projectId, topic) => hub.announce(projectId, topic);

    const extractor = new Extractor();
    shutdown.add(() => extractor.stop());
    const analyses = new Analyses(settings.ingestMemoryBytes);
    shutdown.add(() => analyses.stop());
    const health = new Health(infrastructure);
    shutdown.add(() => health.stop());

    const services: Services = {
      ...infrastructure,
      secret,
      auth,
      hub,
      queue,
      uploads: new Uploads(folder),
      extractor,
      analyses,
      admission,
      health,
      rateLimits: new RateLimits(bus.redis),
      metrics: createMetrics(infrastructure, () => hub.socketCount),
    };
    const api = getRequestListener(createApi(services).fetch, { overrideGlobalObjects: false });
    listener.handle = (request, response) => (request.url?.startsWith("/api/") ? api : pages.handle)(request, response);
    shutdown.add(() => listener.drain());
    return {
      url,
      setupUrl: setupPath && url + setupPath,
      fingerprint: credentials?.fingerprint,
      services,
      stop: shutdown.run,
    };
  });

/** Starts a process that runs a cluster's jobs. */
export const startWorker = (settings: Settings, { health = false } = {}) =>
  ShutdownHooks.guard(async (shutdown) => {
    if (!settings.redisUrl)
      throw new InputError("REDIS_URL", null, "a worker needs it. A lone server runs its own jobs.");
    const infrastructure = await openInfrastructure(settings, shutdown);
    const queue = new IngestQueue(infrastructure);
    shutdown.add(() => queue.stop());
    queue.onChange = (id, topic) => infrastructure.bus.tell({ type: "changed", audience: projectAudience(id), topic });
    shutdown.add(await keepSweeping({ ...infrastructure, queue }));
    await queue.work();
    if (health) shutdown.add(await serveHealth(infrastructure));
    return { stop: shutdown.run };
  });
