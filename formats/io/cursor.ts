import { InputError } from "../../core/input-error";
import { countFault, type Counted } from "../../core/mesh/limits";
import type { Bytes } from "./source";

export const BLOCK_BYTES = 2 ** 20;
const [LINE_FEED, CARRIAGE_RETURN] = [10, 13];

/** For each file, the line at the start of each block and the byte before it, as far as a message has needed them. */
const blockStarts = new WeakMap<Bytes, [line: number, previous: number][]>();

/** A position in a file that is read in blocks. A zero byte follows the buffered ones, to stop scanning loops. */
export class Cursor {
  /** Whether messages give a byte offset in place of a line. */
  binary = false;
  littleEndian = true;
  readonly buffer: Buffer;
  readonly view: DataView;
  protected at = 0;
  protected end = 0;
  /** Where `buffer` starts in the file. */
  private base = 0;

  constructor(
    readonly name: string,
    readonly bytes: Bytes,
  ) {
    this.buffer = Buffer.alloc(Math.min(BLOCK_BYTES, bytes.size) + 1);
    this.view = new DataView(this.buffer.buffer, this.buffer.byteOffset, this.buffer.length);
  }

  get position(): number {
    return this.base + this.at;
  }

  get remaining(): number {
    return this.bytes.size - this.position;
  }

  seek(position: number): void {
    if (position > this.bytes.size) this.truncated();
    if (position >= this.base && position <= this.base + this.end) this.at = position - this.base;
    else [this.base, this.at, this.end, this.buffer[0]] = [position, 0, 0, 0];
  }

  /** Buffers the next `count` bytes, at most a block. False when the file ends first. */
  protected fill(count: number): boolean {
    if (this.end - this.at >= count) return true;
    if (this.base + this.end >= this.bytes.size) return false;
    this.buffer.copyWithin(0, this.at, this.end);
    [this.base, this.end, this.at] = [this.base + this.at, this.end - this.at, 0];
    this.end += this.bytes.read(this.buffer.subarray(this.end, -1), this.base + this.end);
    this.buffer[this.end] = 0;
    return this.end >= count;
  }

  /** Steps over `count` bytes, at most a block, and says where they are in `buffer` and `view`. */
  take(count: number): number {
    if (!this.fill(count)) this.truncated();
    this.at += count;
    return this.at - count;
  }

  int32(): number {
    return this.view.getInt32(this.take(4), this.littleEndian);
  }

  int64(): number {
    return int64At(this.view, this.take(8), this.littleEndian);
  }

  float32(): number {
    return this.view.getFloat32(this.take(4), this.littleEndian);
  }

  float64(): number {
    return this.view.getFloat64(this.take(8), this.littleEndian);
  }

  /** Fills `target` with the next bytes, straight from the file. */
  readInto(target: Uint8Array): void {
    if (target.length > this.remaining) this.truncated();
    if (target.length <= this.end - this.at) target.set(this.buffer.subarray(this.at, this.at + target.length));
    else this.bytes.read(target, this.position);
    this.seek(this.position + target.length);
  }

  /** Moves to the start of the next `text`. Without one, it moves to the end and returns false. */
  find(text: string): boolean {
    while (this.fill(text.length)) {
      const found = this.buffer.subarray(0, this.end).indexOf(text, this.at, "latin1");
      this.at = found >= 0 ? found : this.end - text.length + 1;
      if (found >= 0) return true;
    }
    this.seek(this.bytes.size);
    return false;
  }

  /** Call before allocating for a count that the file states. */
  expectRoom(count: number, bytesEach: number, what: string): void {
    if (!Number.isSafeInteger(count) || count < 0) this.fail(`${count} is not a valid count of ${what}`);
    // The last number of a text file needs no separator.
    if (count * bytesEach > this.remaining + 1) {
      this.fail(`it announces ${count} ${what}, more than the rest of the file can hold; the file may be truncated`);
    }
  }

  /** Call with the count of elements or nodes that a header states. Gives it back. */
  withinLimit(count: number, what: Counted): number {
    const fault = countFault(count, what);
    return fault ? this.fail(fault) : count;
  }

  /** Lines are counted only for a message, which keeps that work out of the reading loops. */
  place(position = this.position): string {
    if (this.binary) return `byte ${position}`;
    const known = blockStarts.get(this.bytes) ?? [[1, 0]];
    blockStarts.set(this.bytes, known);
    const block = Buffer.alloc(Math.min(BLOCK_BYTES, position));
    let index = Math.min(known.length - 1, Math.floor(position / BLOCK_BYTES));
    let [line, previous] = known[index];
    for (let start = index * BLOCK_BYTES; start < position; start += BLOCK_BYTES) {
      const count = this.bytes.read(block.subarray(0, position - start), start);
      for (let n = 0; n < count; previous = block[n++]) {
        if (block[n] === CARRIAGE_RETURN || (block[n] === LINE_FEED && previous !== CARRIAGE_RETURN)) line++;
      }
      if (count === BLOCK_BYTES) known[++index] = [line, previous];
    }
    return `line ${line}`;
  }

  fail(cause: string, position = this.position): never {
    throw new InputError(this.name, this.place(position), cause);
  }

  truncated(): never {
    this.fail("the file ends too early; it may be truncated", this.bytes.size);
  }
}

/** Exact up to 2^53, and without the cost of a BigInt. */
export const int64At = (view: DataView, at: number, littleEndian: boolean): number =>
  view.getInt32(littleEndian ? at + 4 : at, littleEndian) * 2 ** 32 +
  view.getUint32(littleEndian ? at : at + 4, littleEndian);
