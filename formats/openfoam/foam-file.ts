import { asIndex, bytesOf, readBinary, type NumberType } from "../io/binary-numbers";
import { GrowableArray } from "../../core/growable-array";
import { Scanner } from "../io/scanner";
import type { Source } from "../io/source";
import { decodeText, quoted } from "../io/text";

const [QUOTE, OPEN, CLOSE, BRACE, END_BRACE] = ['"', "(", ")", "{", "}"].map((mark) => mark.charCodeAt(0));
/** The size of the bracketed tuple of each type; a scalar has no brackets. */
export const TUPLE_WIDTHS = new Map(
  Object.entries({ scalar: 0, sphericaltensor: 1, vector: 3, symmtensor: 6, tensor: 9 }),
);
const MAX_STRING_BYTES = 65536;
const MAX_HEADER_ENTRIES = 100;

/** A list of numbers. The short form N{value} keeps its one item, so that its count alone takes no memory. */
export interface NumberList<Items = Float64Array> {
  count: number;
  values: Items;
  uniform: boolean;
}

/** A file of a case, positioned after its header. */
export class FoamFile {
  readonly scanner: Scanner;
  readonly header = new Map<string, string>();
  private readonly binary: boolean;
  private readonly labelType: NumberType;
  private readonly scalarType: NumberType;

  constructor(readonly source: Source) {
    this.scanner = Scanner.open(source, { comment: "/", punctuation: '(){}[];"' });
    if (this.scanner.peekWord() === "FoamFile") this.readHeader();
    const arch = this.header.get("arch") ?? "";
    this.binary = this.scanner.binary = this.header.get("format") === "binary";
    this.scanner.littleEndian = !arch.includes("MSB");
    this.labelType = arch.includes("label=64") ? "int64" : "int32";
    this.scalarType = arch.includes("scalar=32") ? "float32" : "float64";
    if (this.header.get("class") === "decomposedBlockData")
      this.scanner.fail("collated files are not read; run reconstructPar");
  }

  private readHeader(): void {
    this.scanner.word();
    this.scanner.expect("{");
    for (let key = this.token(); key !== "}"; key = this.token()) {
      if (this.header.size > MAX_HEADER_ENTRIES) this.scanner.fail("the FoamFile header has no end");
      // Since 2020 a header may have a dictionary of its own, named meta.
      for (let [word, depth] = [this.token(), 0]; depth > 0 || word !== ";"; word = this.token()) {
        if (word === "") this.scanner.truncated();
        if (!this.header.has(key)) this.header.set(key, word);
        depth += word === "{" ? 1 : word === "}" ? -1 : 0;
        if (word === "}" && depth <= 0) break;
      }
    }
  }

  /**
   * A word, a mark, or a string with its opening quote kept, so that it cannot pass for a mark. `${...}` is one word, and
   * a block of code comes as its opening mark `#{` alone.
   */
  token(): string {
    const { scanner } = this;
    if (scanner.peek() === QUOTE) return this.string();
    const word = scanner.word();
    if ((word !== "$" && word !== "#") || scanner.peek() !== BRACE) return word;
    if (word === "$") return word + this.braced();
    scanner.find("#}");
    scanner.take(2);
    return "#{";
  }

  private braced(): string {
    const { scanner } = this;
    const start = scanner.position;
    for (let depth = 0; depth > 0 || scanner.position === start;) {
      const byte = scanner.buffer[scanner.take(1)];
      depth += byte === BRACE ? 1 : byte === END_BRACE ? -1 : 0;
      if (scanner.position - start > MAX_STRING_BYTES) scanner.fail("this variable has no closing brace", start);
    }
    return this.textFrom(start);
  }

  private string(): string {
    const { scanner } = this;
    const start = scanner.position;
    scanner.take(1);
    for (let byte = 0; byte !== QUOTE;) {
      byte = scanner.buffer[scanner.take(1)];
      if (byte === 92) scanner.take(1);
      if (scanner.position - start > MAX_STRING_BYTES) scanner.fail("this string has no end", start);
    }
    return this.textFrom(start).slice(0, -1);
  }

  private textFrom(start: number): string {
    const { scanner } = this;
    const length = scanner.position - start;
    scanner.seek(start);
    const at = scanner.take(length);
    return decodeText(scanner.buffer.subarray(at, at + length));
  }

  labels(): NumberList<Uint32Array> {
    return this.list(Uint32Array, 0, this.labelType);
  }

  /** `width` is the size of the bracketed tuples, or 0 for bare numbers. */
  scalars(width: number): NumberList {
    return this.list(Float64Array, width, this.scalarType);
  }

  private list<Items extends Float64Array | Uint32Array>(
    Type: new (length: number) => Items,
    width: number,
    type: NumberType,
  ): NumberList<Items> {
    const { scanner } = this;
    const size = Math.max(width, 1);
    // Text may leave the count out.
    const stated = scanner.peek() === OPEN ? null : scanner.integer();
    const mark = scanner.peek();
    if (stated === 0 && mark !== OPEN && mark !== BRACE) return { count: 0, values: new Type(0), uniform: false };
    const uniform = mark === BRACE;
    scanner.expect(uniform ? "{" : "(");
    if (stated !== null) scanner.expectRoom(stated, uniform ? 0 : size * (this.binary ? bytesOf(type) : 2), "items");
    const numbers = new GrowableArray(Type, uniform ? size : (stated ?? 0) * size);
    if (this.binary && !uniform && stated !== null) {
      readBinary(scanner, type, scanner.littleEndian, numbers.items);
      numbers.length = numbers.items.length;
    } else if (uniform) this.readItem(numbers, width);
    else while (scanner.peek() !== CLOSE) this.readItem(numbers, width);
    scanner.expect(uniform ? "}" : ")");
    const count = numbers.length / size;
    if (!uniform && stated !== null && count !== stated)
      scanner.fail(`this list announces ${stated} items, but has ${count}`);
    return { count: stated ?? count, values: numbers.finish(), uniform };
  }

  private readItem(numbers: GrowableArray<Float64Array | Uint32Array>, width: number): void {
    const { scanner } = this;
    if (width === 0)
      return numbers.push(numbers.items instanceof Uint32Array ? asIndex(scanner.integer()) : scanner.real());
    scanner.expect("(");
    for (let n = 0; n < width; n++) numbers.push(scanner.real());
    scanner.expect(")");
  }

  expectClass(...classes: string[]): string {
    const found = this.header.get("class") ?? "";
    return classes.includes(found) ? found : this.scanner.fail(`its class is ${quoted(found)}, not ${classes[0]}`);
  }
}
