import type { GeometryChunk } from "../dataset/chunk";
import type { ChunkSummary } from "../dataset/manifest";
import type { Polynomial } from "../element/bernstein";
import { isAffine } from "../element/geometry";
import { axisEnds, coefficientCount } from "../element/lattice";
import { enclosure, quantityAt } from "../element/quantity";
import { ALL_WALLS, patchReader, subset, wholeChunk, type Derived, type PatchField } from "../patches/patch-set";
import { polyTetrahedra } from "../patches/poly-patches";
import { dot, length } from "../vector";
import type { Equation } from "../view/schema";
import { inSlices, type Work } from "../work";
import { affineInverse } from "./affine-inverse";
import { Covers, type CellPlane } from "./covers";
import { addIsoBoxes, type Level } from "./iso-boxes";
import { Records } from "./records";
import { heightsOver, meetsZero, polyhedraWhere, straddling, type Heights } from "./straddle";

/** The cells that a plane or an isovalue meets, and the covers or boxes to draw them with. */
export interface Cut extends Derived {
  pass: "section" | "isosurface";
  records: Float32Array;
}

/** Boxes that a chunk may spend on its isosurface, which sets how finely each of its cells is divided. */
const BOX_BUDGET = 1 << 17;

/** `plane` has a unit normal. */
export function* sectionOf(summary: ChunkSummary, chunk: GeometryChunk, plane: Equation): Work<Cut[]> {
  let heights = heightsOver(chunk.points, plane);
  let cells = wholeChunk(summary, chunk);
  if (chunk.poly) {
    const met = polyhedraWhere(chunk.poly, heights.values, (min, max) => meetsZero(min, max, heights.noise));
    cells = yield* polyTetrahedra(chunk.poly, chunk.points, met);
    heights = heightsOver(cells.set.points, plane);
  }
  const cut = subset(cells, straddling(heights, cells.set.index, coefficientCount(cells.set.shape, cells.set.degree)));
  const geometryOf = patchReader(cut.set);
  const inCell: CellPlane = { normal: [plane[0], plane[1], plane[2]], height: 0, noise: heights.noise };
  const { count, affine, trueWalls } = cut.set;
  const covers = new Covers();
  const cover = (patch: number) => {
    const geometry = geometryOf(patch);
    inCell.height = dot(inCell.normal, geometry.coefficients) + plane[3];
    covers.add(patch, geometry, affine, trueWalls?.[patch] ?? ALL_WALLS, inCell);
  };
  yield* inSlices(count, affine ? 1024 : 1, cover);
  return [{ ...cut, pass: "section", records: covers.records.done() }];
}

function heightsAbove({ values, components }: PatchField, { component, value }: Level): Heights {
  const heights = new Float64Array(values.length / components);
  for (let n = 0; n < heights.length; n++) heights[n] = quantityAt(values, n, components, component) - value;
  return { values: heights, noise: 2e-15 * Math.abs(value) };
}

function cellsMeeting({ set }: Derived, field: PatchField, level: Level): Uint32Array {
  if (level.component !== null) {
    const size = coefficientCount(set.shape, field.degree);
    return straddling(heightsAbove(field, level), field.pooled ? set.index : null, size);
  }
  const read = patchReader(set, field);
  const found: number[] = [];
  for (let patch = 0; patch < set.count; patch++) {
    const [min, max] = enclosure(read(patch).coefficients, field.components, null);
    if (min <= level.value && level.value <= max) found.push(patch);
  }
  return Uint32Array.from(found);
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
  plane.noise = 2e-15 * Math.abs(value) * perLength;
  return Number.isFinite(perLength);
}

/** A linear field in an affine cell gives a flat piece, drawn like a section. Any other cell is searched per pixel. */
export function* isosurfaceOf(
  summary: ChunkSummary,
  chunk: GeometryChunk,
  field: PatchField,
  level: Level,
): Work<Cut[]> {
  const { component, value } = level;
  let cells = wholeChunk(summary, chunk);
  if (chunk.poly) {
    const { values, noise } = heightsAbove(field, level);
    // A magnitude can dip between vertices, so only its upper bound holds.
    const meets = (min: number, max: number) => (component === null ? max >= 0 : meetsZero(min, max, noise));
    cells = yield* polyTetrahedra(chunk.poly, chunk.points, polyhedraWhere(chunk.poly, values, meets));
  }
  const carried = cells.carry(field);
  const [geometryOf, fieldOf] = [patchReader(cells.set), patchReader(cells.set, carried)];
  const met = cellsMeeting(cells, carried, level);
  const halvings = Math.max(3, Math.min(12, Math.floor(1.5 * Math.log2(BOX_BUDGET / 8 / met.length))));
  const [flat, curved]: number[][] = [[], []];
  const [covers, boxes] = [new Covers(), new Records()];
  const { affine, trueWalls } = cells.set;
  const plane: CellPlane = { normal: [0, 0, 1], height: 0, noise: 0 };
  const isDirect = affine && component !== null;
  yield* inSlices(met.length, isDirect && field.degree === 1 ? 256 : 1, (n) => {
    const patch = met[n];
    const geometry = geometryOf(patch);
    const values = fieldOf(patch);
    if (!isDirect || !isAffine(values)) addIsoBoxes(boxes, curved.push(patch) - 1, [geometry, values], level, halvings);
    else if (levelPlane(geometry, values, component, value, plane)) {
      covers.add(flat.push(patch) - 1, geometry, true, trueWalls?.[patch] ?? ALL_WALLS, plane);
    }
  });
  return [
    { ...subset(cells, Uint32Array.from(flat)), pass: "section", records: covers.records.done() },
    { ...subset(cells, Uint32Array.from(curved)), pass: "isosurface", records: boxes.done() },
  ];
}
