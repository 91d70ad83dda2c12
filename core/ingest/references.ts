import type { ReferenceSummary } from "../dataset/manifest";
import { dimensionOf } from "../element/shapes";
import type { Mesh } from "../mesh/model";

export interface ReferenceTable {
  summaries: ReferenceSummary[];
  /** The index in `summaries` of the reference of each of these elements. */
  slotsOf(block: number, elements: Uint32Array): Uint32Array;
  slotOf(block: number, element: number): number;
}

export function referenceTable({ blocks, referenceNames }: Mesh): ReferenceTable {
  const counts = [0, 1, 2, 3].map(() => new Map<number, number>());
  for (const { shape, references } of blocks) {
    const seen = counts[dimensionOf(shape)];
    for (let start = 0, end = 0; start < references.length; start = end) {
      while (end < references.length && references[end] === references[start]) end++;
      seen.set(references[start], (seen.get(references[start]) ?? 0) + end - start);
    }
  }
  const names = new Map(referenceNames.map(({ dimension, reference, name }) => [`${dimension}:${reference}`, name]));
  const summaries = [3, 2, 1, 0].flatMap((dimension) =>
    [...counts[dimension]]
      .sort(([a], [b]) => a - b)
      .map(([reference, count]) => ({
        dimension,
        reference,
        name: names.get(`${dimension}:${reference}`) ?? null,
        count,
      })),
  );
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
