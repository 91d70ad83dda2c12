import { X } from "lucide-react";
import { useEffect, useEffectEvent, useState } from "react";
import { subtract, type Box, type Vec3 } from "../../../core/vector";
import { drawnPoint } from "../../../core/view/copies";
import { MAX_MEASUREMENTS, lengthUnitOf, measurementText, withUnit } from "../../../core/view/measurements";
import type { Inspection } from "../../../viewer/types";
import { IconButton } from "../../ui/IconButton";
import { attempt } from "../../ui/Toasts";
import { useStage } from "../context";
import { Check, Hint, Line, Section } from "../inputs";
import panels from "../panels/panels.module.css";
import { exact } from "../wording";
import styles from "./analysis.module.css";

const PROMPTS: Record<number, string[]> = {
  2: ["Click the first point.", "Click the second point."],
  3: ["Click a point on the first arm.", "Click the angle's corner.", "Click a point on the second arm."],
};

function Measurements() {
  const { viewer, view, manifest, change } = useStage();
  const [draft, setDraft] = useState<{ wanted: number; points: Vec3[] } | null>(null);
  const onPick = useEffectEvent((picked: Inspection | null) => {
    if (!draft || !picked) return;
    const points = [...draft.points, drawnPoint(view.copies, picked.pick)];
    setDraft(points.length < draft.wanted ? { ...draft, points } : null);
    if (points.length === draft.wanted)
      change(({ measurements }) => ({ measurements: [...measurements, { points }].slice(0, MAX_MEASUREMENTS) }));
  });
  useEffect(() => viewer.on("pick", (picked) => onPick(picked)), [viewer]);
  const unit = lengthUnitOf(view.units, manifest);
  return (
    <>
      {view.measurements.map((measurement, n) => {
        const [from, to, third] = measurement.points;
        const name = `${third ? "Angle" : "Distance"} ${n + 1}`;
        return (
          <div key={n} role="group" aria-label={name}>
            <div className={styles.probe}>
              <b>{name}</b>
              <output aria-live="off">{measurementText(measurement, unit, 9)}</output>
              <IconButton
                icon={X}
                label={`Remove ${name}`}
                onClick={() => change(({ measurements }) => ({ measurements: measurements.toSpliced(n, 1) }))}
              />
            </div>
            {!third && (
              <Hint>
                {subtract(to, from)
                  .map((step, axis) => `Δ${"xyz"[axis]} ${exact(step, 5)}`)
                  .join(", ")}
              </Hint>
            )}
          </div>
        );
      })}
      <div className={panels.row}>
        {[2, 3].map((wanted) => (
          <button
            key={wanted}
            type="button"
            aria-pressed={draft?.wanted === wanted}
            disabled={view.measurements.length >= MAX_MEASUREMENTS}
            onClick={() => setDraft(draft?.wanted === wanted ? null : { wanted, points: [] })}
          >
            {wanted === 2 ? "Add a distance" : "Add an angle"}
          </button>
        ))}
      </div>
      {draft && (
        <p role="status">{PROMPTS[draft.wanted][draft.points.length]} A click near a vertex takes that vertex.</p>
      )}
    </>
  );
}

function Sizes() {
  const { viewer, view, manifest } = useStage();
  const [visible, setVisible] = useState<{ box: Box | null; of: string } | null>(null);
  const shown = JSON.stringify([view.layers, view.copies, view.step, view.warp]);
  const sizeOf = ({ min, max }: Box) =>
    withUnit(
      subtract(max, min)
        .map((side) => exact(side, 5))
        .join(" × "),
      lengthUnitOf(view.units, manifest),
    );
  return (
    <>
      <Line label="Mesh">
        <span role="status" aria-label="Size of the mesh">
          {sizeOf(manifest.box)}
        </span>
      </Line>
      <Line label="Visible">
        {visible?.of === shown ? (
          <span role="status" aria-label="Size of the visible layers" title="From places that are spread over them">
            {visible.box ? `about ${sizeOf(visible.box)}` : "nothing"}
          </span>
        ) : (
          <button
            type="button"
            onClick={() => attempt(viewer.visibleBox().then((box) => setVisible({ box, of: shown })))}
          >
            Measure the layers
          </button>
        )}
      </Line>
    </>
  );
}

export function MeasurePanel() {
  const { view, change } = useStage();
  const { length } = view.measurements;
  return (
    <Section title="Measure" open={length > 0} note={length || undefined}>
      <Measurements />
      <Sizes />
      <Check label="Scale bar" value={view.scaleBar} onChange={(scaleBar) => change({ scaleBar })} />
    </Section>
  );
}
