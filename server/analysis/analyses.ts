import { setTimeout as sleep } from "node:timers/promises";
import { storesChunks } from "../../core/analysis/questions";
import { LruCache } from "../../core/lru-cache";
import { FairQueue } from "../concurrency/fair-queue";
import { Analyser } from "./analyser";
import type { AnalysisJob, Outcome } from "./messages";

const ANSWER_BYTES = 64 * 2 ** 20;
/** How long one request waits, before it is told how far the job is. */
const WAIT_MS = 1000;
/** A job is called off this long after the last who asked for it was told to ask again, or left. */
const [PATIENCE_MS, LEAVING_MS] = [10_000, 300];

interface Running {
  progress: number;
  askers: number;
  abort: AbortController;
  timer?: NodeJS.Timeout;
}

/** Has each question worked out once, in a process of its own, for as long as somebody keeps asking it. */
export class Analyses {
  /** Where the files are of the versions that have no originals, by their ids. */
  readonly readInPlace = new Map<string, string[]>();
  private readonly answers = new LruCache(ANSWER_BYTES);
  private readonly running = new Map<string, Running>();
  private readonly queue = new FairQueue({ total: 4, each: 2, waiting: 64 });
  private analyser: Analyser | undefined;

  constructor(private readonly maxBytes: number) {}

  async ask(job: AnalysisJob, personId: string, signal: AbortSignal): Promise<Outcome | { progress: number }> {
    const key = JSON.stringify([job.own.resources, job.question]);
    const answer = this.answers.remember(key, () => this.work(key, job, personId));
    const running = this.running.get(key);
    if (!running) return answer;
    running.askers++;
    clearTimeout(running.timer);
    try {
      return await Promise.race([
        answer,
        sleep(WAIT_MS, null, { signal }).then(() => ({ progress: running.progress })),
      ]);
    } finally {
      if (--running.askers === 0)
        running.timer = setTimeout(() => this.callOff(key, running), signal.aborted ? LEAVING_MS : PATIENCE_MS).unref();
    }
  }

  async stop(): Promise<void> {
    for (const [key, running] of this.running) this.callOff(key, running);
    await this.analyser?.stop();
  }

  private callOff(key: string, running: Running): void {
    if (this.running.get(key) !== running) return;
    this.running.delete(key);
    this.answers.forget(key);
    running.abort.abort();
  }

  private async work(key: string, job: AnalysisJob, personId: string) {
    const running: Running = { progress: 0, askers: 0, abort: new AbortController() };
    const { signal } = running.abort;
    this.running.set(key, running);
    const run = () => {
      signal.throwIfAborted();
      if (!this.analyser?.isAlive) this.analyser = new Analyser(this.maxBytes);
      return this.analyser.run(job, { signal, onProgress: (progress) => (running.progress = progress) });
    };
    try {
      const value = await this.queue.run(personId, run, signal);
      // Stored chunks may be removed from the disk, and their answer must go with them. So may a prepared mesh go.
      if (storesChunks(job.question) || job.question.kind === "prepare")
        setTimeout(() => this.running.has(key) || this.answers.forget(key), WAIT_MS).unref();
      return { value, size: key.length + ("json" in value ? value.json.length : 0) };
    } finally {
      if (this.running.get(key) === running) this.running.delete(key);
    }
  }
}
