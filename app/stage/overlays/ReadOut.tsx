import { useEffect, useState } from "react";
import { withUnit } from "../../../core/view/measurements";
import { formatValue } from "../../../core/view/round-numbers";
import type { Hover, LayerStatus, Viewer } from "../../../viewer/types";
import styles from "./overlays.module.css";

/** The value under the cursor. */
export function ReadOut({ viewer, layers }: { viewer: Viewer; layers: LayerStatus[] }) {
  const [hover, setHover] = useState<Hover | null>(null);
  useEffect(() => viewer.on("hover", setHover), [viewer]);
  const legend = layers.find(({ id }) => id === hover?.layer)?.legend;
  if (!hover || hover.value === null || !legend) return null;
  const resolution = Math.min(legend.max - legend.min, Math.abs(hover.value) || 1) / 1e5;
  return (
    <div
      className={styles.readOut}
      data-testid="read-out"
      aria-hidden
      style={{ translate: `${hover.x + 14}px ${hover.y + 16}px` }}
    >
      {new Set(layers.map((layer) => layer.legend?.title)).size > 1 && `${legend.title} = `}
      {withUnit(formatValue(hover.value, resolution), legend.unit)}
    </div>
  );
}
