import { useCallback, useMemo } from "react";
import { distance, type Box, type Vec3 } from "../../../core/vector";
import { titleOf, type Quantity } from "../../../core/view/quantity";
import type { TaskControl } from "../../../core/work";
import { sampleLine, type Segment } from "../../../viewer/analysis/line";
import { lineCsv } from "../../../viewer/analysis/tables";
import { useStage } from "../context";
import { Check, Hint, Section } from "../inputs";
import { roundCentre } from "../rounding";
import styles from "./analysis.module.css";
import { plotOf } from "./line-plot";
import { PointInput, Working, saveCsv, useQuantity } from "./parts";
import { Plot } from "./Plot";
import { useAnswer, useSame } from "./use-answer";

/** Through the middle of the box, along its longest side. */
function across(box: Box): Segment {
  const sides = box.max.map((end, axis) => end - box.min[axis]);
  const axis = sides.indexOf(Math.max(...sides));
  const [from, to] = [box.min, box.max].map((corner) => roundCentre(box).with(axis, corner[axis]) as Vec3);
  return { from, to };
}

function LinePlot({ line, quantity }: { line: Segment; quantity: Quantity }) {
  const { viewer, manifest } = useStage();
  const { slot, component } = quantity;
  const answer = useAnswer(
    useCallback(
      async (control: TaskControl) => {
        const step = await viewer.stepData();
        const field = manifest.fields[slot];
        return (
          step && {
            field,
            length: distance(line.from, line.to),
            crossings: await sampleLine(step, line, slot, control),
          }
        );
      },
      [viewer, manifest, line, slot],
    ),
  );
  const { value } = answer;
  const title = titleOf(quantity);
  const data = useMemo(
    () => value && plotOf(value.crossings, value.length, title, component),
    [value, title, component],
  );
  return (
    <>
      {value?.crossings.length === 0 && (
        <Hint>The line meets no element that has this field. On a surface, it must lie in it.</Hint>
      )}
      {data && value?.crossings.length ? (
        <>
          <Plot label="Plot along the line" data={data} />
          <button
            type="button"
            disabled={answer.progress !== null}
            onClick={() => saveCsv(lineCsv(value.crossings, value.field), "line.csv")}
          >
            Save the line as CSV
          </button>
        </>
      ) : null}
      <Working label="Following the line" answer={answer} />
    </>
  );
}

export function LinePanel() {
  const { view, manifest, inspection, change } = useStage();
  const line = useSame(view.line);
  const quantity = useQuantity();
  if (!quantity) return null;
  return (
    <Section title="Plot along a line" open={line !== null}>
      <Check
        label="Show a line"
        value={line !== null}
        onChange={(isOn) => change({ line: isOn ? across(manifest.box) : null })}
      />
      {line &&
        (["from", "to"] as const).map((end) => {
          const label = end === "from" ? "Start" : "End";
          const move = (point: Vec3) => change({ line: { ...line, [end]: point } });
          return (
            <div key={end} className={styles.end}>
              <span>{label}</span>
              <button
                type="button"
                className="quiet"
                disabled={!inspection}
                aria-label={`${label} at the picked point`}
                onClick={() => inspection && move(inspection.pick.point)}
              >
                At the picked point
              </button>
              <PointInput label={label} point={line[end]} onChange={move} />
            </div>
          );
        })}
      {line && <LinePlot line={line} quantity={quantity} />}
    </Section>
  );
}
