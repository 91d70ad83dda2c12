import { useEffect, useMemo, useRef, useState } from "react";
import type { LayeredView } from "../../core/view/layers";
import type { Camera } from "../../core/view/schema";
import { blendCameras } from "./camera-blend";

/** The gap to the wanted camera shrinks by e in this time, which bridges a few of the 30 updates a second. */
const LAG_MS = 70;
const ARRIVED_MS = 6 * LAG_MS;

/** The view, with a camera that glides to where others, or a saved view, have put it. */
export function useSmoothView(view: LayeredView, immediate: boolean): LayeredView {
  const wanted = view.camera;
  const [gliding, setGliding] = useState<Camera | null>(wanted);
  const shown = useRef(wanted);
  const jumps = immediate || !wanted || !gliding || matchMedia("(prefers-reduced-motion: reduce)").matches;
  if (jumps && gliding !== wanted) setGliding(wanted);

  useEffect(() => {
    const from = shown.current;
    if (jumps || !from || !wanted || from === wanted) {
      shown.current = wanted;
      return;
    }
    // By the clock, not by frames: a slow GPU skips ahead and arrives as soon.
    const start = performance.now();
    let frame = requestAnimationFrame(function step() {
      const elapsed = performance.now() - start;
      shown.current = elapsed >= ARRIVED_MS ? wanted : blendCameras(from, wanted, 1 - Math.exp(-elapsed / LAG_MS));
      setGliding(shown.current);
      if (shown.current !== wanted) frame = requestAnimationFrame(step);
    });
    return () => cancelAnimationFrame(frame);
  }, [wanted, jumps]);

  const camera = jumps ? wanted : gliding;
  return useMemo(() => (camera === view.camera ? view : { ...view, camera }), [view, camera]);
}
