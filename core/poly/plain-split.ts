import type { Vec3 } from "../vector";
import type { PolyCells } from "./cell";
import { plainFan } from "./plain-fan";

const normal = new Float64Array(3);

/** The solid angle of the triangle on three points of `xyz`, seen from `from`. */
function solidAngle(xyz: Float64Array, a: number, b: number, c: number, from: Vec3): number {
  let [volume, aa, bb, cc, ab, bc, ca] = [0, 0, 0, 0, 0, 0, 0];
  for (let axis = 0; axis < 3; axis++) {
    const i = (axis + 1) % 3;
    const j = (axis + 2) % 3;
    const x = xyz[a + axis] - from[axis];
    const y = xyz[b + axis] - from[axis];
    const z = xyz[c + axis] - from[axis];
    volume += x * ((xyz[b + i] - from[i]) * (xyz[c + j] - from[j]) - (xyz[b + j] - from[j]) * (xyz[c + i] - from[i]));
    aa += x * x;
    bb += y * y;
    cc += z * z;
    ab += x * y;
    bc += y * z;
    ca += z * x;
  }
  const sum = Math.sqrt(aa * bb * cc) + ab * Math.sqrt(cc) + bc * Math.sqrt(aa) + ca * Math.sqrt(bb);
  return 2 * Math.atan2(Math.abs(volume), sum);
}

/**
 * Nearly every polyhedron has fans for faces, all seen from the mean of its vertices. This gives, far sooner, the split
 * that `splitPolyhedron` would: its nodes, that mean, and three nodes for each tetrahedron. Null for any other cell.
 */
export function plainSplit({ faces, cells }: PolyCells, xyz: Float64Array, cell: number) {
  const [nodes, triangles]: number[][] = [[], []];
  for (let use = cells?.starts[cell] ?? 0; cells && use < cells.starts[cell + 1]; use++) {
    const face = cells.items[use];
    const start = faces.starts[face];
    const size = faces.starts[face + 1] - start;
    const apex = plainFan(faces, face, xyz, normal);
    if (apex < 0) return null;
    for (let n = 0; n < size; n++) {
      if (!nodes.includes(faces.items[start + n])) nodes.push(faces.items[start + n]);
      if (n < 2) continue;
      triangles.push(
        faces.items[start + apex],
        faces.items[start + ((apex + n - 1) % size)],
        faces.items[start + ((apex + n) % size)],
      );
    }
  }
  const centre: Vec3 = [0, 0, 0];
  for (let axis = 0; axis < 3; axis++) {
    const first = xyz[3 * nodes[0] + axis];
    for (const node of nodes) centre[axis] += (xyz[3 * node + axis] - first) / nodes.length;
    centre[axis] += first;
  }
  let seen = 0;
  for (let n = 0; n < triangles.length; n += 3) {
    seen += solidAngle(xyz, 3 * triangles[n], 3 * triangles[n + 1], 3 * triangles[n + 2], centre);
  }
  return Math.abs(seen - 4 * Math.PI) < 1e-7 ? { nodes, centre, triangles } : null;
}
