import type { Scanner } from "../io/scanner";
import { keywordNamed, type Keyword } from "./keywords";
import { badVertex, small, type GmfStream, type Rows } from "./stream";

const QUOTE = 34;

export class TextStream implements GmfStream {
  /** Set when the first rows of a block take a line each: a row that then does not has lost or gained a number. */
  private rowPerLine = false;

  constructor(readonly scanner: Scanner) {}

  nextKeyword(): Keyword | null {
    const { scanner } = this;
    this.rowPerLine = false;
    for (;;) {
      while (scanner.atNumber()) scanner.skipWord();
      if (scanner.peek() === QUOTE) scanner.skipLine();
      const word = scanner.word();
      if (word === "") return null;
      if (/^[a-z]\w+$/i.test(word)) return keywordNamed(word);
    }
  }

  endBlock(name: string): void {
    if (this.hasNumber()) this.scanner.fail(`${name} holds more numbers than its header announces`);
  }

  hasNumber = (): boolean => this.scanner.atNumber();
  integer = (): number => this.scanner.integer();
  headerInteger = this.integer;
  real = (): number => this.scanner.real();
  text = (): string => this.scanner.line().replace(/^"(.*)"$/, "$1");

  setPrecision(): void {
    // Text keeps all the digits that it has.
  }

  private numbersOnLine(most: number): number {
    let count = 0;
    while (count <= most && (count === 0 || !this.scanner.atLineEnd()) && this.hasNumber()) {
      this.scanner.skipWord();
      count++;
    }
    return count;
  }

  rowWidth(count: number, expected: number, name: string): number {
    const { scanner } = this;
    scanner.peek();
    const start = scanner.position;
    const first = this.numbersOnLine(expected);
    this.rowPerLine = first === expected && (count < 2 || this.numbersOnLine(expected) === expected);
    scanner.seek(start);
    if (count === 0 || this.rowPerLine) return expected;
    // Rows may be wrapped or joined, so only the whole block tells their width.
    const total = this.integersLeft();
    if (total > 0 && total % count === 0) return total / count;
    return scanner.fail(`${name} announces ${count} rows of ${expected} numbers, but holds ${total} numbers`);
  }

  integersLeft(): number {
    const start = this.scanner.position;
    let total = 0;
    for (; this.hasNumber(); total++) this.scanner.real();
    this.scanner.seek(start);
    return total;
  }

  expectRoom(count: number, integers: number, reals: number, name: string): void {
    this.scanner.expectRoom(count, 2 * (integers + reals), `rows of ${name}`);
  }

  private endRow(row: number, width: number, references: Int32Array | undefined): void {
    const { scanner } = this;
    if (references) references[row] = scanner.integer();
    if (this.rowPerLine && !scanner.atLineEnd()) {
      scanner.fail(`this row or the one before does not have ${width + (references ? 1 : 0)} numbers like the others`);
    }
  }

  readIntegers(values: Int32Array): void {
    for (let n = 0; n < values.length; n++) values[n] = small(this.scanner.integer());
  }

  readReals({ count, width, values, references }: Rows<Float64Array>, stride: number): void {
    const { scanner } = this;
    for (let row = 0; row < count; row++) {
      for (let n = 0; n < width; n++) values[row * stride + n] = scanner.real();
      this.endRow(row, width, references);
    }
  }

  readIndices({ count, width, values, references }: Rows<Uint32Array>, limit: number, name: string): void {
    const { scanner } = this;
    for (let row = 0, at = 0; row < count; row++) {
      for (let n = 0; n < width; n++) {
        const vertex = scanner.integer();
        if (vertex < 1 || vertex > limit) scanner.fail(badVertex(name, row, vertex, limit));
        values[at++] = vertex - 1;
      }
      this.endRow(row, width, references);
    }
  }
}
