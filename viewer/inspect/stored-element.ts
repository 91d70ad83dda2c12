import { slotOfNode } from "../../core/element/lattice";
import type { GeometryChunk } from "../../core/dataset/chunk";
import type { BlockSummary, Manifest } from "../../core/dataset/manifest";
import { evaluate, type Polynomial } from "../../core/element/bernstein";
import { ON_ELEMENT, clampToShape, locate, nearestPoint, positionAt } from "../../core/element/geometry";
import { SHAPES } from "../../core/element/shapes";
import { patchReader, wholeChunk, type SubPatches, type PatchField } from "../../core/patches/patch-set";
import { polyPatches } from "../../core/patches/poly-patches";
import { blendValues, locateInCell, nearestSimplex, simplexOf, simplicesOf, splitCell } from "../../core/poly/cell";
import { loopsOf, type PolyCells } from "../../core/poly/loops";
import { boxOf, isNearBox, pointAt, type Vec3 } from "../../core/vector";
import { finish } from "../../core/work";
import type { Inspection } from "../types";

/** A place in an element: by reference coordinates in a patch, and by its point in a polygon or polyhedron. */
export interface Spot {
  at: Vec3;
  point: Vec3;
}

/** The elements of one chunk, by their place in it, in float64. */
export interface StoredElements {
  centreOf(element: number): Spot;
  /** Null when the point is not in the element. `gap` is 0 unless it is only within the tolerance. */
  find(element: number, point: Vec3): (Spot & { gap: number }) | null;
  /** The element's geometry, or that of each of its simplices. The result may be reused. */
  piecesOf(element: number): Polynomial[];
  /** For a point that is known to be in the element, or next to it. */
  nearest(element: number, point: Vec3): Spot;
  /** Makes `point` agree with `at`, where there are reference coordinates. */
  settle(element: number, spot: Spot): Spot;
  shapeOf(element: number): Pick<Inspection, "vertices" | "faces">;
  valueOf(element: number, spot: Spot, field: PatchField): number[] | null;
  /** The patch that a spot is on: the element itself, or a simplex of it. */
  patchAt(element: number, spot: Spot): { patches: SubPatches; patch: number; at: Vec3 } | null;
}

function patchElements(
  manifest: Manifest,
  chunk: number,
  geometry: GeometryChunk,
  block: BlockSummary,
): StoredElements {
  const patches = wholeChunk(manifest.chunks[chunk], geometry);
  const { set } = patches;
  const { shape, degree, index } = set;
  const geometryOf = patchReader(set);
  const spotAt = (element: number, at: Vec3): Spot => ({ at, point: positionAt(geometryOf(element), at) });
  const find = (element: number, point: Vec3) => {
    const patch = geometryOf(element);
    const found = isNearBox(point, boxOf(patch.coefficients), ON_ELEMENT) && locate(patch, point);
    return found ? { ...found, point } : null;
  };
  const size = block.nodePoints.length;
  return {
    centreOf: (element) => spotAt(element, SHAPES[shape].centre),
    find,
    piecesOf: (element) => [geometryOf(element)],
    nearest: (element, point) =>
      find(element, point) ?? spotAt(element, nearestPoint(geometryOf(element), point, SHAPES[shape].centre)),
    settle: (element, { at }) => spotAt(element, clampToShape(shape, at)),
    shapeOf: (element) => ({
      vertices: block.nodePoints.map((at, n) => {
        const patch = geometryOf(element);
        const slot = slotOfNode(shape, degree, at);
        return {
          number: geometry.nodeNumbers?.[index ? index[element * size + slot] : element * size + n] ?? 0,
          point: block.nodesAreControlPoints ? pointAt(patch.coefficients, slot) : positionAt(patch, at),
        };
      }),
    }),
    valueOf: (element, { at }, field) => evaluate(patchReader(set, field)(element), at),
    patchAt: (patch, { at }) => ({ patches, patch, at }),
  };
}

function polyElements({ points, nodeNumbers }: GeometryChunk, poly: PolyCells): StoredElements {
  const spotAt = (point: Vec3): Spot => ({ at: [0, 0, 0], point });
  const numberOf = (node: number) => nodeNumbers?.[node] ?? 0;
  return {
    // The mean of a concave cell's vertices can lie outside it; the centre of one of its simplices cannot.
    centreOf(element) {
      const cell = splitCell(poly, points, element);
      if (cell.corners.length === 0) return spotAt(cell.points[0]);
      return spotAt(positionAt(simplexOf(cell, 0), SHAPES[cell.shape].centre));
    },
    find(element, point) {
      const box = boxOf(loopsOf(poly, element).flatMap((loop) => loop.flatMap((node) => pointAt(points, node))));
      const found = isNearBox(point, box, ON_ELEMENT) && locateInCell(splitCell(poly, points, element), point);
      return found ? { ...spotAt(point), gap: found.gap } : null;
    },
    piecesOf: (element) => simplicesOf(splitCell(poly, points, element)),
    nearest: (_, point) => spotAt(point),
    settle: (_, { point }) => spotAt(point),
    shapeOf(element) {
      const loops = loopsOf(poly, element);
      const vertices = [...new Set(loops.flat())].map((node) => ({
        number: numberOf(node),
        point: pointAt(points, node),
      }));
      return poly.cells ? { vertices, faces: loops.map((loop) => loop.map(numberOf)) } : { vertices };
    },
    valueOf(element, { point }, { pooled, values, components }) {
      if (!pooled) return Array.from(values.subarray(element * components, (element + 1) * components));
      const found = locateInCell(splitCell(poly, points, element), point);
      return found && blendValues(found.blend, values, components);
    },
    patchAt(element, { point }) {
      const patches = finish(polyPatches(poly, points, [element]));
      const found = nearestSimplex(patches.set.count, patchReader(patches.set), point);
      return found && { patches, patch: found.simplex, at: found.at };
    },
  };
}

export const storedElements = (manifest: Manifest, chunk: number, geometry: GeometryChunk): StoredElements =>
  geometry.poly
    ? polyElements(geometry, geometry.poly)
    : patchElements(manifest, chunk, geometry, manifest.blocks[manifest.chunks[chunk].block]);
