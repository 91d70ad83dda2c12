import type { Indices } from "../dataset/arrays";
import { sideSlots } from "../element/lattice";
import { SHAPES, type PatchShape } from "../element/shapes";
import { highHash, lowHash } from "../ingest/face-list";
import type { PolyCells } from "../poly/loops";
import { inSlices, type Work } from "../work";

// Between two drawn cells a face cannot be seen, unless their references differ and one of those is hidden.

/** Marks such faces, for each side of each chosen cell in turn. The cells are of degree 1. */
export function* innerSides(
  shape: PatchShape,
  index: Indices,
  references: Indices,
  chosen: Uint32Array,
): Work<Uint8Array> {
  const loops = SHAPES[shape].faces.map((loop) => sideSlots(shape, 1, loop));
  const size = index.length / references.length;
  const isInner = new Uint8Array(chosen.length * loops.length);
  // Neighbours are near each other in a chunk, so a small table finds nearly all. A face that it forgets is drawn.
  const mask = (1 << 16) - 1;
  const table = new Int32Array(3 * (mask + 1)).fill(-1);
  yield* inSlices(chosen.length, 4096, (n) => {
    for (let side = 0; side < loops.length; side++) {
      let low = 0;
      let high = references[chosen[n]];
      for (let corner = 0; corner < loops[side].length; corner++) {
        const point = index[chosen[n] * size + loops[side][corner]];
        low = (low + lowHash(point)) | 0;
        high = (high + highHash(point)) | 0;
      }
      const face = n * loops.length + side;
      const at = 3 * (low & mask);
      if (table[at] >= 0 && table[at + 1] === low && table[at + 2] === high) isInner[face] = isInner[table[at]] = 1;
      table[at] = face;
      table[at + 1] = low;
      table[at + 2] = high;
    }
  });
  return isInner;
}

/** Marks such faces of polyhedra, by their place among the faces. */
export function innerPolygons({ faces, cells }: PolyCells, references: Indices, chosen: Uint32Array): Uint8Array {
  const isInner = new Uint8Array(faces.starts.length);
  const firstReference = new Int32Array(faces.starts.length).fill(-1);
  for (const cell of chosen) {
    for (let use = cells?.starts[cell] ?? 0; cells && use < cells.starts[cell + 1]; use++) {
      const face = cells.items[use];
      if (firstReference[face] === references[cell]) isInner[face] = 1;
      firstReference[face] = references[cell];
    }
  }
  return isInner;
}
