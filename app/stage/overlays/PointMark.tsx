import type { Vec3 } from "../../../core/vector";
import { useFrames } from "../../live/use-frames";
import { useStage } from "../context";
import styles from "./overlays.module.css";

/** A ring over the model, which shows also when the point is inside it. */
export function PointMark({ point, testId }: { point: Vec3; testId: string }) {
  const { viewer } = useStage();
  useFrames(viewer);
  const seen = viewer.project(point);
  return seen && <i className={styles.ring} data-testid={testId} style={{ translate: `${seen.x}px ${seen.y}px` }} />;
}
