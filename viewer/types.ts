import type { DatasetIndex, Manifest, ReferenceSummary } from "../core/dataset/manifest";
import type { Shape } from "../core/element/shapes";
import type { InexactCounts } from "../core/inexact";
import type { Vec3 } from "../core/vector";
import type { Legend } from "../core/view/legend";
import type { Camera, ElementPick, View } from "../core/view/schema";
import type { StepData } from "./data/step-data";

/** Gives the bytes of a dataset's resource by its name. */
export type DatasetSource = ((resource: string, signal: AbortSignal) => Promise<ArrayBuffer>) & {
  /** If it can make extracts: the least size of a volume, in bytes, whose cuts should ask for them. */
  extractsFrom?: number;
};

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
  /** In CSS pixels from the canvas's top left. */
  x: number;
  y: number;
}

export interface ViewerStatus {
  index: DatasetIndex | null;
  manifest: Manifest | null;
  legend: Legend | null;
  /** Of the chunks that the view needs. */
  loadedChunks: number;
  wantedChunks: number;
  /** False once the picture is the final one for the view. */
  busy: boolean;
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

export interface SnapshotOptions {
  width: number;
  height: number;
  colourBar?: boolean;
}

/** Top row first. */
export interface Capture {
  /** Red, green, blue and alpha. */
  colours: Uint8ClampedArray<ArrayBuffer>;
  /** x, y, z and the field's value at each pixel centre, as the GPU found them; NaN on the background. */
  values: Float64Array<ArrayBuffer> | null;
  inexact: InexactCounts;
}

export interface ViewerOptions {
  /** Whether the canvas answers the pointer. True by default. */
  interactive?: boolean;
  /** In bytes. Half is for fetched chunks, of which the least recently used are dropped, and half for cuts. */
  memoryBudget?: number;
}

/** A view goes in, events come out. It draws only when something changed. */
export interface Viewer {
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
  setView(view: View): void;
  /** As "#rrggbb". It follows the page's theme, so it is no part of the view. */
  setBackground(colour: string): void;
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
  /** The extremes of the shown field over the pixels now visible. */
  visibleRange(): Promise<[number, number] | null>;
  /** A PNG of the present view, at any size. */
  snapshot(options: SnapshotOptions): Promise<Blob>;
  /** The present view at any size, as numbers. */
  capture(options: SnapshotOptions & { values?: boolean }): Promise<Capture>;
  dispose(): void;
}
