import type { Level } from "../../core/cuts/iso-boxes";
import type { Stored } from "../../core/dataset/arrays";
import type { DatasetIndex, Manifest } from "../../core/dataset/manifest";
import type { BoundFormula } from "../../core/formula/evaluate";
import type { PatchField, SubPatches } from "../../core/patches/patch-set";
import type { Box } from "../../core/vector";
import type { Copy } from "../../core/view/copies";
import type { Layer } from "../../core/view/layer-schema";
import type { LayeredView } from "../../core/view/layers";
import type { Spans } from "../../core/view/legend";
import type { Quantity } from "../../core/view/quantity";
import type { Equation } from "../../core/view/schema";
import type { PassName } from "../../shaders/passes/geometry";
import type { StepData } from "../data/step-data";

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
  /** In the layout that its pass names. */
  records?: Float32Array;
  markerKind?: number;
  /** What a section lies in, or what an isosurface is a level of. */
  plane?: Equation;
  level?: Level & ({ field: PatchField; formula?: undefined } | { formula: BoundFormula; field?: undefined });
  /** For the faces of a threshold: whether they are to be cut back to its range, or are wholly in it. */
  isTrimmed?: boolean;
  /** For a thin section: the height over its plane. */
  heights?: PatchField;
  /** The patches that have no area or volume, and those whose isosurface needs more boxes than they may have. */
  flat?: number[];
  capped?: number[];
  /** Whether it only stands in for chunks that are not there. */
  isPreview?: true;
}

/** A layer, with the data of its dataset that it draws on. */
export interface SceneLayer {
  /** As they were when the scene was made. `settingsOf` gives the present ones. */
  settings: Layer;
  index: DatasetIndex;
  step: StepData;
  /** What colours it, and the values that its scale must hold. */
  quantity: Quantity | null;
  spans: Spans;
  /** What an isosurface or a threshold is of, or what arrows or streamlines follow. */
  subject: Quantity | null;
}

/** A part, as one layer draws it. */
export interface Item {
  part: Part;
  layer: SceneLayer;
  /** For arrows, the layer that carries them; else the same layer. It says which references are shown. */
  host: SceneLayer;
  field: PatchField | null;
  /** In place of `field`, for a derived one. */
  formula?: BoundFormula | null;
  /** For a part that is trimmed: its layer's subject on it. */
  trim?: Pick<Item, "field" | "formula">;
  /** Unless it is the original. */
  copy?: Copy;
  /** Bit n is set when plane n of the scene clips it. */
  clippedBy: number;
}

/** The data that a view shows, ready to draw from any camera. */
export interface Scene {
  /** The view that it was made for. */
  view: LayeredView;
  /** Of the dataset on show. */
  index: DatasetIndex;
  step: StepData;
  manifest: Manifest;
  /** Around the datasets of all layers, and their copies. */
  box: Box;
  /** In the view's order, without those whose dataset cannot be had. `faults` says why, by their ids. */
  layers: SceneLayer[];
  faults: Map<string, string>;
  /** Why a layer's streamlines could not be traced, by its id. */
  notes?: Map<string, string>;
  /** Those of one layer lie together. */
  items: Item[];
  /** False while items are still being made. */
  isWhole: boolean;
  /** Whether some surface is left coarse for want of memory, so that the scene depends on the camera; and whether in view. */
  isLimited?: boolean;
  isCoarse?: boolean;
  /** Those of the view's active sections, with unit normals. */
  planes: Equation[];
}

export interface Progress {
  scene(): Scene;
  done: number;
  total: number;
  /** What is left is worked out elsewhere and may take long, so what there is should be shown. */
  isWaiting?: boolean;
  /** A preview has come. */
  isPreview?: boolean;
}

/** A view can be ahead of its scene, and a change of style needs no new one. */
export const settingsOf = ({ layers }: LayeredView, { settings }: SceneLayer): Layer =>
  layers.find(({ id, kind }) => id === settings.id && kind === settings.kind) ?? settings;

/** Whether ingest has ended, of every dataset in it. */
export const isIngested = ({ index, layers }: Scene): boolean =>
  index.complete && layers.every((layer) => layer.index.complete);
