import { randomInt } from "node:crypto";
import { GrowableArray } from "../../../core/growable-array";

/** Numbers tuples of 32-bit words as they first appear. A Map would need a string for each, and stops at 2^24. */
export class TupleIndex {
  count = 0;
  readonly words = new GrowableArray(Uint32Array);
  /** An open hash table of numbers, counting from 1 so that 0 is a free slot. */
  private slots = new Uint32Array(16);
  /** Unknown to the file, which can then not make its tuples collide. */
  private readonly seed = randomInt(2 ** 32);

  constructor(private readonly width: number) {}

  /** The slot that holds the tuple at `at` in `source`, or the free one where it belongs. */
  private slotOf(source: Uint32Array, at: number): number {
    const { slots, width } = this;
    const { items } = this.words;
    let hash = this.seed;
    for (let n = 0; n < width; n++) {
      hash = Math.imul(hash ^ source[at + n], 0x85ebca6b);
      hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
      hash ^= hash >>> 16;
    }
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot;
      const start = (slots[slot] - 1) * width;
      let n = 0;
      while (n < width && items[start + n] === source[at + n]) n++;
      if (n === width) return slot;
    }
  }

  numberOf(tuple: Uint32Array): number {
    const slot = this.slotOf(tuple, 0);
    if (this.slots[slot] > 0) return this.slots[slot] - 1;
    for (let n = 0; n < this.width; n++) this.words.push(tuple[n]);
    this.slots[slot] = ++this.count;
    if (2 * this.count > this.slots.length) {
      this.slots = new Uint32Array(2 * this.slots.length);
      for (let n = 0; n < this.count; n++) this.slots[this.slotOf(this.words.items, n * this.width)] = n + 1;
    }
    return this.count - 1;
  }
}
