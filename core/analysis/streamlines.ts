import { positionAt, thicknessOf } from "../element/geometry";
import { jetEvaluator } from "../formula/evaluate";
import { memo } from "../memo";
import { isPatchBlock } from "../mesh/elements";
import { diagonalOf, topDimension } from "../mesh/measure";
import { roundingAt, type Vec3 } from "../vector";
import { complete, type Task } from "../work";
import { crossPiece } from "./crossing";
import { AnalysisError, type MeshExpression } from "./mesh-expression";
import { pieceSearch, type FoundPiece } from "./piece-search";
import { jetsAt, type Piece } from "./pieces";
import { PolyhedronWalk } from "./polyhedron-walk";

export interface Streamline {
  /** From the seed on. */
  points: Vec3[];
  /** At each point, the components of what it carries. */
  values?: number[][];
  length: number;
  end: "boundary" | "length" | "stagnation" | "outside";
}

export interface TraceOptions {
  length?: number;
  backward?: boolean;
  maxPoints?: number;
}

export interface Course {
  /** Bound in the same scope, and read at each point. */
  carried?: MeshExpression;
  /** The elements that a line may enter; by default all. */
  admits?(element: FoundPiece): boolean;
}

/** The length of a line by default, in diagonals of the mesh. */
const DIAGONALS = 5;
/** A line ends here as at its length, since a closed one could go on for ever. */
export const MAX_POINTS = 200_000;
/** Of a piece's thickness: a line that has gone no farther in it has only passed its wall or corner. */
const STALL = 1e-5;

/** Returns the function that follows a vector expression from a seed, through the cells of highest dimension. */
export function streamlineTasks(expression: MeshExpression, { carried, admits = () => true }: Course = {}) {
  const { mesh, nodes } = expression;
  if (nodes.length !== 2 && nodes.length !== 3)
    throw new AnalysisError(
      `a streamline needs a vector, and this has ${nodes.length === 1 ? "one component" : `${nodes.length} components`}`,
    );
  const fields = new Map([...expression.fields, ...(carried?.fields ?? [])]);
  const search = pieceSearch({ ...expression, fields }, topDimension(mesh));
  const piecesAt = (point: Vec3) => search(point).filter(admits);
  const [valuesAt, carriedAt] = [jetEvaluator(nodes), carried && jetEvaluator(carried.nodes)];
  const diagonal = diagonalOf(mesh);
  const walkIn = memo((block: number) => ({
    walk: PolyhedronWalk.of({ ...expression, fields }, block, carried?.nodes ?? []),
  }));

  return function* (seed: Vec3, options: TraceOptions = {}): Task<Streamline> {
    const { length: limit = DIAGONALS * diagonal, backward = false, maxPoints = MAX_POINTS } = options;
    const line: Omit<Streamline, "end"> = { points: [seed], ...(carried && { values: [] }), length: 0 };
    const read = (piece: Piece, at: Vec3) =>
      carriedAt && line.values?.push(carriedAt(piece.geometry.shape, jetsAt(piece, at)));
    /** The pieces that the line has left since it last got anywhere. */
    let left = new Set<Piece>();
    let [point, beyond] = [seed, seed];
    const sign = backward ? -1 : 1;
    let hasMoved = false;
    let last: FoundPiece | undefined;
    let unfinished: FoundPiece | undefined;
    while (line.points.length < maxPoints) {
      // Most steps in a polyhedron lead to another of its simplices, which spares a search of the mesh.
      const isAhead = ({ piece }: FoundPiece) => !left.has(piece);
      const inSameCell = last && !isPatchBlock(mesh.blocks[last.block]) ? search(point, last) : [];
      const found: FoundPiece | undefined =
        unfinished ?? inSameCell.find((each) => each.gap === 0 && isAhead(each)) ?? piecesAt(point).find(isAhead);
      last = found;
      const isAtSeed = line.points.length === 1 && left.size === 0;
      if (!found && isAtSeed) return { ...line, end: "outside" };
      // With a cell ahead and no way into it, the flows on both sides of a wall run into each other.
      if (!found) return { ...line, end: piecesAt(beyond).some(({ gap }) => gap === 0) ? "stagnation" : "boundary" };
      const { piece, at } = found;
      if (isAtSeed) read(piece, at);
      // The line has just got somewhere, so a walk that ends at once cannot be tried over and over.
      const walk = hasMoved && !unfinished ? walkIn(found.block).walk : null;
      const walked = walk?.from(found.element, point, sign, limit - line.length, maxPoints - line.points.length);
      hasMoved = false;
      if (walked?.points.length) {
        for (const each of walked.points) line.points.push(each);
        for (const each of walked.values) line.values?.push(each);
        [point, last, left] = [walked.points[walked.points.length - 1], { ...found, element: walked.cell }, new Set()];
        beyond = point;
        line.length += walked.length;
        yield Math.min(1, line.length / Math.min(limit, diagonal));
        continue;
      }
      const crossing = crossPiece(piece, { valuesAt, sign }, at, limit - line.length);
      const isStalled = crossing.length < STALL * thicknessOf(piece.geometry) + 100 * roundingAt(point);
      if (!isStalled) [left, hasMoved] = [new Set(), true];
      left.add(piece);
      for (const place of crossing.places) {
        point = positionAt(piece.geometry, place);
        if (isStalled && crossing.end === "wall") continue;
        line.points.push(point);
        read(piece, place);
      }
      line.length += crossing.length;
      yield Math.min(1, line.length / Math.min(limit, diagonal));
      if (crossing.end === "length" || crossing.end === "stagnation") return { ...line, end: crossing.end };
      if (crossing.end === "unfinished" && isStalled) return { ...line, end: "stagnation" };
      unfinished = crossing.end === "unfinished" ? { ...found, at: crossing.places.at(-1) ?? at } : undefined;
      beyond = crossing.beyond ?? point;
    }
    return { ...line, end: "length" };
  };
}

export function streamlineTracer(expression: MeshExpression): (seed: Vec3, options?: TraceOptions) => Streamline {
  const trace = streamlineTasks(expression);
  return (seed, options) => complete(trace(seed, options));
}
