import type { Scanner } from "../io/scanner";
import { keywordNamed, type Keyword } from "./keywords";
import { badVertex, small, type GmfStream, type Rows } from "./stream";

const QUOTE = 34;
const MAX_WARNINGS = 20;

export class TextStream implements GmfStream {
  readonly warnings: string[] = [];
  /** Set when the first rows of a block take a line each: a row that then does not may have lost or gained a number. */
  private rowPerLine = false;
  private rowStart = 0;

  constructor(readonly scanner: Scanner) {
    // libMeshb passes over whatever comes before the header, such as a title.
    const isHeader = (word: string) => /^(MeshVersionFormatted|Dimension)\d*$/i.test(word);
    if (isHeader(scanner.peekWord())) return;
    while (!/^(MeshVersionFormatted\d*)?$/i.test(scanner.peekWord())) scanner.skipWord();
  }

  nextKeyword(): Keyword | null {
    const { scanner } = this;
    this.rowPerLine = false;
    for (;;) {
      while (scanner.atNumber()) scanner.skipNumber();
      if (scanner.peek() === QUOTE) {
        scanner.delimited({ withinLine: true });
        continue;
      }
      const word = scanner.word();
      if (word === "") return null;
      if (!/^[a-z]\w+$/i.test(word)) continue;
      const keyword = keywordNamed(word);
      // The count may touch its keyword.
      const stem = keyword.code < 0 ? (/^[a-z]+(?=\d+$)/i.exec(word)?.[0] ?? "") : "";
      if (keywordNamed(stem).code < 0) return keyword;
      scanner.seek(scanner.position - word.length + stem.length);
      return keywordNamed(stem);
    }
  }

  private warn(cause: string): void {
    const { scanner, warnings } = this;
    if (warnings.length < MAX_WARNINGS) warnings.push(`${scanner.name}, ${scanner.place()}: ${cause}.`);
  }

  endBlock(name: string): void {
    if (!this.hasNumber()) return;
    if (!this.rowPerLine) this.scanner.fail(`${name} holds more numbers than its header announces`);
    this.warn(`${name} holds more rows than its header announces; the rest are left out`);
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
      this.scanner.real();
      count++;
    }
    return count;
  }

  rowWidth(count: number, expected: number, name: string): number {
    const { scanner } = this;
    scanner.peek();
    const start = scanner.position;
    this.rowStart = start;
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

  private endRow(row: number, count: number, width: number, references: Int32Array | undefined): void {
    const { scanner } = this;
    if (references) references[row] = scanner.integer();
    if (!this.rowPerLine) return;
    if (scanner.atLineEnd() || !this.hasNumber()) this.rowStart = scanner.position;
    else this.leaveLines(count - row - 1, width + (references ? 1 : 0));
  }

  /** Line breaks mean nothing to libMeshb, so the block is sound if it has the right count of numbers. */
  private leaveLines(rowsLeft: number, numbers: number): void {
    const { scanner } = this;
    const cause = `this row or the one before does not have ${numbers} numbers like the others`;
    if (this.integersLeft() !== rowsLeft * numbers) scanner.fail(cause);
    const start = scanner.position;
    scanner.seek(this.rowStart);
    const joinsWholeRows = this.numbersOnLine(Infinity) % numbers === 0;
    scanner.seek(start);
    if (!joinsWholeRows) this.warn(`${cause}; the numbers are read in turn, whatever their lines`);
    this.rowPerLine = false;
  }

  readIntegers(values: Int32Array): void {
    for (let n = 0; n < values.length; n++) values[n] = small(this.scanner.integer());
  }

  readReals({ count, width, values, references }: Rows<Float64Array>, stride: number): void {
    const { scanner } = this;
    for (let row = 0; row < count; row++) {
      for (let n = 0; n < width; n++) values[row * stride + n] = scanner.real();
      this.endRow(row, count, width, references);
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
      this.endRow(row, count, width, references);
    }
  }
}
