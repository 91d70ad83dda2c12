/**
 * A value that OpenFOAM would know and Curvis cannot work out. It ends in a warning, never in a refusal.
 * The message is a clause that can follow "as".
 */
export class Unresolved extends Error {}

export function unresolved(cause: string): never {
  throw new Unresolved(cause);
}

/** The result of `compute`, or why there is none. */
export function attempt<Result>(compute: () => Result): Result | Unresolved {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Unresolved) return error;
    throw error;
  }
}
