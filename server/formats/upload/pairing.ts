import { InputError } from "../../../core/input-error";
import { listed } from "../../../core/wording";
import { compareNumbers, labelOf, runsOf, stemOf, type Run } from "./names";

interface Named {
  name: string;
}

/** The files of one step. A solution's label names its fields alike in every step. */
export interface Frame<File> {
  mesh: File;
  solutions: { file: File; label: string }[];
}

interface Pairing<File> {
  /** Whether the counts of a solution are those of a mesh. Asked only when names do not decide. */
  fits(mesh: File, solution: File): boolean;
  warn(warning: string): void;
}

export function severalMeshes(names: string[]): InputError {
  const advice = "give one at a time, or number them alike (step1, step2) to make a series";
  return new InputError(names[0], null, `there are several meshes (${listed(names)}); ${advice}`);
}

/** Of unrelated meshes, the run that the solutions belong to. */
function chooseRun<File extends Named>(runs: Run<File>[], solutions: File[], { fits, warn }: Pairing<File>): Run<File> {
  if (runs.length === 1) return runs[0];
  const stems = new Set(solutions.map(({ name }) => stemOf(name)));
  let chosen = runs.filter((run) => run.some(({ file }) => stems.has(stemOf(file.name))));
  if (chosen.length === 0 && solutions.length > 0) {
    chosen = runs.filter((run) => run.some(({ file }) => fits(file, solutions[0])));
  }
  if (chosen.length !== 1) throw severalMeshes(runs.map((run) => run[0].file.name));
  const others = runs.filter((run) => run !== chosen[0]).flatMap((run) => run.map(({ file }) => file.name));
  warn(`The solutions go with ${chosen[0][0].file.name}. Other meshes are left out: ${listed(others)}.`);
  return chosen[0];
}

/**
 * Numbered files make steps, and files with the same number share one. A solution without a number goes in every step,
 * or when the mesh changes, in those that it fits. A step without a mesh of its own keeps the one before.
 */
export function pairFiles<File extends Named>(
  meshes: File[],
  solutions: File[],
  pairing: Pairing<File>,
): Frame<File>[] {
  if (meshes.length === 0) {
    throw new InputError(solutions[0].name, null, "it holds a solution but no mesh; give its mesh file with it");
  }
  const meshRun = chooseRun(runsOf(meshes), solutions, pairing);
  const steps = new Map<string, { numbers: number[]; solutions: Frame<File>["solutions"] }>();
  const stepAt = (numbers: number[]) => {
    const step = steps.get(numbers.join()) ?? { numbers, solutions: [] };
    steps.set(numbers.join(), step);
    return step;
  };
  const changing = meshRun.length > 1;
  if (changing) for (const { numbers } of meshRun) stepAt(numbers);
  const meshNumbers = new Map(changing ? meshRun.map(({ file, numbers }) => [stemOf(file.name), numbers]) : []);
  const steady: File[] = [];
  for (const run of runsOf(solutions)) {
    for (const { file, numbers } of run) {
      const own = meshNumbers.get(stemOf(file.name)) ?? (run.length > 1 ? numbers : null);
      if (own) stepAt(own).solutions.push({ file, label: labelOf(file.name, true) });
      else steady.push(file);
    }
  }
  if (steps.size === 0) stepAt([]);
  const frames = [...steps.values()]
    .sort((a, b) => compareNumbers(a.numbers, b.numbers))
    .map((step) => ({
      mesh: (meshRun.findLast(({ numbers }) => compareNumbers(numbers, step.numbers) <= 0) ?? meshRun[0]).file,
      solutions: step.solutions,
    }));
  for (const file of steady) {
    const fitting = changing ? frames.filter((frame) => pairing.fits(frame.mesh, file)) : frames;
    if (fitting.length === 0) throw new InputError(file.name, null, "its counts fit none of the meshes given");
    for (const frame of fitting) frame.solutions.push({ file, label: labelOf(file.name, false) });
  }
  return frames;
}

/** Remembers the last result, so that consecutive steps on one mesh file share its geometry. */
export function keepLast<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  let last: { key: Key; result: Result } | null = null;
  return (key) => {
    if (last?.key !== key) {
      last = null;
      last = { key, result: compute(key) };
    }
    return last.result;
  };
}
