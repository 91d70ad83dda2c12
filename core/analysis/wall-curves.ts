// An expression along the curves in which a plane meets a wall, such as the pressure around a wing's section.
import { unitEquation } from "../cuts/straddle";
import { positionAt } from "../element/geometry";
import { onSide } from "../element/lattice";
import { SHAPES, dimensionOf } from "../element/shapes";
import { jetEvaluator } from "../formula/evaluate";
import { needsCell } from "../formula/tree";
import { degreeOf, nodesOf } from "../mesh/elements";
import { topDimension } from "../mesh/measure";
import { boxDiagonal, boxOf, distance, dot, mix, pointAt, roundingAt, type Vec3 } from "../vector";
import type { Equation } from "../view/values";
import type { Task } from "../work";
import { isBoundary, sharedSides, type Element } from "./cell-sides";
import { chained } from "./chain";
import { chooseReferences, type Chosen } from "./domain";
import { AnalysisError, type MeshExpression } from "./mesh-expression";
import { blockPieces, jetReader, type Piece } from "./pieces";
import { SidePieces } from "./side-pieces";

const MAX_SEGMENTS = 100_000;
/** Of the mesh's diagonal: ends that are this near are one point. */
const JOINED = 1e-9;

/** Each element has its own samples at its ends, so where the value jumps, a point is there twice. */
export interface WallCurve {
  points: Vec3[];
  values: number[][];
}

/** A face or an edge of a piece, by its corners, or else the whole piece. */
interface Sheet {
  piece: Piece;
  corners: readonly number[];
}

function sheetOf({ piece, wall }: { piece: Piece; wall?: number }): Sheet {
  const { dimension, faces, edges, corners } = SHAPES[piece.geometry.shape];
  return { piece, corners: wall === undefined ? [...corners.keys()] : (dimension === 3 ? faces : edges)[wall] };
}

/** Into how many steps a sheet's sides are divided. */
function stepsOf({ piece: { geometry, inputs }, corners }: Sheet): number {
  const degree = Math.max(geometry.degree, ...[...inputs.values()].map((input) => input.degree));
  return degree > 1 ? 4 * degree : corners.length === 4 ? 2 : 1;
}

/** The ends, on the reference shape, of chords of the curves in which a plane meets a face. */
function chordsAcross(sheet: Sheet, plane: Equation): Vec3[][] {
  const [{ geometry }, { corners }, steps] = [sheet.piece, sheet, stepsOf(sheet)];
  const heightAt = (at: Vec3) => dot(plane, positionAt(geometry, at)) + plane[3];
  const grid = Array.from({ length: steps + 1 }, (_, j) =>
    Array.from({ length: steps + 1 - (corners.length === 3 ? j : 0) }, (_, i) => {
      const at = onSide(geometry.shape, corners, i / steps, j / steps);
      const point = positionAt(geometry, at);
      const height = dot(plane, point) + plane[3];
      // Neighbours must agree on the side of a node that is on the plane.
      return { at, height: Math.abs(height) <= 8 * roundingAt(point) ? 0 : height };
    }),
  );
  function rootBetween(below: (typeof grid)[0][0], above: (typeof grid)[0][0]): Vec3 {
    if (below.height === 0 || steps === 1) return mix(below.at, above.at, below.height / (below.height - above.height));
    let [low, high] = [below.at, above.at];
    for (let n = 0; n < 44; n++) {
      const middle = mix(low, high, 0.5);
      if (heightAt(middle) > 0) high = middle;
      else low = middle;
    }
    return low;
  }
  const triangles = grid
    .slice(1)
    .flatMap((upper, j) =>
      grid[j]
        .slice(1)
        .flatMap((right, i) => [
          [grid[j][i], right, upper[i]],
          ...(upper.at(i + 1) ? [[right, upper[i + 1], upper[i]]] : []),
        ]),
    );
  return triangles
    .map((ends) =>
      ends.flatMap((below) =>
        below.height > 0 ? [] : ends.filter(({ height }) => height > 0).map((above) => rootBetween(below, above)),
      ),
    )
    .filter(({ length }) => length === 2);
}

