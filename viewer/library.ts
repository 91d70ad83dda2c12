// What `curvis/viewer` offers to other pages. docs/library.md describes it.
import { viewSchema, type View, type ViewInput } from "../core/view/schema";

export type { PlainElements, PlainField, PlainMesh, PlainNodes } from "../core/mesh/plain";
export type { Camera, View, ViewInput } from "../core/view/schema";
export type { Layer, LayerInput } from "../core/view/layer-schema";
export { toLayered, type LayeredView } from "../core/view/layers";
export { inexactNotice, type InexactCounts } from "../core/inexact";
export { meshSource } from "./memory-source";
export { webGpuProblem } from "./support";
export type * from "./types";
export { createViewer } from "./viewer";

/** A whole view from some of its keys, or from a saved one. It throws on a key or value that a view cannot have. */
export const makeView = (keys: ViewInput = {}): View => viewSchema.parse(keys);
