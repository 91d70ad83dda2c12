import { asIndex, bytesOf, isNumberType, readBinary, type ByteStream, type NumberType } from "../io/binary-numbers";
import { BLOCK_BYTES } from "../io/cursor";
import { GrowableArray } from "../../core/growable-array";
import { quoted } from "../io/text";
import { FREE_BYTES, MAX_RATIO } from "../upload/unpack";
import { COMPRESSORS, base64Stream, chunkStream } from "./encodings";
import type { XmlElement, XmlFile } from "./xml";

type Numbers = Float64Array | Uint32Array;
type ArrayType<Items> = new (length: number) => Items;

export function numberTypeOf({ attributes }: XmlElement): NumberType | null {
  const name = attributes.type?.toLowerCase() ?? "";
  return isNumberType(name) ? name : null;
}

/** Reads the DataArray elements of one file, in whichever encoding each has. */
export class ArrayReader {
  private readonly littleEndian: boolean;
  private readonly headerType: NumberType;
  /** Bytes that the arrays may still unpack to. */
  private allowance: number;

  constructor(private readonly file: XmlFile) {
    const { attributes } = file.root;
    this.littleEndian = attributes.byte_order !== "BigEndian";
    this.headerType = attributes.header_type?.endsWith("64") ? "uint64" : "uint32";
    this.allowance = FREE_BYTES + MAX_RATIO * file.scanner.bytes.size;
  }

  private fail(element: XmlElement, cause: string): never {
    const { scanner } = this.file;
    scanner.binary = false;
    return scanner.fail(`the array ${quoted(element.attributes.Name ?? "")} ${cause}`, element.position);
  }

  /** `expected` only spares growing an array that is written as text. */
  async read<Items extends Numbers>(element: XmlElement, Type: ArrayType<Items>, expected = 0): Promise<Items> {
    const { scanner, appended } = this.file;
    const type = numberTypeOf(element) ?? this.fail(element, `has the type ${quoted(element.attributes.type ?? "")}`);
    const format = element.attributes.format?.toLowerCase() ?? "ascii";
    scanner.binary = format === "appended";
    if (format === "ascii") return this.readText(element, Type, expected);
    if (format === "binary") {
      const [text] = element.text;
      if (!text) return new Type(0);
      scanner.seek(text.start);
      return this.readEncoded(element, type, Type, base64Stream(scanner, text.end));
    }
    if (format !== "appended") this.fail(element, `has the unknown format ${quoted(format)}`);
    const offset = Number(element.attributes.offset);
    if (!appended) this.fail(element, "is appended, but there is no AppendedData; the file may be truncated");
    if (!Number.isSafeInteger(offset) || offset < 0) this.fail(element, "has no valid offset");
    scanner.seek(appended.start + offset);
    return this.readEncoded(element, type, Type, appended.base64 ? base64Stream(scanner, scanner.bytes.size) : scanner);
  }

  private readText<Items extends Numbers>({ text }: XmlElement, Type: ArrayType<Items>, expected: number): Items {
    const { scanner } = this.file;
    const most = text.reduce((sum, { start, end }) => sum + Math.ceil((end - start) / 2), 0);
    const numbers = new GrowableArray(Type, Math.min(expected, most));
    const areIndices = numbers.items instanceof Uint32Array;
    for (const { start, end } of text) {
      scanner.seek(start);
      while (scanner.peek() >= 0 && scanner.position < end) {
        numbers.push(areIndices ? asIndex(scanner.integer()) : scanner.real());
      }
    }
    return numbers.finish();
  }

  private header(stream: ByteStream, count: number): Float64Array {
    const numbers = new Float64Array(count);
    readBinary(stream, this.headerType, this.littleEndian, numbers);
    return numbers;
  }

  private allocate<Items>(element: XmlElement, type: NumberType, Type: ArrayType<Items>, bytes: number): Items {
    if (bytes % bytesOf(type) !== 0) this.fail(element, `has ${bytes} bytes, which is no whole number of values`);
    this.allowance -= bytes;
    if (this.allowance < 0) this.fail(element, `takes the data past ${MAX_RATIO} times the size of the file`);
    return new Type(bytes / bytesOf(type));
  }

  private async readEncoded<Items extends Numbers>(
    element: XmlElement,
    type: NumberType,
    Type: ArrayType<Items>,
    stream: ByteStream,
  ): Promise<Items> {
    const { scanner, root } = this.file;
    const { compressor } = root.attributes;
    if (!compressor) {
      const [bytes] = this.header(stream, 1);
      scanner.expectRoom(bytes, 1, "bytes in an array");
      const numbers = this.allocate(element, type, Type, bytes);
      readBinary(stream, type, this.littleEndian, numbers);
      return numbers;
    }
    const decompress = COMPRESSORS.get(compressor) ?? this.fail(element, `needs the unknown ${quoted(compressor)}`);
    const [blocks] = this.header(stream, 1);
    if (blocks === 0) return new Type(0);
    scanner.expectRoom(blocks, 5, "compressed blocks");
    const [blockSize, lastSize] = this.header(stream, 2);
    const packedSizes = this.header(stream, blocks);
    scanner.expectRoom(
      packedSizes.reduce((sum, size) => sum + size),
      1,
      "compressed bytes",
    );
    const numbers = this.allocate(element, type, Type, (blocks - 1) * blockSize + (lastSize || blockSize));
    // Blocks are converted as they come, so that the array is never held twice.
    const unpacked: Uint8Array[] = [];
    const bytes = chunkStream(() => unpacked.shift() as Uint8Array);
    let [available, done] = [0, 0];
    for (let block = 0; block < blocks; block++) {
      const [packed, isLast] = [new Uint8Array(packedSizes[block]), block === blocks - 1];
      const size = (isLast && lastSize) || blockSize;
      stream.readInto(packed);
      if (size === 0) continue;
      const result = await Promise.resolve()
        .then(() => decompress(packed, size))
        .catch(() => null);
      if (result?.length !== size) this.fail(element, `has a damaged compressed block (number ${block + 1})`);
      unpacked.push(result);
      available += size;
      if (!isLast && available - done * bytesOf(type) < BLOCK_BYTES) continue;
      const end = Math.floor(available / bytesOf(type));
      readBinary(bytes, type, this.littleEndian, numbers.subarray(done, end));
      done = end;
    }
    return numbers;
  }
}
