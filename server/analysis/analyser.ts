import { fork } from "node:child_process";
import { randomUUID } from "node:crypto";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import type { TaskControl } from "../../core/work";
import { ROOT } from "../root";
import type { DatasetFiles } from "./file-analyst";
import type { AnalysisJob, FromProcess, Outcome, ToProcess } from "./messages";

/** It keeps the meshes that it has read for this long after its last job. */
const IDLE_MS = 180_000;

/** The process has died, as it does when a job needs more memory than it may have. */
export class AnalyserEnded extends Error {}

/** One run of the process that answers questions. */
export class Analyser {
  private readonly child;
  private readonly name = randomUUID();
  private readonly listeners = new Map<number, (message: FromProcess | null) => void>();
  private readonly scratches = new Set<string>();
  private readonly ended: Promise<unknown>;
  private idle: NodeJS.Timeout | undefined;
  private count = 0;

  constructor(maxBytes: number) {
    this.child = fork(join(ROOT, "dist", "analysis-process.js"), [String(maxBytes)], {
      execArgv: [],
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    this.child.on("message", (message: FromProcess) => this.listeners.get(message.id)?.(message));
    this.ended = new Promise((resolve) => this.child.on("exit", resolve).on("error", resolve)).then(() => {
      for (const listener of this.listeners.values()) listener(null);
      clearTimeout(this.idle);
      return Promise.allSettled([...this.scratches].map((path) => rm(path, { recursive: true, force: true })));
    });
  }

  get isAlive(): boolean {
    return this.child.connected && !this.child.killed;
  }

  /** Settles only once the process has stopped working on the job. */
  run({ question, own, other }: AnalysisJob, { signal, onProgress }: TaskControl): Promise<Outcome> {
    const id = this.count++;
    const send = (message: ToProcess) => this.child.send(message, () => undefined);
    clearTimeout(this.idle);
    signal?.addEventListener("abort", () => send({ id }));
    send({ id, job: { question, own: this.withScratch(own), other: other && this.withScratch(other) } });
    return new Promise((resolve, reject) =>
      this.listeners.set(id, (message) => {
        if (message && "progress" in message) return onProgress?.(message.progress);
        this.listeners.delete(id);
        if (this.listeners.size === 0) this.idle = setTimeout(() => void this.stop(), IDLE_MS);
        if (message && "outcome" in message) resolve(message.outcome);
        else reject(message ? new Error(message.failure) : new AnalyserEnded());
      }),
    );
  }

  async stop(): Promise<void> {
    this.child.kill("SIGKILL");
    await this.ended;
  }

  /** The nodes of a cluster share the folder. */
  private withScratch(files: DatasetFiles): DatasetFiles {
    const scratch = join(files.scratch, this.name);
    this.scratches.add(scratch);
    return { ...files, scratch };
  }
}
