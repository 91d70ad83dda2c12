import { newPolynomial } from "../element/bernstein";
import type { PolynomialSource } from "../element/extremes";
import { constantLayout, type Layout } from "../element/layout";
import type { Component } from "../element/quantity";
import type { PolyCells } from "../poly/loops";
import type { Block, Field, FieldPart, Mesh, PatchBlock, PolygonBlock, PolyhedronBlock } from "./model";

export const isPatchBlock = (block: Block): block is PatchBlock => "layout" in block;

export const degreeOf = (block: Block): number => (isPatchBlock(block) ? block.layout.degree : 1);

export const polyCellsOf = (block: PolygonBlock | PolyhedronBlock): PolyCells =>
  block.shape === "polygon" ? { faces: block.polygons, cells: null } : block;

/** The node indices of one element; those of a polyhedron repeat. The result may be a view of the block's arrays. */
export function nodesOf(block: Block, element: number): Uint32Array {
  if (isPatchBlock(block)) {
    return block.connectivity.subarray(element * block.layout.size, (element + 1) * block.layout.size);
  }
  const { faces, cells } = polyCellsOf(block);
  if (!cells) return faces.items.subarray(faces.starts[element], faces.starts[element + 1]);
  const [first, end] = [cells.starts[element], cells.starts[element + 1]];
  let size = 0;
  for (let use = first; use < end; use++) size += faces.starts[cells.items[use] + 1] - faces.starts[cells.items[use]];
  const nodes = new Uint32Array(size);
  for (let use = first, to = 0; use < end; use++) {
    const face = cells.items[use];
    for (let at = faces.starts[face]; at < faces.starts[face + 1]; at++) nodes[to++] = faces.items[at];
  }
  return nodes;
}

/** The Bernstein form of something on each element of a block. `read` reuses its result. */
export interface BlockPolynomials extends PolynomialSource {
  degree: number;
  components: number;
}

function polynomials(
  count: number,
  layout: Layout,
  stride: number,
  values: Float64Array,
  connectivity: Uint32Array | null,
  only: Component = null,
): BlockPolynomials {
  const [first, components] = only === null ? [0, stride] : [only, 1];
  const { size, degree } = layout;
  const polynomial = newPolynomial(layout.shape, degree, components);
  const listed = new Float64Array(size * components);
  const read = (element: number) => {
    for (let n = 0, at = 0; n < size; n++) {
      const from = first + stride * (connectivity ? connectivity[element * size + n] : element * size + n);
      for (let c = 0; c < components; c++) listed[at++] = values[from + c];
    }
    layout.convert(listed, components, polynomial.coefficients);
    return polynomial;
  };
  return { count, degree, components, read };
}

export const geometryOf = (mesh: Mesh, block: PatchBlock): BlockPolynomials =>
  polynomials(block.count, block.layout, 3, mesh.nodes, block.connectivity);

/** Where a field's values on a block are: in a part of its own, at the nodes, or nowhere. */
export function partOf({ parts }: Field, block: number): FieldPart | undefined {
  // Most fields have a part for every block, in order, which spares a search that is slow with many blocks.
  return parts[block]?.block === block ? parts[block] : parts.find((part) => part.block === block);
}

/**
 * A field, or `only` one component of it. Null where the field has no values, and for per-vertex values on polygons and
 * polyhedra, which are no polynomial.
 */
export function fieldOn(mesh: Mesh, field: Field, blockIndex: number, only: Component = null): BlockPolynomials | null {
  const block = mesh.blocks[blockIndex];
  const part = partOf(field, blockIndex);
  if (part) {
    const layout = part.layout ?? constantLayout(isPatchBlock(block) ? block.shape : "point");
    return polynomials(block.count, layout, field.components, part.values, null, only);
  }
  if (!field.atNodes || !isPatchBlock(block)) return null;
  return polynomials(block.count, block.layout, field.components, field.atNodes, block.connectivity, only);
}

/** Null where the field has no values. */
export function fieldDegreeOn(mesh: Mesh, field: Field, block: number): number | null {
  const part = partOf(field, block);
  if (part) return part.layout?.degree ?? 0;
  return field.atNodes ? degreeOf(mesh.blocks[block]) : null;
}
