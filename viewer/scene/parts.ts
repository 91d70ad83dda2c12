import { crinkleOf } from "../../core/cuts/crinkle";
import { isosurfaceOf, sectionOf } from "../../core/cuts/cut-chunk";
import { formulaIsosurfaceOf } from "../../core/cuts/formula-isosurface";
import { shellOf, shellRows, type Enclosing } from "../../core/cuts/shell";
import { decodeField, numberIn, type GeometryChunk } from "../../core/dataset/chunk";
import type { BlockSummary, ChunkSummary } from "../../core/dataset/manifest";
import { dimensionOf } from "../../core/element/shapes";
import type { BoundFormula } from "../../core/formula/evaluate";
import { countingUp } from "../../core/mesh/spatial-order";
import { cellFaces, skinOf } from "../../core/patches/cell-faces";
import { flatPatches } from "../../core/patches/flat-patches";
import { only, wholeChunk, type SubPatches, type PatchField } from "../../core/patches/patch-set";
import { controlPointMarkers } from "../../core/patches/markers";
import { polyFaces } from "../../core/patches/poly-patches";
import { gatherRows } from "../../core/rows";
import type { Work } from "../../core/work";
import { formulaBinder, type Binder } from "../data/formulas";
import type { ChunkQuality } from "../data/quality";
import type { StepData } from "../data/step-data";
import { TEXEL_KINDS } from "../gpu/texel";
import { paced } from "./pacing";
import type { ChunkJob } from "./plan";
import type { Product, Searched } from "./products";
import type { Part } from "./scene";

type Unlabelled = Omit<Part, "chunk" | "block" | "box" | "numbers" | "ids" | "references"> &
  Partial<Pick<Part, "references">>;

function asSurface(derived: SubPatches): Unlabelled {
  const { shape } = derived.set;
  if (shape !== "point") return { ...derived, pass: shape === "edge" ? "curve" : "surface" };
  return { ...derived, pass: "marker", records: controlPointMarkers(derived.set), markerKind: TEXEL_KINDS.line };
}

/** What a job reads. */
interface Inputs {
  summary: ChunkSummary;
  geometry: GeometryChunk;
  levelField: PatchField | null;
  bindLevel: Binder | null;
  quality: ChunkQuality | null;
  /** What a shell's cells are chosen by, unless an extract has chosen them. */
  enclosing: Enclosing;
  /** Behind each face, and NaN where there is no polyhedron. */
  tips: Float64Array | null;
  block: BlockSummary;
}

/** The faces of some cells, or some elements themselves. */
function* drawnWhole({ summary, geometry }: Inputs, chosen: Uint32Array, withHost: boolean): Work<Unlabelled[]> {
  if (geometry.poly) return [asSurface(yield* polyFaces(geometry.poly, geometry.points, chosen))];
  const whole = wholeChunk(summary, geometry);
  return (summary.role === "volume" ? cellFaces(whole, chosen, withHost) : [only(whole, chosen)]).map(asSurface);
}

