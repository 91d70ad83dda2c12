import { blendValues, nodeBlend, splitCell } from "../poly/cell";
import { listAt, type PolyCells } from "../poly/loops";
import { plainFan } from "../poly/plain-fan";
import { splitPolygon, type Blend } from "../poly/simplices";
import { starSplit } from "../poly/star-split";
import { gatherRows } from "../rows";
import { length, pointAt } from "../vector";
import { inSlices, type Work } from "../work";
import type { SubPatches, PatchField } from "./patch-set";

/** On polygons and polyhedra, a field that is not at the vertices has one value set for each cell. */
export const perPatch = (field: PatchField, owners: Uint32Array): PatchField => ({
  ...field,
  values: gatherRows(field.values, field.components, owners),
});

/** The triangles of some polygons, or of the faces of some polyhedra but for those that `hidden` marks. */
export function* polyFaces(
  poly: PolyCells,
  points: Float64Array,
  chosen: ArrayLike<number>,
  hidden?: Uint8Array,
): Work<SubPatches> {
  const { faces, cells } = poly;
  const [index, ownerList, trueWalls, centres, normals]: number[][] = [[], [], [], [], []];
  const [normal, centre] = [new Float64Array(3), new Float64Array(3)];

  function addFace(face: number, cell: number): void {
    const [start, size] = [faces.starts[face], faces.starts[face + 1] - faces.starts[face]];
    const apex = plainFan(faces, face, points, normal);
    if (apex < 0) {
      const split = splitPolygon(listAt(faces, face).map((node) => pointAt(points, node)));
      for (const corner of split.corners) index.push(faces.items[start + corner]);
      for (const walls of split.trueWalls) trueWalls.push(walls);
    }
    for (let n = 1; apex >= 0 && n < size - 1; n++) {
      index.push(
        faces.items[start + apex],
        faces.items[start + ((apex + n) % size)],
        faces.items[start + ((apex + n + 1) % size)],
      );
      trueWalls.push(Number(n === 1) | 2 | (n === size - 2 ? 4 : 0));
    }
    const area = length(normal) || 1;
    while (ownerList.length < trueWalls.length) {
      ownerList.push(cell);
      centres.push(centre[0], centre[1], centre[2]);
      normals.push(normal[0] / area, normal[1] / area, normal[2] / area);
    }
  }

  yield* inSlices(chosen.length, 64, (n) => {
    const own = cells ? listAt(cells, chosen[n]) : [chosen[n]];
    let uses = 0;
    for (const face of own) {
      for (let at = faces.starts[face]; at < faces.starts[face + 1]; at++) {
        uses++;
        for (let axis = 0; axis < 3; axis++) centre[axis] += (points[3 * faces.items[at] + axis] - centre[axis]) / uses;
      }
    }
    for (const face of own) if (!hidden?.[face]) addFace(face, chosen[n]);
  });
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
export function* polyTetrahedra(poly: PolyCells, points: Float64Array, cells: ArrayLike<number>): Work<SubPatches> {
  const [index, ownerList, trueWalls, addedPoints]: number[][] = [[], [], [], []];
  const blends: Blend[] = [];
  yield* inSlices(cells.length, 8, (n) => {
    const cell = cells[n];
    const star = starSplit(poly, points, cell);
    if (star) {
      const { blend, centre, triangles } = star;
      const added = points.length / 3 + blends.push(blend) - 1;
      addedPoints.push(...centre);
      for (let at = 0; at < triangles.length; at += 3) {
        index.push(triangles[at], triangles[at + 1], triangles[at + 2], added);
        trueWalls.push(1);
        ownerList.push(cell);
      }
      return;
    }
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
  });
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
export const polyPatches = (poly: PolyCells, points: Float64Array, cells: ArrayLike<number>): Work<SubPatches> =>
  (poly.cells ? polyTetrahedra : polyFaces)(poly, points, cells);
