import { lensOf } from "../../../core/view/camera";
import { labelPlace, lengthUnitOf, measurementText, scaleBarOf } from "../../../core/view/measurements";
import { useFrames } from "../../live/use-frames";
import marks from "../analysis/analysis.module.css";
import { useStage } from "../context";
import styles from "./overlays.module.css";

/** In pixels. */
const LEAST_BAR = 60;

function ScaleBar({ unit }: { unit: string }) {
  const { viewer } = useStage();
  const { target, ortho } = viewer.camera;
  // The canvas's own size counts, which only the viewer knows.
  const { right, pixel: height } = lensOf(viewer.camera, 1, 1);
  const [from, to] = [0, height].map((step) =>
    viewer.project(target.map((x, n) => x + step * right[n]) as typeof target),
  );
  if (!from || !to || from.x === to.x) return null;
  const { pixels, text } = scaleBarOf(height / Math.hypot(to.x - from.x, to.y - from.y), LEAST_BAR, unit);
  return (
    <div className={styles.scaleBar} role="img" aria-label={`Scale bar: ${text}`}>
      {text}
      {ortho === null && <small> at the pivot</small>}
      <i style={{ width: pixels }} />
    </div>
  );
}

/** Drawn over the model, so that those inside it show too. */
export function Measurements() {
  const { viewer, view, manifest } = useStage();
  useFrames(viewer);
  const unit = lengthUnitOf(view.units, manifest);
  return (
    <>
      <svg className={marks.marks} aria-hidden>
        {view.measurements.map((measurement, n) => {
          const seen = measurement.points.flatMap((point) => viewer.project(point) ?? []);
          if (seen.length < measurement.points.length) return null;
          const [points, label] = [seen.map(({ x, y }) => `${x},${y}`).join(" "), labelPlace(seen)];
          return (
            <g key={n} data-testid="measurement">
              <polyline points={points} className={marks.halo} />
              <polyline points={points} />
              {seen.map(({ x, y }, end) => (
                <circle key={end} cx={x} cy={y} r={3.5} />
              ))}
              <text x={label.x + 8} y={label.y - 8}>
                {measurementText(measurement, unit)}
              </text>
            </g>
          );
        })}
      </svg>
      {view.scaleBar && <ScaleBar unit={unit} />}
    </>
  );
}
