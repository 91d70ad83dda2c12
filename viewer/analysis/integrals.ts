import type { Integral } from "../../core/analysis/integrate";
import type { TaskControl } from "../../core/work";
import type { IntegralOptions, Viewer } from "../types";

export interface IntegralReading {
  /** Which of two runs it is of, if there are two. */
  run: string;
  step: number;
  time: number | null;
  result: Integral;
}

/** For each run, the integral at each of its steps. */
export async function integralHistory(
  runs: { run: string; viewer: Viewer; steps: { time: number | null }[] }[],
  options: IntegralOptions,
  { signal, onProgress }: TaskControl = {},
): Promise<IntegralReading[][]> {
  const total = runs.reduce((sum, { steps }) => sum + steps.length, 0);
  const history = runs.map((): IntegralReading[] => []);
  let done = 0;
  const control = { signal, onProgress: (fraction: number) => onProgress?.((done + fraction) / total) };
  for (const [n, { run, viewer, steps }] of runs.entries()) {
    for (const [step, { time }] of steps.entries()) {
      history[n].push({ run, step, time, result: await viewer.integrate({ ...options, step }, control) });
      onProgress?.(++done / total);
    }
  }
  return history;
}