function chordsAlong(sheet: Sheet): Vec3[][] {
  const [steps, { shape }] = [stepsOf(sheet), sheet.piece.geometry];
  return Array.from({ length: steps }, (_, n) => [n, n + 1].map((k) => onSide(shape, sheet.corners, k / steps, 0)));
}

/** The sheets of some patches, in batches, but for those of straight elements that the plane misses. */
function* sheetsOf(expression: MeshExpression, chosen: Chosen | null, plane: Equation | null): Generator<Sheet[]> {
  const { mesh } = expression;
  const top = topDimension(mesh);
  function mayBeMet({ block, element }: Element): boolean {
    if (!plane || degreeOf(mesh.blocks[block]) > 1) return true;
    const points = Array.from(nodesOf(mesh.blocks[block], element), (node) => pointAt(mesh.nodes, node));
    const heights = points.map((point) => dot(plane, point) + plane[3] - 8 * roundingAt(point));
    return heights.some((height) => height > 0) && heights.some((height) => height <= 0);
  }
  const dimension = chosen?.dimension ?? (plane ? 2 : 1);
  if (top > 1 && (dimension === top - 1 || dimension === 3)) {
    const pieces = new SidePieces(expression);
    for (const side of sharedSides(mesh)) {
      const isWanted = (chosen?.dimension === top - 1 || isBoundary(side)) && mayBeMet(side.faces[0] ?? side.cells[0]);
      yield isWanted ? pieces.on(side, chosen).map(sheetOf) : [];
    }
    return;
  }
  if (dimension < top && needsCell(expression.nodes))
    throw new AnalysisError("a derivative needs cells, or their faces");
  for (const [block, { shape, references }] of mesh.blocks.entries()) {
    const pieces = dimensionOf(shape) === dimension && blockPieces(expression, block);
    for (let element = 0; pieces && element < references.length; element++) {
      const isWanted = (chosen?.references.has(references[element]) ?? true) && mayBeMet({ block, element });
      yield isWanted ? pieces.of(element).map((piece) => sheetOf({ piece })) : [];
    }
  }
}

/** A plane that lies along edges takes the faces on its positive side. */
export function* wallCurves(
  expression: MeshExpression,
  { on, slice }: { on: string[]; slice?: Equation },
): Task<WallCurve[]> {
  const { mesh, nodes } = expression;
  const chosen = on.length > 0 ? chooseReferences(mesh, on) : null;
  const dimension = chosen?.dimension ?? (slice ? topDimension(mesh) : topDimension(mesh) - 1);
  if (dimension > 1 && !slice) throw new AnalysisError("a curve on a surface needs a plane");
  if (dimension === 0) throw new AnalysisError("points make no curve");
  const plane = slice && dimension > 1 ? unitEquation(slice) : null;
  const [valuesAt, tolerance] = [jetEvaluator(nodes), JOINED * boxDiagonal(boxOf(mesh.nodes))];
  const segments: { point: Vec3; value: number[] }[][] = [];
  for (const sheets of sheetsOf(expression, chosen, plane)) {
    yield 0.5;
    for (const sheet of sheets) {
      const [{ geometry }, jetsAt] = [sheet.piece, jetReader(sheet.piece)];
      const sample = (at: Vec3) => ({ point: positionAt(geometry, at), value: valuesAt(geometry.shape, jetsAt(at)) });
      for (const chord of plane ? chordsAcross(sheet, plane) : chordsAlong(sheet)) {
        const ends = chord.map(sample);
        if (distance(ends[0].point, ends[1].point) > tolerance) segments.push(ends);
      }
    }
    if (segments.length > MAX_SEGMENTS)
      throw new AnalysisError(`the curves have more than ${MAX_SEGMENTS} segments: choose fewer patches`);
  }
  return chained(segments, tolerance).map((samples) => {
    const isRepeat = ({ point, value }: (typeof samples)[0], n: number) =>
      n > 0 && distance(point, samples[n - 1].point) <= tolerance && String(value) === String(samples[n - 1].value);
    const kept = samples.filter((sample, n) => !isRepeat(sample, n));
    return { points: kept.map(({ point }) => point), values: kept.map(({ value }) => value) };
  });
}
