import { useFrames } from "../../live/use-frames";
import { useStage } from "../context";
import styles from "./analysis.module.css";
import { curveColour } from "../../../core/view/palette";

/** The probes and the plotted line, drawn over the model, so that those inside it show too. */
export function ProbeMarks() {
  const { viewer, view } = useStage();
  useFrames(viewer);
  const [from, to] = view.line ? [view.line.from, view.line.to].map((point) => viewer.project(point)) : [];
  return (
    <svg className={styles.marks} aria-hidden>
      {from && to && (
        <g data-testid="plotted-line">
          <line x1={from.x} y1={from.y} x2={to.x} y2={to.y} className={styles.halo} />
          <line x1={from.x} y1={from.y} x2={to.x} y2={to.y} />
          <circle cx={from.x} cy={from.y} r={4} />
        </g>
      )}
      {view.probes.map(({ name, point }, n) => {
        const seen = viewer.project(point);
        return (
          seen && (
            <g key={n} transform={`translate(${seen.x} ${seen.y})`} data-testid="probe-mark">
              <path d="M0 -6 6 0 0 6 -6 0Z" fill={curveColour(n)} />
              <text x={9} y={4}>
                {name}
              </text>
            </g>
          )
        );
      })}
    </svg>
  );
}
