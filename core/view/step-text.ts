import type { DatasetIndex } from "../dataset/manifest";

/** Steps count from 0 wherever they are named, as on the command line. */
export const stepText = (step: number, time?: number | null): string =>
  `Step ${step}` + (typeof time === "number" ? `, t = ${Number(time.toPrecision(7))}` : "");

/** A view may ask for a step past the last. */
export const stepIn = ({ steps }: DatasetIndex, step: number): number => Math.min(step, steps.length - 1);

export const stepTextIn = (index: DatasetIndex, step: number): string =>
  stepText(stepIn(index, step), index.steps[stepIn(index, step)].time);
