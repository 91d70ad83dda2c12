import type { FieldChunk } from "../dataset/chunk";
import type { Range } from "../dataset/manifest";
import { SHAPES, type PatchShape } from "../element/shapes";
import { fieldOn, isPatchBlock, partOf } from "../mesh/elements";
import { rangeOfRows } from "../mesh/field-summary";
import type { Field, Mesh } from "../mesh/model";
import { gatherRows } from "../rows";
import { gatherCoefficients, sideCorners } from "./chunk-geometry";
import { faceListOf } from "./face-list";
import type { Selection } from "./selections";

export type BuiltField = FieldChunk & { degree: number };

/** The field of the cell behind each surface element, restricted to it and turned the way it turns. */
function borrowed(mesh: Mesh, field: Field, { block, shape, elements, neighbours }: Selection): BuiltField | null {
  const source = neighbours && fieldOn(mesh, field, neighbours.block);
  if (!source) return null;
  const cells = mesh.blocks[neighbours.block];
  if (source.degree === 0) {
    return { degree: 0, pooled: false, values: gatherCoefficients(source, "point", neighbours.cells, null) };
  }
  if (shape === "polygon" || !isPatchBlock(cells)) return null;
  const faces = faceListOf(mesh.blocks[block]);
  const { connectivity, layout } = cells;
  const nodes: number[] = [];
  const cornersOf = (n: number) => {
    nodes.length = faces.cornersOf(elements[n], nodes);
    const cornerNodes = layout.corners.map((slot) => connectivity[neighbours.cells[n] * layout.size + slot]);
    // The face is one of the cell's loops, started anywhere and run either way.
    for (const loop of SHAPES[cells.shape].faces.filter(({ length }) => length === nodes.length)) {
      for (let turn = 0; turn < 2 * loop.length; turn++) {
        const step = turn < loop.length ? 1 : loop.length - 1;
        const corners = loop.map((_, m) => loop[(turn + step * m) % loop.length]);
        if (corners.every((corner, m) => cornerNodes[corner] === nodes[m])) return corners;
      }
    }
    return null;
  };
  const values = gatherCoefficients(source, shape as PatchShape, neighbours.cells, cornersOf);
  return { degree: source.degree, pooled: false, values };
}

/** `pool` lists the nodes that the chunk's points are, if they are nodes. Null where the field has no values. */
export function buildField(
  mesh: Mesh,
  field: Field,
  selection: Selection,
  pool: Uint32Array | null,
): BuiltField | null {
  if (pool && field.atNodes && !partOf(field, selection.block)) {
    return { degree: 1, pooled: true, values: gatherRows(field.atNodes, field.components, pool) };
  }
  const part = partOf(field, selection.block);
  if (part && !part.layout)
    return { degree: 0, pooled: false, values: gatherRows(part.values, field.components, selection.elements) };
  const source = fieldOn(mesh, field, selection.block);
  if (!source) return borrowed(mesh, field, selection);
  const block = mesh.blocks[selection.block];
  const values = isPatchBlock(block)
    ? gatherCoefficients(source, selection.shape as PatchShape, selection.elements, sideCorners(block, selection.sides))
    : gatherCoefficients(source, "point", selection.elements, null);
  return { degree: source.degree, pooled: false, values };
}

/** Intervals that hold each component, and then the magnitude. */
export function boundsOf(values: Float64Array, components: number): Range[] {
  const bounds = Array.from({ length: components }, (_, c) => rangeOfRows(values, components, c));
  if (components === 1) return [bounds[0], bounds[0]];
  const nearestToZero = Math.hypot(...bounds.map((range) => (range ? Math.max(range[0], -range[1], 0) : 0)));
  const magnitude = rangeOfRows(values, components, null);
  return [...bounds, magnitude && [nearestToZero, magnitude[1]]];
}

/**
 * A chunk's bounds, cut down to about those of its whole field. The coefficients of rough data reach thousands of times
 * beyond its values, and so would the box of a mesh that it warps.
 */
export const narrowedTo = (own: Range[], whole: Range[]): Range[] =>
  own.map((range, c) => {
    const limits = whole[c];
    if (!range || !limits) return range;
    // Far more than the rounding in a sum of such coefficients.
    const margin = 0.1 * (limits[1] - limits[0]);
    const clamp = (end: number) => Math.min(Math.max(end, limits[0] - margin), limits[1] + margin);
    return [clamp(range[0]), clamp(range[1])];
  });
