// A bound that stays tight on rough data, whose Bernstein coefficients are thousands of times its values.
//
// With t = (1 - cos θ) / 2, a polynomial of degree n is a cosine series. Divide each of its terms by that of a kernel
// that is nowhere negative, and sample the result at m Chebyshev angles: these are its control values. Convolution with
// the kernel gives the polynomial back, and the m-point rule does so exactly while the kernel's degree is below 2m - n.
// So every value is a weighted mean of the control values. With the Fejér-Korovkin kernel, they close in like (n / m)².
import { memo } from "../memo";
import type { Vec3 } from "../vector";
import { basisValues } from "./bernstein";
import { envelope, type Component } from "./quantity";
import type { TensorPatch } from "./tensor-patch";

/** Control values for each coefficient along an axis. A finer set is tried only where a coarser one proves nothing. */
const DENSITIES = [2, 4, 10];

const angleOf = (n: number, count: number): number => (Math.PI * (n + 0.5)) / count;
const placeOf = (n: number, count: number): number => (1 - Math.cos(angleOf(n, count))) / 2;

/** Term k of the Fejér-Korovkin kernel of a degree, whose term 0 is 1. */
function kernelTerm(degree: number, k: number): number {
  const angle = Math.PI / (degree + 2);
  return ((degree + 2 - k) * Math.cos(k * angle) + Math.sin(k * angle) / Math.tan(angle)) / (degree + 2);
}

/** By rows: the first half of the control values, from Bernstein coefficients that `fold` has rewritten. */
function controlMatrix(side: number, rows: number): Float64Array {
  const matrix = new Float64Array(rows * side);
  for (let node = 0; node < side; node++) {
    const basis = basisValues("edge", side - 1, [placeOf(node, side), 0, 0]);
    fold(basis, side, 1);
    for (let row = 0; row < rows; row++) {
      let weight = 1;
      for (let k = 1; k < side; k++) {
        const term = 2 * Math.cos(k * angleOf(node, side)) * Math.cos(k * angleOf(row, 2 * rows));
        weight += term / kernelTerm(4 * rows - side, k);
      }
      // Folding both factors of a sum doubles it, but for the middle term, which has no mirror image.
      for (let l = 0; l < side; l++)
        matrix[row * side + l] += (weight * basis[l]) / (2 * l + 1 === side ? side : 2 * side);
    }
  }
  return matrix;
}

const controlMatrices = memo((side: number) =>
  DENSITIES.map((density) => controlMatrix(side, Math.ceil((density * side) / 2))),
);

/**
 * Replaces `side` runs of `width` numbers with the sums of mirror images, and then their differences. A control value
 * and its mirror image are the sum and the difference of the two parts, which halves the work.
 */
function fold(runs: Float64Array, side: number, width: number): void {
  for (let low = 0, high = (side - 1) * width; low < high; low += width, high -= width) {
    for (let n = 0; n < width; n++) {
      const first = runs[low + n];
      runs[low + n] += runs[high + n];
      runs[high + n] = first - runs[high + n];
    }
  }
}

/** Tests a scalar, or the length of a vector, against a limit, one axis at a time from the last. */
class Scan {
  /** On the cube: where the last control value was that passed the limit. */
  readonly place: Vec3 = [0, 0, 0];
  private readonly matrices;
  private readonly slices;

  constructor(
    private readonly side: number,
    private readonly components: number,
    private readonly limit: number,
  ) {
    this.matrices = controlMatrices(side);
    this.slices = [0, 1, 2].map((axis) => [0, 1].map(() => new Float64Array(axis && components * side ** axis)));
  }

  /** Whether a polynomial of the axes up to `axis` is proven to stay within the limit. It is overwritten. */
  isWithin(coefficients: Float64Array, axis: number): boolean {
    fold(coefficients, this.side, coefficients.length / this.side);
    for (const matrix of this.matrices) {
      const beyond =
        axis === 0 ? this.firstValueBeyond(coefficients, matrix) : this.firstSliceBeyond(coefficients, matrix, axis);
      if (beyond < 0) return true;
      this.place[axis] = placeOf(beyond, (2 * matrix.length) / this.side);
    }
    return false;
  }

  /** The number of a control value along a line that passes the limit, or -1. */
  private firstValueBeyond(folded: Float64Array, matrix: Float64Array): number {
    const { side, components, limit } = this;
    const [rows, middle] = [matrix.length / side, (side + 1) >> 1];
    for (let row = 0, start = 0; row < rows; row++, start += side) {
      let near = 0;
      let far = 0;
      for (let c = 0; c < components; c++) {
        let even = 0;
        let odd = 0;
        for (let l = 0; l < middle; l++) even += matrix[start + l] * folded[l * components + c];
        for (let l = middle; l < side; l++) odd += matrix[start + l] * folded[l * components + c];
        near += components === 1 ? even + odd : (even + odd) * (even + odd);
        far += components === 1 ? even - odd : (even - odd) * (even - odd);
      }
      const highest = near > far ? near : far;
      if (!((components === 1 ? highest : Math.sqrt(highest)) <= limit)) return near > far ? row : 2 * rows - 1 - row;
    }
    return -1;
  }

  /** Likewise where each control value is itself a polynomial, of the axes before. */
  private firstSliceBeyond(folded: Float64Array, matrix: Float64Array, axis: number): number {
    const { side } = this;
    const [near, far] = this.slices[axis];
    const [rows, middle, width] = [matrix.length / side, (side + 1) >> 1, near.length];
    for (let row = 0, start = 0; row < rows; row++, start += side) {
      for (let n = 0; n < width; n++) {
        let even = 0;
        let odd = 0;
        for (let l = 0; l < middle; l++) even += matrix[start + l] * folded[l * width + n];
        for (let l = middle; l < side; l++) odd += matrix[start + l] * folded[l * width + n];
        near[n] = even + odd;
        far[n] = even - odd;
      }
      if (!this.isWithin(near, axis - 1)) return row;
      if (!this.isWithin(far, axis - 1)) return 2 * rows - 1 - row;
    }
    return -1;
  }
}

/**
 * Null when `sign` × the quantity is proven to be at most `limit` all over a whole element's patch. Otherwise a point of
 * the cube near which it may be higher.
 */
export function placeAbove(patch: TensorPatch, component: Component, sign: 1 | -1, limit: number): Vec3 | null {
  const { sides, components, coefficients } = patch;
  const isLength = component === null && sign > 0 && components > 1;
  const values = isLength ? coefficients.slice() : new Float64Array(coefficients.length / components);
  if (!isLength) {
    const other = new Float64Array(values.length);
    if (sign > 0) envelope(coefficients, components, component, other, values);
    else envelope(coefficients, components, component, values, other);
    for (let n = 0; n < values.length; n++) values[n] *= sign;
  }
  const scan = new Scan(sides[0], isLength ? components : 1, limit);
  return scan.isWithin(
    values,
    Math.max(
      0,
      sides.findLastIndex((side) => side > 1),
    ),
  )
    ? null
    : scan.place;
}
