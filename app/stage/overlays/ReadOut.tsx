import { useEffect, useState } from "react";
import { formatValue } from "../../../core/view/legend";
import type { Hover } from "../../../viewer/types";
import { useStage } from "../context";
import styles from "./overlays.module.css";

/** The value under the cursor. */
export function ReadOut() {
  const { viewer, legend } = useStage();
  const [hover, setHover] = useState<Hover | null>(null);
  useEffect(() => viewer.on("hover", setHover), [viewer]);
  if (!hover || hover.value === null || !legend) return null;
  const resolution = Math.min(legend.max - legend.min, Math.abs(hover.value) || 1) / 1e5;
  return (
    <div
      className={styles.readOut}
      data-testid="read-out"
      aria-hidden
      style={{ translate: `${hover.x + 14}px ${hover.y + 16}px` }}
    >
      {formatValue(hover.value, resolution)}
    </div>
  );
}
