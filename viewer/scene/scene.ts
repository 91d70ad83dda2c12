import type { BoundFormula } from "../../core/formula/evaluate";
import type { StepData } from "../data/step-data";
import type { Level } from "../../core/cuts/iso-boxes";
import type { Stored } from "../../core/dataset/arrays";
import type { DatasetIndex, Manifest } from "../../core/dataset/manifest";
import type { SubPatches, PatchField } from "../../core/patches/patch-set";
import type { Box } from "../../core/vector";
import type { Quantity } from "../../core/view/legend";
import type { Equation } from "../../core/view/schema";
import type { PassName } from "../../shaders/generators/programs";

/** Something to draw that was made from one chunk. It does not depend on the camera or on the field that colours it. */
export interface Part extends SubPatches {
  pass: PassName;
  /** Its chunk's place in the manifest; null for an extract. */
  chunk: number | null;
  block: number;
  /** That of its chunk. */
  box: Box;
  /** For each patch: its element's number in the file, unless the block's count up from its first. */
  numbers: Stored | null;
  /** For each patch: its element's id, and its reference's place in the manifest. */
  ids: Uint32Array;
  references: Uint32Array;
  /** Covers, boxes or markers. */
  records?: Float32Array;
  markerKind?: number;
  /** What a section lies in, or what an isosurface is a level of. */
  plane?: Equation;
  level?: Level & { field: PatchField };
  /** For a thin section: the height over its plane. */
  heights?: PatchField;
  /** The patches that have no area or volume, and those whose isosurface needs more boxes than they may have. */
  flat?: number[];
  capped?: number[];
}

export interface Item {
  part: Part;
  field: PatchField | null;
  /** In place of `field`, for a derived one. */
  formula?: BoundFormula | null;
  /** Bit n is set when plane n of the scene clips it. */
  clippedBy: number;
}

/** The data that a view shows, ready to draw from any camera. */
export interface Scene {
  index: DatasetIndex;
  step: StepData;
  manifest: Manifest;
  items: Item[];
  /** With unit normals. */
  planes: Equation[];
  quantity: Quantity | null;
  isoQuantity: Quantity | null;
}
