import { SerialQueue } from "../../core/serial-queue";
import type { Topic } from "../../core/sync/protocol";
import type { Infrastructure } from "../infrastructure";
import { filesOf } from "../projects/describe";
import { truePaths } from "../projects/disk-names";
import type { Prisma, Version } from "../storage/generated/client";
import { needsThumbnail, storeThumbnail } from "../thumbnails/store";
import { changeFor, failed, type Change } from "./changes";
import { Ingester } from "./ingester";

/** A file that brings the whole machine down must not do so at every start. */
const MAX_ATTEMPTS = 5;
const HEARTBEAT_MS = 2000;
/** In a cluster, a job whose worker has been silent for this long runs again. */
const LEASE_MS = 12_000;

/** Samples have a lane of their own, so that a first upload does not wait behind them. */
const LANES = [{ sample: null }, { sample: { not: null } }];

type ClaimedVersion = Version & { dataset: { projectId: string }; drawsThumbnail: boolean };

/** Ingests queued versions. The queue is the table of versions, so it outlasts any process, and Redis too. */
export class IngestQueue {
  private readonly lanes = LANES.map((where) => ({ where, tasks: new SerialQueue() }));
  private readonly running = new Map<string, { cancel(): void; ended: Promise<void> }>();
  private working = false;
  private spare?: Ingester;
  private timer?: NodeJS.Timeout;

  /** Called whenever a version of the project changes. */
  onChange?: (projectId: string, topic: Topic) => void;

  constructor(private readonly infrastructure: Infrastructure) {}

  /** Makes this process one that runs jobs, beginning with those that were left unfinished. */
  async work(): Promise<void> {
    const { bus } = this.infrastructure;
    this.working = true;
    if (bus.redis) {
      bus.listen(({ type }) => type === "queued" && this.drainAll());
      const poll = () => this.requeue({ heartbeatAt: { lt: new Date(Date.now() - LEASE_MS) } }).catch(this.report);
      this.timer = setInterval(poll, HEARTBEAT_MS);
      this.warm();
      await poll();
    } else await this.requeue({});
  }

  /** A job is on its way. */
  warm(): void {
    if (this.working && !this.spare?.alive) this.spare = new Ingester();
  }

  wake(): void {
    this.infrastructure.bus.tell({ type: "queued" });
    this.drainAll();
  }

  /** A job in another process stops by itself, at its next heartbeat after its row has gone. */
  async cancel(versionId: string): Promise<void> {
    const job = this.running.get(versionId);
    job?.cancel();
    await job?.ended;
  }

  async stop(): Promise<void> {
    this.working = false;
    clearInterval(this.timer);
    this.spare?.stop();
    for (const job of this.running.values()) job.cancel();
    await Promise.all(this.lanes.map(({ tasks }) => tasks.idle()));
  }

  private readonly report = (err: unknown) => this.infrastructure.log.error({ err }, "ingest failed");

  private async requeue(orphaned: Prisma.VersionWhereInput): Promise<void> {
    const { db } = this.infrastructure;
    const where = { ...orphaned, status: "ingesting" } as const;
    await db.version.updateMany({
      where: { ...where, attempts: { gte: MAX_ATTEMPTS } },
      data: failed(`The server stopped ${MAX_ATTEMPTS} times while it read these files.`),
    });
    await db.version.updateMany({ where, data: { status: "queued", viewable: false } });
    this.drainAll();
  }

  private drainAll(): void {
    for (const { where, tasks } of this.lanes) tasks.run(() => this.drain(where)).catch(this.report);
  }

  /** Projects take turns, so that one's many uploads do not hold up another's. `served` have had theirs in this round. */
  private async next(lane: Prisma.VersionWhereInput, served: Set<string>) {
    const find = (projectId: Prisma.StringFilter) =>
      this.infrastructure.db.version.findFirst({
        where: { ...lane, status: "queued", dataset: { projectId } },
        include: { dataset: true },
        orderBy: { createdAt: "asc" },
      });
    let version = await find({ notIn: [...served] });
    if (!version && served.size > 0) {
      served.clear();
      version = await find({});
    }
    if (version) served.add(version.dataset.projectId);
    return version;
  }

  private async drain(lane: Prisma.VersionWhereInput): Promise<void> {
    const { db } = this.infrastructure;
    const served = new Set<string>();
    while (this.working) {
      const version = await this.next(lane, served);
      if (!version) return;
      const drawsThumbnail = await needsThumbnail(db, version);
      const lease = crypto.randomUUID();
      const { count } = await db.version.updateMany({
        where: { id: version.id, status: "queued" },
        data: {
          status: "ingesting",
          stage: null,
          fraction: 0,
          attempts: { increment: 1 },
          lease,
          heartbeatAt: new Date(),
        },
      });
      // Another worker took it, or it was discarded.
      if (count === 0) continue;

      const ingester = this.spare?.alive ? this.spare : new Ingester();
      this.spare = undefined;
      const abort = new AbortController();
      abort.signal.addEventListener("abort", () => ingester.stop());
      if (!this.working) abort.abort();
      const ended = this.run({ ...version, lease, drawsThumbnail }, ingester, abort).finally(() => ingester.end());
      this.running.set(version.id, { cancel: () => abort.abort(), ended });
      await ended.finally(() => this.running.delete(version.id));
      // One upload is often followed by another.
      if (!version.sample) this.warm();
    }
  }

  private async run(version: ClaimedVersion, ingester: Ingester, abort: AbortController) {
    const { id, sample, lease, drawsThumbnail } = version;
    const { projectId } = version.dataset;
    const { db, folder, settings, log } = this.infrastructure;
    const writes = new SerialQueue();
    /** Writes nothing, and stops the job, once the version is no longer this worker's. */
    const save = (change?: Change) =>
      writes.run(async () => {
        const data = { ...change, heartbeatAt: new Date() };
        const { count } = await db.version.updateMany({ where: { id, lease, status: "ingesting" }, data });
        if (count === 0) abort.abort();
        else if (change) this.onChange?.(projectId, "fraction" in change ? "progress" : "project");
        return count > 0;
      });

    this.onChange?.(projectId, "progress");
    const heartbeat = setInterval(() => save().catch(this.report), HEARTBEAT_MS);
    const renamed = truePaths(filesOf(version));
    const job = { ...folder.ingestFolders(id), renamed, sample, drawsThumbnail, maxBytes: settings.ingestMemoryBytes };
    const outcome = await ingester.run(job, (event) => void save(changeFor(event)).catch(this.report));
    clearInterval(heartbeat);

    const cancelled = abort.signal.aborted;
    if (outcome.type === "crashed" && !cancelled) log.error({ version: id, err: outcome }, "ingest failed");
    if (!(await save())) {
      if ((await db.version.count({ where: { id } })) === 0) await folder.remove(id);
      return;
    }
    const interrupted: Change = this.working
      ? failed("Cancelled.")
      : { status: "queued", viewable: false, attempts: 0 };
    const result = cancelled ? interrupted : changeFor(outcome);
    await folder.remove(id, "scratch");
    if (result.status !== "ready") await folder.remove(id, "resources");
    if (!(await save(result)) || result.status !== "ready" || !drawsThumbnail) return;
    // The version is ready by now, so a picture that fails costs only the picture.
    try {
      if (await storeThumbnail(db, version, await ingester.thumbnail())) this.onChange?.(projectId, "project");
    } catch (err) {
      if (!abort.signal.aborted) log.warn({ version: id, err }, "no thumbnail was drawn");
    }
  }
}
