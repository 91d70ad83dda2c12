import { memo } from "../memo";
import { add, type Vec3 } from "../vector";
import type { Chart } from "./polytope";

/** A point in the camera's space, then the level: the function that is 0 on a section or an isosurface. */
export type Vec4 = [number, number, number, number];

/** The axes that each quadratic term is the product of. */
// prettier-ignore
export const PAIRS = [[0, 0], [1, 1], [2, 2], [0, 1], [0, 2], [1, 2]];

/** Four functions on a chart, to second order. */
export interface QuadraticFit {
  constant: Vec4;
  linear: Vec4[];
  /** In the order of `PAIRS`. */
  quadratic: Vec4[];
  /** How far each function can be from the fit, and the share of each axis in that. */
  error: Vec4;
  errorByAxis: Vec4[];
}

/** The terms past those that are sampled are taken to be no larger than the sampled ones past the second order. */
const SAFETY = 2;

/** Chebyshev's points, and the matrix from the values there to the coefficients of his polynomials. */
const chebyshev = memo((size: number) => {
  const angles = Array.from({ length: size }, (_, n) => (Math.PI * (n + 0.5)) / size);
  const rows = angles.map((_, k) => angles.map((angle) => (Math.cos(k * angle) * (k > 0 ? 2 : 1)) / size));
  return { points: size > 1 ? angles.map(Math.cos) : [0], matrix: Float64Array.from(rows.flat()) };
});

function transformed(values: Float64Array, size: number, stride: number): Float64Array {
  const { matrix } = chebyshev(size);
  const result = new Float64Array(values.length);
  for (let outer = 0; outer < values.length; outer += stride * size) {
    for (let k = 0; k < size; k++) {
      for (let n = 0; n < size; n++) {
        const [weight, from, to] = [matrix[k * size + n], outer + n * stride, outer + k * stride];
        for (let c = 0; c < stride; c++) result[to + c] += weight * values[from + c];
      }
    }
  }
  return result;
}

const zeros = (count: number) => Array.from({ length: count }, (): Vec4 => [0, 0, 0, 0]);

/** Samples `size` points along each of the chart's first `dimension` axes. `write` gives the four values at one. */
export function quadraticFit(
  { centre, axes }: Chart,
  dimension: number,
  size: number,
  write: (at: Vec3, values: Float64Array, start: number) => void,
): QuadraticFit {
  const sizes = [0, 1, 2].map((axis) => (axis < dimension ? size : 1));
  const [xs, ys, zs] = sizes.map((own) => chebyshev(own).points);
  let values: Float64Array = new Float64Array(4 * sizes[0] * sizes[1] * sizes[2]);
  let at = 0;
  for (const z of zs) {
    for (const y of ys) {
      const row = add(add(centre, axes[2], z), axes[1], y);
      for (const x of xs) write(add(row, axes[0], x), values, 4 * at++);
    }
  }
  for (let axis = 0; axis < dimension; axis++) values = transformed(values, size, 4 * size ** axis);

  const [[constant, error], linear, quadratic, errorByAxis] = [2, 3, 6, 3].map(zeros);
  for (let entry = 0; 4 * entry < values.length; entry++) {
    const orders = [entry % size, Math.floor(entry / size) % size, Math.floor(entry / size / size)];
    const order = orders[0] + orders[1] + orders[2];
    for (let c = 0; c < 4; c++) {
      const term = values[4 * entry + c];
      if (order > 2) {
        error[c] += SAFETY * Math.abs(term);
        for (let axis = 0; axis < 3; axis++) errorByAxis[axis][c] += (SAFETY * Math.abs(term) * orders[axis]) / order;
      } else if (order === 0) constant[c] += term;
      else if (order === 1) linear[orders.indexOf(1)][c] = term;
      else if (!orders.includes(2)) quadratic[5 - orders.indexOf(0)][c] = term;
      else {
        // Chebyshev's second polynomial is 2x² - 1.
        quadratic[orders.indexOf(2)][c] = 2 * term;
        constant[c] -= term;
      }
    }
  }
  return { constant, linear, quadratic, error, errorByAxis };
}

const weighed = (a: Vec4, b: Vec4): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];

/** A weighted sum of the four functions is within `reach` of `value + slopes · x`, all over the chart. */
export function linearBound(fit: QuadraticFit, weights: Vec4): { value: number; slopes: Vec3; reach: number } {
  let value = weighed(fit.constant, weights);
  let reach = weighed(fit.error, weights.map(Math.abs) as Vec4);
  fit.quadratic.forEach((term, n) => {
    // A square lies between 0 and 1.
    const size = weighed(term, weights) / (n < 3 ? 2 : 1);
    if (n < 3) value += size;
    reach += Math.abs(size);
  });
  return { value, slopes: fit.linear.map((term) => weighed(term, weights)) as Vec3, reach };
}

/** For each axis, how much of what is not linear in a function comes from it. */
export const bendByAxis = ({ quadratic, errorByAxis }: QuadraticFit, c: number): number[] =>
  errorByAxis.map((error, axis) =>
    PAIRS.reduce((sum, pair, n) => sum + (pair.includes(axis) ? Math.abs(quadratic[n][c]) / 2 : 0), error[c]),
  );

/** The fit of other functions, each a linear mix of the four. `rows` are their weights, and `shift` is added. */
export function mixed(fit: QuadraticFit, rows: Vec4[], shift: Vec4): QuadraticFit {
  const sizes = rows.map((row) => row.map(Math.abs) as Vec4);
  const mixOf = (term: Vec4) => rows.map((row) => weighed(row, term)) as Vec4;
  const boundOf = (term: Vec4) => sizes.map((row) => weighed(row, term)) as Vec4;
  return {
    constant: mixOf(fit.constant).map((x, c) => x + shift[c]) as Vec4,
    linear: fit.linear.map(mixOf),
    quadratic: fit.quadratic.map(mixOf),
    error: boundOf(fit.error),
    errorByAxis: fit.errorByAxis.map(boundOf),
  };
}
