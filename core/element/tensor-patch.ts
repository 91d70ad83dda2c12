import { mix, type Vec3 } from "../vector";
import { elevation, type Polynomial } from "./bernstein";
import { lastColumn, lastLayer, lastRow } from "./lattice";
import { SHAPES, type PatchShape } from "./shapes";

/**
 * A polynomial over a box of the unit cube, in tensor-product Bernstein form. Every shape is a cube with some sides
 * collapsed, so one de Casteljau step along an axis subdivides them all.
 */
export interface TensorPatch {
  /** Coefficients along each axis; 1 on the axes that the shape lacks. */
  sides: Vec3;
  components: number;
  coefficients: Float64Array;
  low: Vec3;
  high: Vec3;
}

/** The reference point that a point of the cube collapses to. */
export function collapse(shape: PatchShape, [a, b, c]: Vec3): Vec3 {
  if (shape === "tetrahedron") return [a * (1 - b) * (1 - c), b * (1 - c), c];
  if (shape === "pyramid") return [a * (1 - c), b * (1 - c), c];
  return shape === "triangle" || shape === "prism" ? [a * (1 - b), b, c] : [a, b, c];
}

export const patchCentre = (shape: PatchShape, patch: TensorPatch): Vec3 =>
  collapse(shape, mix(patch.low, patch.high, 0.5));

/** Rewrites `from + 1` runs of `width` numbers as `to + 1` runs. */
function elevateRuns(source: Float64Array, from: number, to: number, width: number, target: Float64Array): void {
  const matrix = elevation(from, to);
  for (let row = 0; row <= to; row++) {
    for (let n = 0; n < width; n++) {
      let sum = 0;
      for (let i = Math.max(0, row - to + from); i <= from && i <= row; i++) {
        sum += matrix[row * (from + 1) + i] * source[i * width + n];
      }
      target[row * width + n] = sum;
    }
  }
}

/** The same polynomial on the whole cube, with at least its own degree along each axis. */
export function toTensor({ shape, degree, components, coefficients }: Polynomial, to = degree): TensorPatch {
  const { dimension } = SHAPES[shape];
  const sides: Vec3 = [dimension > 0 ? to + 1 : 1, dimension > 1 ? to + 1 : 1, dimension > 2 ? to + 1 : 1];
  const high: Vec3 = [dimension > 0 ? 1 : 0, dimension > 1 ? 1 : 0, dimension > 2 ? 1 : 0];
  if (to === degree && (shape === "quadrilateral" || shape === "hexahedron")) {
    const count = sides[0] * sides[1] * sides[2] * components;
    return { sides, components, coefficients: coefficients.slice(0, count), low: [0, 0, 0], high };
  }
  const rowWidth = sides[0] * components;
  const layerWidth = sides[1] * rowWidth;
  const rows = new Float64Array(layerWidth);
  const layers = new Float64Array(sides[2] * layerWidth);
  let read = 0;
  for (let k = 0; k <= lastLayer(shape, degree); k++) {
    for (let j = 0; j <= lastRow(shape, degree, k); j++) {
      const columns = lastColumn(shape, degree, j, k);
      elevateRuns(coefficients.subarray(read), columns, sides[0] - 1, components, rows.subarray(j * rowWidth));
      read += (columns + 1) * components;
    }
    elevateRuns(rows, lastRow(shape, degree, k), sides[1] - 1, rowWidth, layers.subarray(k * layerWidth));
  }
  const lifted = new Float64Array(layers.length);
  elevateRuns(layers, lastLayer(shape, degree), sides[2] - 1, layerWidth, lifted);
  return { sides, components, coefficients: lifted, low: [0, 0, 0], high };
}

const strideOf = ({ sides, components }: TensorPatch, axis: number): number =>
  components * (axis > 0 ? sides[0] : 1) * (axis > 1 ? sides[1] : 1);

/** The two halves along an axis, by de Casteljau's algorithm. */
export function halve(patch: TensorPatch, axis: number): [TensorPatch, TensorPatch] {
  const side = patch.sides[axis];
  const stride = strideOf(patch, axis);
  const upper = patch.coefficients.slice();
  const lower = new Float64Array(upper.length);
  for (let outer = 0; outer < upper.length; outer += stride * side) {
    for (let step = 0; step < side; step++) {
      for (let n = 0; n < stride; n++) lower[outer + step * stride + n] = upper[outer + n];
      const end = outer + (side - 1 - step) * stride;
      for (let at = outer; at < end; at++) upper[at] = (upper[at] + upper[at + stride]) / 2;
    }
  }
  const middle = (patch.low[axis] + patch.high[axis]) / 2;
  return [
    { ...patch, coefficients: lower, high: patch.high.with(axis, middle) as Vec3 },
    { ...patch, coefficients: upper, low: patch.low.with(axis, middle) as Vec3 },
  ];
}

/** The largest first, second or third difference of the control net along an axis. */
export function differenceAlong(patch: TensorPatch, axis: number, order: 1 | 2 | 3): number {
  const { coefficients: c } = patch;
  const side = patch.sides[axis];
  const stride = strideOf(patch, axis);
  let largest = 0;
  for (let outer = 0; outer < c.length; outer += stride * side) {
    const end = outer + (side - order) * stride;
    for (let at = outer; at < end; at++) {
      const difference =
        order === 1
          ? c[at + stride] - c[at]
          : order === 2
            ? c[at] - 2 * c[at + stride] + c[at + 2 * stride]
            : c[at] - 3 * (c[at + stride] - c[at + 2 * stride]) - c[at + 3 * stride];
      largest = Math.max(largest, Math.abs(difference));
    }
  }
  return largest;
}

/** The axis with the highest score among those that the shape has. */
export function bestAxis(patch: TensorPatch, score: (axis: number) => number): number {
  let [best, highest] = [0, -Infinity];
  for (let axis = 0; axis < 3 && patch.high[axis] > patch.low[axis]; axis++) {
    const value = score(axis);
    if (value > highest) [best, highest] = [axis, value];
  }
  return best;
}

export const longestAxis = (patch: TensorPatch): number => bestAxis(patch, (axis) => differenceAlong(patch, axis, 1));

/** The entries at the corners of the box: the only coefficients that are also values. */
export function tensorCorners({ sides: [a, b, c] }: TensorPatch): number[] {
  const [i, j, k] = [a - 1, (b - 1) * a, (c - 1) * a * b];
  return [0, i, j, i + j, k, i + k, j + k, i + j + k];
}

/** Where an entry of the control net sits on the reference shape. */
export function entryPoint(shape: PatchShape, { sides, low, high }: TensorPatch, entry: number): Vec3 {
  const along = (axis: number, step: number) => low[axis] + ((high[axis] - low[axis]) * step) / (sides[axis] - 1 || 1);
  const row = Math.floor(entry / sides[0]);
  return collapse(shape, [along(0, entry % sides[0]), along(1, row % sides[1]), along(2, Math.floor(row / sides[1]))]);
}
