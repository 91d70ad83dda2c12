import { fork } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "../root";
import type { IngestEvent, IngestJob, IngestMessage, IngestOutcome } from "./messages";

/** A process that loads the readers at once and then runs one job. Made early, it hides its start-up. */
export class Ingester {
  private readonly child = fork(join(ROOT, "dist", "ingest-process.js"), {
    execArgv: [],
    // Huge pages, where glibc and Linux offer them: touching fresh memory is much of the time that an ingest takes.
    env: { GLIBC_TUNABLES: "glibc.malloc.hugetlb=1", ...process.env },
    stdio: ["ignore", "ignore", "inherit", "ipc"],
  });
  private readonly ended: Promise<IngestOutcome>;
  private onEvent?: (event: IngestEvent) => void;

  constructor() {
    let outcome: IngestOutcome | undefined;
    this.child.on("message", (message: IngestMessage) => {
      if (outcome) return;
      if (message.type === "files" || message.type === "progress" || message.type === "viewable")
        return this.onEvent?.(message);
      outcome = message;
      this.stop();
    });
    this.ended = new Promise((resolve) => {
      this.child.on("error", ({ message }) => resolve({ type: "crashed", message }));
      this.child.on("exit", (status, signal) => {
        // If not by us, a process is killed by the kernel, for memory.
        const code = signal === "SIGKILL" ? "ENOMEM" : undefined;
        resolve(outcome ?? { type: "crashed", code, message: `the process ended with ${signal ?? status}` });
      });
    });
  }

  get alive(): boolean {
    return this.child.connected;
  }

  /** Resolves only once the process has ended, so that nothing still writes to the version's folder. */
  run(job: IngestJob, onEvent: (event: IngestEvent) => void): Promise<IngestOutcome> {
    this.onEvent = onEvent;
    this.child.send(job);
    return this.ended;
  }

  stop(): void {
    this.child.kill("SIGKILL");
  }
}
