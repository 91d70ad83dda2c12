import { dimensionOf } from "../element/shapes";
import { isPatchBlock, polyCellsOf } from "../mesh/elements";
import type { Block, Mesh } from "../mesh/model";
import { boxOf, type Box } from "../vector";

/** The nodes of the elements from `start` up to `end`, in a block of edges or faces. */
function nodesOfRun(block: Block, start: number, end: number): Uint32Array {
  if (isPatchBlock(block)) return block.connectivity.subarray(start * block.layout.size, end * block.layout.size);
  const { starts, items } = polyCellsOf(block).faces;
  return items.subarray(starts[start], starts[end]);
}

/** Nodes are taken this many at a time, so that the loop is optimised early in a run of millions. */
const SLICE = 4096;

function grow({ min, max }: Box, xyz: Float64Array, nodes: Uint32Array, start: number, end: number): void {
  for (let axis = 0; axis < 3; axis++) {
    let low = min[axis];
    let high = max[axis];
    for (let n = start; n < end; n++) {
      const x = xyz[3 * nodes[n] + axis];
      if (x < low) low = x;
      if (x > high) high = x;
    }
    min[axis] = low;
    max[axis] = high;
  }
}

/** The box of the nodes of each reference of edges (dimension 1) or faces (2). */
export function referenceBoxes({ blocks, nodes }: Mesh, dimension: 1 | 2): Map<number, Box> {
  const boxes = new Map<number, Box>();
  for (const block of blocks.filter(({ shape }) => dimensionOf(shape) === dimension)) {
    const { references } = block;
    for (let start = 0, end = 0; start < references.length; start = end) {
      while (end < references.length && references[end] === references[start]) end++;
      let box = boxes.get(references[start]);
      if (!box) boxes.set(references[start], (box = boxOf([])));
      const run = nodesOfRun(block, start, end);
      for (let at = 0; at < run.length; at += SLICE) grow(box, nodes, run, at, Math.min(at + SLICE, run.length));
    }
  }
  return boxes;
}
