import type { QuestionInput, QuestionKind } from "../core/analysis/questions";
import type { LayeredView } from "../core/view/layers";
import { stepIn } from "../core/view/step-text";
import type { TaskControl } from "../core/work";
import { NO_ANALYST, scopeOf } from "./data/answers";
import type { Steps } from "./data/steps";
import type { Questions } from "./types";

/** Puts questions about the open dataset, with the view's derived fields, and by default at its step. */
export function questionsOf(present: () => { steps: Steps | undefined; view: LayeredView }): Questions {
  async function ask<Kind extends QuestionKind>(question: QuestionInput<Kind>, texts: string[], control?: TaskControl) {
    const { steps, view } = present();
    if (!steps?.dataset.analyst) throw new Error(steps ? NO_ANALYST : "No dataset is open.");
    const step = question.step ?? stepIn(await steps.dataset.index(), view.step);
    const placed = { ...question, step, ...scopeOf(texts, view.derived, steps.compared?.analyst) };
    return steps.dataset.analyst.ask<Kind>(placed, control);
  }
  return {
    integrate: (options, control) => ask<"integral">({ ...options, kind: "integral" }, [options.of], control),
    trace: (options, control) =>
      ask<"streamlines">({ ...options, kind: "streamlines" }, [options.along, options.carry ?? ""], control),
    wallCurves: (options, control) => ask<"wall">({ ...options, kind: "wall" }, [options.of], control),
    extremes: (options, control) => ask<"extremes">({ ...options, kind: "extremes" }, [options.of], control),
    quality: (options, control) => ask<"quality">({ ...options, kind: "quality" }, [], control),
  };
}
