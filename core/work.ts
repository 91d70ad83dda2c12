/** A long computation that yields now and then, so that whoever runs it can let a page breathe. */
export type Work<Result> = Generator<void, Result, void>;

export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

function runRange(start: number, end: number, step: (n: number) => void): void {
  for (let n = start; n < end; n++) step(n);
}

/** A loop that yields after every `size` steps. The steps run outside the generator, where they are optimised. */
export function* inSlices(count: number, size: number, step: (n: number) => void): Work<void> {
  for (let start = 0; start < count; start += size) yield runRange(start, Math.min(count, start + size), step);
}
