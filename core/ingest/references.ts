import type { ReferenceSummary } from "../dataset/manifest";
import { dimensionOf } from "../element/shapes";
import type { Mesh } from "../mesh/model";
import { referenceBoxes } from "./reference-boxes";

export interface ReferenceTable {
  summaries: ReferenceSummary[];
  /** The index in `summaries` of the reference of each of these elements. */
  slotsOf(block: number, elements: Uint32Array): Uint32Array;
  slotOf(block: number, element: number): number;
}

/** Every step's manifest repeats the boxes, and each takes more room than the rest of its reference. */
const MAX_BOXED_REFERENCES = 10_000;

export function referenceTable(mesh: Mesh, { withBoxes = true } = {}): ReferenceTable {
  const { blocks, referenceNames } = mesh;
  const counts = [0, 1, 2, 3].map(() => new Map<number, number>());
  for (const { shape, references } of blocks) {
    const seen = counts[dimensionOf(shape)];
    for (let start = 0, end = 0; start < references.length; start = end) {
      while (end < references.length && references[end] === references[start]) end++;
      seen.set(references[start], (seen.get(references[start]) ?? 0) + end - start);
    }
  }
  const names = new Map(referenceNames.map((named) => [`${named.dimension}:${named.reference}`, named]));
  // The box of a lone reference is the mesh's, and would cost a pass over every element.
  const isAlone = counts.reduce((sum, { size }) => sum + size, 0) === 1;
  const summaries = [3, 2, 1, 0].flatMap((dimension) => {
    const isBoxed = (dimension === 1 || dimension === 2) && counts[dimension].size <= MAX_BOXED_REFERENCES;
    const boxes = withBoxes && isBoxed && !isAlone ? referenceBoxes(mesh, dimension) : null;
    return [...counts[dimension]]
      .sort(([a], [b]) => a - b)
      .map(([reference, count]): ReferenceSummary => {
        const { name = null, groups } = names.get(`${dimension}:${reference}`) ?? {};
        const box = boxes?.get(reference);
        return { dimension, reference, name, count, ...(groups && { groups }), ...(box && { box }) };
      });
  });
  const slots = counts.map(() => new Map<number, number>());
  summaries.forEach(({ dimension, reference }, slot) => slots[dimension].set(reference, slot));

  function slotsOf(block: number, elements: Uint32Array): Uint32Array {
    const { shape, references } = blocks[block];
    const table = slots[dimensionOf(shape)];
    const result = new Uint32Array(elements.length);
    for (let n = 0, reference = NaN, slot = 0; n < elements.length; n++) {
      if (references[elements[n]] !== reference) slot = table.get((reference = references[elements[n]])) as number;
      result[n] = slot;
    }
    return result;
  }
  const slotOf = (block: number, element: number) =>
    slots[dimensionOf(blocks[block].shape)].get(blocks[block].references[element]) as number;
  return { summaries, slotsOf, slotOf };
}
