import { useMemo } from "react";
import { shownNumbers, type ViewIntegral } from "../../../core/view/integrals";
import { useIntegralHistory } from "../analysis/use-integral-history";
import { labelOf, stepAxis } from "./curves";
import { PlotFrame } from "./PlotFrame";

export function IntegralPlot({ integral }: { integral: ViewIntegral }) {
  const { name, show } = integral;
  const { answer, save } = useIntegralHistory(integral);
  const { value } = answer;
  const data = useMemo(() => {
    if (!value) return null;
    const { xLabel, xOf } = stepAxis(value.map((readings) => readings.map(({ time }) => time)));
    const curves = value.flatMap((readings, run) =>
      (readings.at(0)?.result.integral ?? []).map((_, c, { length }) => ({
        label: labelOf(readings[0].run, length === 1 ? name : `${name} ${length === 3 ? "xyz"[c] : c + 1}`),
        ...{ colour: c, isSecondRun: run > 0, x: xOf(run) },
        y: readings.map(({ result }) => shownNumbers(show, result)[c]).map((y) => (Number.isNaN(y) ? null : y)),
      })),
    );
    return { xLabel, curves };
  }, [value, name, show]);
  return (
    <PlotFrame
      title={`${name} over the steps`}
      whenEmpty="It has no value at any step."
      save={{ label: "Save as CSV", run: save }}
      {...{ answer, data }}
    />
  );
}
