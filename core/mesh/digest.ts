import { isPatchBlock, polyCellsOf } from "./elements";
import type { Mesh } from "./model";

/** A 64-bit checksum of the nodes and elements. It tells whether two runs are on one mesh; it is no defence against forgery. */
export function digestOf({ nodes, blocks }: Mesh): string {
  const state = Int32Array.of(1, 2);
  const mixIn = (words: Uint32Array) => {
    let low = state[0];
    let high = state[1];
    for (let n = 0; n < words.length; n++) {
      low = Math.imul(low ^ words[n] ^ (low >>> 15), 0x2c1b3c6d);
      high = Math.imul(high + words[n] + (high >>> 13), 0x7feb352d);
    }
    state.set([low, high]);
  };
  mixIn(new Uint32Array(nodes.buffer, nodes.byteOffset, 2 * nodes.length));
  for (const block of blocks) {
    const { faces, cells } = isPatchBlock(block) ? { faces: null, cells: null } : polyCellsOf(block);
    const lists = [faces, cells].flatMap((list) => (list ? [list.starts, list.items] : []));
    for (const words of isPatchBlock(block) ? [block.connectivity] : lists) mixIn(words);
    mixIn(Uint32Array.of(block.count));
  }
  return Array.from(state, (word) => (word >>> 0).toString(16).padStart(8, "0")).join("");
}
