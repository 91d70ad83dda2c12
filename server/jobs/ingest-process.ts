// The entry of the process that ingests one version. Running out of memory ends this process, never the server.
// The work is done in a thread, so that this one is free to watch over it.
import { writeFile } from "node:fs/promises";
import { Worker } from "node:worker_threads";
import type { IngestJob, IngestMessage } from "./messages";

const WATCH_MS = 50;

const post = (message: IngestMessage) => process.send?.(message, undefined, undefined, () => undefined);
const worker = new Worker(new URL("ingest-worker.js", import.meta.url));
worker.on("message", post);
worker.on("error", ({ code, message, stack }: NodeJS.ErrnoException) =>
  post({ type: "crashed", code, message, stack }),
);

process.once("message", (job: IngestJob) => {
  worker.postMessage(job);
  const watch = () => {
    if (process.memoryUsage.rss() > job.maxBytes)
      post({ type: "crashed", code: "ENOMEM", message: "over the memory limit" });
  };
  watch();
  setInterval(watch, WATCH_MS);
});

// A killed server's job runs again, and must not find this one still writing.
const end = () => process.kill(process.pid, "SIGKILL");
process.on("disconnect", end);
if (!process.connected) end();
// Ctrl+C reaches the whole group. The server decides what becomes of the job.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => undefined);
// Asks Linux to pick this process first if the machine runs out of memory.
await writeFile("/proc/self/oom_score_adj", "1000", { flag: "r+" }).catch(() => undefined);
