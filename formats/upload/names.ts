import { groupBy } from "../../core/groups";
import { baseName } from "../io/source";

const collator = new Intl.Collator("en", { numeric: true });

/** step2 before step10. */
export const naturalOrder = (a: string, b: string): number => collator.compare(a, b);

/** A name without its extension. Digits after the last point are a number, not an extension. */
export const stemOf = (name: string): string => name.replace(/\.[a-z][a-z0-9]*$/i, "");

/** The name of a file without folder, extension or the number of its step. */
export function labelOf(name: string, numbered: boolean): string {
  const stem = stemOf(baseName(name));
  return numbered ? stem.replace(/[\s._-]*(\d+\.)?\d+(?=\D*$)/, "").replace(/^[\s._-]+/, "") : stem;
}

/** What the files of one numbered run have in common. */
export const patternOf = (name: string): string =>
  stemOf(name)
    .replace(/\d+(\.\d+)?(e[+-]?\d+)?/gi, "#")
    .toLowerCase();

/** Files of one run, with what tells each from the others. */
export type Run<File> = { file: File; numbers: number[] }[];

export function compareNumbers(a: number[], b: number[]): number {
  const differs = a.findIndex((number, n) => number !== b[n]);
  return differs < 0 || differs >= b.length ? a.length - b.length : a[differs] - b[differs];
}

/** Splits files into runs whose names differ by numbers alone, each in the order of those numbers. */
export function runsOf<File extends { name: string }>(files: readonly File[]): Run<File>[] {
  const groups = groupBy(files, ({ name }) => patternOf(name));
  return [...groups.values()].flatMap((group) => {
    const texts = group.map((file) => stemOf(file.name).match(/\d+(\.\d+)?(e[+-]?\d+)?/gi) ?? []);
    const varying = texts[0].map((_, n) => n).filter((n) => texts.some((text) => text[n] !== texts[0][n]));
    // In naca0012.9 and naca0012.10 the point is a separator; in t0.25 and t0.5 it is a decimal point.
    const isSeparator = (n: number) => {
      const parts = texts.map((text) => text[n].split("."));
      return parts.every(([whole, rest]) => whole === parts[0][0] && whole !== "0" && /^\d+$/.test(rest ?? ""));
    };
    const separators = new Set(varying.filter(isSeparator));
    const run = group.map((file, index) => ({
      file,
      numbers: varying.map((n) => Number(separators.has(n) ? texts[index][n].split(".")[1] : texts[index][n])),
    }));
    const distinct = new Set(run.map(({ numbers }) => numbers.join())).size === run.length;
    return distinct ? [run.sort((a, b) => compareNumbers(a.numbers, b.numbers))] : run.map((member) => [member]);
  });
}
