import type { GeometryChunk } from "../dataset/chunk";
import type { ChunkSummary } from "../dataset/manifest";
import type { Polynomial } from "../element/bernstein";
import { isAffine } from "../element/geometry";
import { axisEnds } from "../element/lattice";
import { proportionsOf } from "../element/proportions";
import {
  ALL_WALLS,
  geometryAsField,
  patchReader,
  subset,
  wholeChunk,
  type SubPatches,
  type PatchField,
} from "../patches/patch-set";
import { polyTetrahedra } from "../patches/poly-patches";
import { dot, length } from "../vector";
import type { Equation } from "../view/schema";
import { inSlices, type Work } from "../work";
import { affineInverse } from "./affine-inverse";
import { cellsAtLevel, cellsOnPlane, heightsAbove } from "./cells-met";
import { Covers, type CellPlane } from "./covers";
import { facetsOf } from "./facets";
import { BOX, addIsoBoxes, stoutBox, type Level } from "./iso-boxes";
import { Records } from "./records";
import { heightsOver, noiseIn, type Heights } from "./straddle";
import { THIN_BOX, thinBox } from "./thin-boxes";

/** The cells that a plane or an isovalue meets, and the covers, facets or boxes to draw them with. */
export interface Cut extends SubPatches {
  pass: "section" | "thinSection" | "facet" | "isosurface" | "thinIsosurface";
  records: Float32Array;
  /** For a thin section: the height over its plane. */
  heights?: PatchField;
  /** The patches whose isosurface needs more boxes than they may have. */
  capped?: number[];
}

/** Boxes that a chunk may spend on its isosurface, which sets how finely each of its cells is divided. */
const BOX_BUDGET = 1 << 17;
/** What fits in the default limit of 128 MiB for one binding. */
const MAX_FLOATS_IN_DRAW = 1 << 25;
const BOX_KINDS = [
  { pass: "isosurface", floats: BOX.words, planBox: stoutBox },
  { pass: "thinIsosurface", floats: THIN_BOX.words, planBox: thinBox },
] as const;

/** `chosen` is ascending. In an extract it is all of them. */
const only = (cells: SubPatches, chosen: ArrayLike<number>): SubPatches =>
  chosen.length === cells.set.count ? cells : subset(cells, Uint32Array.from(chosen));

/** Gives the facets, and the cells that need a cover as well. */
function faceted(cells: SubPatches, heights: Heights, isPooled: boolean): [Cut[], SubPatches] {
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
  const [stout, thin] = [count, 0].map((expected) => ({ patches: [] as number[], covers: new Covers(expected) }));
  yield* inSlices(count, affine ? 1024 : 1, (patch) => {
    const geometry = geometryOf(patch);
    const kind = affine ? "affine" : proportionsOf(geometry);
    const { patches, covers } = kind === "thin" ? thin : stout;
    const place = patches.push(patch) - 1;
    inCell.height = dot(inCell.normal, geometry.coefficients) + plane[3];
    if (kind !== "flat") covers.add(place, geometry, kind, trueWalls?.[patch] ?? ALL_WALLS, inCell);
  });
  const cuts: Cut[] = [
    ...facets,
    { ...only(covered, stout.patches), pass: "section", records: stout.covers.records.done() },
  ];
  if (thin.patches.length === 0) return cuts;
  const { set, carry } = only(covered, thin.patches);
  const heights = { ...geometryAsField(set.degree, set), components: 1, values: heightsOver(set.points, plane).values };
  return [...cuts, { set, carry, pass: "thinSection", records: thin.covers.records.done(), heights }];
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
  const [planar, covers] = [[] as number[], new Covers(isLinear ? count : 0)];
  const searches = BOX_KINDS.map((kind) => ({
    ...kind,
    patches: [] as number[],
    capped: [] as number[],
    boxes: new Records(),
  }));
  const plane: CellPlane = { normal: [0, 0, 1], height: 0, noise: 0 };
  yield* inSlices(count, isLinear ? 256 : 1, (patch) => {
    const geometry = geometryOf(patch);
    const values = fieldOf(patch);
    if (isDirect && isAffine(values)) {
      const place = planar.push(patch) - 1;
      if (levelPlane(geometry, values, component, value, plane))
        covers.add(place, geometry, "affine", trueWalls?.[patch] ?? ALL_WALLS, plane);
      return;
    }
    const kind = proportionsOf(geometry);
    const { patches, capped, boxes, planBox } = searches[Number(kind === "thin")];
    const place = patches.push(patch) - 1;
    if (kind !== "flat" && !addIsoBoxes(boxes, place, [geometry, values], level, { halvings, planBox }))
      capped.push(place);
  });
  const cuts: Cut[] = [...facets, { ...only(cells, planar), pass: "section", records: covers.records.done() }];
  for (const { pass, floats, patches, capped, boxes } of searches) {
    const [searched, records, size] = [
      only(cells, patches),
      boxes.done(),
      floats * Math.floor(MAX_FLOATS_IN_DRAW / floats),
    ];
    for (let at = 0; at === 0 || at < records.length; at += size) {
      cuts.push({ ...searched, pass, records: records.subarray(at, at + size), capped });
    }
  }
  return cuts;
}
