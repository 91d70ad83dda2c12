import type { Analyst, Answers, QuestionInput, QuestionKind } from "../core/analysis/questions";
import type { DatasetIndex, Manifest, ReferenceSummary } from "../core/dataset/manifest";
import type { Shape } from "../core/element/shapes";
import type { InexactCounts } from "../core/inexact";
import type { Box, Vec3 } from "../core/vector";
import type { LayeredView } from "../core/view/layers";
import type { Legend } from "../core/view/legend";
import type { Camera, ElementPick, View } from "../core/view/schema";
import type { TaskControl } from "../core/work";
import type { StepData } from "./data/step-data";

/** Gives the bytes of a dataset's resource by its name. */
export type DatasetSource = ((resource: string, signal: AbortSignal) => Promise<ArrayBuffer>) & {
  /** If it can make extracts: the least size of a volume, in bytes, whose cuts should ask for them. */
  extractsFrom?: number;
  /** Who answers for the whole mesh. Without one there are no integrals, streamlines or reconstructions. */
  analyst?: Analyst;
};

/** By default at the view's step. Expressions may name the view's derived fields. */
type Options<Kind extends QuestionKind> = Omit<QuestionInput<Kind>, "kind" | "derived" | "compared">;
export type IntegralOptions = Options<"integral">;
export type TraceOptions = Options<"streamlines">;

/** What takes the whole mesh to answer. It is of the mesh at rest, and without copies. */
export interface Questions {
  /** Over the cells, patches, the boundary or a section. */
  integrate(options: IntegralOptions, control?: TaskControl): Promise<Answers["integral"]>;
  /** Streamlines as numbers, from up to 8 seeds. */
  trace(options: TraceOptions, control?: TaskControl): Promise<Answers["streamlines"]>;
  /** An expression along the curves in which a plane meets some patches. */
  wallCurves(options: Options<"wall">, control?: TaskControl): Promise<Answers["wall"]>;
  /** Where an expression is least and largest, as far as samples and a search from them tell. */
  extremes(options: Options<"extremes">, control?: TaskControl): Promise<Answers["extremes"]>;
  /** What `curvis check --json` prints. */
  quality(options?: Options<"quality">, control?: TaskControl): Promise<Answers["quality"]>;
}

export interface FieldValue {
  name: string;
  /** One number for each component; null where the field is not defined. */
  value: number[] | null;
}

/** Everything about a picked place, computed in float64. */
export interface Inspection {
  pick: ElementPick;
  shape: Shape;
  degree: number;
  reference: ReferenceSummary;
  /** The element's nodes, in the file's order and with its numbers. */
  vertices: { number: number; point: Vec3 }[];
  /** The vertex numbers around each face of a polyhedron. */
  faces?: number[][];
  values: FieldValue[];
}

export interface Hover {
  point: Vec3;
  /** The shown field, component or magnitude there. */
  value: number | null;
  /** The id of the layer that is there. */
  layer: string;
  /** In CSS pixels from the canvas's top left. */
  x: number;
  y: number;
}

export interface LayerStatus {
  id: string;
  /** Of its dataset; null when that cannot be opened. */
  manifest: Manifest | null;
  legend: Legend | null;
  /** Why it draws nothing although it is visible, in words for the user. */
  note: string | null;
}

/** Some patches or regions, each as "dimension:reference", of the dataset that a layer names. */
export interface HoveredReferences {
  dataset: string | null;
  keys: string[];
}

export interface ViewerStatus {
  index: DatasetIndex | null;
  manifest: Manifest | null;
  /** One for each field on show. `legend` is the first, or else that of the first layer. */
  legends: Legend[];
  legend: Legend | null;
  layers: LayerStatus[];
  /** The step of the picture on the canvas, while that is still of an earlier view than the present one. */
  staleStep: number | null;
  /** Of the chunks that the view needs. */
  loadedChunks: number;
  wantedChunks: number;
  /** From 0 to 1, while the picture waits for a reconstruction or for streamlines. */
  analysing: number | null;
  /** False once the picture is the final one for the view, but for its anti-aliasing. */
  busy: boolean;
  /** True once the picture has rested, and been anti-aliased. */
  isSmooth: boolean;
  /** Whether the picture is known to be all background. */
  isBlank: boolean;
  /** Whether it lacks see-through surfaces, since too many lie behind each other. */
  lacksSheets: boolean;
  /** Whether part of a surface in view is drawn coarse, since it does not fit in the memory budget. */
  isCoarse: boolean;
  /** True while a picture waits for the graphics driver to compile a shader. */
  compiling: boolean;
  /** The elements that the picture on the canvas does not show exactly. */
  inexact: InexactCounts;
  /** Why the picture is incomplete, in words for the user. */
  error: string | null;
}

