import type { Polynomial } from "../element/bernstein";
import type { PatchShape } from "../element/shapes";
import { bestAxis, collapse, differenceAlong, tensorCorners, type TensorPatch } from "../element/tensor-patch";
import { add, dualBasis, length, pointAt, scale, type Vec3 } from "../vector";

/** The geometry as offsets from its first control point, which is how shaders see it. */
export const localGeometry = (geometry: Polynomial): Polynomial => ({
  ...geometry,
  coefficients: geometry.coefficients.map((x, n, all) => x - all[n % 3]),
});

/** A straight stand-in for a piece of a cell: the reference point of y is about `at + rows · (y - centre)`. */
export interface AffineFit {
  centre: Vec3;
  at: Vec3;
  rows: [Vec3, Vec3, Vec3];
  /** The gradients in space of the piece's three box coordinates. */
  boxGradients: [Vec3, Vec3, Vec3];
  /** The piece's mean extent along each box axis, in reference units. */
  extents: Vec3;
  /** The range of `rows · (y - centre)` over the piece. */
  low: Vec3;
  high: Vec3;
  /** No coordinate of the estimate is farther than this from the true one. */
  error: number;
  /** Whether Newton's method, started at the fit, can be trusted to find any point of the piece. */
  isNearlyStraight: boolean;
}

/** The mean of the values at a box's eight corners, then their mean change along each axis. */
export function cornerMeans(corners: Vec3[]): Vec3[] {
  const means: Vec3[] = [0, 1, 2, 3].map(() => [0, 0, 0]);
  for (let n = 0; n < 8; n++) {
    for (let c = 0; c < 3; c++) {
      const x = corners[n][c];
      means[0][c] += x / 8;
      for (let axis = 0; axis < 3; axis++) means[axis + 1][c] += (n >> axis) & 1 ? x / 4 : -x / 4;
    }
  }
  return means;
}

export const blend = (vectors: Vec3[], [a, b, c]: number[]): Vec3 =>
  add(add(scale(vectors[0], a), vectors[1], b), vectors[2], c);

/** Null for a piece with no volume. */
export function affineFit(shape: PatchShape, patch: TensorPatch): AffineFit | null {
  const { coefficients: y, sides } = patch;
  const [centre, ...edges] = cornerMeans(tensorCorners(patch).map((entry) => pointAt(y, entry)));
  const corner = (n: number) =>
    collapse(shape, patch.low.map((t, axis) => ((n >> axis) & 1 ? patch.high[axis] : t)) as Vec3);
  const [at, ...steps] = cornerMeans([0, 1, 2, 3, 4, 5, 6, 7].map(corner));
  const boxGradients = dualBasis(edges[0], edges[1], edges[2]);
  if (!boxGradients) return null;
  const rowOf = (axis: number) => blend(boxGradients, [steps[0][axis], steps[1][axis], steps[2][axis]]);
  const rows: AffineFit["rows"] = [rowOf(0), rowOf(1), rowOf(2)];
  const [low, high]: Vec3[] = [
    [0, 0, 0],
    [0, 0, 0],
  ];
  const along = (axis: number, step: number) =>
    patch.low[axis] + ((patch.high[axis] - patch.low[axis]) * step) / (sides[axis] - 1);
  let error = 0;
  for (let k = 0, entry = 0; k < sides[2]; k++) {
    for (let j = 0; j < sides[1]; j++) {
      for (let i = 0; i < sides[0]; i++, entry += 3) {
        // The collapse is linear along each axis, so its control points are its values on the lattice.
        const truth = collapse(shape, [along(0, i), along(1, j), along(2, k)]);
        for (let axis = 0; axis < 3; axis++) {
          const row = rows[axis];
          const offset =
            row[0] * (y[entry] - centre[0]) + row[1] * (y[entry + 1] - centre[1]) + row[2] * (y[entry + 2] - centre[2]);
          low[axis] = Math.min(low[axis], offset);
          high[axis] = Math.max(high[axis], offset);
          error = Math.max(error, Math.abs(at[axis] + offset - truth[axis]));
        }
      }
    }
  }
  const extents = steps.map(length) as Vec3;
  const isNearlyStraight = error <= 0.15 * Math.max(...extents);
  return { centre, at, rows, boxGradients, extents, low, high, error, isNearlyStraight };
}

/** The axis along which these polynomials on one box bend most, each against its own size; else the longest. */
export function axisToHalve(patches: TensorPatch[]): number {
  const sizes = patches.map((patch) => Math.max(...[0, 1, 2].map((axis) => differenceAlong(patch, axis, 1))) || 1);
  const [{ low, high, sides }] = patches;
  return bestAxis(patches[0], (axis) =>
    patches.reduce(
      (score, patch, n) => score + (sides[axis] * differenceAlong(patch, axis, 2)) / sizes[n],
      0.5 * (high[axis] - low[axis]),
    ),
  );
}
