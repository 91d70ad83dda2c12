import { InputError } from "../../core/input-error";
import { listed } from "../../core/wording";
import { DatasetError, MissingMesh, orFault } from "../common/faults";
import { compareNumbers, labelOf, runsOf, stemOf, type Run } from "./names";

/** Each solution without a number is read again at every step. */
const MAX_STEADY_READS = 1_000_000;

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
  return new DatasetError(names[0], null, `there are several meshes (${listed(names)}); ${advice}`);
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
    throw new MissingMesh(solutions[0].name, null, "it holds a solution but no mesh; give its mesh file with it");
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
  if (steady.length * steps.size > MAX_STEADY_READS) {
    const cause = `${steady.length} solutions without a number, in each of ${steps.size} steps, pass the limit`;
    throw new DatasetError(steady[0].name, null, `${cause} of ${MAX_STEADY_READS.toLocaleString("en")} in all`);
  }
  let current = 0;
  const frames = [...steps.values()]
    .sort((a, b) => compareNumbers(a.numbers, b.numbers))
    .map(({ numbers, solutions: own }) => {
      while (current + 1 < meshRun.length && compareNumbers(meshRun[current + 1].numbers, numbers) <= 0) current++;
      return { mesh: meshRun[current].file, solutions: own };
    });
  const labelled = steady.map((file) => ({ file, label: labelOf(file.name, false) }));
  const unplaced = new Set(labelled);
  const fitting = keepLast((mesh: File) => labelled.filter(({ file }) => !changing || pairing.fits(mesh, file)));
  for (const frame of frames) {
    for (const solution of fitting(frame.mesh)) {
      frame.solutions.push(solution);
      unplaced.delete(solution);
    }
  }
  for (const { file } of unplaced) throw new DatasetError(file.name, null, "its counts fit none of the meshes given");
  return frames;
}

/**
 * Remembers the last result, so that consecutive steps on one mesh file share its geometry. A fault in the input is
 * remembered too, or each step on a damaged mesh would read it again.
 */
export function keepLast<Key, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  let last: { key: Key; result: Result | InputError } | null = null;
  return (key) => {
    if (last?.key !== key) {
      last = null;
      last = { key, result: orFault(() => compute(key)) };
    }
    if (last.result instanceof InputError) throw last.result;
    return last.result;
  };
}
