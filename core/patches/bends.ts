import { elevation, type Polynomial } from "../element/bernstein";
import { cornerSlots, lattice, sideSlots } from "../element/lattice";
import { MAX_DEGREE, type PatchShape } from "../element/shapes";
import { memo } from "../memo";

/** The ends of each wall, in the direction in which shaders/shared/patch.wgsl measures along it. */
// prettier-ignore
const WALL_ENDS: Partial<Record<PatchShape, number[][]>> = {
  edge: [[0, 1]],
  triangle: [[0, 1], [1, 2], [0, 2]],
  quadrilateral: [[0, 1], [1, 2], [3, 2], [0, 3]],
};

export const wallSlots = memo((shape: PatchShape, degree: number) =>
  (WALL_ENDS[shape] ?? []).map((ends) => sideSlots(shape, degree, ends)),
);

/** Second differences of a curve's control points, after raising it to the one degree that all neighbours can share. */
const bendMatrix = memo((degree: number) => {
  const raise = elevation(degree, MAX_DEGREE);
  const width = degree + 1;
  const bound = (MAX_DEGREE * (MAX_DEGREE - 1)) / 8;
  return raise.slice(2 * width).map((far, at) => bound * (far - 2 * raise[at + width] + raise[at]));
});

/** No piece of the edge that spans a fraction h of it is farther from its chord than h² times this. */
export function wallBend({ degree, coefficients: c }: Polynomial, slots: readonly number[]): number {
  if (degree < 2) return 0;
  const matrix = bendMatrix(degree);
  let largest = 0;
  for (let at = 0; at < matrix.length;) {
    let [x, y, z] = [0, 0, 0];
    for (const slot of slots) {
      const weight = matrix[at++];
      x += weight * (c[3 * slot] - c[3 * slots[0]]);
      y += weight * (c[3 * slot + 1] - c[3 * slots[0] + 1]);
      z += weight * (c[3 * slot + 2] - c[3 * slots[0] + 2]);
    }
    largest = Math.max(largest, x * x + y * y + z * z);
  }
  return Math.sqrt(largest);
}

const straightWeights = memo((shape: PatchShape, degree: number) => ({
  corners: cornerSlots(shape, degree),
  weights: lattice(shape, degree).map(([i, j]) => {
    const [u, v] = [i / degree, j / degree];
    return shape === "triangle" ? [1 - u - v, u, v] : [(1 - u) * (1 - v), u * (1 - v), u * v, (1 - u) * v];
  }),
}));

/**
 * How far a face can be from its one or two flat triangles: its control points' distance from those of the straight
 * element and, for a quadrilateral, a quarter of the twist, which is 0 only for a planar parallelogram.
 */
export function faceBend({ shape, degree, coefficients: c }: Polynomial): number {
  if (shape === "edge") return 0;
  const { corners, weights } = straightWeights(shape, degree);
  const sum = (shares: number[], from: number, axis: number) => {
    let total = 0;
    for (let n = 0; n < shares.length; n++) total += shares[n] * (c[3 * corners[n] + axis] - c[3 * from + axis]);
    return total;
  };
  const size = (shares: number[], from: number) =>
    Math.sqrt(sum(shares, from, 0) ** 2 + sum(shares, from, 1) ** 2 + sum(shares, from, 2) ** 2);
  let largest = 0;
  for (let slot = 0; degree > 1 && slot < weights.length; slot++)
    largest = Math.max(largest, size(weights[slot], slot));
  return largest + (shape === "quadrilateral" ? size([1, -1, 1, -1], 0) / 4 : 0);
}

/** Whether to run a wall backwards. It goes by the ends' places alone, along a direction that no mesh is aligned with. */
export function runsBackwards(c: Float64Array, slots: readonly number[]): boolean {
  const [first, last] = [3 * slots[0], 3 * slots[slots.length - 1]];
  return (
    0.5377 * (c[last] - c[first]) + 0.3188 * (c[last + 1] - c[first + 1]) + 0.7806 * (c[last + 2] - c[first + 2]) < 0
  );
}
