import type { GeometryChunk } from "../dataset/chunk";
import type { ChunkSummary } from "../dataset/manifest";
import type { Polynomial } from "../element/bernstein";
import { isAffine } from "../element/geometry";
import { axisEnds } from "../element/lattice";
import { ALL_WALLS, patchReader, subset, wholeChunk, type Derived, type PatchField } from "../patches/patch-set";
import { polyTetrahedra } from "../patches/poly-patches";
import { dot, length } from "../vector";
import type { Equation } from "../view/schema";
import { inSlices, type Work } from "../work";
import { affineInverse } from "./affine-inverse";
import { cellsAtLevel, cellsOnPlane, heightsAbove } from "./cells-met";
import { Covers, type CellPlane } from "./covers";
import { facetsOf } from "./facets";
import { BOX_FLOATS, addIsoBoxes, type Level } from "./iso-boxes";
import { Records } from "./records";
import { heightsOver, noiseIn, type Heights } from "./straddle";

/** The cells that a plane or an isovalue meets, and the covers, facets or boxes to draw them with. */
export interface Cut extends Derived {
  pass: "section" | "facet" | "isosurface";
  records: Float32Array;
}

/** Boxes that a chunk may spend on its isosurface, which sets how finely each of its cells is divided. */
const BOX_BUDGET = 1 << 17;
/** What fits in the default limit of 128 MiB for one binding. */
const MAX_BOXES_IN_DRAW = 1 << 20;

/** `chosen` is ascending. In an extract it is all of them. */
const only = (cells: Derived, chosen: ArrayLike<number>): Derived =>
  chosen.length === cells.set.count ? cells : subset(cells, Uint32Array.from(chosen));

/** Gives the facets, and the cells that need a cover as well. */
function faceted(cells: Derived, heights: Heights, isPooled: boolean): [Cut[], Derived] {
  const { records, onFace } = facetsOf(heights, isPooled ? cells.set.index : null, cells.set.count);
  return [[{ ...cells, pass: "facet", records }], only(cells, onFace)];
}

/** `plane` has a unit normal. `asFacets` is for a mesh of linear tetrahedra alone: a facet fits only other facets. */
export function* sectionOf(
  summary: ChunkSummary,
  chunk: GeometryChunk,
  { plane, asFacets }: { plane: Equation; asFacets: boolean },
): Work<Cut[]> {
  const { poly, points, elements } = chunk;
  const cells = poly
    ? yield* polyTetrahedra(poly, points, cellsOnPlane(chunk, elements.length, plane))
    : wholeChunk(summary, chunk);
  const met = only(cells, cellsOnPlane(cells.set, cells.set.count, plane));
  const [facets, covered] = asFacets ? faceted(met, heightsOver(met.set.points, plane), true) : [[], met];
  const geometryOf = patchReader(covered.set);
  const inCell: CellPlane = { normal: [plane[0], plane[1], plane[2]], height: 0, noise: noiseIn(plane[3]) };
  const { count, affine, trueWalls } = covered.set;
  const covers = new Covers(count);
  yield* inSlices(count, affine ? 1024 : 1, (patch) => {
    const geometry = geometryOf(patch);
    inCell.height = dot(inCell.normal, geometry.coefficients) + plane[3];
    covers.add(patch, geometry, affine, trueWalls?.[patch] ?? ALL_WALLS, inCell);
  });
  return [...facets, { ...covered, pass: "section", records: covers.records.done() }];
}

const inverse = new Float64Array(12);

/** Sets `plane` to the one on which a linear field in an affine cell has the isovalue. False when there is none. */
function levelPlane(
  geometry: Polynomial,
  field: Polynomial,
  component: number,
  value: number,
  plane: CellPlane,
): boolean {
  if (!affineInverse(geometry, inverse)) return false;
  const { coefficients: f, components } = field;
  const ends = axisEnds(field.shape, field.degree);
  const { normal } = plane;
  for (let axis = 0; axis < 3; axis++) {
    let slope = 0;
    for (let n = 0; n < 3; n++) slope += inverse[3 * n + axis] * (f[ends[n] * components + component] - f[component]);
    normal[axis] = slope;
  }
  const perLength = 1 / length(normal);
  for (let axis = 0; axis < 3; axis++) normal[axis] *= perLength;
  plane.height = (f[component] - value) * perLength;
  plane.noise = noiseIn(value) * perLength;
  return Number.isFinite(perLength);
}

/** A linear field in an affine cell gives a flat piece, drawn like a section. Any other cell is searched per pixel. */
export function* isosurfaceOf(
  summary: ChunkSummary,
  chunk: GeometryChunk,
  field: PatchField,
  { level, asFacets }: { level: Level; asFacets: boolean },
): Work<Cut[]> {
  const { component, value } = level;
  const { poly, points, elements } = chunk;
  const all = poly
    ? yield* polyTetrahedra(poly, points, cellsAtLevel(chunk, elements.length, field, level))
    : wholeChunk(summary, chunk);
  const met = only(all, cellsAtLevel(all.set, all.set.count, all.carry(field), level));
  const isDirect = met.set.affine && component !== null;
  const isLinear = isDirect && field.degree === 1;
  const [facets, cells] =
    asFacets && isLinear ? faceted(met, heightsAbove(met.carry(field), level), field.pooled) : [[], met];

  const { count, trueWalls } = cells.set;
  const [geometryOf, fieldOf] = [patchReader(cells.set), patchReader(cells.set, cells.carry(field))];
  const budget = BOX_BUDGET * (summary.joins ?? 1);
  const halvings = Math.max(3, Math.min(12, Math.floor(1.5 * Math.log2(budget / 8 / count))));
  const [flat, curved]: number[][] = [[], []];
  const [covers, boxes] = [new Covers(isLinear ? count : 0), new Records()];
  const plane: CellPlane = { normal: [0, 0, 1], height: 0, noise: 0 };
  yield* inSlices(count, isLinear ? 256 : 1, (patch) => {
    const geometry = geometryOf(patch);
    const values = fieldOf(patch);
    if (!isDirect || !isAffine(values)) addIsoBoxes(boxes, curved.push(patch) - 1, [geometry, values], level, halvings);
    else if (levelPlane(geometry, values, component, value, plane)) {
      covers.add(flat.push(patch) - 1, geometry, true, trueWalls?.[patch] ?? ALL_WALLS, plane);
    }
  });
  const cuts: Cut[] = [...facets, { ...only(cells, flat), pass: "section", records: covers.records.done() }];
  const [searched, records, size] = [only(cells, curved), boxes.done(), MAX_BOXES_IN_DRAW * BOX_FLOATS];
  for (let at = 0; at < records.length; at += size) {
    cuts.push({ ...searched, pass: "isosurface", records: records.subarray(at, at + size) });
  }
  return cuts;
}
