/** A long computation that yields now and then, so that whoever runs it can let a page breathe. */
export type Work<Result> = Generator<void, Result, void>;

export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** A long question put to a dataset: it can be called off, and tells how far it is, from 0 to 1. */
export interface TaskControl {
  signal?: AbortSignal;
  onProgress?(fraction: number): void;
}

/** The control of the nth of some parts that take about as long. */
export const shareOf = ({ signal, onProgress }: TaskControl, n: number, parts: number): TaskControl => ({
  signal,
  onProgress: (fraction) => onProgress?.((n + fraction) / parts),
});

/** Work that yields how far it is, from 0 to 1. */
export type Task<Result> = Generator<number, Result, void>;

export function* controlled<Result>(task: Task<Result>, { signal, onProgress }: TaskControl = {}): Work<Result> {
  for (;;) {
    signal?.throwIfAborted();
    const step = task.next();
    if (step.done) return step.value;
    yield onProgress?.(step.value);
  }
}

export const complete = <Result>(task: Task<Result>): Result => finish(controlled(task));

/** A task as one stretch of a longer one. */
export function* between<Result>(from: number, to: number, task: Task<Result>): Task<Result> {
  for (;;) {
    const step = task.next();
    if (step.done) return step.value;
    yield from + (to - from) * step.value;
  }
}

/** Lets several run one task: each takes it on from where it is, so none of it is done twice or lost. */
export function shared<Result>(task: Task<Result>): () => Task<Result> {
  let end: (() => Result) | undefined;
  return function* () {
    while (!end) {
      try {
        const step = task.next();
        if (step.done) end = () => step.value;
        else yield step.value;
      } catch (error) {
        end = () => {
          throw error;
        };
      }
    }
    return end();
  };
}

function runRange(start: number, end: number, step: (n: number) => void): void {
  for (let n = start; n < end; n++) step(n);
}

/** A loop that yields after every `size` steps. The steps run outside the generator, where they are optimised. */
export function* inSlices(count: number, size: number, step: (n: number) => void): Work<void> {
  for (let start = 0; start < count; start += size) yield runRange(start, Math.min(count, start + size), step);
}
