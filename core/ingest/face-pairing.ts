import { SHAPES, dimensionOf } from "../element/shapes";
import { GrowableArray } from "../growable-array";
import { isPatchBlock, polyCellsOf } from "../mesh/elements";
import type { Block, Mesh, PatchBlock, PolyhedronBlock } from "../mesh/model";
import { countingUp } from "../mesh/spatial-order";
import { highHash, lowHash } from "./face-list";

// Nearly every face is between two near cells of one reference, with no surface element on it. Those are struck out
// here, in a table that fits in the processor's cache, so that the search over the whole mesh has few left.

const BATCH_CELLS = 1 << 11;
const TABLE_MASK = (1 << 15) - 1;
const [EMPTY, PAIRED] = [-1, -2];

/** Marks the nodes of the file's surface elements. */
export function surfaceNodes({ nodes, blocks }: Mesh): Uint8Array {
  const marks = new Uint8Array(nodes.length / 3);
  for (const block of blocks.filter(({ shape }) => dimensionOf(shape) === 2)) {
    const used = isPatchBlock(block) ? block.connectivity : polyCellsOf(block).faces.items;
    for (let n = 0; n < used.length; n++) marks[used[n]] = 1;
  }
  return marks;
}

function unpairedPatchFaces(block: PatchBlock, runs: Uint32Array[], onSurface: Uint8Array): Uint32Array {
  const { connectivity, references, layout } = block;
  const { faces } = SHAPES[block.shape];
  const [sides, size, corners] = [faces.length, layout.corners.length, Int32Array.from(layout.corners)];
  if (corners.includes(-1)) return countingUp(block.count * sides);
  // A triangle's fourth corner is a spare entry, which adds nothing to its hash.
  const loops = Int32Array.from(faces.flatMap((loop) => [...loop, size].slice(0, 4)));
  const [nodes, owners] = [new Uint32Array(BATCH_CELLS * size), new Int32Array(BATCH_CELLS)];
  const [lows, highs, marks] = [new Int32Array(size + 1), new Int32Array(size + 1), new Uint8Array(size + 1).fill(1)];
  // A face waits in the table for its twin, until another needs its place.
  const table = new Int32Array(4 * (TABLE_MASK + 1)).fill(EMPTY);
  const open = new GrowableArray(Uint32Array);

  function pairUp(cells: Uint32Array): void {
    // Fetched in a loop of their own, so that the reads of a shuffled mesh overlap.
    for (let cell = 0, at = 0; cell < cells.length; cell++) {
      owners[cell] = references[cells[cell]];
      for (let n = 0, row = cells[cell] * layout.size; n < size; n++) nodes[at++] = connectivity[row + corners[n]];
    }
    for (let cell = 0; cell < cells.length; cell++) {
      for (let n = 0; n < size; n++) {
        const node = nodes[cell * size + n];
        lows[n] = lowHash(node);
        highs[n] = highHash(node);
        marks[n] = onSurface[node];
      }
      for (let side = 0; side < sides; side++) {
        const a = loops[4 * side];
        const b = loops[4 * side + 1];
        const c = loops[4 * side + 2];
        const d = loops[4 * side + 3];
        if (marks[a] & marks[b] & marks[c] & marks[d]) {
          open.push(cells[cell] * sides + side);
          continue;
        }
        const low = (lows[a] + lows[b] + lows[c] + lows[d]) | 0;
        // With the reference in the hash, the faces between two regions stay unpaired.
        const high = (highs[a] + highs[b] + highs[c] + highs[d] + owners[cell]) | 0;
        const at = 4 * (low & TABLE_MASK);
        if (table[at] !== EMPTY) {
          if (table[at + 2] === low && table[at + 3] === high) {
            table[at] = EMPTY;
            continue;
          }
          open.push(table[at] * sides + table[at + 1]);
        }
        table[at] = cells[cell];
        table[at + 1] = side;
        table[at + 2] = low;
        table[at + 3] = high;
      }
    }
  }
  for (const run of runs) {
    for (let at = 0; at < run.length; at += BATCH_CELLS) pairUp(run.subarray(at, at + BATCH_CELLS));
  }
  for (let at = 0; at < table.length; at += 4) if (table[at] !== EMPTY) open.push(table[at] * sides + table[at + 1]);
  return open.finish();
}

/** Polyhedra that share a face name the same one. */
function unpairedPolyFaces({ count, cells, faces, references }: PolyhedronBlock, onSurface: Uint8Array): Uint32Array {
  const firstUser = new Int32Array(faces.starts.length).fill(EMPTY);
  for (let cell = 0; cell < count; cell++) {
    for (let use = cells.starts[cell]; use < cells.starts[cell + 1]; use++) {
      const face = cells.items[use];
      let isCovered = 1;
      for (let at = faces.starts[face]; isCovered && at < faces.starts[face + 1]; at++)
        isCovered = onSurface[faces.items[at]];
      if (firstUser[face] === EMPTY) firstUser[face] = cell;
      else if (!isCovered && references[firstUser[face]] === references[cell]) firstUser[face] = PAIRED;
    }
  }
  const open = new GrowableArray(Uint32Array);
  for (let use = 0; use < cells.items.length; use++) if (firstUser[cells.items[use]] !== PAIRED) open.push(use);
  return open.finish();
}

/** The faces of a block of cells that may be on the boundary, between regions, or under a surface element. */
export const unpairedFaces = (block: Block, runs: Uint32Array[], onSurface: Uint8Array): Uint32Array =>
  isPatchBlock(block)
    ? unpairedPatchFaces(block, runs, onSurface)
    : unpairedPolyFaces(block as PolyhedronBlock, onSurface);
