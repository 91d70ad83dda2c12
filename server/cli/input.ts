import { InvalidArgumentError, Option } from "commander";
import { readFileSync, statSync } from "node:fs";
import { basename } from "node:path";
import { InputError } from "../../core/input-error";
import type { Mesh, Series } from "../../core/mesh/model";
import type { Vec3 } from "../../core/vector";
import { unreadable } from "../../formats/io/source";
import { decodeText, parseNumber } from "../../formats/io/text";

const MAX_TEXT_BYTES = 64 * 2 ** 20;

export const FILES_HELP = "a mesh or a case folder, then any solution files";

export function readText(path: string): string {
  try {
    if (statSync(path).size <= MAX_TEXT_BYTES) return decodeText(readFileSync(path));
  } catch (error) {
    throw unreadable(path, error);
  }
  throw new InputError(path, null, `the file is larger than the limit of ${MAX_TEXT_BYTES / 2 ** 20} MiB`);
}

/** Parses a flag's value as some finite numbers, in any of these counts. */
export const numbers =
  (...counts: number[]) =>
  (text: string): number[] => {
    const values = text.split(/[,x×]/).map((word) => parseNumber(word) ?? NaN);
    if (counts.includes(values.length) && values.every(Number.isFinite)) return values;
    throw new InvalidArgumentError(
      counts[0] === 1 ? "Expected a number." : `Expected ${counts.join(" or ")} numbers with commas between.`,
    );
  };

export const number = (text: string): number => numbers(1)(text)[0];

/** For a flag that may be repeated. */
export function addPoint(text: string, points: Vec3[] = []): Vec3[] {
  const [x, y, z = 0] = numbers(2, 3)(text);
  return [...points, [x, y, z]];
}

export const stepOption = (): Option =>
  new Option("--step <n>", "the step of a series, from 0").argParser((text) => {
    if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Expected a whole number from 0.");
    return Number(text);
  });

export function expectStep(files: string[], steps: number, step: number): void {
  if (step < steps) return;
  throw new InputError(basename(files[0]), null, `there is no step ${step}: the steps are 0 to ${steps - 1}`);
}

/** The first step that can be read when no number is given. */
export function loadStep(files: string[], series: Series, step = series.firstReadable ?? 0): Promise<Mesh> {
  expectStep(files, series.steps.length, step);
  return series.steps[step].load();
}

/** The first field when no name is given. */
export function fieldNamed<Field extends { name: string }>(
  files: string[],
  fields: Field[],
  name?: string | null,
): Field | undefined {
  const field = fields.find((candidate) => candidate.name === (name ?? fields[0].name));
  if (field || name === undefined || name === null) return field;
  const known =
    fields.length > 0 ? `the fields are ${fields.map((other) => `"${other.name}"`).join(", ")}` : "it has none";
  throw new InputError(basename(files[files.length - 1]), null, `there is no field "${name}": ${known}`);
}

/** A name from a file, safe to print on a terminal. */
export const printable = (text: string): string => text.replace(/\p{Cc}/gu, "?");

export const warn = (warning: string): void => console.error(`warning: ${printable(warning)}`);

/** It was meant as a field's name, unless an expression knows it. */
export const isLoneWord = (text: string): boolean => /^(?!(x|y|z|pi)$)[\p{L}_][\p{L}\p{N}_]*$/u.test(text);
