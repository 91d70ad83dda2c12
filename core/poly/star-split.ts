import { add, pointAt, subtract, type Vec3 } from "../vector";
import { surfaceOf } from "./cell-surface";
import { kernelWeights } from "./kernel";
import type { PolyCells } from "./loops";
import type { Blend } from "./simplices";

/** A polyhedron as the tetrahedra from the triangles of its faces to one point. */
export interface StarSplit {
  nodes: number[];
  /** Three nodes each, turning anticlockwise as seen from outside. */
  triangles: number[];
  /** For each triangle: which of the cell's faces it is of. */
  sides: number[];
  centre: Vec3;
  /** The centre, from all the nodes in their order. */
  blend: Blend;
}

/** About the mean of the vertices or, if that does not see every triangle, a point that does. Null when there is none. */
export function starSplit(poly: PolyCells, xyz: Float64Array, cell: number): StarSplit | null {
  const surface = surfaceOf(poly, xyz, cell);
  if (!surface) return null;
  const { nodes, triangles, sides, mean, volumes } = surface;
  if (volumes.every((volume) => volume > 0))
    return { nodes, triangles, sides, centre: mean, blend: nodes.map((node) => [node, 1 / nodes.length]) };
  const blend = kernelWeights(surface, xyz)?.map((weight, n): Blend[0] => [nodes[n], weight]);
  if (!blend) return null;
  const offset = blend.reduce<Vec3>((sum, [node, k]) => add(sum, subtract(pointAt(xyz, node), mean), k), [0, 0, 0]);
  return { nodes, triangles, sides, centre: add(mean, offset), blend };
}
