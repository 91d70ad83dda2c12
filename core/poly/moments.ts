import type { Lists } from "../mesh/model";
import { add, cross, dot, length, pointAt, subtract, type Vec3 } from "../vector";
import { splitCell } from "./cell";
import { surfaceOf, type CellSurface } from "./cell-surface";
import { listAt, type PolyCells } from "./loops";
import { plainFan } from "./plain-fan";

export interface Moments {
  /** The area or the volume. */
  measure: number;
  centroid: Vec3;
}

/** Of the cones from its triangles to the mean. One whose triangle faces the mean counts against the rest. */
function coneMoments({ triangles, volumes, mean }: CellSurface, xyz: Float64Array): Moments {
  const centroid: Vec3 = [...mean];
  let measure = 0;
  for (let n = 0; n < volumes.length; n++) measure += volumes[n];
  for (let axis = 0; axis < 3; axis++) {
    let moment = 0;
    for (let n = 0; n < volumes.length; n++) {
      const sum = xyz[3 * triangles[3 * n] + axis] - mean[axis] + (xyz[3 * triangles[3 * n + 1] + axis] - mean[axis]);
      moment += volumes[n] * (sum + (xyz[3 * triangles[3 * n + 2] + axis] - mean[axis]));
    }
    centroid[axis] += moment / (4 * measure);
  }
  return { measure, centroid };
}

const normal = new Float64Array(3);

/** Null for a polygon that is no plain fan. */
function fanMoments(faces: Lists, face: number, xyz: Float64Array): Moments | null {
  const apex = plainFan(faces, face, xyz, normal);
  if (apex < 0) return null;
  const loop = listAt(faces, face);
  const origin = pointAt(xyz, loop[apex]);
  const offsetOf = (n: number) => subtract(pointAt(xyz, loop[(apex + n) % loop.length]), origin);
  let measure = 0;
  let moment: Vec3 = [0, 0, 0];
  for (let n = 2; n < loop.length; n++) {
    const area = length(cross(offsetOf(n - 1), offsetOf(n))) / 2;
    measure += area;
    moment = add(moment, add(offsetOf(n - 1), offsetOf(n)), area / 3);
  }
  return { measure, centroid: add(origin, moment, 1 / measure) };
}

/** Of a polygon or polyhedron, with its faces as they are triangulated for drawing. */
export function polyMoments(poly: PolyCells, xyz: Float64Array, cell: number): Moments {
  const surface = surfaceOf(poly, xyz, cell);
  const moments = poly.cells ? surface && coneMoments(surface, xyz) : fanMoments(poly.faces, cell, xyz);
  if (moments && moments.measure > 0) return moments;
  const { shape, points, corners, nodes } = splitCell(poly, xyz, cell);
  const [size, origin, moment] = [shape === "triangle" ? 3 : 4, pointAt(xyz, nodes[0]), [0, 0, 0]];
  let sum = 0;
  for (let n = 0; n < corners.length; n += size) {
    const simplex = corners.slice(n, n + size).map((corner) => subtract(points[corner], origin));
    const [a, b, c] = simplex.slice(1).map((point) => subtract(point, simplex[0]));
    const measure = size === 3 ? length(cross(a, b)) / 2 : Math.abs(dot(cross(a, b), c)) / 6;
    sum += measure;
    for (const point of simplex) point.forEach((x, axis) => (moment[axis] += (measure * x) / size));
  }
  return { measure: sum, centroid: origin.map((x, axis) => x + (moment[axis] / sum || 0)) as Vec3 };
}
