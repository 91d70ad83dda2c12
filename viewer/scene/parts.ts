import { crinkleOf } from "../../core/cuts/crinkle";
import { isosurfaceOf, sectionOf } from "../../core/cuts/cut-chunk";
import { formulaIsosurfaceOf } from "../../core/cuts/formula-isosurface";
import type { GeometryChunk } from "../../core/dataset/chunk";
import type { ChunkSummary } from "../../core/dataset/manifest";
import { dimensionOf } from "../../core/element/shapes";
import type { BoundFormula } from "../../core/formula/evaluate";
import { countingUp } from "../../core/mesh/spatial-order";
import { cellFaces, skinOf } from "../../core/patches/cell-faces";
import { flatPatches } from "../../core/patches/flat-patches";
import { subset, wholeChunk, type SubPatches, type PatchField } from "../../core/patches/patch-set";
import { controlPointMarkers } from "../../core/patches/markers";
import { polyFaces } from "../../core/patches/poly-patches";
import { gatherRows } from "../../core/rows";
import type { Work } from "../../core/work";
import { formulaBinder, type Binder } from "../data/formulas";
import type { ChunkQuality } from "../data/quality";
import type { StepData } from "../data/step-data";
import { TEXEL_KINDS } from "../gpu/texel";
import { paced } from "./pacing";
import type { ChunkJob, Product } from "./plan";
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
}

function* make(product: Product, { summary, geometry, levelField, bindLevel, quality }: Inputs): Work<Unlabelled[]> {
  const { poly, points, skin } = geometry;
  const whole = () => wholeChunk(summary, geometry);
  switch (product.kind) {
    case "surface":
      return [asSurface(poly ? yield* polyFaces(poly, points, countingUp(summary.count)) : whole())];
    case "skin":
      return skinOf(whole(), skin ?? new Uint32Array()).map(asSurface);
    case "poor": {
      const poor = countingUp(summary.count).filter((element) => !((quality?.ratios[element] ?? 1) >= product.below));
      return (summary.role === "volume" ? cellFaces(whole(), poor, product.withHost) : [subset(whole(), poor)]).map(
        asSurface,
      );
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

export async function partsOf({ chunk, extract, product }: ChunkJob, step: StepData): Promise<Part[]> {
  const summary = step.manifest.chunks[chunk];
  const [geometry, levelField, bindLevel, quality] = await Promise.all([
    step.geometry(chunk),
    product.kind === "isosurface" ? step.field(chunk, product.slot) : null,
    product.kind === "formulaIsosurface" ? formulaBinder(step, chunk, step.formulas.get(product.slot) ?? []) : null,
    product.kind === "poor" ? step.quality(chunk) : null,
  ]);
  const { firstId } = step.manifest.blocks[summary.block];
  const made = await paced(make(product, { summary, geometry, levelField, bindLevel, quality }));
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
      ids: part.set.owners.map((owner) => firstId + geometry.elements[owner]),
      references: part.references ?? part.set.owners.map((owner) => geometry.references[owner]),
    }));
}

/** Roughly what an item holds in the page and on the GPU together. */
export function bytesOf({ set, records }: Part, field: PatchField | null): number {
  const arrays = [set.points, set.index, records, field?.values];
  return 20 * set.count + 2 * arrays.reduce((sum, array) => sum + (array?.byteLength ?? 0), 0);
}
