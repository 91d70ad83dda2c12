interface Entry {
  value: Promise<unknown>;
  /** 0 until the value is made. */
  size: number;
}

/** Keeps the values that were used last, up to a budget for the sum of their sizes. A failure is not kept. */
export class LruCache {
  /** A Map keeps insertion order, so the least recently used comes first. */
  private readonly entries = new Map<string, Entry>();
  private size = 0;

  constructor(private readonly budget: number) {}

  /** Those who ask for a key while its value is being made share that one call of `make`. */
  remember<Value>(key: string, make: () => Promise<{ value: Value; size: number }>): Promise<Value> {
    const entry = this.entries.get(key) ?? this.begin(key, make);
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry.value as Promise<Value>;
  }

  forget(key: string): void {
    this.size -= this.entries.get(key)?.size ?? 0;
    this.entries.delete(key);
  }

  clear(): void {
    this.entries.clear();
    this.size = 0;
  }

  private begin(key: string, make: () => Promise<{ value: unknown; size: number }>): Entry {
    const isKept = () => this.entries.get(key) === entry;
    const entry: Entry = {
      size: 0,
      value: make().then(({ value, size }) => {
        if (isKept()) this.size += entry.size = size;
        this.evict();
        return value;
      }),
    };
    entry.value.catch(() => isKept() && this.forget(key));
    return entry;
  }

  private evict(): void {
    for (const [key, { size }] of this.entries) {
      if (this.size <= this.budget) return;
      if (size > 0) this.forget(key);
    }
  }
}
