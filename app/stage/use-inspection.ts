import { useEffect, useState } from "react";
import type { Manifest } from "../../core/dataset/manifest";
import type { ElementPick } from "../../core/view/schema";
import type { Inspection, Viewer } from "../../viewer/types";
import { attempt } from "../ui/Toasts";

/** A pick's element, read again at each step. The one before stays until the next is ready, so nothing flickers. */
export function useInspection(viewer: Viewer, manifest: Manifest, pick: ElementPick | undefined): Inspection | null {
  const [inspection, setInspection] = useState<Inspection | null>(null);
  // The shared view is rebuilt on every change, so a pick is compared by what it says.
  const text = pick && JSON.stringify(pick);
  if (!text && inspection) setInspection(null);
  useEffect(() => {
    if (!text) return;
    let isCurrent = true;
    attempt(viewer.inspect(JSON.parse(text) as ElementPick).then((found) => isCurrent && setInspection(found)));
    return () => {
      isCurrent = false;
    };
  }, [viewer, manifest, text]);
  return text ? inspection : null;
}
