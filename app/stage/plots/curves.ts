import type { Vec3 } from "../../../core/vector";

export interface Curve {
  label: string;
  /** Its place in the row of colours. The same quantity has one colour in both runs. */
  colour: number;
  isSecondRun: boolean;
  /** Whether it is read on the right axis. */
  isRight?: boolean;
  /** In the order in which they are joined, which need not be that of x. A null y leaves a gap. */
  x: number[];
  y: (number | null)[];
  /** Where in the model each is. */
  points?: Vec3[];
}

export interface ChartData {
  xLabel: string;
  curves: Curve[];
}

export const labelOf = (run: string, name: string): string => (run ? `${name} (${run})` : name);

/** The times of some series when every step has one and they rise, and otherwise the steps' numbers. */
export function stepAxis(runs: (number | null)[][]): { xLabel: string; xOf(run: number): number[] } {
  const rises = (times: (number | null)[]) =>
    times.every((time, n) => time !== null && (n === 0 || time > (times[n - 1] ?? 0)));
  const byTime = runs.every(rises);
  return {
    xLabel: byTime ? "time" : "step",
    xOf: (run) => runs[run].map((time, step) => (byTime ? (time ?? 0) : step)),
  };
}
