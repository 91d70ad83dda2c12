import { useEffect, useState } from "react";
import { webGpuProblem } from "../../viewer/support";
import type { Viewer } from "../../viewer/types";
import styles from "./Workspace.module.css";

/** The workspace's last picture, faint, until the viewer has one of its own or something to say. */
export function StoredPicture({ address, viewer }: { address: string | null; viewer: Viewer | null }) {
  const [shown, setShown] = useState(address);
  useEffect(() => void webGpuProblem().then((problem) => problem && setShown(null)), []);
  useEffect(() => {
    if (!viewer || !shown) return;
    const stops = [
      viewer.on("frame", () => viewer.status.loadedChunks > 0 && setShown(null)),
      viewer.on("status", ({ busy, manifest, error }) => (error !== null || (manifest && !busy)) && setShown(null)),
    ];
    return () => stops.forEach((stop) => stop());
  }, [viewer, shown]);
  return shown && <img className={styles.storedPicture} src={shown} alt="" />;
}
