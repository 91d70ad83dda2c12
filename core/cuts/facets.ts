import type { Indices } from "../dataset/arrays";
import { Struct } from "../struct";
import { snapFor, type Heights } from "./straddle";

/** Each three make a triangle. */
export const FACET_CORNER = new Struct("FacetCorner", {
  /** 16 × the cell, and the edge that the corner is on. */
  edge: "u32",
  /** How far along that edge it is. */
  t: "f32",
});
const { edge: edgeAt, t: tAt } = FACET_CORNER.offsets;

/** For each pattern of corners that are below: the edges, as `4 × below + above`, at the corners of the triangles. */
const TRIANGLES = Array.from({ length: 16 }, (_, pattern) => {
  const [below, above] = [1, 0].map((bit) => [0, 1, 2, 3].filter((corner) => ((pattern >> corner) & 1) === bit));
  const edges = below.flatMap((from) => above.map((to) => 4 * from + to));
  return Uint8Array.from(edges.length === 4 ? [0, 1, 2, 1, 3, 2].map((n) => edges[n]) : edges);
});

export interface Facets {
  records: Float32Array;
  /** The cells with a whole face at 0. Which of the two at such a face shows must not be left to rounding. */
  onFace: number[];
}

/**
 * The triangles on which heights that are linear in each tetrahedron are 0. Two cells work out the point on a shared
 * edge from the same numbers in the same order, so no crack opens between them. Null `index` means four heights a cell.
 */
export function facetsOf({ values, noise }: Heights, index: Indices | null, count: number): Facets {
  const records = new Float32Array(6 * FACET_CORNER.words * count);
  const words = new Uint32Array(records.buffer);
  const heights = new Float64Array(4);
  const onFace: number[] = [];
  let at = 0;
  for (let cell = 0; cell < count; cell++) {
    let pattern = 0;
    for (let corner = 0; corner < 4; corner++) {
      heights[corner] = values[index ? index[4 * cell + corner] : 4 * cell + corner];
      if (heights[corner] < 0) pattern |= 1 << corner;
    }
    const min = Math.min(heights[0], heights[1], heights[2], heights[3]);
    const max = Math.max(heights[0], heights[1], heights[2], heights[3]);
    const snap = snapFor(min, max, noise);
    let zeros = 0;
    for (let corner = 0; corner < 4; corner++) if (Math.abs(heights[corner]) <= snap) zeros++;
    if (zeros === 3) onFace.push(cell);
    const edges = TRIANGLES[pattern];
    for (let n = 0; n < edges.length; n++, at += FACET_CORNER.words) {
      const below = heights[edges[n] >> 2];
      words[at + edgeAt] = 16 * cell + edges[n];
      records[at + tAt] = below / (below - heights[edges[n] & 3]);
    }
  }
  return { records: records.subarray(0, at), onFace };
}
