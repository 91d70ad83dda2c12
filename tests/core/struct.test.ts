import { expect, test } from "vitest";
import { Struct } from "../../core/struct";

// The offsets are those of the WGSL specification's table of alignments and sizes.
const MIXED = new Struct("Mixed", {
  a: "f32",
  b: "vec3f",
  c: "u32",
  d: "vec2f",
  e: "mat2x3f",
  f: ["vec3f", 2],
  g: ["f32", 3],
});

test("members are aligned as in WGSL, and a number fills the gap after a vec3f", () => {
  expect(MIXED.offsets).toEqual({ a: 0, b: 4, c: 7, d: 8, e: 12, f: 20, g: 28 });
  expect(MIXED.words).toBe(32);
  expect(MIXED.wgsl).toContain("  f: array<vec3f, 2>,\n");
});

test("the writer pads columns, keeps whole numbers whole, and takes a list that ends early", () => {
  const values = { a: 1, b: [2, 3, 4], c: 0xfffffffd, d: [5, 6], e: [1, 2, 3, 4, 5, 6], f: [7, 8, 9, 10], g: [1, 2] };
  const floats = MIXED.write(values, new Float32Array(64), 32).subarray(32);
  expect(new Uint32Array(floats.buffer)[32 + 7]).toBe(0xfffffffd);
  expect([...floats.with(7, 0)]).toEqual([
    1, 0, 0, 0, 2, 3, 4, 0, 5, 6, 0, 0, 1, 2, 3, 0, 4, 5, 6, 0, 7, 8, 9, 0, 10, 0, 0, 0, 1, 2, 0, 0,
  ]);
});
