import type { Polynomial } from "../element/bernstein";
import { axisEnds } from "../element/lattice";

/**
 * Writes the gradients of u, v and w in an affine cell, and then three zeros. False when the cell is flat. It runs for
 * every cell that is cut, so it allocates nothing.
 */
export function affineInverse({ shape, degree, coefficients: c }: Polynomial, rows: Float64Array): boolean {
  const ends = axisEnds(shape, degree);
  for (let row = 0; row < 3; row++) {
    const a = 3 * ends[(row + 1) % 3];
    const b = 3 * ends[(row + 2) % 3];
    for (let axis = 0; axis < 3; axis++) {
      const i = (axis + 1) % 3;
      const j = (axis + 2) % 3;
      rows[3 * row + axis] = (c[a + i] - c[i]) * (c[b + j] - c[j]) - (c[a + j] - c[j]) * (c[b + i] - c[i]);
    }
  }
  let determinant = 0;
  let size = 0;
  for (let axis = 0; axis < 3; axis++) {
    const term = rows[axis] * (c[3 * ends[0] + axis] - c[axis]);
    determinant += term;
    size += Math.abs(term);
  }
  for (let n = 0; n < 12; n++) rows[n] = n < 9 ? rows[n] / determinant : 0;
  return Math.abs(determinant) > 1e-12 * size;
}
