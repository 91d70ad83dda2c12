import { blendValues, loopsOf, nodeBlend, splitCell, type PolyCells } from "../poly/cell";
import { splitPolygon, type Blend } from "../poly/simplices";
import { meanOf, polygonNormal } from "../poly/triangulate";
import { gatherRows } from "../rows";
import { normalise, pointAt } from "../vector";
import type { Work } from "../work";
import type { Derived, PatchField } from "./patch-set";

/** On polygons and polyhedra, a field that is not at the vertices has one value set for each cell. */
const perPatch = (field: PatchField, owners: Uint32Array): PatchField => ({
  ...field,
  values: gatherRows(field.values, field.components, owners),
});

/** The triangles of some polygons, or of the faces of some polyhedra. */
export function* polyFaces(poly: PolyCells, points: Float64Array, cells: Iterable<number>): Work<Derived> {
  const [index, ownerList, trueWalls, centres, normals]: number[][] = [[], [], [], [], []];
  for (const cell of cells) {
    const loops = loopsOf(poly, cell);
    const centre = meanOf([...new Set(loops.flat())].map((node) => pointAt(points, node)));
    for (const loop of loops) {
      const vertices = loop.map((node) => pointAt(points, node));
      const split = splitPolygon(vertices);
      const normal = normalise(polygonNormal(vertices));
      for (const corner of split.corners) index.push(loop[corner]);
      for (const walls of split.trueWalls) {
        trueWalls.push(walls);
        ownerList.push(cell);
        centres.push(...centre);
        normals.push(...normal);
      }
    }
    yield;
  }
  const owners = Uint32Array.from(ownerList);
  return {
    set: {
      shape: "triangle",
      degree: 1,
      affine: true,
      count: owners.length,
      points,
      index: Uint32Array.from(index),
      owners,
      trueWalls: Uint8Array.from(trueWalls),
      centres: Float64Array.from(centres),
      normals: Float64Array.from(normals),
    },
    carry: (field) => (field.pooled ? field : perPatch(field, owners)),
  };
}

function extended(values: Float64Array, added: number[]): Float64Array {
  const all = new Float64Array(values.length + added.length);
  all.set(values);
  all.set(added, values.length);
  return all;
}

/** The tetrahedra of some polyhedra. */
export function* polyTetrahedra(poly: PolyCells, points: Float64Array, cells: Iterable<number>): Work<Derived> {
  const [index, ownerList, trueWalls, addedPoints]: number[][] = [[], [], [], []];
  const blends: Blend[] = [];
  for (const cell of cells) {
    const split = splitCell(poly, points, cell);
    const firstAdded = points.length / 3 + blends.length - split.nodes.length;
    for (const corner of split.corners) index.push(split.nodes[corner] ?? firstAdded + corner);
    for (let point = split.nodes.length; point < split.points.length; point++) {
      addedPoints.push(...split.points[point]);
      blends.push(nodeBlend(split, point));
    }
    for (const walls of split.trueWalls) {
      trueWalls.push(walls);
      ownerList.push(cell);
    }
    yield;
  }
  const owners = Uint32Array.from(ownerList);
  return {
    set: {
      shape: "tetrahedron",
      degree: 1,
      affine: true,
      count: owners.length,
      points: extended(points, addedPoints),
      index: Uint32Array.from(index),
      owners,
      trueWalls: Uint8Array.from(trueWalls),
    },
    carry(field) {
      if (!field.pooled) return perPatch(field, owners);
      const added = blends.flatMap((blend) => blendValues(blend, field.values, field.components));
      return { ...field, values: extended(field.values, added) };
    },
  };
}

/** The simplices that fill some polygons or polyhedra. */
export const polyPatches = (poly: PolyCells, points: Float64Array, cells: Iterable<number>): Work<Derived> =>
  (poly.cells ? polyTetrahedra : polyFaces)(poly, points, cells);
