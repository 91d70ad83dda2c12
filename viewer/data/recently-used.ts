/** Keeps what was used last, up to a budget in bytes. A failure is not kept. */
export class RecentlyUsed {
  /** A Map keeps insertion order, so the least recently used comes first. */
  private readonly entries = new Map<string, { value: Promise<unknown>; bytes: number }>();
  private bytes = 0;

  constructor(private readonly budget: number) {}

  remember<Value>(key: string, make: () => Promise<{ value: Value; bytes: number }>): Promise<Value> {
    const entry = this.entries.get(key) ?? { value: Promise.resolve(), bytes: 0 };
    if (!this.entries.delete(key)) {
      entry.value = make().then(({ value, bytes }) => {
        this.bytes += entry.bytes = bytes;
        this.evict();
        return value;
      });
      entry.value.catch(() => this.forget(key));
    }
    this.entries.set(key, entry);
    return entry.value as Promise<Value>;
  }

  clear(): void {
    this.entries.clear();
  }

  private forget(key: string): void {
    this.bytes -= this.entries.get(key)?.bytes ?? 0;
    this.entries.delete(key);
  }

  private evict(): void {
    for (const [key, { bytes }] of this.entries) {
      if (this.bytes <= this.budget) return;
      if (bytes > 0) this.forget(key);
    }
  }
}
