import type { Indices } from "../dataset/arrays";
import type { PolyCells } from "../poly/loops";
import { length } from "../vector";
import type { Equation } from "../view/schema";

/** Signed distances to a plane, or a field less its isovalue, and the rounding in them. */
export interface Heights {
  values: Float64Array;
  noise: number;
}

/** The rounding in a difference from this level. */
export const noiseIn = (level: number): number => 2e-15 * Math.abs(level);

export function unitEquation(equation: Equation): Equation {
  const size = length(equation);
  return equation.map((x) => x / size) as Equation;
}

export function heightsOver(points: Float64Array, [a, b, c, d]: Equation): Heights {
  const values = new Float64Array(points.length / 3);
  for (let n = 0; n < values.length; n++)
    values[n] = a * points[3 * n] + b * points[3 * n + 1] + c * points[3 * n + 2] + d;
  return { values, noise: noiseIn(d) };
}

/** Heights this near 0 count as 0, so that a face on the plane is on it at every vertex. Shaders allow for it. */
export const snapFor = (min: number, max: number, noise: number): number => 1e-5 * (max - min) + noise;

export function meetsZero(min: number, max: number, noise: number): boolean {
  const snap = snapFor(min, max, noise);
  return min <= snap && max >= -snap && max - min > 2 * snap;
}

/** For each point: 1 if it is above 0 by more than any snap, 2 if it is so far below, and else 0. */
function sidesOf({ values, noise }: Heights): Uint8Array {
  let least = Infinity;
  let most = -Infinity;
  for (let n = 0; n < values.length; n++) {
    if (values[n] < least) least = values[n];
    if (values[n] > most) most = values[n];
  }
  const clearance = snapFor(least, most, noise);
  const sides = new Uint8Array(values.length);
  for (let n = 0; n < values.length; n++) sides[n] = values[n] > clearance ? 1 : values[n] < -clearance ? 2 : 0;
  return sides;
}

/** The patches, of `size` entries each, whose heights reach 0. */
export function straddling(heights: Heights, index: Indices | null, size: number): Uint32Array {
  // Most patches are clear of 0, which one byte for each entry tells.
  const [{ values, noise }, sides] = [heights, sidesOf(heights)];
  const found: number[] = [];
  for (let patch = 0, count = (index ?? values).length / size; patch < count; patch++) {
    let side = 3;
    for (let at = patch * size, end = at + size; at < end; at++) side &= sides[index ? index[at] : at];
    if (side !== 0) continue;
    let min = Infinity;
    let max = -Infinity;
    for (let at = patch * size, end = at + size; at < end; at++) {
      const height = values[index ? index[at] : at];
      min = Math.min(min, height);
      max = Math.max(max, height);
    }
    if (meetsZero(min, max, noise)) found.push(patch);
  }
  return Uint32Array.from(found);
}

/**
 * The polyhedra for which `test` holds of the least and greatest height at their vertices. It is not asked about those
 * that are wholly below 0, nor, without `mayBeAbove`, about those wholly above.
 */
export function polyhedraWhere(
  { faces, cells }: PolyCells,
  { values: heights, noise }: Heights,
  test: (min: number, max: number) => boolean,
  mayBeAbove = false,
): Uint32Array {
  const [sides, faceSides] = [sidesOf({ values: heights, noise }), new Uint8Array(faces.starts.length - 1)];
  const { starts, items } = faces;
  for (let face = 0, at = starts[0]; face < faceSides.length; face++) {
    let side = mayBeAbove ? 2 : 3;
    for (const end = starts[face + 1]; at < end; at++) side &= sides[items[at]];
    faceSides[face] = side;
  }
  const found: number[] = [];
  for (let cell = 0; cells && cell + 1 < cells.starts.length; cell++) {
    let clear = 3;
    for (let use = cells.starts[cell], end = cells.starts[cell + 1]; use < end; use++)
      clear &= faceSides[cells.items[use]];
    if (clear !== 0) continue;
    let min = Infinity;
    let max = -Infinity;
    for (let side = cells.starts[cell]; side < cells.starts[cell + 1]; side++) {
      const face = cells.items[side];
      for (let at = faces.starts[face]; at < faces.starts[face + 1]; at++) {
        min = Math.min(min, heights[faces.items[at]]);
        max = Math.max(max, heights[faces.items[at]]);
      }
    }
    if (test(min, max)) found.push(cell);
  }
  return Uint32Array.from(found);
}
