import { crc32, deflateRawSync, deflateSync } from "node:zlib";
import lz4 from "lz4js";
import { bytes, pack } from "./bytes";

/** An .xz stream with one stored chunk, for data of under 100 bytes. */
function xz(data) {
  const summed = (part) => bytes(part, pack("i32", [crc32(part)]));
  const padded = (part) => bytes(part, Buffer.alloc(-part.length & 3));
  const block = bytes(
    summed(Buffer.of(2, 0, 0x21, 1, 0, 0, 0, 0)),
    Buffer.of(1, 0, data.length - 1),
    data,
    Buffer.of(0),
  );
  const index = summed(padded(Buffer.of(0, 1, block.length, data.length)));
  const footer = bytes(pack("i32", [index.length / 4 - 1]), Buffer.of(0, 0));
  return bytes(
    Buffer.from("fd377a585a00", "hex"),
    summed(Buffer.of(0, 0)),
    padded(block),
    index,
    pack("i32", [crc32(footer)]),
    footer,
    "YZ",
  );
}

function lz4Block(data) {
  const block = new Uint8Array(lz4.compressBound(data.length));
  const size = lz4.compressBlock(data, block, 0, data.length, new Uint32Array(65536));
  const literals = data.length < 15 ? Buffer.of(data.length << 4) : Buffer.of(0xf0, data.length - 15);
  return size > 0 ? block.subarray(0, size) : bytes(literals, data);
}

export const ZLIB = { name: "vtkZLibDataCompressor", compress: deflateSync };
export const LZ4 = { name: "vtkLZ4DataCompressor", compress: lz4Block };
export const LZMA = { name: "vtkLZMADataCompressor", compress: xz };

export function zip(files, { claimedEntries = Object.keys(files).length, checksum = crc32 } = {}) {
  const short = (...numbers) => numbers.map((n) => pack("i32", [n]).subarray(0, 2));
  let [body, directory] = [bytes(), bytes()];
  for (const [name, content] of Object.entries(files)) {
    const packed = deflateRawSync(content);
    const common = [
      short(20, 0, 8, 0, 33),
      pack("i32", [checksum(content), packed.length, content.length]),
      short(name.length, 0),
    ];
    directory = bytes(directory, "PK\x01\x02", short(20), common, short(0, 0, 0), pack("i32", [0, body.length]), name);
    body = bytes(body, "PK\x03\x04", common, name, packed);
  }
  return bytes(
    body,
    directory,
    "PK\x05\x06",
    short(0, 0, claimedEntries, claimedEntries),
    pack("i32", [directory.length, body.length]),
    short(0),
  );
}
