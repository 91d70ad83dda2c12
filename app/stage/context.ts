import { createContext, use } from "react";
import type { DatasetIndex, Manifest } from "../../core/dataset/manifest";
import type { Legend } from "../../core/view/legend";
import type { View } from "../../core/view/schema";
import type { Inspection, Viewer } from "../../viewer/types";

/** What every control and overlay of an open dataset works with. */
export interface StageState {
  viewer: Viewer;
  view: View;
  index: DatasetIndex;
  manifest: Manifest;
  legend: Legend | null;
  /** `settled` is false while a slider or a handle is still held. */
  change(patch: Partial<View>, settled?: boolean): void;
  /** One's own pick, once its element has been read. */
  inspection: Inspection | null;
  pick(inspection: Inspection | null): void;
}

export const StageContext = createContext<StageState | null>(null);

export const useStage = (): StageState => use(StageContext) as StageState;

type Group = "palette" | "isolines" | "edges" | "tessellation" | "isosurfaces";

/** One group of the view's settings, and the function that changes some of them. */
export function useGroup<Key extends Group>(
  key: Key,
): [View[Key], (patch: Partial<View[Key]>, settled?: boolean) => void] {
  const { view, change } = useStage();
  return [view[key], (patch, settled) => change({ [key]: { ...view[key], ...patch } }, settled)];
}
