import { createContext, use } from "react";
import type { DatasetIndex, Manifest } from "../../core/dataset/manifest";
import type { Layer } from "../../core/view/layer-schema";
import { withLayer, type LayeredView } from "../../core/view/layers";
import type { Inspection, Viewer, ViewerStatus } from "../../viewer/types";
import type { ViewChange } from "../live/viewpoint";

/** A version of some dataset in the project. */
export interface VersionChoice {
  id: string;
  label: string;
}

/** One of the pictures on the stage. In a comparison, its caption says how it differs from the other. */
export interface PaneState {
  viewer: Viewer;
  status: ViewerStatus;
  caption?: string;
}

/** What every control and overlay of an open dataset works with. */
export interface StageState {
  /** Of the first pane. */
  viewer: Viewer;
  status: ViewerStatus;
  index: DatasetIndex;
  manifest: Manifest;
  panes: PaneState[];
  view: LayeredView;
  /** Those that a layer can come from, besides the one on show. */
  versions: VersionChoice[];
  /** `settled` is false while a slider or a handle is still held. */
  change(change: ViewChange, settled?: boolean): void;
  /** The layer whose settings this window shows. */
  chosen: Layer | undefined;
  choose(id: string): void;
  /** One's own pick, once its element has been read. */
  inspection: Inspection | null;
  pick(inspection: Inspection | null): void;
}

export const StageContext = createContext<StageState | null>(null);

export const useStage = (): StageState => use(StageContext) as StageState;

/** Changes some settings of a layer, and leaves what others have changed meanwhile. */
export const changeLayer = ({ change }: StageState, id: string, settings: Partial<Layer>, settled?: boolean): void =>
  change(({ layers }) => ({ layers: withLayer(layers, id, settings) }), settled);

/** What the settings of one layer work with. Its manifest is null until its dataset has opened. */
export function useLayer<Own extends Layer>(layer: Own) {
  const stage = useStage();
  const { manifest = null, legend = null, note = null } = stage.status.layers.find(({ id }) => id === layer.id) ?? {};
  const set = (settings: Partial<Own>, settled?: boolean) => changeLayer(stage, layer.id, settings, settled);
  return { manifest: layer.dataset === null ? stage.manifest : manifest, legend, note, set };
}
