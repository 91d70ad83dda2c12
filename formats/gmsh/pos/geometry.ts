import { cornerLayout, type Layout } from "../../../core/element/layout";
import { SHAPES } from "../../../core/element/shapes";
import { GrowableArray } from "../../../core/growable-array";
import { checkGeometry } from "../../../core/mesh/check";
import type { Mesh } from "../../../core/mesh/model";
import { PatchBuilder } from "../../common/builders";
import { weldCorners } from "../../common/weld";
import { TupleIndex } from "./tuple-index";
import type { ElementList } from "./view";

/** The elements that one field has values on. */
export interface Support {
  name: string;
  lists: ElementList[];
}

/** Where the rows of a list are in the mesh. */
export interface Placement {
  blocks: Uint32Array;
  elements: Uint32Array;
}

const [NEXT, BLOCK, ELEMENT, ENTRY_SIZE] = [0, 1, 2, 3];
const [HEAD, LAST_TAKEN, TAKER, CHAIN_SIZE] = [0, 1, 2, 3];

/**
 * Finds elements by their nodes. A field may list the same nodes twice, as on the two sides of a face, and must then
 * keep both values. So each tuple of nodes has a chain of elements, which each field takes in turn.
 */
class ElementFinder {
  private readonly tuples: TupleIndex;
  private readonly chains = new GrowableArray(Int32Array);
  private readonly entries = new GrowableArray(Int32Array);

  constructor(nodes: number) {
    this.tuples = new TupleIndex(nodes);
  }

  /** The entry of the next element that this field has not taken. A new one has the block -1. */
  take(nodes: Uint32Array, field: number): number {
    const { chains, entries } = this;
    const chain = CHAIN_SIZE * this.tuples.numberOf(nodes);
    while (chains.length < chain + CHAIN_SIZE) chains.push(-1);
    const last = chains.items[chain + TAKER] === field ? chains.items[chain + LAST_TAKEN] : -1;
    let entry = last < 0 ? chains.items[chain + HEAD] : entries.items[last + NEXT];
    if (entry < 0) {
      entry = entries.length;
      for (let n = 0; n < ENTRY_SIZE; n++) entries.push(-1);
      if (last < 0) chains.items[chain + HEAD] = entry;
      else entries.items[last + NEXT] = entry;
    }
    chains.items[chain + LAST_TAKEN] = entry;
    chains.items[chain + TAKER] = field;
    return entry;
  }

  blockOf = (entry: number): number => this.entries.items[entry + BLOCK];
  elementOf = (entry: number): number => this.entries.items[entry + ELEMENT];

  assign(entry: number, block: number, element: number): void {
    this.entries.items[entry + BLOCK] = block;
    this.entries.items[entry + ELEMENT] = element;
  }
}

const STRAIGHT_ON_CURVED = "A view of first order is shown on the higher-order elements that have its corners.";

/** One mesh for all views: an element that several of them list is there once, with the first as its reference. */
export function geometryOf(supports: Support[], file: string): { mesh: Mesh; placements: Map<ElementList, Placement> } {
  const point = new Float64Array(3);
  const [points, pointBits] = [new TupleIndex(6), new Uint32Array(point.buffer)];
  const [builders, finders] = [[] as PatchBuilder[], new Map<Layout, ElementFinder>()];
  const finderOf = (layout: Layout) =>
    finders.get(layout) ?? (finders.set(layout, new ElementFinder(layout.size)).get(layout) as ElementFinder);
  const [placements, warnings, counts] = [
    new Map<ElementList, Placement>(),
    new Set<string>(),
    new Map<string, number>(),
  ];

  function place(list: ElementList, field: number, isOffered: boolean): void {
    const { geometry, coordinates, count } = list;
    if (!builders.some(({ layout }) => layout === geometry)) builders.push(new PatchBuilder(geometry));
    const block = builders.findIndex(({ layout }) => layout === geometry);
    const [builder, finder] = [builders[block], finderOf(geometry)];
    const byCorners = geometry.degree > 1 && isOffered ? finderOf(cornerLayout(geometry.shape)) : null;
    const [nodes, corners] = [new Uint32Array(geometry.size), new Uint32Array(geometry.corners.length)];
    const placement = { blocks: new Uint32Array(count), elements: new Uint32Array(count) };
    let number = counts.get(geometry.shape) ?? 0;
    for (let row = 0, at = 0; row < count; row++) {
      for (let n = 0; n < nodes.length; n++) {
        // Adding 0 turns -0 into 0, which has other bits.
        for (let axis = 0; axis < 3; axis++) point[axis] = coordinates[at++] + 0;
        nodes[n] = points.numberOf(pointBits);
      }
      const entry = finder.take(nodes, field);
      if (finder.blockOf(entry) < 0) {
        finder.assign(entry, block, builder.numbers.count);
        for (const node of nodes) builder.connectivity.push(node);
        builder.add(++number, field + 1);
      }
      placement.blocks[row] = finder.blockOf(entry);
      placement.elements[row] = finder.elementOf(entry);
      if (placement.blocks[row] !== block) warnings.add(STRAIGHT_ON_CURVED);
      if (!byCorners) continue;
      for (let n = 0; n < corners.length; n++) corners[n] = nodes[geometry.corners[n]];
      byCorners.assign(byCorners.take(corners, field), block, placement.elements[row]);
    }
    counts.set(geometry.shape, number);
    placements.set(list, placement);
  }

  const all = supports.flatMap(({ lists }, field) => lists.map((list) => ({ list, field })));
  // A linear pressure goes on the elements of a quadratic velocity, unless a field has both orders on that shape itself.
  const mixed = new Set(
    supports.flatMap(({ lists }) =>
      lists.map(({ layout }) => layout.shape).filter((shape, n, own) => own.indexOf(shape) < n),
    ),
  );
  const isCurved = ({ list }: (typeof all)[number]) => list.geometry.degree > 1;
  for (const { list, field } of [...all.filter(isCurved), ...all.filter((item) => !isCurved(item))]) {
    place(list, field, !mixed.has(list.geometry.shape));
  }

  const used = builders.filter(({ numbers }) => numbers.count > 0);
  const renumbered = builders.map((builder) => used.indexOf(builder));
  for (const { blocks } of placements.values())
    for (let n = 0; n < blocks.length; n++) blocks[n] = renumbered[blocks[n]];
  const words = points.words.finish();
  const mesh: Mesh = {
    dimension: 3,
    nodes: new Float64Array(words.buffer, 0, words.length / 2),
    nodeNumbers: { first: 1 },
    blocks: used.map((builder) => builder.finish()),
    fields: [],
    referenceNames: supports.flatMap(({ name, lists }, field) =>
      [...new Set(lists.map(({ layout }) => SHAPES[layout.shape].dimension))].map((dimension) => ({
        dimension,
        reference: field + 1,
        name,
      })),
    ),
    warnings: [...warnings],
  };
  checkGeometry(mesh, file);
  return { mesh: weldCorners(mesh), placements };
}
