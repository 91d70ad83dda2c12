import type { Lists } from "../mesh/model";
import { pointAt, subtract } from "../vector";
import { turnedOutward } from "./orientation";

/** Polygons alone, or polyhedra made of them. */
export interface PolyCells {
  faces: Lists;
  cells: Lists | null;
}

export function listAt({ starts, items }: Lists, n: number): number[] {
  const list: number[] = [];
  for (let at = starts[n]; at < starts[n + 1]; at++) list.push(items[at]);
  return list;
}

/** The loops of node indices that bound a cell. */
export const loopsOf = ({ faces, cells }: PolyCells, cell: number): number[][] =>
  (cells ? listAt(cells, cell) : [cell]).map((face) => listAt(faces, face));

/** A polyhedron's loops, each turning anticlockwise as seen from outside. Null unless they make one closed surface. */
export function outwardLoops(poly: PolyCells, xyz: Float64Array, cell: number): number[][] | null {
  const loops = loopsOf(poly, cell);
  const nodes = [...new Set(loops.flat())];
  const points = nodes.map((node) => subtract(pointAt(xyz, node), pointAt(xyz, nodes[0])));
  const faces = loops.map((loop) => loop.map((node) => nodes.indexOf(node)));
  return turnedOutward(points, faces)?.map((face) => face.map((n) => nodes[n])) ?? null;
}
