import { crinkleOf } from "../../core/cuts/crinkle";
import { isosurfaceOf, sectionOf } from "../../core/cuts/cut-chunk";
import type { GeometryChunk } from "../../core/dataset/chunk";
import type { Manifest } from "../../core/dataset/manifest";
import { countingUp } from "../../core/mesh/spatial-order";
import { wholeChunk, type Derived, type PatchField } from "../../core/patches/patch-set";
import { polyFaces } from "../../core/patches/poly-patches";
import type { Work } from "../../core/work";
import { TEXEL_KINDS } from "../gpu/texel";
import { controlPointMarkers } from "./markers";
import type { Job } from "./plan";
import type { Part } from "./scene";

type Unlabelled = Omit<Part, "chunk" | "ids" | "references">;

function asSurface(derived: Derived): Unlabelled {
  const { shape } = derived.set;
  if (shape !== "point") return { ...derived, pass: shape === "edge" ? "curve" : "surface" };
  return { ...derived, pass: "marker", records: controlPointMarkers(derived.set), markerKind: TEXEL_KINDS.line };
}

function* make(
  { chunk, product }: Job,
  manifest: Manifest,
  geometry: GeometryChunk,
  levelField: PatchField | null,
): Work<Unlabelled[]> {
  const summary = manifest.chunks[chunk];
  switch (product.kind) {
    case "surface": {
      const { poly, points } = geometry;
      return [
        asSurface(poly ? yield* polyFaces(poly, points, countingUp(summary.count)) : wholeChunk(summary, geometry)),
      ];
    }
    case "crinkle":
      return (yield* crinkleOf(summary, geometry, product.plane)).map(asSurface);
    case "section":
      return (yield* sectionOf(summary, geometry, product.plane)).map((cut) => ({ ...cut, plane: product.plane }));
    case "isosurface": {
      const field = levelField as PatchField;
      const cuts = yield* isosurfaceOf(summary, geometry, field, product.level);
      return cuts.map((cut) => ({ ...cut, level: { ...product.level, field: cut.carry(field) } }));
    }
  }
}

export function* partsOf(
  job: Job,
  manifest: Manifest,
  geometry: GeometryChunk,
  levelField: PatchField | null,
): Work<Part[]> {
  const { firstId } = manifest.blocks[manifest.chunks[job.chunk].block];
  const made = yield* make(job, manifest, geometry, levelField);
  return made
    .filter(({ set, records }) => set.count > 0 && records?.length !== 0)
    .map((part) => ({
      ...part,
      chunk: job.chunk,
      ids: part.set.owners.map((owner) => firstId + geometry.elements[owner]),
      references: part.set.owners.map((owner) => geometry.references[owner]),
    }));
}

/** Roughly what an item holds in the page and on the GPU together. */
export function bytesOf({ set, records }: Part, field: PatchField | null): number {
  const arrays = [set.points, set.index, records, field?.values];
  return 20 * set.count + 2 * arrays.reduce((sum, array) => sum + (array?.byteLength ?? 0), 0);
}
