import { dimensionOf } from "../element/shapes";
import type { Mesh } from "../mesh/model";
import { countingUp } from "../mesh/spatial-order";
import { faceIds, groupFaces } from "./face-groups";
import { faceListOf, type FaceList } from "./face-list";
import { surfaceNodes, unpairedFaces } from "./face-pairing";

export interface FaceMatches {
  /** For each block of cells: the faces with no cell behind them, and no surface element on them. */
  boundary: number[][];
  /** For each block of cells: the uncovered faces towards a cell with another reference. */
  interfaces: number[][];
  /** For each block of cells: the faces under a surface element, each followed by that one's block and place. */
  covered: number[][];
  /** For each block of surface elements: the block and the cell that each lies on, or block -1. */
  neighbours: ({ blocks: Int32Array; cells: Uint32Array } | null)[];
}

/** Pairs up the faces of cells with each other and with the file's surface elements. */
export function matchFaces(mesh: Mesh): FaceMatches {
  const { blocks } = mesh;
  const isCell = blocks.map((block) => dimensionOf(block.shape) === 3);
  const lists = blocks.map((block) => (dimensionOf(block.shape) >= 2 ? faceListOf(block) : null));
  const { firstIds, blockOf } = faceIds(lists);
  const onSurface = surfaceNodes(mesh);
  const open = blocks.map((block, n) =>
    isCell[n] ? unpairedFaces(block, onSurface) : countingUp(lists[n]?.count ?? 0),
  );
  const matches: FaceMatches = {
    boundary: blocks.map(() => []),
    interfaces: blocks.map(() => []),
    covered: blocks.map(() => []),
    neighbours: blocks.map(({ shape, count }) =>
      dimensionOf(shape) === 2 ? { blocks: new Int32Array(count).fill(-1), cells: new Uint32Array(count) } : null,
    ),
  };
  const elementOf = (id: number, block: number) => (lists[block] as FaceList).elementOf(id - firstIds[block]);
  const referenceOf = (id: number, block: number) => blocks[block].references[elementOf(id, block)];

  function settle(group: number[], size: number): void {
    let [cell, cellBlock, cells, isMixed] = [0, -1, 0, false];
    for (let n = 0; n < size; n++) {
      const block = blockOf(group[n]);
      if (!isCell[block]) continue;
      if (cells++ === 0) [cell, cellBlock] = [group[n], block];
      else isMixed ||= referenceOf(group[n], block) !== referenceOf(cell, cellBlock);
    }
    if (cells === 0 || (cells === size && cells > 1 && !isMixed)) return;
    for (let n = 0; n < size; n++) {
      const block = blockOf(group[n]);
      const face = group[n] - firstIds[block];
      const neighbours = matches.neighbours[block];
      if (neighbours) {
        [neighbours.blocks[face], neighbours.cells[face]] = [cellBlock, elementOf(cell, cellBlock)];
        matches.covered[cellBlock].push(cell - firstIds[cellBlock], block, face);
      } else if (cells === size) (cells === 1 ? matches.boundary : matches.interfaces)[block].push(face);
    }
  }

  groupFaces(lists, open, mesh.nodes.length / 3, settle);
  return matches;
}
