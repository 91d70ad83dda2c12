import type { GeometryChunk } from "../dataset/chunk";
import type { ChunkSummary } from "../dataset/manifest";
import type { Polynomial } from "../element/bernstein";
import { isAffine } from "../element/geometry";
import { axisEnds } from "../element/lattice";
import { proportionsOf } from "../element/proportions";
import {
  ALL_WALLS,
  geometryAsField,
  only,
  patchReader,
  wholeChunk,
  type SubPatches,
  type PatchField,
} from "../patches/patch-set";
import { polyTetrahedra } from "../patches/poly-patches";
import { dot, length } from "../vector";
import type { Equation } from "../view/schema";
import { inSlices, type Work } from "../work";
import { affineInverse } from "./affine-inverse";
import { BoxSearch } from "./box-search";
import { cellsAtLevel, cellsOnPlane, heightsAbove } from "./cells-met";
import { Covers, type CellPlane } from "./covers";
import { facetsOf } from "./facets";
import type { Level } from "./iso-boxes";
import { polySection } from "./poly-section";
import { heightsOver, noiseIn, type Heights } from "./straddle";

/** The cells that a plane or an isovalue meets, and the covers, facets or boxes to draw them with. */
export interface Cut extends SubPatches {
  pass: "section" | "thinSection" | "polygonSection" | "facet" | "isosurface" | "thinIsosurface";
  /** The patches of a polygon section are its triangles themselves, and need none. */
  records?: Float32Array;
  /** For a thin section: the height over its plane. */
  heights?: PatchField;
  /** The patches whose isosurface needs more boxes than they may have. */
  capped?: number[];
}

/** Gives the facets, and the cells that need a cover as well. */
function faceted(cells: SubPatches, heights: Heights, isPooled: boolean): [Cut[], SubPatches] {
  const { records, onFace } = facetsOf(heights, isPooled ? cells.set.index : null, cells.set.count);
  return [[{ ...cells, pass: "facet", records }], only(cells, onFace)];
}

export interface SectionOptions {
  /** With a unit normal. */
  plane: Equation;
  /** For a mesh of linear tetrahedra alone: a facet fits only other facets. */
  asFacets: boolean;
  /** For polyhedra, when only fields with one value in each cell will be carried. */
  asPolygons?: boolean;
}

export function* sectionOf(summary: ChunkSummary, chunk: GeometryChunk, options: SectionOptions): Work<Cut[]> {
  const { poly, points, elements } = chunk;
  if (!poly) return yield* sectionOfPatches(wholeChunk(summary, chunk), options);
  const met = cellsOnPlane(chunk, elements.length, options.plane);
  if (!options.asPolygons) return yield* sectionOfPatches(yield* polyTetrahedra(poly, points, met), options);
  const { polygons, others } = yield* polySection(poly, points, met, options.plane);
  const rest = others.length > 0 ? yield* sectionOfPatches(yield* polyTetrahedra(poly, points, others), options) : [];
  return [{ ...polygons, pass: "polygonSection" }, ...rest];
}

function* sectionOfPatches(cells: SubPatches, { plane, asFacets }: SectionOptions): Work<Cut[]> {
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
  const [planar, covers] = [[] as number[], new Covers(isLinear ? count : 0)];
  const search = new BoxSearch(count, summary.joins);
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
    search.add(patch, geometry, values, level);
  });
  return [
    ...facets,
    { ...only(cells, planar), pass: "section", records: covers.records.done() },
    ...search.cutsOf(cells),
  ];
}
