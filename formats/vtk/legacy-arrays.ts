import { asIndex, bytesOf, readBinary, type NumberType } from "../io/binary-numbers";
import { quoted } from "../io/text";
import type { VtkScanner } from "./scanner";
import type { DataArray } from "./grid";

type Metadata = Pick<DataArray, "componentNames" | "unit">;

// prettier-ignore
const TYPES = new Map<string, NumberType>(Object.entries({
  char: "int8", signed_char: "int8", unsigned_char: "uint8", short: "int16", unsigned_short: "uint16",
  int: "int32", unsigned_int: "uint32", vtkidtype: "int32", long: "int64", unsigned_long: "uint64",
  vtktypeint8: "int8", vtktypeuint8: "uint8", vtktypeint16: "int16", vtktypeuint16: "uint16",
  vtktypeint32: "int32", vtktypeuint32: "uint32", vtktypeint64: "int64", vtktypeuint64: "uint64",
  float: "float32", double: "float64", vtktypefloat32: "float32", vtktypefloat64: "float64",
  int8: "int8", uint8: "uint8", int16: "int16", uint16: "uint16", int32: "int32", uint32: "uint32",
  int64: "int64", uint64: "uint64", float32: "float32", float64: "float64",
} as const));
const TYPE_NAMES = [...TYPES.keys(), "bit"].sort((a, b) => b.length - a.length);

/** VTK tells a type by how its name starts, so `integer` and `int1` are both `int`. `rest` is what follows. */
export function splitType(word: string): { type: string; rest: string } {
  const type = TYPE_NAMES.find((name) => word.toLowerCase().startsWith(name));
  return type ? { type, rest: word.slice(type.length) } : { type: word, rest: "" };
}

/** The arrays of a legacy file. Binary ones are big-endian and start on the line after their header. */
export class LegacyArrays {
  constructor(readonly scanner: VtkScanner) {}

  read<Items extends Float64Array | Uint32Array>(
    Type: new (length: number) => Items,
    count: number,
    typeName: string,
  ): Items {
    const { scanner } = this;
    const name = splitType(typeName).type;
    const isBits = name === "bit";
    const type = isBits ? "uint8" : TYPES.get(name);
    if (!type) return scanner.fail(`${quoted(typeName)} is not a type of number`);
    if (scanner.binary) scanner.skipLine();
    scanner.expectRoom(count, scanner.binary ? bytesOf(type) / (isBits ? 8 : 1) : 2, "numbers");
    const numbers = new Type(count);
    if (scanner.binary && isBits) {
      const bytes = new Uint8Array(Math.ceil(count / 8));
      scanner.readInto(bytes);
      for (let n = 0; n < count; n++) numbers[n] = (bytes[n >> 3] >> (7 - (n & 7))) & 1;
    } else if (scanner.binary) readBinary(scanner, type, false, numbers);
    else if (numbers instanceof Uint32Array) for (let n = 0; n < count; n++) numbers[n] = asIndex(scanner.integer());
    else for (let n = 0; n < count; n++) numbers[n] = scanner.real();
    return numbers;
  }

  /** In binary, each string follows its length, whose first two bits say how many bytes that takes. */
  skipStrings(count: number): void {
    const { scanner } = this;
    scanner.skipLine();
    scanner.expectRoom(count, 1, "strings");
    for (let n = 0; n < count; n++) {
      if (!scanner.binary) {
        scanner.skipLine();
        continue;
      }
      const first = scanner.buffer[scanner.take(1)];
      let length = first & 63;
      for (let left = 2 ** (3 - (first >> 6)) - 1; left > 0; left--)
        length = 256 * length + scanner.buffer[scanner.take(1)];
      scanner.seek(scanner.position + length);
    }
  }

  /** Passes over the METADATA that may follow an array, and gives the names of components and the unit in it. */
  metadata(components: number): Metadata {
    const { scanner } = this;
    const found: Metadata = {};
    if (!/^METADATA\b/i.test(scanner.upcoming())) return found;
    scanner.word();
    scanner.skipLine();
    for (let line = scanner.line(), before = ""; line !== ""; before = line, line = scanner.line()) {
      if (/^NAME\s+UNITS_LABEL\b/i.test(before)) found.unit = unescaped(line.replace(/^DATA\s*/i, ""));
      if (line.toUpperCase() !== "COMPONENT_NAMES") continue;
      scanner.expectRoom(components, 1, "names of components");
      found.componentNames = Array.from({ length: components }, (_, n) => unescaped(scanner.line()) || String(n));
    }
    return found;
  }
}

/** Names have their spaces and other odd bytes written as %20. */
export function unescaped(name: string): string {
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}
