import { isPatchBlock, polyCellsOf } from "./elements";
import type { Mesh } from "./model";

function mix(state: Int32Array, words: Int32Array): void {
  let low = state[0];
  let high = state[1];
  for (let n = 0; n < words.length; n++) {
    low = Math.imul(low ^ words[n] ^ (low >>> 15), 0x2c1b3c6d);
    high = Math.imul((high + words[n] + (high >>> 13)) | 0, 0x7feb352d);
  }
  state[0] = low;
  state[1] = high;
}

/** A 64-bit checksum of the nodes and elements. It tells whether two runs are on one mesh; it is no defence against forgery. */
export function digestOf({ nodes, blocks }: Mesh): string {
  const state = Int32Array.of(1, 2);
  const mixIn = ({ buffer, byteOffset, byteLength }: Float64Array | Uint32Array) =>
    mix(state, new Int32Array(buffer, byteOffset, byteLength / 4));
  mixIn(nodes);
  for (const block of blocks) {
    const { faces, cells } = isPatchBlock(block) ? { faces: null, cells: null } : polyCellsOf(block);
    const lists = [faces, cells].flatMap((list) => (list ? [list.starts, list.items] : []));
    for (const words of isPatchBlock(block) ? [block.connectivity] : lists) mixIn(words);
    mixIn(Uint32Array.of(block.count));
  }
  return Array.from(state, (word) => (word >>> 0).toString(16).padStart(8, "0")).join("");
}
