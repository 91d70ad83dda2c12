import { SHAPES } from "../element/shapes";
import { isPatchBlock, polyCellsOf } from "../mesh/elements";
import type { Block } from "../mesh/model";

/** The faces of a block's cells, or a block of surface elements. A face's id is its place in that list. */
export interface FaceList {
  count: number;
  elementOf(face: number): number;
  /** Which face of its cell it is. */
  sideOf(face: number): number;
  /** Writes the corner nodes, in order around the face, and returns how many there are. */
  cornersOf(face: number, corners: number[]): number;
}

export function faceListOf(block: Block): FaceList {
  if (isPatchBlock(block)) {
    const { dimension, faces, corners } = SHAPES[block.shape];
    const { connectivity, layout } = block;
    const loops = (dimension === 3 ? faces : [corners.map((_, n) => n)]).map((loop) =>
      loop.map((corner) => layout.corners[corner]),
    );
    const sides = loops.length;
    return {
      count: block.count * sides,
      elementOf: (face) => Math.floor(face / sides),
      sideOf: (face) => face % sides,
      cornersOf(face, nodes) {
        const element = Math.floor(face / sides);
        const loop = loops[face - element * sides];
        // Without a node on a corner the element shares nothing; its own nodes then tell its faces apart.
        for (let n = 0; n < loop.length; n++) {
          nodes[n] = connectivity[element * layout.size + (loop[n] < 0 ? (face + n) % layout.size : loop[n])];
        }
        return loop.length;
      },
    };
  }
  const { faces, cells } = polyCellsOf(block);
  const owners = new Uint32Array(cells?.items.length ?? 0);
  for (let cell = 0; cells && cell < block.count; cell++) owners.fill(cell, cells.starts[cell], cells.starts[cell + 1]);
  return {
    count: cells ? cells.items.length : block.count,
    elementOf: (face) => (cells ? owners[face] : face),
    sideOf: (face) => (cells ? face - cells.starts[owners[face]] : 0),
    cornersOf(face, nodes) {
      const polygon = cells ? cells.items[face] : face;
      const start = faces.starts[polygon];
      const size = faces.starts[polygon + 1] - start;
      for (let n = 0; n < size; n++) nodes[n] = faces.items[start + n];
      return size;
    },
  };
}

function scramble(node: number, multiplier: number): number {
  let x = Math.imul(node ^ (node >>> 16), multiplier);
  x = Math.imul(x ^ (x >>> 15), 0x846ca68b);
  return x ^ (x >>> 16);
}

/** Summed over a face's corners, the two make a 64-bit hash that does not depend on their order. */
export const lowHash = (node: number): number => scramble(node + 1, 0x7feb352d);
export const highHash = (node: number): number => scramble(~node, 0x2c1b3c6d);
