import type { Members, Struct, StructValues } from "../struct";

/** Float32 records of one size, for a storage buffer. */
export class Records {
  floats: Float32Array;
  private used = 0;

  /** `expected` is a guess at how many floats there will be. */
  constructor(expected = 0) {
    this.floats = new Float32Array(Math.max(1024, expected));
  }

  /** Makes room in `floats`, which may then be a new array, and says where. */
  reserve(count: number): number {
    if (this.used + count > this.floats.length) {
      const larger = new Float32Array(2 * this.floats.length);
      larger.set(this.floats);
      this.floats = larger;
    }
    return (this.used += count) - count;
  }

  add<Of extends Members>(layout: Struct<Of>, values: StructValues<Of>): void {
    const at = this.reserve(layout.words);
    layout.write(values, this.floats, at);
  }

  done(): Float32Array {
    const isTight = this.used > 0.9 * this.floats.length;
    return isTight ? this.floats.subarray(0, this.used) : this.floats.slice(0, this.used);
  }
}
