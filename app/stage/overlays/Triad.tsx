import { axesOf } from "../../../core/view/camera";
import { AXIS_COLOURS } from "../../../core/view/palette";
import { useFrames } from "../../live/use-frames";
import { lookAlong } from "../commands";
import { useStage } from "../context";
import styles from "./overlays.module.css";

const REACH = 28;

/** The axes as the camera sees them. Each end is a button that looks along it, and again from behind. */
export function Triad() {
  const stage = useStage();
  useFrames(stage.viewer);
  const { right, up, forward } = axesOf(stage.viewer.camera);
  const ends = AXIS_COLOURS.map((colour, axis) => ({ colour, axis, x: REACH * right[axis], y: -REACH * up[axis] }));
  return (
    <div className={styles.triad} role="group" aria-label="Axes">
      <svg aria-hidden>
        {ends.map(({ colour, x, y }) => (
          <line key={colour} x2={x} y2={y} stroke={colour} />
        ))}
      </svg>
      {ends.map(({ colour, axis, x, y }) => (
        <button
          key={axis}
          type="button"
          aria-label={`Look along ${"xyz"[axis]}`}
          style={{ background: colour, translate: `${x}px ${y}px`, zIndex: Math.round(10 - 9 * forward[axis]) }}
          onClick={() => lookAlong(stage, axis, forward[axis] < -0.9999 ? -1 : 1)}
        >
          {"XYZ"[axis]}
        </button>
      ))}
    </div>
  );
}
