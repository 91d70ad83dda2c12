import { fork } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "../root";
import type { IngestEvent, IngestJob, IngestMessage, IngestOutcome, ThumbnailMessage } from "./messages";

/** The next job waits for the picture, so that two processes never hold the memory of an ingest at once. */
const THUMBNAIL_LIMIT_MS = 15_000;

/** The message with which the process's work ended, or else how the process did. */
type Ending = IngestOutcome | ThumbnailMessage;

/** A process that loads the readers at once and then runs one job. Made early, it hides its start-up. */
export class Ingester {
  private readonly child = fork(join(ROOT, "dist", "ingest-process.js"), {
    execArgv: [],
    // Huge pages, where glibc and Linux offer them: touching fresh memory is much of the time that an ingest takes.
    env: { GLIBC_TUNABLES: "glibc.malloc.hugetlb=1", ...process.env },
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  private readonly ended: Promise<Ending>;
  private onEvent?: (event: IngestEvent) => void;
  /** Set for a job that goes on, once it is done, to draw a picture. */
  private onDone?: (outcome: IngestOutcome) => void;

  constructor() {
    let ending: Ending | undefined;
    this.child.on("message", (message: IngestMessage | ThumbnailMessage) => {
      if (ending) return;
      if (message.type === "files" || message.type === "progress" || message.type === "viewable")
        return this.onEvent?.(message);
      if (message.type === "done" && this.onDone) return this.onDone(message);
      ending = message;
      this.stop();
    });
    this.ended = new Promise((resolve) => {
      this.child.on("error", ({ message }) => resolve({ type: "crashed", message }));
      this.child.on("exit", (status, signal) => {
        // If not by us, a process is killed by the kernel, for memory.
        const code = signal === "SIGKILL" ? "ENOMEM" : undefined;
        resolve(ending ?? { type: "crashed", code, message: `the process ended with ${signal ?? status}` });
      });
    });
  }

  get alive(): boolean {
    return this.child.connected;
  }

  /** Resolves only once nothing writes to the version's folder any more: the job is done, or its process has ended. */
  run(job: IngestJob, onEvent: (event: IngestEvent) => void): Promise<IngestOutcome> {
    this.onEvent = onEvent;
    this.child.send(job);
    return new Promise((resolve) => {
      if (job.drawsThumbnail) this.onDone = resolve;
      void this.ended.then((ending) => ending.type !== "thumbnail" && resolve(ending));
    });
  }

  /** The JPEG that a job with `drawsThumbnail` draws after it is done. The process has ended when this settles. */
  async thumbnail(): Promise<Uint8Array<ArrayBuffer>> {
    const limit = setTimeout(() => this.stop(), THUMBNAIL_LIMIT_MS);
    const ending = await this.ended;
    clearTimeout(limit);
    if (ending.type === "thumbnail") return Buffer.from(ending.jpeg, "base64");
    throw new Error(ending.type === "crashed" ? (ending.stack ?? ending.message) : "the job drew no picture");
  }

  /** Resolves once the process has ended. */
  async end(): Promise<void> {
    this.stop();
    await this.ended;
  }

  stop(): void {
    this.child.kill("SIGKILL");
  }
}
