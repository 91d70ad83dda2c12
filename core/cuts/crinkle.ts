import type { GeometryChunk } from "../dataset/chunk";
import type { ChunkSummary } from "../dataset/manifest";
import { coefficientCount } from "../element/lattice";
import { bestAxis, differenceAlong, halve, tensorCorners, toTensor, type TensorPatch } from "../element/tensor-patch";
import { cellFaces } from "../patches/cell-faces";
import { patchReader, wholeChunk, type SubPatches } from "../patches/patch-set";
import { polyFaces } from "../patches/poly-patches";
import type { Equation } from "../view/schema";
import { inSlices, type Work } from "../work";
import { innerPolygons, innerSides } from "./inner-faces";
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
  { withHost, withInnerFaces }: { withHost: boolean; withInnerFaces: boolean },
): Work<SubPatches[]> {
  const heights = heightsOver(chunk.points, plane);
  if (chunk.poly) {
    const isCut = (min: number, max: number) =>
      min < -snapFor(min, max, heights.noise) && max >= -snapFor(min, max, heights.noise);
    const cut = polyhedraWhere(chunk.poly, heights, isCut);
    const hidden = withInnerFaces ? undefined : innerPolygons(chunk.poly, chunk.references, cut);
    return [yield* polyFaces(chunk.poly, chunk.points, cut, hidden)];
  }
  const cells = wholeChunk(summary, chunk);
  const { shape, degree, index } = cells.set;
  const heightOf = patchReader(cells.set, { degree, components: 1, pooled: index !== null, values: heights.values });
  const met = straddling(heights, index, coefficientCount(shape, degree));
  let count = 0;
  yield* inSlices(met.length, degree > 1 ? 1 : 4096, (n) => {
    const height = heightOf(met[n]);
    let min = Infinity;
    let max = -Infinity;
    for (let slot = 0; slot < height.coefficients.length; slot++) {
      min = Math.min(min, height.coefficients[slot]);
      max = Math.max(max, height.coefficients[slot]);
    }
    const snap = snapFor(min, max, heights.noise);
    const patch = degree > 1 ? toTensor(height) : null;
    if (patch ? exceeds(patch, -1, snap) && exceeds(patch, 1, -snap) : min < -snap) met[count++] = met[n];
  });
  const cut = met.subarray(0, count);
  const hidden = index && !withInnerFaces ? yield* innerSides(shape, index, chunk.references, cut) : undefined;
  return cellFaces(cells, cut, withHost, hidden);
}
