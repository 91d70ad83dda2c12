import { useCallback, useMemo } from "react";
import { shownNumbers, type ViewIntegral } from "../../../core/view/integrals";
import type { TaskControl } from "../../../core/work";
import { integralHistory } from "../../../viewer/analysis/integrals";
import { integralCsv } from "../../../viewer/analysis/tables";
import { useStage } from "../context";
import { NO_SECTION, useQuestion } from "./IntegralValue";
import { Working, saveCsv, stepAxis } from "./parts";
import { Plot } from "./Plot";
import { useAnswer, useSame } from "./use-answer";

export function IntegralHistory({ integral }: { integral: ViewIntegral }) {
  const { panes, view } = useStage();
  const { name, show } = integral;
  const question = useQuestion(integral);
  const [first, second] = [panes[0].viewer, view.comparedVersion === null ? undefined : panes.at(1)?.viewer];
  const runs = useSame(
    panes.slice(0, second ? 2 : 1).map(({ status, caption }) => ({
      run: second ? (caption ?? "") : "",
      steps: status.index?.steps.map(({ time, manifest }) => ({ time, manifest })) ?? [],
    })),
  );
  const answer = useAnswer(
    useCallback(
      async (control: TaskControl) => {
        if (!question.asked) throw new Error(NO_SECTION);
        const own = runs.map((run, n) => ({ ...run, viewer: n > 0 && second ? second : first }));
        return integralHistory(own, question.asked, control);
      },
      [first, second, question, runs],
    ),
  );
  const { value } = answer;
  const data = useMemo(() => {
    if (!value) return null;
    const [longest] = value.toSorted((a, b) => b.length - a.length);
    const isAligned = value.every((readings) => readings.every(({ time }, n) => time === longest[n].time));
    const curves = value.flatMap((readings) =>
      (readings.at(0)?.result.integral ?? []).map((_, c, { length }) => ({
        label: [readings[0].run, length === 1 ? name : length === 3 ? "xyz"[c] : c + 1].join(" ").trim(),
        y: longest
          .map((_, n) => (readings[n] ? shownNumbers(show, readings[n].result)[c] : NaN))
          .map((y) => (Number.isNaN(y) ? null : y)),
      })),
    );
    return { ...stepAxis(longest.map(({ time }) => (isAligned ? time : null))), curves };
  }, [value, name, show]);
  return (
    <>
      <Working label="Integrating the steps" answer={answer} />
      {data && data.x.length > 1 && <Plot label={`${name} over the steps`} data={data} />}
      {value && answer.progress === null && (
        <button type="button" onClick={() => saveCsv(integralCsv(integral, value.flat()), "integral.csv")}>
          Save as CSV
        </button>
      )}
    </>
  );
}
