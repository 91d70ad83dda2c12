import { useEffect, useState } from "react";
import styles from "./Stage.module.css";

/** A shorter wait needs no bar, and without a graphics card drawing one would make it a fifth longer. */
const SHOWN_AFTER_MS = 700;

export function ChunkProgress({ loaded, wanted }: { loaded: number; wanted: number }) {
  const [isShown, setIsShown] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setIsShown(true), SHOWN_AFTER_MS);
    return () => clearTimeout(timer);
  }, []);
  if (!isShown) return null;
  return (
    <div
      className={styles.progress}
      role="progressbar"
      aria-label="Chunks loaded"
      aria-valuenow={loaded}
      aria-valuemax={wanted}
      style={{ width: `${5 + (95 * loaded) / wanted}%` }}
    />
  );
}
