import { DATASET_VERSION } from "./manifest";

const MAGIC = 0x53565243; // "CRVS", read little-endian
const TYPES = { u8: Uint8Array, u16: Uint16Array, u32: Uint32Array, f64: Float64Array };

type TypeName = keyof typeof TYPES;
export type Indices = Uint8Array | Uint16Array | Uint32Array;
export type Stored = Indices | Float64Array;
type Entry = [name: string, type: TypeName, length: number];

const padded = (bytes: number): number => Math.ceil(bytes / 8) * 8;
const typeOf = (array: Stored) => (Object.keys(TYPES) as TypeName[]).find((name) => array instanceof TYPES[name]);

function typeFor(numbers: Stored): (typeof TYPES)[TypeName] {
  let bits = 0;
  if (numbers instanceof Float64Array) {
    for (let n = 0; n < numbers.length; n++) {
      if (numbers[n] >>> 0 !== numbers[n]) return Float64Array;
      bits |= numbers[n];
    }
  } else for (let n = 0; n < numbers.length; n++) bits |= numbers[n];
  return bits >>> 8 === 0 ? Uint8Array : bits >>> 16 === 0 ? Uint16Array : Uint32Array;
}

/** The same whole numbers in the smallest type that holds them. */
export function narrow(numbers: Stored): Stored {
  const Type: new (numbers: Stored) => Stored = typeFor(numbers);
  return numbers.constructor === Type ? numbers : new Type(numbers);
}

/** Magic, version and header length as uint32, a JSON list of the arrays, then each array on an 8-byte boundary. */
export function encodeArrays(arrays: Record<string, Stored | undefined>): Uint8Array<ArrayBuffer> {
  const present = Object.entries(arrays).filter((entry): entry is [string, Stored] => entry[1] !== undefined);
  const header = new TextEncoder().encode(
    JSON.stringify(present.map(([name, array]) => [name, typeOf(array), array.length])),
  );
  let at = padded(12 + header.length);
  const bytes = new Uint8Array(present.reduce((size, [, array]) => size + padded(array.byteLength), at));
  new Uint32Array(bytes.buffer, 0, 3).set([MAGIC, DATASET_VERSION, header.length]);
  bytes.set(header, 12);
  for (const [, array] of present) {
    bytes.set(new Uint8Array(array.buffer, array.byteOffset, array.byteLength), at);
    at += padded(array.byteLength);
  }
  return bytes;
}

export function expectKnownVersion(version: number): void {
  if (version !== DATASET_VERSION) {
    throw new Error(
      `This dataset is stored in format ${version}, and this Curvis reads ${DATASET_VERSION}. Upgrade Curvis.`,
    );
  }
}

/** A whole buffer, or the start of one. */
export type Encoded = ArrayBuffer | Uint8Array<ArrayBuffer>;

/** The arrays are views of what is given. */
export function decodeArrays(encoded: Encoded): Partial<Record<string, Stored>> {
  const buffer = encoded instanceof Uint8Array ? encoded.buffer : encoded;
  const damaged = () => new Error("A chunk of this dataset is damaged.");
  const [magic, version, headerLength] = encoded.byteLength < 12 ? [] : new Uint32Array(buffer, 0, 3);
  if (magic !== MAGIC) throw damaged();
  expectKnownVersion(version);
  const entries = JSON.parse(new TextDecoder().decode(new Uint8Array(buffer, 12, headerLength))) as Entry[];
  let at = padded(12 + headerLength);
  return Object.fromEntries(
    entries.map(([name, type, length]) => {
      if (at + length * TYPES[type].BYTES_PER_ELEMENT > encoded.byteLength) throw damaged();
      const array = new TYPES[type](buffer, at, length);
      at += padded(array.byteLength);
      return [name, array];
    }),
  );
}
