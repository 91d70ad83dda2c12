import { basisValues } from "../../core/element/bernstein";
import { lattice, latticePoints, latticeSlot } from "../../core/element/lattice";
import type { PatchShape } from "../../core/element/shapes";
import { memo } from "../../core/memo";

/** The basis functions at each point of a shape's lattice of `parts` a side, point by point. */
export const basisTable = memo((shape: PatchShape, degree: number, parts: number): Float64Array[] =>
  latticePoints(shape, parts).map((at) => basisValues(shape, degree, at)),
);

/**
 * The triangles that fill a face's lattice. Each is three points of it, and then a bit for each of its sides that lies
 * on the face's outline.
 */
export const latticeTriangles = memo((shape: PatchShape, parts: number): Uint32Array => {
  const slot = (i: number, j: number) => latticeSlot(shape, parts, [i, j, 0]);
  const triangles: number[] = [];
  for (const [i, j] of lattice(shape, parts)) {
    const [here, right, above, beyond] = [slot(i, j), slot(i + 1, j), slot(i, j + 1), slot(i + 1, j + 1)];
    if (right < 0 || above < 0) continue;
    triangles.push(here, right, above, (j === 0 ? 1 : 0) | (beyond < 0 ? 2 : 0) | (i === 0 ? 4 : 0));
    if (beyond >= 0) triangles.push(right, beyond, above, (i + 1 === parts ? 1 : 0) | (j + 1 === parts ? 2 : 0));
  }
  return Uint32Array.from(triangles);
});
