import { thicknessOf } from "../element/geometry";
import { jetEvaluator } from "../formula/evaluate";
import { topDimension } from "../mesh/measure";
import { boxDiagonal, boxOf, roundingAt, type Vec3 } from "../vector";
import { crossPiece } from "./crossing";
import { AnalysisError, type MeshExpression } from "./mesh-expression";
import { pieceSearch } from "./piece-search";
import type { Piece } from "./pieces";

export interface Streamline {
  /** From the seed on. */
  points: Vec3[];
  length: number;
  end: "boundary" | "length" | "stagnation" | "outside";
}

export interface TraceOptions {
  length?: number;
  backward?: boolean;
}

/** The length of a line by default, in diagonals of the mesh. */
const DIAGONALS = 5;
/** A line ends here as at its length, since a closed one could go on for ever. */
export const MAX_POINTS = 200_000;
/** Of a piece's thickness: a line that has gone no farther in it has only passed its wall or corner. */
const STALL = 1e-5;

/** Returns the function that follows a vector expression from a seed, through the cells of highest dimension. */
export function streamlineTracer(expression: MeshExpression): (seed: Vec3, options?: TraceOptions) => Streamline {
  const { mesh, nodes } = expression;
  if (nodes.length !== 2 && nodes.length !== 3)
    throw new AnalysisError(
      `a streamline needs a vector, and this has ${nodes.length === 1 ? "one component" : `${nodes.length} components`}`,
    );
  const [piecesAt, valuesAt] = [pieceSearch(expression, topDimension(mesh)), jetEvaluator(nodes)];
  const diagonal = boxDiagonal(boxOf(mesh.nodes));

  return (seed, { length: limit = DIAGONALS * diagonal, backward = false } = {}) => {
    const line = { points: [seed], length: 0 };
    /** The pieces that the line has left since it last got anywhere. */
    let left = new Set<Piece>();
    let [point, beyond] = [seed, seed];
    while (line.points.length < MAX_POINTS) {
      const found = piecesAt(point).find(({ piece }) => !left.has(piece));
      if (!found && left.size === 0) return { ...line, end: "outside" };
      // With a cell ahead and no way into it, the flows on both sides of a wall run into each other.
      if (!found) return { ...line, end: piecesAt(beyond).some(({ gap }) => gap === 0) ? "stagnation" : "boundary" };
      const { piece, at } = found;
      const crossing = crossPiece(piece, { valuesAt, sign: backward ? -1 : 1 }, at, limit - line.length);
      const isStalled = crossing.length < STALL * thicknessOf(piece.geometry) + 100 * roundingAt(point);
      if (!isStalled) left = new Set();
      left.add(piece);
      if (!isStalled || crossing.end !== "wall") for (const each of crossing.points) line.points.push(each);
      line.length += crossing.length;
      if (crossing.end !== "wall") return { ...line, end: crossing.end };
      [point, beyond] = [crossing.points.at(-1) ?? point, crossing.beyond ?? point];
    }
    return { ...line, end: "length" };
  };
}
