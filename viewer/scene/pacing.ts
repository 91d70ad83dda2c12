import type { Work } from "../../core/work";

const SLICE_MS = 8;

/** A new task, without the delay that nested timers get. */
const nextTask = () =>
  new Promise<void>((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });

let sliceEnd = 0;

/** Runs work in short slices, so that the page answers input meanwhile. All work shares one slice at a time. */
export async function paced<Result>(work: Work<Result>): Promise<Result> {
  for (;;) {
    if (performance.now() > sliceEnd) {
      await nextTask();
      sliceEnd = performance.now() + SLICE_MS;
    }
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Runs one task at a time, again when asked meanwhile, and never queues more than that. */
export class CoalescedTask {
  private running: Promise<void> | null = null;
  private isStale = false;
  private readonly waiting: (() => void)[] = [];

  /** `task` must not reject. */
  constructor(private readonly task: () => Promise<void>) {}

  get isBusy(): boolean {
    return this.running !== null;
  }

  get isSuperseded(): boolean {
    return this.isStale;
  }

  request(): void {
    this.isStale = true;
    this.running ??= this.run();
  }

  async settled(): Promise<void> {
    await this.running;
  }

  /** Resolves once the run that has been asked for is over, whatever is asked for meanwhile. */
  next(): Promise<void> {
    return new Promise((resolve) => this.waiting.push(resolve));
  }

  private async run(): Promise<void> {
    // Requests made in the same turn share the first run.
    await Promise.resolve();
    while (this.isStale) {
      this.isStale = false;
      const waiting = this.waiting.splice(0);
      await this.task();
      for (const resolve of waiting) resolve();
    }
    this.running = null;
  }
}
