import type { GeometryChunk } from "../../core/dataset/chunk";
import type { Manifest } from "../../core/dataset/manifest";
import type { Node } from "../../core/formula/tree";
import type { PatchField } from "../../core/patches/patch-set";
import type { ChunkQuality } from "./quality";

/** One step of a dataset as a view sees it: what is stored, with any differences, derived fields and warp laid over. */
export interface StepData {
  manifest: Manifest;
  /** The same before any warp. */
  rest: StepData | null;
  geometry(chunk: number): Promise<GeometryChunk>;
  /** Null where the field has no values, and for a derived field, which has a formula instead. */
  field(chunk: number, slot: number): Promise<PatchField | null>;
  /** The expression for each component of the derived fields, by slot. */
  formulas: Map<number, Node[]>;
  /** Of the chunk's elements as stored. Null for polygons and polyhedra. */
  quality(chunk: number): Promise<ChunkQuality | null>;
  /**
   * For each face in a chunk: a field, or with null the position, at the point in the polyhedron behind it from which its
   * gradients are taken. Only a mesh with polyhedra has this.
   */
  tips?: (chunk: number, slot: number | null) => Promise<Float64Array | null>;
  raw(resource: string): Promise<ArrayBuffer>;
}
