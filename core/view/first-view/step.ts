import type { DatasetIndex } from "../../dataset/manifest";
import { showsSomething } from "./fields";

type Steps = DatasetIndex["steps"];

/** Times such as 0, 1, 2 only number the files. A steady solver writes once in many iterations. */
const MIN_ITERATIONS_PER_STEP = 10;

function countsIterations(steps: Steps): boolean {
  const times = steps.map(({ time }) => time ?? NaN);
  const span = times[times.length - 1] - times[0];
  return times.every(Number.isInteger) && span >= MIN_ITERATIONS_PER_STEP * (times.length - 1);
}

/** A step that could not be read keeps its fields, but with no values. */
const hasValues = ({ fields }: Steps[number]): boolean => fields.some(({ ranges }) => ranges.magnitude !== null);

/** The last step of a run that converges or starts from rest, and otherwise the first. */
export function firstStep({ format, steps }: DatasetIndex): number {
  const [first, last] = [steps.findIndex(hasValues), steps.findLastIndex(hasValues)];
  if (first < 0) return 0;
  const startsBlank = !steps[first].fields.some(showsSomething) && steps[last].fields.some(showsSomething);
  return format === "OpenFOAM" || startsBlank || countsIterations(steps) ? last : first;
}
