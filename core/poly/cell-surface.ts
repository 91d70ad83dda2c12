// The triangles that bound a polyhedron. This runs for every cell of a finite-volume mesh, and so allocates little.
import type { Lists } from "../mesh/model";
import { pointAt, type Vec3 } from "../vector";
import { listAt, outwardLoops, type PolyCells } from "./loops";
import { plainFan } from "./plain-fan";
import { triangulate } from "./triangulate";

export interface CellSurface {
  /** In the order of their first use. */
  nodes: number[];
  mean: Vec3;
  /** Three nodes each, turning anticlockwise as seen from outside. */
  triangles: number[];
  /** For each triangle: which of the cell's faces it is of, and the signed volume of its cone to the mean. */
  sides: number[];
  volumes: number[];
}

const normal = new Float64Array(3);

/** Adds three nodes for each triangle of a face, turning as it does. */
function addTriangles(faces: Lists, face: number, xyz: Float64Array, triangles: number[]): void {
  const { starts, items } = faces;
  const start = starts[face];
  const end = starts[face + 1];
  const apex = start + (end - start === 3 ? 0 : plainFan(faces, face, xyz, normal));
  if (apex < start) {
    const loop = listAt(faces, face);
    for (const corner of triangulate(loop.map((node) => pointAt(xyz, node)))) triangles.push(loop[corner]);
    return;
  }
  for (let n = start + 2, from = apex + 1 === end ? start : apex + 1; n < end; n++) {
    const to = from + 1 === end ? start : from + 1;
    triangles.push(items[apex], items[from], items[to]);
    from = to;
  }
}

function coneVolume(xyz: Float64Array, a: number, b: number, c: number, tip: Vec3): number {
  const bx = xyz[3 * b] - xyz[3 * a];
  const by = xyz[3 * b + 1] - xyz[3 * a + 1];
  const bz = xyz[3 * b + 2] - xyz[3 * a + 2];
  const cx = xyz[3 * c] - xyz[3 * a];
  const cy = xyz[3 * c + 1] - xyz[3 * a + 1];
  const cz = xyz[3 * c + 2] - xyz[3 * a + 2];
  const alongX = (xyz[3 * a] - tip[0]) * (by * cz - bz * cy);
  return (
    (alongX + (xyz[3 * a + 1] - tip[1]) * (bz * cx - bx * cz) + (xyz[3 * a + 2] - tip[2]) * (bx * cy - by * cx)) / 6
  );
}

function scrambled(from: number, to: number): number {
  const mixed = Math.imul(from + 1, 0x7feb352d) ^ Math.imul(~to, 0x2c1b3c6d);
  return Math.imul(mixed ^ (mixed >>> 15), 0x846ca68b);
}

/** A hash of a face's edges that changes its sign with their direction. Those of a closed surface add up to 0. */
function edgeHash({ starts, items }: Lists, face: number): number {
  let sum = 0;
  for (let at = starts[face], from = items[starts[face + 1] - 1]; at < starts[face + 1]; from = items[at++])
    sum = (sum + scrambled(from, items[at]) - scrambled(items[at], from)) | 0;
  return sum;
}

function turnOver({ triangles, volumes }: CellSurface, first: number, end: number): void {
  for (let n = first; n < end; n++) {
    const second = triangles[3 * n + 1];
    triangles[3 * n + 1] = triangles[3 * n + 2];
    triangles[3 * n + 2] = second;
    volumes[n] = -volumes[n];
  }
}

/** Of a polyhedron, in the order of their first use. */
export function distinctNodes(faces: Lists, cells: Lists, cell: number): number[] {
  const nodes: number[] = [];
  for (let use = cells.starts[cell]; use < cells.starts[cell + 1]; use++) {
    for (let at = faces.starts[cells.items[use]], end = faces.starts[cells.items[use] + 1]; at < end; at++) {
      const node = faces.items[at];
      let known = nodes.length - 1;
      while (known >= 0 && nodes[known] !== node) known--;
      if (known < 0) nodes.push(node);
    }
  }
  return nodes;
}

export function meanOfNodes(xyz: Float64Array, nodes: number[]): Vec3 {
  const mean = pointAt(xyz, nodes[0]);
  for (let axis = 0; axis < 3; axis++) {
    let offset = 0;
    for (let n = 1; n < nodes.length; n++) offset += xyz[3 * nodes[n] + axis] - mean[axis];
    mean[axis] += offset / nodes.length;
  }
  return mean;
}

/** Null unless the faces make one closed surface. */
export function surfaceOf(poly: PolyCells, xyz: Float64Array, cell: number): CellSurface | null {
  const { faces, cells } = poly;
  if (!cells) return null;
  const first = cells.starts[cell];
  const end = cells.starts[cell + 1];
  const nodes = distinctNodes(faces, cells, cell);
  const surface: CellSurface = { nodes, mean: meanOfNodes(xyz, nodes), triangles: [], sides: [], volumes: [] };
  const { mean, triangles, sides, volumes } = surface;
  // Nearly every face turns its inner side to the mean, and the hash tells whether that guess closes the surface.
  let hash = 0;
  const turned: boolean[] = [];
  for (let use = first; use < end; use++) {
    const from = volumes.length;
    let volume = 0;
    addTriangles(faces, cells.items[use], xyz, triangles);
    for (let at = 3 * from; at < triangles.length; at += 3) {
      const own = coneVolume(xyz, triangles[at], triangles[at + 1], triangles[at + 2], mean);
      volumes.push(own);
      sides.push(use - first);
      volume += own;
    }
    if (volume < 0) turnOver(surface, from, volumes.length);
    turned.push(volume < 0);
    hash = (hash + (volume < 0 ? -1 : 1) * edgeHash(faces, cells.items[use])) | 0;
  }
  if (hash === 0) return surface;
  const outward = outwardLoops(poly, xyz, cell);
  if (!outward) return null;
  const isReversed = (side: number) => listAt(faces, cells.items[first + side]).some((n, k) => n !== outward[side][k]);
  const isWrong = turned.map((was, side) => was !== isReversed(side));
  sides.forEach((side, n) => isWrong[side] && turnOver(surface, n, n + 1));
  return surface;
}
