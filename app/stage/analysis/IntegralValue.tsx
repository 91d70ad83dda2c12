import { useCallback } from "react";
import { doubtsAbout } from "../../../core/analysis/integrate";
import { domainOf, shownNumbers, type ViewIntegral } from "../../../core/view/integrals";
import { stepIn } from "../../../core/view/step-text";
import type { TaskControl } from "../../../core/work";
import { capitalised } from "../../client/format";
import { useStage, type PaneState } from "../context";
import { Hint } from "../inputs";
import { exact } from "../wording";
import styles from "./analysis.module.css";
import { Working } from "./parts";
import { useAnswer, useSame } from "./use-answer";

/** What an integral asks of each pane, and all else that its answers depend on. It is the same object while those are. */
export function useQuestion(integral: ViewIntegral) {
  const { view } = useStage();
  const domain = domainOf(integral, view.layers);
  return useSame({ asked: domain && { of: integral.of, ...domain }, context: [view.derived, view.comparedVersion] });
}

export const NO_SECTION = "Its section has been removed.";

function PaneValue({
  integral,
  pane,
  step,
  isBrief,
}: {
  integral: ViewIntegral;
  pane: PaneState;
  step: number;
  isBrief: boolean;
}) {
  const question = useQuestion(integral);
  const { viewer, status, caption } = pane;
  const place = useSame(
    status.index?.complete
      ? { step: stepIn(status.index, step), manifest: status.index.steps[stepIn(status.index, step)].manifest }
      : null,
  );
  const answer = useAnswer(
    useCallback(
      async (control: TaskControl) => {
        if (!question.asked) throw new Error(NO_SECTION);
        return place && viewer.integrate({ ...question.asked, step: place.step }, control);
      },
      [viewer, question, place],
    ),
  );
  const { value, progress, error } = answer;
  const numbers =
    value && shownNumbers(integral.show, value).map((x) => (Number.isNaN(x) ? "none" : exact(x, isBrief ? 5 : 9)));
  const doubts = value && progress === null ? doubtsAbout(value).map((doubt) => `${capitalised(doubt)}.`) : [];
  return (
    <div className={styles.integral} title={error ?? doubts.join(" ")}>
      {caption && <small>{caption}</small>}
      <output aria-live="off" aria-label={integral.name} aria-busy={progress !== null}>
        {numbers?.map((text, c) => <span key={c}>{text}</span>) ?? (error ? "no answer" : "…")}
        {isBrief && doubts.length > 0 && <span>(in doubt)</span>}
      </output>
      {!isBrief && <Working label={`Integrating ${integral.name}`} answer={answer} />}
      {!isBrief && doubts.map((doubt) => <Hint key={doubt}>{doubt}</Hint>)}
      {!isBrief &&
        value?.smoothed.map((name) => <Hint key={name}>It uses the continuous reconstruction of {name}.</Hint>)}
    </div>
  );
}

/** In each pane that has another run or another step. */
export function IntegralValue({ integral, isBrief = false }: { integral: ViewIntegral; isBrief?: boolean }) {
  const { panes, view } = useStage();
  const steps = [view.step, view.comparison?.step ?? view.step];
  const differing =
    view.comparedVersion !== null || steps[0] !== steps[1] ? panes : [{ ...panes[0], caption: undefined }];
  return differing.map((pane, n) => <PaneValue key={n} step={steps[n]} {...{ integral, pane, isBrief }} />);
}

export function PinnedIntegrals() {
  return useStage()
    .view.integrals.filter(({ pinned }) => pinned)
    .map((integral, n) => (
      <figure key={n} className={styles.pinned} aria-label="Pinned integral">
        <figcaption title={integral.of}>{integral.name}</figcaption>
        <IntegralValue integral={integral} isBrief />
      </figure>
    ));
}
