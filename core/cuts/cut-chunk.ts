import type { GeometryChunk } from "../dataset/chunk";
import type { ChunkSummary } from "../dataset/manifest";
import { evaluateJet, type Polynomial } from "../element/bernstein";
import { isAffine, referenceGradients } from "../element/geometry";
import { coefficientCount } from "../element/lattice";
import { enclosure, quantityAt } from "../element/quantity";
import { SHAPES } from "../element/shapes";
import { patchReader, subset, wholeChunk, type Derived, type PatchField } from "../patches/patch-set";
import { polyTetrahedra } from "../patches/poly-patches";
import { length, scale, type Vec3 } from "../vector";
import type { Equation } from "../view/schema";
import type { Work } from "../work";
import { blend } from "./affine-fit";
import { Covers, planeFrom, type CellPlane } from "./covers";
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
  const normal: Vec3 = [plane[0], plane[1], plane[2]];
  const covers = new Covers();
  for (let patch = 0; patch < cut.set.count; patch++) {
    const geometry = geometryOf(patch);
    covers.add(patch, geometry, cut.set.affine, planeFrom(normal, plane[3], heights.noise, geometry));
    if (!cut.set.affine || patch % 256 === 0) yield;
  }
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

/** The plane on which a linear field in an affine cell has the isovalue. */
function levelPlane(geometry: Polynomial, field: Polynomial, component: number, value: number): CellPlane | null {
  const { centre } = SHAPES[geometry.shape];
  const gradients = referenceGradients(geometry.shape, evaluateJet(geometry, centre));
  const jet = evaluateJet(field, centre);
  const slopes = [1, 2, 3].map((axis) => jet[axis * field.components + component]);
  const gradient = gradients && blend(gradients, slopes);
  if (!gradient || !(length(gradient) > 0)) return null;
  const perLength = 1 / length(gradient);
  const height = (field.coefficients[component] - value) * perLength;
  return { normal: scale(gradient, perLength), height, noise: 2e-15 * Math.abs(value) * perLength };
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
  for (const patch of met) {
    const [geometry, values] = [geometryOf(patch), fieldOf(patch)];
    if (cells.set.affine && component !== null && isAffine(values)) {
      const plane = levelPlane(geometry, values, component, value);
      if (plane) covers.add(flat.push(patch) - 1, geometry, true, plane);
      if (flat.length % 256 === 0) yield;
    } else {
      addIsoBoxes(boxes, curved.push(patch) - 1, [geometry, values], level, halvings);
      yield;
    }
  }
  return [
    { ...subset(cells, Uint32Array.from(flat)), pass: "section", records: covers.records.done() },
    { ...subset(cells, Uint32Array.from(curved)), pass: "isosurface", records: boxes.done() },
  ];
}
