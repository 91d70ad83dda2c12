import { SHAPES, dimensionOf } from "../element/shapes";
import { GrowableArray } from "../growable-array";
import { isPatchBlock, polyCellsOf } from "../mesh/elements";
import type { Block, Mesh, PatchBlock, PolyhedronBlock } from "../mesh/model";
import { countingUp } from "../mesh/spatial-order";
import { highHash, lowHash } from "./face-list";

// Nearly every face is between two cells of one reference, with no surface element on it. Those are struck out here, so
// that the search over the whole mesh has few left.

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

/**
 * For each node, the exclusive or of a hash of every face that has it. The two sides of a face cancel, so it is 0 unless
 * some face there has no twin. With the reference in the hash, a face between two regions has none.
 */
function faceHashes({ connectivity, references, layout, count }: PatchBlock, loops: Int32Array, nodeCount: number) {
  const [hashes, corners] = [new Int32Array(nodeCount), Int32Array.from(layout.corners)];
  const { size } = layout;
  if (corners.length === 4) {
    // Tetrahedra are most of the largest meshes, so they have a loop of their own.
    for (let cell = 0, row = 0; cell < count; cell++, row += size) {
      const a = connectivity[row + corners[0]];
      const b = connectivity[row + corners[1]];
      const c = connectivity[row + corners[2]];
      const d = connectivity[row + corners[3]];
      const ab = (lowHash(a) + lowHash(b)) | 0;
      const cd = (lowHash(c) + lowHash(d)) | 0;
      const abc = highHash((ab + lowHash(c) + references[cell]) | 0);
      const abd = highHash((ab + lowHash(d) + references[cell]) | 0);
      const acd = highHash((cd + lowHash(a) + references[cell]) | 0);
      const bcd = highHash((cd + lowHash(b) + references[cell]) | 0);
      hashes[a] ^= abc ^ abd ^ acd;
      hashes[b] ^= abc ^ abd ^ bcd;
      hashes[c] ^= abc ^ acd ^ bcd;
      hashes[d] ^= abd ^ acd ^ bcd;
    }
    return hashes;
  }
  for (let cell = 0, row = 0; cell < count; cell++, row += size) {
    for (let first = 0; first < loops.length; first += 4) {
      const end = loops[first + 3] < 0 ? first + 3 : first + 4;
      let sum = references[cell];
      for (let at = first; at < end; at++) sum = (sum + lowHash(connectivity[row + loops[at]])) | 0;
      for (let at = first; at < end; at++) hashes[connectivity[row + loops[at]]] ^= highHash(sum);
    }
  }
  return hashes;
}

function unpairedPatchFaces(block: PatchBlock, onSurface: Uint8Array): Uint32Array {
  const { connectivity, layout, count } = block;
  const [{ faces }, corners, { size }] = [SHAPES[block.shape], Int32Array.from(layout.corners), layout];
  if (corners.includes(-1)) return countingUp(count * faces.length);
  const loops = Int32Array.from(faces.flatMap((loop) => [...loop.map((corner) => corners[corner]), -1].slice(0, 4)));
  const hashes = faceHashes(block, loops, onSurface.length);
  // 1 on a surface element, and 8 at a face with no twin.
  const marks = onSurface.map((mark, node) => mark + (hashes[node] === 0 ? 0 : 8));
  const open = new GrowableArray(Uint32Array);
  for (let cell = 0, row = 0; cell < count; cell++, row += size) {
    let any = 0;
    for (let n = 0; n < corners.length; n++) any |= marks[connectivity[row + corners[n]]];
    for (let side = 0; any !== 0 && side < faces.length; side++) {
      const { length } = faces[side];
      let sum = 0;
      for (let n = 0; n < length; n++) sum += marks[connectivity[row + loops[4 * side + n]]];
      // Two corners are enough, so that a face is not lost where hashes cancel by chance, or a corner is repeated.
      if (sum >= 16 || (sum & 7) === length) open.push(cell * faces.length + side);
    }
  }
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
export const unpairedFaces = (block: Block, onSurface: Uint8Array): Uint32Array =>
  isPatchBlock(block) ? unpairedPatchFaces(block, onSurface) : unpairedPolyFaces(block as PolyhedronBlock, onSurface);
