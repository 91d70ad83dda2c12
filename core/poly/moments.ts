import { cross, length, pointAt, subtract, type Vec3 } from "../vector";
import { outwardLoops, splitCell, type PolyCells } from "./cell";
import { plainSplit } from "./plain-split";
import { triangulate } from "./triangulate";

export interface Moments {
  /** The area or the volume. */
  measure: number;
  centroid: Vec3;
}

/**
 * Of the tetrahedra that join an apex to triangles of `xyz`. With `isOriented`, one that is seen from outside counts
 * against the rest. It runs for every cell, and so allocates little.
 */
function coneMoments(xyz: Float64Array, triangles: number[], apex: Vec3, isOriented = false): Moments {
  const moment = [0, 0, 0];
  let sum = 0;
  for (let n = 0; n < triangles.length; n += 3) {
    const [a, b, c] = [3 * triangles[n], 3 * triangles[n + 1], 3 * triangles[n + 2]];
    let volume = 0;
    for (let axis = 0; axis < 3; axis++) {
      const i = (axis + 1) % 3;
      const j = (axis + 2) % 3;
      const area = (xyz[b + i] - apex[i]) * (xyz[c + j] - apex[j]) - (xyz[b + j] - apex[j]) * (xyz[c + i] - apex[i]);
      volume += (xyz[a + axis] - apex[axis]) * area;
    }
    volume = (isOriented ? volume : Math.abs(volume)) / 6;
    sum += volume;
    for (let axis = 0; axis < 3; axis++)
      moment[axis] += (volume * (xyz[a + axis] + xyz[b + axis] + xyz[c + axis] - 3 * apex[axis])) / 4;
  }
  return { measure: sum, centroid: apex.map((x, axis) => x + (moment[axis] / sum || 0)) as Vec3 };
}

/** Of a polygon or polyhedron, with its faces as they are triangulated for drawing. */
export function polyMoments(poly: PolyCells, xyz: Float64Array, cell: number): Moments {
  const plain = poly.cells && plainSplit(poly, xyz, cell);
  if (plain) return coneMoments(xyz, plain.triangles, plain.centre);
  const outward = poly.cells && outwardLoops(poly, xyz, cell);
  if (outward) {
    const triangles = outward.flatMap((loop) =>
      triangulate(loop.map((node) => pointAt(xyz, node))).map((n) => loop[n]),
    );
    const moments = coneMoments(xyz, triangles, pointAt(xyz, triangles[0]), true);
    if (moments.measure > 0) return moments;
  }
  const { shape, points, corners, nodes } = splitCell(poly, xyz, cell);
  const [size, origin, moment] = [shape === "triangle" ? 3 : 4, pointAt(xyz, nodes[0]), [0, 0, 0]];
  let sum = 0;
  for (let n = 0; n < corners.length; n += size) {
    const simplex = corners.slice(n, n + size).map((corner) => subtract(points[corner], origin));
    const measure =
      size === 3
        ? length(cross(subtract(simplex[1], simplex[0]), subtract(simplex[2], simplex[0]))) / 2
        : coneMoments(Float64Array.from(simplex.flat()), [0, 1, 2], simplex[3]).measure;
    sum += measure;
    for (const point of simplex) point.forEach((x, axis) => (moment[axis] += (measure * x) / size));
  }
  return { measure: sum, centroid: origin.map((x, axis) => x + (moment[axis] / sum || 0)) as Vec3 };
}
