import { numberAt, type Numbering } from "../../core/mesh/model";

/** The position of the item that bears a number, or -1. Where numbers repeat, the first. */
export type TagIndex = (tag: number) => number;

/** Indexes several numberings as if they were joined end to end. Memory follows the count, however large the numbers. */
export function indexTags(parts: { numbers: Numbering; count: number }[]): TagIndex {
  const total = parts.reduce((sum, { count }) => sum + count, 0);
  if (parts.length === 1 && !(parts[0].numbers instanceof Float64Array)) {
    const { first } = parts[0].numbers;
    return (tag) => (tag >= first && tag < first + total ? tag - first : -1);
  }
  const visit = (action: (tag: number, index: number) => void) => {
    let index = 0;
    for (const { numbers, count } of parts) for (let n = 0; n < count; n++) action(numberAt(numbers, n), index++);
  };
  let [low, high] = [Infinity, -Infinity];
  visit((tag) => {
    low = Math.min(low, tag);
    high = Math.max(high, tag);
  });
  if (high - low < 4 * total) {
    const table = new Int32Array(Math.max(0, high - low + 1)).fill(-1);
    visit((tag, index) => {
      if (table[tag - low] < 0) table[tag - low] = index;
    });
    return (tag) => (tag >= low && tag <= high ? table[tag - low] : -1);
  }
  const sorted = new Float64Array(total);
  visit((tag, index) => (sorted[index] = tag));
  sorted.sort();
  const rankOf = (tag: number) => {
    let [start, end] = [0, total];
    while (start < end) {
      const middle = (start + end) >>> 1;
      if (sorted[middle] < tag) start = middle + 1;
      else end = middle;
    }
    return start;
  };
  const positions = new Int32Array(total).fill(-1);
  visit((tag, index) => {
    const rank = rankOf(tag);
    if (positions[rank] < 0) positions[rank] = index;
  });
  return (tag) => {
    const rank = rankOf(tag);
    return sorted[rank] === tag ? positions[rank] : -1;
  };
}
