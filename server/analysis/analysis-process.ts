// The entry of the process that answers questions. Running out of memory ends this process, never the server.
import { writeFile } from "node:fs/promises";
import { constants, getPriority, setPriority } from "node:os";
import { sep } from "node:path";
import { AnalysisError } from "../../core/analysis/mesh-expression";
import { InputError } from "../../core/input-error";
import { FileAnalyst } from "./file-analyst";
import type { AnalysisJob, FromProcess, ToProcess } from "./messages";

const PROGRESS_MS = 200;
const maxBytes = Number(process.argv[2]);

const post = (message: FromProcess) => process.send?.(message, undefined, undefined, () => undefined);
const [analyst, running] = [new FileAnalyst(), new Map<number, AbortController>()];

async function run(id: number, { question, own, other }: AnalysisJob, signal: AbortSignal): Promise<void> {
  let progress = 0;
  const timer = setInterval(() => post({ id, progress }), PROGRESS_MS);
  try {
    const onProgress = (fraction: number) => (progress = fraction);
    post({ id, outcome: { json: await analyst.answer(question, own, other, { signal, onProgress }) } });
  } catch (error) {
    if (!(error instanceof AnalysisError || error instanceof InputError))
      return void post({ id, failure: (error as Error).stack ?? String(error) });
    // Users know their files by the names they gave, and need not know where the server keeps them.
    const folders = [own, other].flatMap((files) => (files ? [...files.sources, files.scratch] : []));
    post({
      id,
      outcome: { refusal: folders.reduce((text, folder) => text.replaceAll(folder + sep, ""), error.message) },
    });
  } finally {
    clearInterval(timer);
    running.delete(id);
  }
}

process.on("message", ({ id, job }: ToProcess) => {
  if (!job) return running.get(id)?.abort();
  const abort = new AbortController();
  running.set(id, abort);
  void run(id, job, abort.signal);
});

const end = () => process.kill(process.pid, "SIGKILL");
setInterval(() => process.memoryUsage.rss() > maxBytes && end(), PROGRESS_MS);
process.on("disconnect", end);
if (!process.connected) end();
// Ctrl+C reaches the whole group, and the server ends this process itself.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => undefined);
setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
// Asks Linux to pick this process first if the machine runs out of memory.
await writeFile("/proc/self/oom_score_adj", "1000", { flag: "r+" }).catch(() => undefined);
