import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { ROOT } from "../root";
import type { IngestEvent, IngestJob, IngestOutcome } from "./messages";

/** Settles only once the thread has ended, so that nothing still writes to the version's folder. */
export function runWorker(job: IngestJob, signal: AbortSignal, onEvent: (event: IngestEvent) => void) {
  return new Promise<IngestOutcome>((resolve, reject) => {
    signal.throwIfAborted();
    const worker = new Worker(join(ROOT, "dist", "ingest-worker.js"), { workerData: job });
    let outcome: IngestOutcome | undefined;
    let failure: unknown = new Error("the worker ended without a result");
    signal.addEventListener("abort", () => void worker.terminate());
    worker.on("message", (message: IngestEvent | IngestOutcome) => {
      if (message.type !== "done" && message.type !== "refused") return onEvent(message);
      outcome = message;
      void worker.terminate();
    });
    worker.on("error", (error) => (failure = error));
    worker.on("exit", () => (outcome ? resolve(outcome) : reject(failure)));
  });
}
