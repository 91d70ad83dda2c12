import { latticeLayout, located, type Layout } from "../../core/element/layout";
import { InputError } from "../../core/input-error";
import type { Field, FieldPart, PatchBlock } from "../../core/mesh/model";
import { usualComponentNames } from "../common/components";
import { sampler } from "../common/resample";
import type { TagIndex } from "../common/tag-index";
import { GrowableArray } from "../../core/growable-array";
import { dataLayout, type SchemeFinder } from "./schemes";
import { MshReader, type DataSection } from "./sections";

/** What data sections refer to. */
export interface Targets {
  meshName: string;
  nodeCount: number;
  nodeIndex: TagIndex;
  blocks: PatchBlock[];
  /** Counts through the blocks in turn. */
  elementIndex(): TagIndex;
  skippedElements: boolean;
}

/** Sparse data on a large mesh must not take memory out of all proportion to the file. */
const MAX_PADDING = 2 ** 24;

function missingValues(length: number, { file, start, end }: DataSection, meshSize: number): Float64Array {
  if (length > MAX_PADDING + end - start + 16 * meshSize) {
    throw new InputError(file.name, null, "a view has values on too few elements for the size of its rows");
  }
  return new Float64Array(length).fill(NaN);
}

function eachRow(sections: DataSection[], read: (reader: MshReader, tag: number, section: DataSection) => void): void {
  for (const section of sections) {
    const reader = MshReader.at(section.file, section);
    reader.expectRoom(section.count, 1 + section.components, "rows of data");
    for (let row = 0; row < section.count; row++) read(reader, reader.integer(), section);
    reader.expectEnd(section);
  }
}

function readNodeData(sections: DataSection[], { nodeCount, nodeIndex, meshName }: Targets): Float64Array {
  const { components } = sections[0];
  const values = missingValues(nodeCount * components, sections[0], nodeCount);
  eachRow(sections, (reader, tag) => {
    const node = nodeIndex(tag);
    if (node < 0) reader.scanner.fail(`it has a value for node ${tag}, which ${meshName} does not have`);
    for (let c = 0; c < components; c++) values[node * components + c] = reader.real();
  });
  return values;
}

/** The rows of one block that have the same layout. */
interface Group {
  layout: Layout | null;
  elements: GrowableArray<Uint32Array>;
  values: GrowableArray<Float64Array>;
}

function groupByLayout(sections: DataSection[], targets: Targets, schemeOn: SchemeFinder): Map<number, Group>[] {
  const { blocks, meshName, skippedElements } = targets;
  const elementIndex = targets.elementIndex();
  const groups = blocks.map(() => new Map<number, Group>());
  eachRow(sections, (reader, tag, { name, components }) => {
    const count = name === "elementdata" ? 1 : reader.expectRoom(reader.integer(), components, "values");
    let [block, element] = [0, elementIndex(tag)];
    if (element < 0 && !skippedElements) {
      reader.scanner.fail(`it has a value for element ${tag}, which ${meshName} does not have`);
    }
    if (element < 0) {
      for (let n = 0; n < count * components; n++) reader.real();
      return;
    }
    while (element >= blocks[block].count) element -= blocks[block++].count;
    let group = groups[block].get(count);
    if (!group) {
      const blame = (cause: string) => reader.scanner.fail(`on element ${tag}, ${cause}`);
      const layout =
        name === "elementdata" ? null : located(blame, () => dataLayout(schemeOn, blocks[block].layout, count));
      group = { layout, elements: new GrowableArray(Uint32Array), values: new GrowableArray(Float64Array) };
      groups[block].set(count, group);
    }
    group.elements.push(element);
    for (let n = 0; n < count * components; n++) group.values.push(reader.real());
  });
  return groups;
}

/** Where the degree changes from element to element, all are raised to the highest. */
function partOf(groups: Group[], block: PatchBlock, section: DataSection): Omit<FieldPart, "block"> {
  const { components } = section;
  const highest = Math.max(...groups.map(({ layout }) => layout?.degree ?? 0));
  const layout = groups.length === 1 ? groups[0].layout : latticeLayout(block.shape, highest);
  const listed = groups[0].elements.finish();
  if (groups.length === 1 && listed.length === block.count && listed.every((element, n) => element === n)) {
    return { layout, values: groups[0].values.finish() };
  }
  const width = (layout?.size ?? 1) * components;
  const values = missingValues(block.count * width, section, block.connectivity.length);
  for (const group of groups) {
    const raise = layout && group.layout && group.layout !== layout && sampler(group.layout, components, layout.points);
    const own = (group.layout?.size ?? 1) * components;
    group.elements.finish().forEach((element, row) => {
      const given = group.values.items.subarray(row * own, (row + 1) * own);
      if (raise) raise(given, values, element * width);
      else values.set(given, element * width);
    });
  }
  return { layout, values };
}

/** One step of a view, which partitions split over several sections. */
export function readView(sections: DataSection[], targets: Targets, schemeOn: SchemeFinder): Field {
  const [first] = sections;
  const field = {
    name: first.view,
    components: first.components,
    componentNames: usualComponentNames(first.components),
  };
  if (first.name === "nodedata") return { ...field, atNodes: readNodeData(sections, targets), parts: [] };
  const parts = groupByLayout(sections, targets, schemeOn).flatMap((groups, block) =>
    groups.size > 0 ? [{ block, ...partOf([...groups.values()], targets.blocks[block], first) }] : [],
  );
  return { ...field, parts };
}
