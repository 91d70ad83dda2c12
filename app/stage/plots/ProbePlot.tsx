import { useCallback, useMemo } from "react";
import type { PlotOf } from "../../../core/view/plot";
import { shareOf, type TaskControl } from "../../../core/work";
import { probeHistory } from "../../../viewer/analysis/probes";
import { probesCsv, valueNamed, type Reading } from "../../../viewer/analysis/tables";
import { saveCsv, shownOf } from "../analysis/parts";
import { useAnswer, useSame } from "../analysis/use-answer";
import { useRuns } from "../analysis/use-runs";
import { useStage } from "../context";
import { labelOf, stepAxis } from "./curves";
import { PlotFrame } from "./PlotFrame";
import { PlottedFields, usePlotted } from "./PlottedFields";

export function ProbePlot({ plot }: { plot: PlotOf<"probes"> }) {
  const { view, manifest } = useStage();
  const [runs, plotted] = [useRuns(false), usePlotted(plot)];
  // A field that is made on demand is read only while it is named.
  const asked = useSame({ probes: view.probes, fields: plotted.map(({ field }) => field.name) });
  const answer = useAnswer(
    useCallback(
      async (control: TaskControl) => {
        const [{ probes }, history] = [asked, [] as Reading[][]];
        const points = probes.map(({ point }) => point);
        for (const [n, { viewer, name: run, steps }] of runs.entries()) {
          const own = shareOf(control, n, runs.length);
          const all = await probeHistory((step) => viewer.stepData(step), steps.length, points, own);
          history.push(all.map((found, step) => ({ run, step, time: steps[step].time, found })));
        }
        return { probes, history };
      },
      [runs, asked],
    ),
  );
  const { value } = answer;
  const data = useMemo(() => {
    if (!value) return null;
    const { xLabel, xOf } = stepAxis(value.history.map((readings) => readings.map(({ time }) => time)));
    const curves = plotted.flatMap(({ field, component, label, isRight }, k) =>
      value.probes.flatMap(({ name, point }, n) =>
        value.history.map((readings, run) => ({
          label: labelOf(readings.at(0)?.run ?? "", `${label} at ${name}`),
          ...{ colour: k * value.probes.length + n, isSecondRun: run > 0, isRight, x: xOf(run) },
          y: readings.map(({ found }) => shownOf(component, valueNamed(found[n], field.name))),
          points: readings.map(() => point),
        })),
      ),
    );
    return { xLabel, curves };
  }, [value, plotted]);
  const run = () =>
    value && saveCsv(probesCsv(value.probes, value.history.flat(), manifest.fields), "probes-over-time.csv");
  return (
    <PlotFrame
      title="Probes over time"
      whenEmpty="No probe has a value at any step."
      save={{ label: "Save all steps as CSV", run }}
      {...{ answer, data }}
    >
      <PlottedFields plot={plot} />
    </PlotFrame>
  );
}
