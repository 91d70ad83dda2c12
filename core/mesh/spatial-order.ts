import { isPatchBlock, polyCellsOf } from "./elements";
import type { Block } from "./model";

const AXIS_BITS = 7;
const KEY_BITS = 3 * AXIS_BITS;
const SAMPLES = 8192;

/** Each bit of a number moved to every third place. */
const SPREAD = Uint32Array.from({ length: 1 << AXIS_BITS }, (_, n) => parseInt(n.toString(2), 8));
const UNKNOWN = 0xffffffff;

/**
 * Returns the function that gives a node's Morton key, worked out when it is first asked for. Axes are cut at
 * quantiles, so that a strongly graded mesh still spreads over the keys.
 */
export function mortonKeys(nodes: Float64Array): (node: number) => number {
  const count = nodes.length / 3;
  const size = Math.min(count, SAMPLES);
  const pick = (n: number) => (count === size ? n : Math.floor(((n * 0.6180339887498949) % 1) * count));
  const cuts = [0, 1, 2].map((axis) => {
    const sample = Float64Array.from({ length: size }, (_, n) => nodes[3 * pick(n) + axis]).sort();
    return Float64Array.from(SPREAD, (_, n) => sample[Math.floor((n * size) / SPREAD.length)]);
  });
  const keys = new Uint32Array(count).fill(UNKNOWN);
  return (node) => {
    if (keys[node] !== UNKNOWN) return keys[node];
    let key = 0;
    for (let axis = 0; axis < 3; axis++) {
      let cell = 0;
      for (let step = SPREAD.length >> 1; step > 0; step >>= 1)
        cell += step & -Number(nodes[3 * node + axis] >= cuts[axis][cell + step]);
      key |= SPREAD[cell] << axis;
    }
    return (keys[node] = key);
  };
}

/** The key of an element is that of its first node. */
export function elementKey(block: Block, nodeKey: (node: number) => number): (element: number) => number {
  if (isPatchBlock(block)) {
    const { connectivity, layout } = block;
    return (element) => nodeKey(connectivity[element * layout.size]);
  }
  const { faces, cells } = polyCellsOf(block);
  return (element) => nodeKey(faces.items[faces.starts[cells ? cells.items[cells.starts[element]] : element]]);
}

/**
 * Orders items along the Morton curve and cuts them into runs of at most `limit`. Cuts fall where a key bit changes, so
 * each run fills a box and none straddles a jump of the curve.
 */
export function spatialRuns(items: Uint32Array, keyOf: (item: number) => number, limit: number): Uint32Array[] {
  if (items.length <= limit) return items.length > 0 ? [items] : [];
  const bits = Math.min(KEY_BITS, Math.ceil(Math.log2(items.length / limit)) + 7);
  const keys = new Uint32Array(items.length);
  const starts = new Uint32Array((1 << bits) + 1);
  for (let n = 0; n < items.length; n++) starts[(keys[n] = keyOf(items[n]) >>> (KEY_BITS - bits)) + 1]++;
  for (let key = 1; key < starts.length; key++) starts[key] += starts[key - 1];
  const next = starts.slice();
  const sorted = new Uint32Array(items.length);
  for (let n = 0; n < items.length; n++) sorted[next[keys[n]]++] = items[n];

  const runs: Uint32Array[] = [];
  (function cut(low: number, high: number): void {
    if (starts[high] - starts[low] > limit && high - low > 1) {
      cut(low, (low + high) / 2);
      cut((low + high) / 2, high);
      return;
    }
    for (let at = starts[low]; at < starts[high]; at += limit) {
      runs.push(sorted.subarray(at, Math.min(at + limit, starts[high])));
    }
  })(0, 1 << bits);
  return runs;
}

export function countingUp(count: number): Uint32Array {
  const numbers = new Uint32Array(count);
  for (let n = 0; n < count; n++) numbers[n] = n;
  return numbers;
}
