import { endianness } from "node:os";
import { BLOCK_BYTES } from "./cursor";

/** Anything that hands out its next bytes, or fails. */
export interface ByteStream {
  readInto(target: Uint8Array): void;
}

const VIEWS = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
};

export type NumberType = keyof typeof VIEWS;
export const isNumberType = (name: string): name is NumberType => Object.hasOwn(VIEWS, name);
export const bytesOf = (type: NumberType): number => VIEWS[type].BYTES_PER_ELEMENT;

/** What a Uint32Array gets for a number that is no index, such as -1. It is out of every range. */
export const NO_INDEX = 2 ** 32 - 1;
export const asIndex = (value: number): number => (value >>> 0 === value ? value : NO_INDEX);

const HOST_IS_LITTLE = endianness() === "LE";

function widen(halves: Uint32Array, signed: boolean, target: Float64Array | Uint32Array, at: number): void {
  const [low, high] = HOST_IS_LITTLE ? [0, 1] : [1, 0];
  if (target instanceof Uint32Array) {
    for (let n = 0; n < halves.length; n += 2) target[at++] = halves[n + high] === 0 ? halves[n + low] : NO_INDEX;
    return;
  }
  for (let n = 0; n < halves.length; n += 2) {
    target[at++] = (signed ? halves[n + high] | 0 : halves[n + high]) * 2 ** 32 + halves[n + low];
  }
}

/** Fills `target` with numbers stored as `type`, a block at a time. */
export function readBinary(
  stream: ByteStream,
  type: NumberType,
  littleEndian: boolean,
  target: Float64Array | Uint32Array,
): void {
  const size = bytesOf(type);
  const block = new ArrayBuffer(Math.min(BLOCK_BYTES, target.length * size));
  for (let done = 0; done < target.length;) {
    const count = Math.min(target.length - done, BLOCK_BYTES / size);
    const bytes = Buffer.from(block, 0, count * size);
    stream.readInto(bytes);
    if (size > 1 && littleEndian !== HOST_IS_LITTLE) bytes[size === 2 ? "swap16" : size === 4 ? "swap32" : "swap64"]();
    if (type === "int64" || type === "uint64")
      widen(new Uint32Array(block, 0, 2 * count), type === "int64", target, done);
    else {
      const numbers = new VIEWS[type](block, 0, count);
      const isReal = type === "float32" || type === "float64";
      target.set(isReal && target instanceof Uint32Array ? Float64Array.from(numbers, asIndex) : numbers, done);
    }
    done += count;
  }
}
