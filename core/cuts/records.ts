/** Float32 records of one size, for a storage buffer. */
export class Records {
  floats = new Float32Array(1024);
  private used = 0;

  /** Makes room in `floats`, which may then be a new array, and says where. */
  reserve(count: number): number {
    if (this.used + count > this.floats.length) {
      const larger = new Float32Array(2 * this.floats.length);
      larger.set(this.floats);
      this.floats = larger;
    }
    return (this.used += count) - count;
  }

  push(...values: number[]): void {
    const at = this.reserve(values.length);
    this.floats.set(values, at);
  }

  done(): Float32Array {
    return this.floats.slice(0, this.used);
  }
}
