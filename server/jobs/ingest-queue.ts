import type { Logger } from "pino";
import type { DataFolder } from "../storage/data-folder";
import type { Database } from "../storage/database";
import type { Prisma, Version } from "../storage/generated/client";
import { Turns } from "../turns";
import type { IngestEvent } from "./messages";
import { runWorker } from "./run-worker";

/** A file that brings the whole process down must not do so at every start. */
const MAX_ATTEMPTS = 5;

/** Samples have a lane of their own, so that a first upload does not wait behind them. */
const LANES = { uploads: { sample: null }, samples: { sample: { not: null } } };

type Change = Prisma.VersionUpdateManyMutationInput;

function changeFor(event: IngestEvent): Change {
  if (event.type === "files") return { files: event.files };
  return event.type === "viewable" ? { viewable: true } : { stage: event.stage, fraction: event.fraction };
}

function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === "ENOSPC") return "The server's disk is full.";
  if (code === "ERR_WORKER_OUT_OF_MEMORY" || /allocation failed/i.test(message)) return "The server ran out of memory.";
  return "Curvis failed while it read these files. The server's log has the cause.";
}

const failed = (error: string): Change => ({ status: "failed", viewable: false, error: error.replaceAll("\0", "") });

/** Ingests queued versions in worker threads. The queue is the table of versions, so it survives a restart. */
export class IngestQueue {
  private readonly lanes = Object.values(LANES).map((where) => ({ where, turns: new Turns() }));
  private readonly running = new Map<string, { abort: AbortController; ended: Promise<void> }>();
  private stopped = false;

  /** Called whenever a version of the project changes. */
  onChange?: (projectId: string) => void;

  constructor(
    private readonly db: Database,
    private readonly folder: DataFolder,
    private readonly log: Logger,
  ) {}

  /** Takes up again what the last process left unfinished. */
  async resume(): Promise<void> {
    await this.db.version.updateMany({
      where: { status: "ingesting", attempts: { gte: MAX_ATTEMPTS } },
      data: failed(`The server stopped ${MAX_ATTEMPTS} times while it read these files. It may lack memory.`),
    });
    await this.db.version.updateMany({ where: { status: "ingesting" }, data: { status: "queued", viewable: false } });
    this.wake();
  }

  wake(): void {
    for (const { where, turns } of this.lanes) {
      turns.take(() => this.drain(where)).catch((err) => this.log.error({ err }, "the ingest queue failed"));
    }
  }

  async cancel(versionId: string): Promise<void> {
    const job = this.running.get(versionId);
    job?.abort.abort();
    await job?.ended;
  }

  async stop(): Promise<void> {
    this.stopped = true;
    for (const { abort } of this.running.values()) abort.abort();
    await Promise.all(this.lanes.map(({ turns }) => turns.idle()));
  }

  private async drain(where: Prisma.VersionWhereInput): Promise<void> {
    while (!this.stopped) {
      const version = await this.db.version.findFirst({
        where: { ...where, status: "queued" },
        include: { dataset: true },
        orderBy: { createdAt: "asc" },
      });
      if (!version || this.stopped) return;
      const abort = new AbortController();
      const ended = this.run(version, version.dataset.projectId, abort.signal);
      this.running.set(version.id, { abort, ended });
      await ended.finally(() => this.running.delete(version.id));
    }
  }

  private async run({ id, sample }: Version, projectId: string, signal: AbortSignal): Promise<void> {
    const writes = new Turns();
    const save = (data: Change) =>
      writes.take(async () => {
        const { count } = await this.db.version.updateMany({ where: { id }, data });
        this.onChange?.(projectId);
        return count > 0;
      });
    const report = (err: unknown) => this.log.error({ err, version: id }, "ingest failed");

    // It may have been discarded since it was found.
    if (!(await save({ status: "ingesting", stage: null, fraction: 0, attempts: { increment: 1 } }))) return;
    const [originals, resources, scratch] = (["originals", "resources", "scratch"] as const).map((part) =>
      this.folder.version(id, part),
    );
    let result: Change;
    try {
      const job = { originals, resources, scratch, sample };
      const outcome = await runWorker(job, signal, (event) => void save(changeFor(event)).catch(report));
      result =
        outcome.type === "done"
          ? { status: "ready", viewable: true, summary: { ...outcome.summary } }
          : failed(outcome.message);
    } catch (error) {
      if (!signal.aborted) report(error);
      const interrupted = this.stopped
        ? { status: "queued" as const, viewable: false, attempts: 0 }
        : failed("Cancelled.");
      result = signal.aborted ? interrupted : failed(causeOf(error));
    }
    await this.folder.remove(id, "scratch");
    if (result.status !== "ready") await this.folder.remove(id, "resources");
    await save(result);
  }
}
