import { BLOCK_BYTES, int64At } from "../io/cursor";
import type { Scanner } from "../io/scanner";
import { decodeText } from "../io/text";
import { keywordNamed, keywordWithCode, type Keyword } from "./keywords";
import { badVertex, small, type GmfStream, type Rows } from "./stream";

const STRING_BYTES = 256;

/** A binary file starts with the integer 1, which shows its byte order, and then its version. */
export function binaryHeaderOf(bytes: Buffer): { littleEndian: boolean; version: number } | null {
  if (bytes.length < 8) return null;
  const littleEndian = bytes.readInt32LE(0) === 1;
  const [one, version] = [0, 4].map((at) => (littleEndian ? bytes.readInt32LE(at) : bytes.readInt32BE(at)));
  return one === 1 && version >= 1 && version <= 4 ? { littleEndian, version } : null;
}

/** The usual rows, without a DataView, which takes twice as long. False at a bad vertex, which the slow way then names. */
function splitRows(
  rows: Int32Array,
  values: Uint32Array,
  references: Int32Array,
  width: number,
  limit: number,
): boolean {
  for (let row = 0, from = 0, to = 0; row < references.length; row++) {
    for (const last = to + width; to < last; to++) {
      const vertex = rows[from++];
      if (vertex < 1 || vertex > limit) return false;
      values[to] = vertex - 1;
    }
    references[row] = rows[from++];
  }
  return true;
}

export class BinaryStream implements GmfStream {
  readonly warnings: string[] = [];
  private readonly integerBytes: number;
  private realBytes: number;
  /** Where the next block starts. */
  private next = 8;
  /** A block that points nowhere is the last, and End may follow it unannounced. */
  private isLast = false;

  constructor(
    readonly scanner: Scanner,
    private readonly version: number,
  ) {
    scanner.binary = true;
    this.integerBytes = version === 4 ? 8 : 4;
    this.realBytes = version === 1 ? 4 : 8;
  }

  nextKeyword(): Keyword | null {
    const { scanner } = this;
    scanner.seek(this.next);
    if (this.isLast) return keywordNamed("End");
    if (scanner.remaining === 0) return null;
    const keyword = keywordWithCode(scanner.int32());
    if (keyword.name === "End") return keyword;
    const next = this.version < 3 ? scanner.int32() >>> 0 : scanner.int64();
    if (next !== 0 && next < scanner.position) scanner.fail(`the block ${keyword.name} leads back to byte ${next}`);
    if (next > scanner.bytes.size) {
      scanner.fail(`${keyword.name} runs to byte ${next}, but the file has ${scanner.bytes.size}; it may be truncated`);
    }
    this.next = next || scanner.bytes.size;
    this.isLast = next === 0;
    return keyword;
  }

  endBlock(name: string): void {
    const extra = this.next - this.scanner.position;
    if (extra === 0 || (extra > 0 && extra <= 12 && this.isLast)) return;
    this.scanner.fail(
      `${name} holds ${Math.abs(extra)} bytes ${extra > 0 ? "more" : "less"} than its header announces`,
    );
  }

  hasNumber = (): boolean => this.scanner.position < this.next;
  integer = (): number => (this.integerBytes === 4 ? this.scanner.int32() : this.scanner.int64());
  headerInteger = (): number => this.scanner.int32();
  real = (): number => (this.realBytes === 4 ? this.scanner.float32() : this.scanner.float64());
  rowWidth = (_count: number, expected: number): number => expected;
  integersLeft = (): number => Math.floor((this.next - this.scanner.position) / this.integerBytes);

  text(): string {
    const at = this.scanner.take(STRING_BYTES);
    const bytes = this.scanner.buffer.subarray(at, at + STRING_BYTES);
    return decodeText(bytes.includes(0) ? bytes.subarray(0, bytes.indexOf(0)) : bytes).trim();
  }

  setPrecision(bits: number): void {
    if (bits !== 32 && bits !== 64) this.scanner.fail(`FloatingPointPrecision is ${bits}, not 32 or 64`);
    this.realBytes = bits / 8;
  }

  expectRoom(count: number, integers: number, reals: number, name: string): void {
    this.scanner.expectRoom(count, integers * this.integerBytes + reals * this.realBytes, `rows of ${name}`);
  }

  /** Hands over as many whole rows at a time as fit in a block. */
  private inBatches(count: number, rowBytes: number, read: (first: number, end: number, at: number) => void): void {
    const batch = Math.floor(BLOCK_BYTES / rowBytes);
    if (batch === 0) this.scanner.fail(`rows of ${rowBytes} bytes are longer than the limit of ${BLOCK_BYTES}`);
    for (let first = 0; first < count; first += batch) {
      const end = Math.min(count, first + batch);
      read(first, end, this.scanner.take((end - first) * rowBytes));
    }
  }

  readIntegers(values: Int32Array): void {
    const { integerBytes } = this;
    const { view, littleEndian } = this.scanner;
    this.inBatches(values.length, integerBytes, (first, end, at) => {
      for (let n = first; n < end; n++, at += integerBytes) {
        values[n] = integerBytes === 4 ? view.getInt32(at, littleEndian) : small(int64At(view, at, littleEndian));
      }
    });
  }

  readReals({ count, width, values, references }: Rows<Float64Array>, stride: number): void {
    const { realBytes, integerBytes } = this;
    const { view, littleEndian } = this.scanner;
    this.inBatches(count, width * realBytes + (references ? integerBytes : 0), (first, end, at) => {
      for (let row = first; row < end; row++) {
        for (let n = row * stride, last = n + width; n < last; n++, at += realBytes) {
          values[n] = realBytes === 8 ? view.getFloat64(at, littleEndian) : view.getFloat32(at, littleEndian);
        }
        if (!references) continue;
        references[row] = integerBytes === 4 ? view.getInt32(at, littleEndian) : int64At(view, at, littleEndian);
        at += integerBytes;
      }
    });
  }

  readIndices({ count, width, values, references }: Rows<Uint32Array>, limit: number, name: string): void {
    const { scanner, integerBytes } = this;
    const { view, littleEndian } = scanner;
    const [start, rowBytes] = [scanner.position, (width + (references ? 1 : 0)) * integerBytes];
    const aligned = littleEndian && integerBytes === 4 && references ? new Int32Array(BLOCK_BYTES / 4) : null;
    this.inBatches(count, rowBytes, (first, end, at) => {
      if (aligned && references) {
        scanner.buffer.copy(new Uint8Array(aligned.buffer), 0, at, at + (end - first) * rowBytes);
        if (splitRows(aligned, values.subarray(first * width), references.subarray(first, end), width, limit)) return;
      }
      for (let row = first; row < end; row++) {
        for (let n = row * width, last = n + width; n < last; n++, at += integerBytes) {
          const vertex = integerBytes === 4 ? view.getInt32(at, littleEndian) : int64At(view, at, littleEndian);
          if (vertex < 1 || vertex > limit) scanner.fail(badVertex(name, row, vertex, limit), start + row * rowBytes);
          values[n] = vertex - 1;
        }
        if (!references) continue;
        references[row] = integerBytes === 4 ? view.getInt32(at, littleEndian) : int64At(view, at, littleEndian);
        at += integerBytes;
      }
    });
  }
}
