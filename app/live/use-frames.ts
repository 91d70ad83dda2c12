import { useEffect, useReducer } from "react";
import type { Viewer } from "../../viewer/types";

/** Renders the component again after each frame, for what is laid over the model. */
export function useFrames(viewer: Viewer): void {
  const [, render] = useReducer((count: number) => count + 1, 0);
  useEffect(() => viewer.on("frame", render), [viewer]);
}
