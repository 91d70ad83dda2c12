/** Float32 records of one size, for a storage buffer. */
export class Records {
  private floats = new Float32Array(1024);
  private used = 0;

  push(...values: number[]): void {
    if (this.used + values.length > this.floats.length) {
      const larger = new Float32Array(2 * this.floats.length);
      larger.set(this.floats);
      this.floats = larger;
    }
    for (let n = 0; n < values.length; n++) this.floats[this.used++] = values[n];
  }

  done(): Float32Array {
    return this.floats.slice(0, this.used);
  }
}
