const WRITERS = { i8: "Int8", u8: "Uint8", i32: "Int32", i64: "BigInt64", f32: "Float32", f64: "Float64" };

export function pack(type, numbers, littleEndian = true) {
  const size = Number(type.slice(1)) / 8;
  const view = new DataView(new ArrayBuffer(size * numbers.length));
  numbers.forEach((x, n) => view[`set${WRITERS[type]}`](n * size, type === "i64" ? BigInt(x) : x, littleEndian));
  return Buffer.from(view.buffer);
}

export const bytes = (...parts) => Buffer.concat(parts.flat(9).map((part) => Buffer.from(part)));
