import { cornerLayout } from "../../core/element/layout";
import type { PatchShape } from "../../core/element/shapes";
import type { Block } from "../../core/mesh/model";
import { ElementsBuilder, ListsBuilder, PatchBuilder } from "../common/builders";
import type { Patch, PolyMesh } from "./poly-mesh";

/** By 10 times the number of triangles plus the number of quadrilaterals. */
const SHAPE_WITH_FACES: Record<number, [PatchShape, baseSize: number, corners: number] | undefined> = {
  6: ["hexahedron", 4, 8],
  23: ["prism", 3, 6],
  40: ["tetrahedron", 3, 4],
  41: ["pyramid", 4, 5],
};

/** The other end of the edge that leaves the base at this corner, or -1. */
function above({ faces, cells }: PolyMesh, cell: number, corners: number[], baseSize: number, corner: number): number {
  const { starts, items } = faces;
  for (let n = cells.starts[cell]; n < cells.starts[cell + 1]; n++) {
    const first = starts[cells.items[n]];
    const last = starts[cells.items[n] + 1] - 1;
    for (let at = first; at <= last; at++) {
      if (items[at] !== corners[corner]) continue;
      const next = items[at === last ? first : at + 1];
      const previous = items[at === first ? last : at - 1];
      if (corners.lastIndexOf(next, baseSize - 1) < 0) return next;
      if (corners.lastIndexOf(previous, baseSize - 1) < 0) return previous;
    }
  }
  return -1;
}

/** Fills `corners` and gives the shape, or null for a general polyhedron. */
function matchShape(mesh: PolyMesh, cell: number, corners: number[]): PatchShape | null {
  const { faces, cells, owner } = mesh;
  const own = cells.items.subarray(cells.starts[cell], cells.starts[cell + 1]);
  const sizeOf = (face: number) => faces.starts[face + 1] - faces.starts[face];
  let key = own.length > 6 ? 100 : 0;
  for (const face of own) key += sizeOf(face) === 3 ? 10 : sizeOf(face) === 4 ? 1 : 100;
  const match = SHAPE_WITH_FACES[key];
  if (!match) return null;
  const [shape, baseSize, count] = match;
  const base = own.find((face) => sizeOf(face) === baseSize) as number;
  corners.length = 0;
  // The base must turn anticlockwise seen from inside.
  for (let n = 0; n < baseSize; n++)
    corners.push(faces.items[faces.starts[base] + (owner[base] === cell ? baseSize - 1 - n : n)]);
  for (let n = 0; corners.length < count; n++) {
    const top = above(mesh, cell, corners, baseSize, n);
    if (top < 0 || corners.includes(top)) return null;
    corners.push(top);
  }
  // Other polyhedra have the same counts of faces, but more points.
  for (const face of own) {
    for (let at = faces.starts[face]; at < faces.starts[face + 1]; at++)
      if (!corners.includes(faces.items[at])) return null;
  }
  return shape;
}

class ShapeSorter {
  private readonly builders = new Map<PatchShape, PatchBuilder>();

  add(shape: PatchShape, corners: Iterable<number>, number: number, reference: number): void {
    const builder = this.builders.get(shape) ?? new PatchBuilder(cornerLayout(shape));
    this.builders.set(shape, builder);
    for (const corner of corners) builder.connectivity.push(corner);
    builder.add(number, reference);
  }

  finish = (): Block[] => [...this.builders.values()].map((builder) => builder.finish());
}

/** Null as soon as one cell is a general polyhedron. */
export function standardCells(mesh: PolyMesh, reference: number): Block[] | null {
  const sorter = new ShapeSorter();
  const corners: number[] = [];
  for (let cell = 0; cell + 1 < mesh.cells.starts.length; cell++) {
    const shape = matchShape(mesh, cell, corners);
    if (!shape) return null;
    sorter.add(shape, corners, cell, reference);
  }
  return sorter.finish();
}

export function polyhedralCells({ faces, cells }: PolyMesh, reference: number): Block[] {
  const count = cells.starts.length - 1;
  const references = new Int32Array(count).fill(reference);
  return count === 0 ? [] : [{ shape: "polyhedron", count, numbers: { first: 0 }, references, faces, cells }];
}

/** The faces of the patches, under their own numbers. Those between processors are inside the domain. */
export function boundaryBlocks(
  { faces, patches }: PolyMesh,
  referenceOf: (patch: Patch) => number,
  asPolygons: boolean,
): Block[] {
  const [sorter, elements, polygons] = [new ShapeSorter(), new ElementsBuilder(), new ListsBuilder()];
  for (const patch of patches.filter(({ type }) => type !== "processor")) {
    const reference = referenceOf(patch);
    for (let face = patch.start; face < patch.start + patch.count; face++) {
      const loop = faces.items.subarray(faces.starts[face], faces.starts[face + 1]);
      if (!asPolygons) {
        sorter.add(loop.length === 3 ? "triangle" : "quadrilateral", loop, face, reference);
        continue;
      }
      for (const point of loop) polygons.items.push(point);
      polygons.close();
      elements.add(face, reference);
    }
  }
  return polygons.count > 0
    ? [{ shape: "polygon", ...elements.describe(), polygons: polygons.finish() }]
    : sorter.finish();
}
