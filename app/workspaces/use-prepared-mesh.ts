import { useEffect, useEffectEvent } from "react";
import { isCellCentred } from "../../core/dataset/added-fields";
import type { DatasetSource, Viewer, ViewerStatus } from "../../viewer/types";

/** A larger mesh would take much of the server's memory and time, for questions that may never come. */
const MAX_ELEMENTS = 2e6;
const LEAST_ELEMENTS = 5e4;

function isWorthPreparing({ index, manifest, isSmooth }: ViewerStatus): boolean {
  const count = manifest?.blocks.reduce((sum, block) => sum + block.count, 0) ?? 0;
  const isDue = isSmooth && index?.complete === true;
  return isDue && count >= LEAST_ELEMENTS && count <= MAX_ELEMENTS && (manifest?.fields.some(isCellCentred) ?? false);
}

/**
 * Has the server read a finite-volume mesh while someone looks at its first picture. Streamlines, forces, gradients and
 * isosurfaces all need the whole of it.
 */
export function usePreparedMesh(viewer: Viewer | null, { analyst }: DatasetSource, step: number): void {
  const stepNow = useEffectEvent(() => step);
  useEffect(() => {
    if (!viewer || !analyst) return;
    const abort = new AbortController();
    const stop = viewer.on("status", (status) => {
      if (!isWorthPreparing(status)) return;
      stop();
      const last = (status.index?.steps.length ?? 1) - 1;
      // Whatever fails here fails again, and is reported, when a real question is asked.
      analyst.ask({ kind: "prepare", step: Math.min(stepNow(), last) }, { signal: abort.signal }).catch(() => {});
    });
    return () => {
      stop();
      abort.abort();
    };
  }, [viewer, analyst]);
}
