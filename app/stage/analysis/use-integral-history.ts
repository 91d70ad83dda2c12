import { useCallback } from "react";
import type { ViewIntegral } from "../../../core/view/integrals";
import type { TaskControl } from "../../../core/work";
import { integralHistory } from "../../../viewer/analysis/integrals";
import { integralCsv } from "../../../viewer/analysis/tables";
import { NO_SECTION, useQuestion } from "./IntegralValue";
import { saveCsv } from "./parts";
import { useAnswer } from "./use-answer";
import { useRuns } from "./use-runs";

/** An integral at every step of each run, and the function that saves that as a table. */
export function useIntegralHistory(integral: ViewIntegral) {
  const [question, runs] = [useQuestion(integral), useRuns(false)];
  const answer = useAnswer(
    useCallback(
      async (control: TaskControl) => {
        if (!question.asked) throw new Error(NO_SECTION);
        return integralHistory(runs, question.asked, control);
      },
      [question, runs],
    ),
  );
  const save = () => answer.value && saveCsv(integralCsv(integral, answer.value.flat()), "integral.csv");
  return { answer, save };
}
