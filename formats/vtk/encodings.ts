import { inflateSync } from "node:zlib";
import lz4 from "lz4js";
import xz from "xz-decompress";
import type { ByteStream } from "../io/binary-numbers";
import { BLOCK_BYTES } from "../io/cursor";
import type { Scanner } from "../io/scanner";

/** Hands out bytes that come in chunks of other sizes. `next` is told how many are still wanted. */
export function chunkStream(next: (wanted: number) => Uint8Array): ByteStream {
  let chunk: Uint8Array = new Uint8Array();
  return {
    readInto(target) {
      for (let done = 0; done < target.length;) {
        if (chunk.length === 0) chunk = next(target.length - done);
        const part = chunk.subarray(0, target.length - done);
        target.set(part, done);
        done += part.length;
        chunk = chunk.subarray(part.length);
      }
    },
  };
}

/** Some programs encode the header and the data together, others apart, so padding may come anywhere. */
export function base64Stream(scanner: Scanner, end: number): ByteStream {
  let rest = "";
  return chunkStream((wanted) => {
    const length = Math.min(BLOCK_BYTES, 4 * Math.ceil(wanted / 3) - rest.length, end - scanner.position);
    if (length <= 0) scanner.fail("this array is shorter than its header announces; the file may be truncated");
    const at = scanner.take(length);
    let text = rest + scanner.buffer.toString("latin1", at, at + length);
    if (/[^A-Za-z0-9+/=]/.test(text)) text = text.replace(/\s+/g, "");
    if (/[^A-Za-z0-9+/=]/.test(text)) scanner.fail("this array is not valid base64");
    const whole = text.length - (text.length % 4);
    rest = text.slice(whole);
    const runs = text.slice(0, whole).split("=");
    return Buffer.concat(runs.filter((run) => run !== "").map((run) => Buffer.from(run, "base64")));
  });
}

/** Each unpacks one block, to at most `size` bytes. */
type Decompress = (packed: Uint8Array<ArrayBuffer>, size: number) => Uint8Array | Promise<Uint8Array>;

function unpackLz4(packed: Uint8Array, size: number): Uint8Array {
  const block = new Uint8Array(size);
  if (lz4.decompressBlock(packed, block, 0, packed.length, 0) !== size) throw new Error("wrong size");
  return block;
}

async function unpackXz(packed: Uint8Array<ArrayBuffer>, size: number): Promise<Uint8Array> {
  const reader = new xz.XzReadableStream(new Blob([packed]).stream()).getReader();
  const block = new Uint8Array(size);
  let done = 0;
  // The library unpacks one stream at a time, so each must be read to its end or cancelled.
  try {
    for (let part = await reader.read(); !part.done; part = await reader.read()) {
      block.set(part.value, done);
      done += part.value.length;
    }
  } finally {
    await reader.cancel().catch(() => undefined);
  }
  return block.subarray(0, done);
}

export const COMPRESSORS = new Map<string, Decompress>([
  [
    "vtkZLibDataCompressor",
    (packed, size) => inflateSync(packed, { maxOutputLength: size, chunkSize: Math.max(size, 64) }),
  ],
  ["vtkLZ4DataCompressor", unpackLz4],
  ["vtkLZMADataCompressor", unpackXz],
]);