export interface ViewerEvents {
  /** The user moved the camera. The viewer shows it at once; `settled` is true when the gesture has ended. */
  camera: { camera: Camera; settled: boolean };
  /** A click: on an element, or on the background. */
  pick: Inspection | null;
  hover: Hover | null;
  status: ViewerStatus;
  /** A frame was drawn, so overlays should call `project` again. */
  frame: undefined;
}

/** By default: the whole mesh, from the present direction, with the present lens. */
export interface FitOptions {
  points?: Vec3[];
  /** From the target towards the eye. */
  from?: Vec3;
  up?: Vec3;
  fov?: number;
}

/** What an exported picture carries besides the model. */
export interface Annotations {
  /** One for each field on show. */
  colourBar?: boolean;
  triad?: boolean;
  /** With the plotted line and the measurements. */
  probes?: boolean;
  /** The view's pinned integrals, as lines of text. */
  integrals?: boolean;
  /** More such lines. */
  notes?: string[];
  /** The step and its time. */
  time?: boolean;
  title?: string;
}

export interface SnapshotOptions extends Annotations {
  width: number;
  height: number;
  /** As "#rrggbb", or "none" for a transparent one. By default that of the canvas. */
  background?: string;
  /** True by default. */
  antialias?: boolean;
}

export interface CaptureOptions extends SnapshotOptions {
  values?: boolean;
}

/** Top row first. */
export interface Capture {
  /** Red, green, blue and alpha. */
  colours: Uint8ClampedArray<ArrayBuffer>;
  /** x, y, z and the field's value at each pixel centre, as the GPU found them; NaN on the background. */
  values: Float64Array<ArrayBuffer> | null;
  inexact: InexactCounts;
  lacksSheets: boolean;
}

export interface ViewerOptions {
  /** Whether the canvas answers the pointer. True by default. */
  interactive?: boolean;
  /**
   * In bytes. Half is for cuts. Half is for fetched chunks, of which the least recently used are dropped, and is also the
   * most that the exact part of a large surface may take.
   */
  memoryBudget?: number;
  /** Whether the canvas is anti-aliased when it rests. True by default. */
  antialias?: boolean;
  /** Gives the dataset that a layer names. */
  datasets?(id: string): DatasetSource | null;
}

/** A view goes in, events come out. It draws only when something changed. */
export interface Viewer extends Questions {
  readonly status: ViewerStatus;
  /** The camera in use, also while the view's own is null. */
  readonly camera: Camera;
  /** Replaces the dataset, and frees the buffers of the one before. Null only closes. */
  open(source: DatasetSource | null): Promise<void>;
  /** A second dataset: the colour scale spans both, and if they share a mesh, their differences become fields. */
  compareWith(source: DatasetSource | null): void;
  /** The float64 data of the view's step, or of another, with the view's derived fields and warp. */
  stepData(step?: number): Promise<StepData | null>;
  /** While the user drags the camera, the view's camera is ignored. */
  setView(view: View | LayeredView): void;
  /** As "#rrggbb". It follows the page's theme, so it is no part of the view. */
  setBackground(colour: string): void;
  /** Tints some references on the canvas, as when their names are under the pointer. */
  hoverReferences(hovered: HoveredReferences | null): void;
  /** Returns the function that stops listening. */
  on<Name extends keyof ViewerEvents>(name: Name, listener: (event: ViewerEvents[Name]) => void): () => void;
  /** Resolves when the picture is the final one for the view. */
  idle(): Promise<void>;
  fitCamera(options?: FitOptions): Camera;
  /** CSS pixels from the canvas's top left; null behind the camera. */
  project(point: Vec3): { x: number; y: number } | null;
  /** The line of sight through a place on the canvas. */
  ray(x: number, y: number): { origin: Vec3; direction: Vec3 };
  /** Whether the model hides each point. */
  occluded(points: Vec3[]): Promise<boolean[]>;
  /** What is drawn at a place on the canvas. Close to a vertex, that vertex is picked. */
  pickAt(x: number, y: number): Promise<Inspection | null>;
  /** Null when the dataset has no such element. */
  inspect(pick: ElementPick): Promise<Inspection | null>;
  /** The centre of the element of a block that has this number in the file. */
  findElement(block: number, number: number): Promise<Inspection | null>;
  findVertex(number: number): Promise<Inspection | null>;
  /** The element at a point in space, if there is one. */
  probe(point: Vec3): Promise<Inspection | null>;
  /** The extremes over the pixels now visible, of the field whose legend has this title; by default the first. */
  visibleRange(title?: string): Promise<[number, number] | null>;
  /** The same over all of the visible layers, on the screen or off it. It is sampled. */
  layersRange(title?: string): Promise<[number, number] | null>;
  /** Around what the visible layers draw, or null when that is nothing. */
  visibleBox(): Promise<Box | null>;
  /** A PNG of the present view, at any size. */
  snapshot(options: SnapshotOptions): Promise<Blob>;
  /** The present view at any size, as numbers. */
  capture(options: CaptureOptions): Promise<Capture>;
  dispose(): void;
}
