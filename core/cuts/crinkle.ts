import type { GeometryChunk } from "../dataset/chunk";
import type { ChunkSummary } from "../dataset/manifest";
import { basisJets, combine } from "../element/bernstein";
import { coefficientCount } from "../element/lattice";
import { SHAPES } from "../element/shapes";
import { bestAxis, differenceAlong, halve, tensorCorners, toTensor, type TensorPatch } from "../element/tensor-patch";
import { patchReader, subset, wholeChunk, type Derived } from "../patches/patch-set";
import { polyFaces } from "../patches/poly-patches";
import { gatherRows } from "../rows";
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
export function* crinkleOf(summary: ChunkSummary, chunk: GeometryChunk, plane: Equation): Work<Derived[]> {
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

  const geometryOf = patchReader(cells.set);
  const atCentre = basisJets(shape, degree, SHAPES[shape].centre);
  const centres = new Float64Array(3 * cells.set.count);
  for (const cell of cut) centres.set(combine(geometryOf(cell), atCentre).subarray(0, 3), 3 * cell);
  return [3, 4].flatMap((corners) => {
    const loops = SHAPES[shape].faces.filter(({ length }) => length === corners);
    if (loops.length === 0 || cut.length === 0) return [];
    const owners = Uint32Array.from(cut.flatMap((cell) => loops.map(() => cell)));
    const { set, carry } = subset(
      cells,
      owners,
      cut.flatMap(() => loops),
    );
    return [{ set: { ...set, centres: gatherRows(centres, 3, owners) }, carry }];
  });
}
