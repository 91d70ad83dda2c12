import { latticePoints } from "../../core/element/lattice";
import { latticeLayout, type Layout } from "../../core/element/layout";
import { numberAt, type FieldPart, type Mesh, type PatchBlock } from "../../core/mesh/model";
import { distance, pointAt } from "../../core/vector";
import { sampler } from "../common/resample";
import { cellLayouts } from "./cell-layouts";
import type { DataArray, Grid } from "./grid";
import { mirrorOf } from "./wedges";

/** A point array of one piece that is on the points of another file, with the same cells. */
export interface ForeignArray {
  firstCell: number;
  on: Grid;
  values: Float64Array;
}

/** The values that one element takes, and which of them it takes in turn. */
interface Taken {
  layout: Layout;
  values: Float64Array;
  nodes: Uint32Array;
}

function taker({ nodes }: Mesh, block: PatchBlock, arrays: ForeignArray[]): (element: number) => Taken | null {
  let current = -1;
  let layoutOf: ReturnType<typeof cellLayouts>;
  return (element) => {
    const number = numberAt(block.numbers, element);
    const before = current;
    while (current + 1 < arrays.length && arrays[current + 1].firstCell <= number) current++;
    if (current < 0) return null;
    const { firstCell, on, values } = arrays[current];
    const cell = number - firstCell;
    if (cell >= on.types.length) return null;
    if (current !== before) layoutOf = cellLayouts(on);
    const layout = layoutOf(cell) as Layout;
    const own = on.cells.items.subarray(on.cells.starts[cell], on.cells.starts[cell + 1]);
    if (block.shape !== "prism") return { layout, values, nodes: own };
    const second = pointAt(nodes, block.connectivity[element * block.layout.size + block.layout.corners[1]]);
    const [straight, mirrored] = [1, 2].map((n) => distance(second, pointAt(on.points, own[layout.corners[n]])));
    return { layout, values, nodes: mirrored < straight ? Uint32Array.from(mirrorOf(layout), (n) => own[n]) : own };
  };
}

/**
 * A field on one block, each element with the polynomial that its own file gives it. `joined` has the values of the
 * pieces that hold the field on the mesh's own points. Null when no element of the block has it from another file.
 */
export function foreignPart(mesh: Mesh, index: number, arrays: ForeignArray[], joined: DataArray): FieldPart | null {
  const block = mesh.blocks[index] as PatchBlock;
  const { components } = joined;
  const { size } = block.layout;
  const layouts = new Set<Layout | undefined>();
  let take = taker(mesh, block, arrays);
  for (let element = 0; element < block.count; element++) layouts.add(take(element)?.layout);
  const hasOwn = layouts.delete(undefined) && joined.values.length > 0;
  if (layouts.size === 0) return null;
  const kinds = [...new Set([...layouts, ...(hasOwn ? [block.layout] : [])])] as Layout[];
  const degree = Math.max(...kinds.map((kind) => kind.degree));
  // A block has one layout for a field. Polynomials of several are raised, exactly, to the highest degree.
  const layout = kinds.length === 1 ? kinds[0] : latticeLayout(block.shape, degree);
  const raised = kinds.filter((kind) => kind !== layout);
  const samplers = new Map(raised.map((kind) => [kind, sampler(kind, components, latticePoints(block.shape, degree))]));
  const width = layout.size * components;
  const values = new Float64Array(block.count * width).fill(NaN);
  const listed = new Float64Array(Math.max(...kinds.map((kind) => kind.size)) * components);
  const ownOf = (element: number): Taken => ({
    layout: block.layout,
    values: joined.values,
    nodes: block.connectivity.subarray(element * size, (element + 1) * size),
  });
  take = taker(mesh, block, arrays);
  for (let element = 0; element < block.count; element++) {
    const taken = take(element) ?? (hasOwn ? ownOf(element) : null);
    if (!taken) continue;
    let at = 0;
    for (const node of taken.nodes)
      for (let c = 0; c < components; c++) listed[at++] = taken.values[node * components + c];
    const sample = samplers.get(taken.layout);
    if (sample) sample(listed, values, element * width);
    else values.set(listed.subarray(0, width), element * width);
  }
  return { block: index, layout, values };
}
