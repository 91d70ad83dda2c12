import { SHAPES } from "../../core/element/shapes";
import { memo } from "../../core/memo";

/** Hilbert's curve through a square or a cube: the children in its order, child n being at corner n, with their states. */
type Turn = { child: number; state: number }[];

// For each child in the order of the visit: the corner where the curve enters it, as bits along the axes of the parent's
// turn, and how many places its own axes are rotated. A square has the first four.
const ENTRIES = [0, 0, 0, 3, 3, 6, 6, 5];
const ROTATIONS = { 2: [1, 0, 0, 1], 3: [1, 2, 2, 0, 0, 2, 2, 1] };

/** The turns by MFEM's number of the state, which counts the corner of entry and then the corner that comes next. */
export const hilbertTurns = memo((dimension: 2 | 3): Turn[] => {
  const { corners } = SHAPES[dimension === 2 ? "quadrilateral" : "hexahedron"];
  const bits = corners.map(([x, y, z]) => x + 2 * y + 4 * z);
  const states = bits.flatMap((entry, corner) => {
    // In a square the next corner comes before the previous one; in a cube the lower number comes first.
    const rank = (axis: number) =>
      (bits.indexOf(entry ^ (1 << axis)) + (dimension === 2 ? 4 - corner : 0)) % bits.length;
    return [0, 1, 2]
      .slice(0, dimension)
      .sort((a, b) => rank(a) - rank(b))
      .map((axis) => ({ entry, axis }));
  });
  return states.map(({ entry, axis }) => {
    const moved = (local: number) => entry ^ (((local << axis) | (local >> (dimension - axis))) & (bits.length - 1));
    return ROTATIONS[dimension].map((rotation, n) => ({
      // The Gray code of n changes one bit at a time.
      child: bits.indexOf(moved(n ^ (n >> 1))),
      state: states.findIndex((own) => own.entry === moved(ENTRIES[n]) && own.axis === (axis + rotation) % dimension),
    }));
  });
});
