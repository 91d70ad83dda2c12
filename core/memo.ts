interface Branch<Result> {
  result?: Result;
  next: Map<unknown, Branch<Result>>;
}

/** Caches a function of a few strings, numbers or short lists of them. Looking up the first two kinds allocates nothing. */
export function memo<Args extends unknown[], Result>(compute: (...args: Args) => Result): (...args: Args) => Result {
  const root: Branch<Result> = { next: new Map() };
  return (...args) => {
    let branch = root;
    for (let n = 0; n < args.length; n++) {
      const key = typeof args[n] === "object" ? String(args[n]) : args[n];
      let next = branch.next.get(key);
      if (!next) branch.next.set(key, (next = { next: new Map() }));
      branch = next;
    }
    return (branch.result ??= compute(...args));
  };
}