function* make(product: Product, inputs: Inputs): Work<Unlabelled[]> {
  const { summary, geometry, levelField, bindLevel, quality, enclosing, tips, block } = inputs;
  const all = () => countingUp(geometry.elements.length);
  switch (product.kind) {
    case "surface": {
      const chosen = product.onlyOnPolyhedra ? all().filter((face) => Number.isFinite(tips?.[3 * face])) : all();
      return (yield* drawnWhole(inputs, chosen, false)).map((part) => ({ ...part, isTrimmed: product.isTrimmed }));
    }
    case "skin": {
      const faces = skinOf(wholeChunk(summary, geometry), geometry.skin ?? new Uint32Array());
      return faces.map((part) => ({ ...asSurface(part), isTrimmed: product.isTrimmed }));
    }
    case "poor": {
      const poor = all().filter((element) => !((quality?.ratios[element] ?? 1) >= product.below));
      return yield* drawnWhole(inputs, poor, product.withHost);
    }
    case "element": {
      const chosen = all().filter((element) => numberIn(block, geometry, element) === product.number);
      return yield* drawnWhole(inputs, chosen, product.withHost);
    }
    case "shell": {
      const isChosen = summary.joins !== undefined;
      const rows = isChosen ? geometry.skin : yield* shellRows(summary, geometry, enclosing, product.range);
      return (yield* shellOf(summary, geometry, rows ?? new Uint32Array(), product.withHost)).map(asSurface);
    }
    case "crinkle":
      return (yield* crinkleOf(summary, geometry, product.plane, product)).map(asSurface);
    case "section":
      return (yield* sectionOf(summary, geometry, product)).map((cut) => ({ ...cut, plane: product.plane }));
    case "isosurface": {
      const field = levelField as PatchField;
      const cuts = yield* isosurfaceOf(summary, geometry, field, product);
      return cuts.map((cut) => ({ ...cut, level: { ...product.level, field: cut.carry(field) } }));
    }
    case "formulaIsosurface": {
      const bind = bindLevel as Binder;
      const cuts = yield* formulaIsosurfaceOf(summary, geometry, bind, product.level);
      return cuts.map((cut) => ({ ...cut, level: { ...product.level, formula: bind(cut) as BoundFormula } }));
    }
  }
}

/** A difference is a field of the step but no resource, and the bounds of an expression are the reverse. */
async function enclosingOf(step: StepData, chunk: number, searched: Searched): Promise<Enclosing> {
  const slot = step.manifest.chunks[chunk].fields.findIndex((field) => field?.resource === searched.resource);
  const field = slot < 0 ? decodeField(await step.raw(searched.resource)) : await step.field(chunk, slot);
  return field && { ...field, ...searched };
}

export async function partsOf({ chunk, extract, product }: ChunkJob, step: StepData): Promise<Part[]> {
  const summary = step.manifest.chunks[chunk];
  const searched = product.kind === "shell" && !extract ? product.searched : null;
  const [geometry, levelField, bindLevel, quality, enclosing, tips = null] = await Promise.all([
    step.geometry(chunk),
    product.kind === "isosurface" ? step.field(chunk, product.slot) : null,
    product.kind === "formulaIsosurface" ? formulaBinder(step, chunk, step.formulas.get(product.slot) ?? []) : null,
    product.kind === "poor" ? step.quality(chunk) : null,
    searched && enclosingOf(step, chunk, searched),
    product.kind === "surface" && product.onlyOnPolyhedra ? step.tips?.(chunk, null) : null,
  ]);
  const block = step.manifest.blocks[summary.block];
  const made = await paced(
    make(product, { summary, geometry, levelField, bindLevel, quality, enclosing, tips, block }),
  );
  // A boundary face or a polyhedron's simplex can be flat in a cell that is not.
  const top = Math.max(2, ...step.manifest.blocks.map(({ shape }) => dimensionOf(shape)));
  for (const part of made) {
    if (!geometry.poly && dimensionOf(part.set.shape) === top) part.flat = await paced(flatPatches(part.set));
  }
  return made
    .filter(
      ({ set, records, flat, capped }) => set.count > 0 && (records?.length !== 0 || flat?.length || capped?.length),
    )
    .map((part) => ({
      ...part,
      chunk: extract ? null : chunk,
      block: summary.block,
      box: summary.box,
      numbers: geometry.numbers && gatherRows(geometry.numbers, 1, part.set.owners),
      ids: part.set.owners.map((owner) => block.firstId + geometry.elements[owner]),
      references: part.references ?? part.set.owners.map((owner) => geometry.references[owner]),
    }));
}

/** Roughly what an item holds in the page and on the GPU together. */
export function bytesOf({ set, records }: Part, field: PatchField | null): number {
  const arrays = [set.points, set.index, records, field?.values];
  return 20 * set.count + 2 * arrays.reduce((sum, array) => sum + (array?.byteLength ?? 0), 0);
}
