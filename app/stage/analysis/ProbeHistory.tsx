import { useCallback, useMemo } from "react";
import type { Quantity } from "../../../core/view/quantity";
import type { View } from "../../../core/view/schema";
import type { TaskControl } from "../../../core/work";
import { probeHistory } from "../../../viewer/analysis/probes";
import { probesCsv, valueNamed } from "../../../viewer/analysis/tables";
import { useStage } from "../context";
import { Hint } from "../inputs";
import { Working, saveCsv, shownOf, stepAxis } from "./parts";
import { Plot } from "./Plot";
import { useAnswer, useSame } from "./use-answer";

export function ProbeHistory({ probes, quantity }: { probes: View["probes"]; quantity: Quantity }) {
  const { viewer, view, index, manifest } = useStage();
  const asked = useSame({
    probes,
    times: index.steps.map(({ time }) => time),
    laid: [view.derived, view.warp, quantity.field.name],
  });
  const answer = useAnswer(
    useCallback(
      async (control: TaskControl) => {
        const points = asked.probes.map(({ point }) => point);
        const history = await probeHistory((step) => viewer.stepData(step), asked.times.length, points, control);
        return {
          probes: asked.probes,
          readings: history.map((found, step) => ({ step, time: asked.times[step], found })),
        };
      },
      [viewer, asked],
    ),
  );
  const { value } = answer;
  const { component } = quantity;
  const { name } = quantity.field;
  const data = useMemo(() => {
    if (!value) return null;
    const { readings } = value;
    return {
      ...stepAxis(readings.map(({ time }) => time)),
      curves: value.probes.map((probe, n) => ({
        label: probe.name,
        y: readings.map(({ found }) => shownOf(component, valueNamed(found[n], name))),
      })),
    };
  }, [value, name, component]);
  return (
    <>
      <Working label="Reading the steps" answer={answer} />
      {data &&
        (data.curves.some(({ y }) => y.some((found) => found !== null)) ? (
          <Plot label="Probes over time" data={data} />
        ) : (
          <Hint>No probe has a value at any step.</Hint>
        ))}
      {value && answer.progress === null && (
        <button
          type="button"
          onClick={() => saveCsv(probesCsv(value.probes, value.readings, manifest.fields), "probes-over-time.csv")}
        >
          Save all steps as CSV
        </button>
      )}
    </>
  );
}
