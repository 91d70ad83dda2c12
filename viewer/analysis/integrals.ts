import { doubtsAbout, type Integral } from "../../core/analysis/integrate";
import { domainOf, shownNumbers } from "../../core/view/integrals";
import type { LayeredView } from "../../core/view/layers";
import { shareOf, type TaskControl } from "../../core/work";
import type { IntegralOptions, Questions, Viewer } from "../types";

export interface IntegralReading {
  /** Which of two runs it is of, if there are two. */
  run: string;
  step: number;
  time: number | null;
  result: Integral;
}

/** For each run, the integral at each of its steps. */
export async function integralHistory(
  runs: { name: string; viewer: Viewer; steps: { time: number | null }[] }[],
  options: IntegralOptions,
  control: TaskControl = {},
): Promise<IntegralReading[][]> {
  const history = runs.map((): IntegralReading[] => []);
  for (const [n, { name, viewer, steps }] of runs.entries()) {
    for (const [step, { time }] of steps.entries()) {
      const own = shareOf(shareOf(control, n, runs.length), step, steps.length);
      history[n].push({ run: name, step, time, result: await viewer.integrate({ ...options, step }, own) });
      own.onProgress?.(1);
    }
  }
  return history;
}

/** Each pinned integral with its value at the view's step. */
export async function pinnedTexts(questions: Questions, { integrals, layers }: LayeredView): Promise<string[]> {
  const texts = integrals
    .filter(({ pinned }) => pinned)
    .map(async (integral) => {
      const domain = domainOf(integral, layers);
      const result = domain && (await questions.integrate({ of: integral.of, ...domain }).catch(() => null));
      const numbers = result && shownNumbers(integral.show, result).map((value) => Number(value.toPrecision(5)));
      const doubt = result && doubtsAbout(result).length > 0 ? " (in doubt)" : "";
      return `${integral.name}: ${numbers?.join(", ") ?? "no answer"}${doubt}`;
    });
  return Promise.all(texts);
}
