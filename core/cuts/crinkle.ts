import type { GeometryChunk } from "../dataset/chunk";
import type { ChunkSummary } from "../dataset/manifest";
import { coefficientCount } from "../element/lattice";
import { bestAxis, differenceAlong, halve, tensorCorners, toTensor, type TensorPatch } from "../element/tensor-patch";
import { wholeCells } from "../patches/cell-faces";
import { patchReader, wholeChunk, type Derived } from "../patches/patch-set";
import { polyFaces } from "../patches/poly-patches";
import type { Equation } from "../view/schema";
import type { Work } from "../work";
import { heightsOver, polyhedraWhere, snapFor, straddling } from "./straddle";

/** Whether a polynomial really exceeds `bound` in the direction of `sign`: its control values only say that it may. */
function exceeds(patch: TensorPatch, sign: number, bound: number, halvings = 0): boolean {
  const isBeyond = (value: number) => sign * value > bound;
  if (tensorCorners(patch).some((corner) => isBeyond(patch.coefficients[corner]))) return true;
  if (halvings === 10 || !patch.coefficients.some(isBeyond)) return false;
  const axis = bestAxis(patch, (candidate) => differenceAlong(patch, candidate, 2));
  return halve(patch, axis).some((half) => exceeds(half, sign, bound, halvings + 1));
}

/** The faces of the cells that a plane cuts. Of two cells with a face on it, the one on the side that is kept counts. */
export function* crinkleOf(
  summary: ChunkSummary,
  chunk: GeometryChunk,
  plane: Equation,
  withHost: boolean,
): Work<Derived[]> {
  const heights = heightsOver(chunk.points, plane);
  if (chunk.poly) {
    const isCut = (min: number, max: number) =>
      min < -snapFor(min, max, heights.noise) && max >= -snapFor(min, max, heights.noise);
    return [yield* polyFaces(chunk.poly, chunk.points, polyhedraWhere(chunk.poly, heights.values, isCut))];
  }
  const cells = wholeChunk(summary, chunk);
  const { shape, degree, index } = cells.set;
  const heightOf = patchReader(cells.set, { degree, components: 1, pooled: index !== null, values: heights.values });
  const cut: number[] = [];
  for (const cell of straddling(heights, index, coefficientCount(shape, degree))) {
    const height = heightOf(cell);
    const [min, max] = [Math.min(...height.coefficients), Math.max(...height.coefficients)];
    const snap = snapFor(min, max, heights.noise);
    const patch = degree > 1 ? toTensor(height) : null;
    if (patch ? exceeds(patch, -1, snap) && exceeds(patch, 1, -snap) : min < -snap) cut.push(cell);
    if (patch) yield;
  }
  return wholeCells(cells, cut, withHost);
}
