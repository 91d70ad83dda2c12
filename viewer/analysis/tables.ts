import { stringify } from "csv-stringify/browser/esm/sync";
import type { FieldSummary } from "../../core/dataset/manifest";
import { componentNamesOf } from "../../core/mesh/field-summary";
import { shownNumbers, type ViewIntegral } from "../../core/view/integrals";
import type { View } from "../../core/view/schema";
import type { Inspection } from "../types";
import type { IntegralReading } from "./integrals";
import type { Crossing } from "./line";

type Named = Pick<FieldSummary, "name" | "componentNames">;
type Cell = string | number | null | undefined;

const headingsOf = ({ name, componentNames }: Named): string[] =>
  componentNames.length === 1 ? [name] : componentNames.map((component) => `${name}.${component}`);

const cellsOf = ({ componentNames }: Named, value: number[] | null | undefined): Cell[] =>
  componentNames.map((_, c) => (Number.isFinite(value?.[c]) ? value?.[c] : null));

/** Names come from files and from other people, and a spreadsheet would run one that starts like a formula. */
const inert = (text: string): string => (/^[=+\-@\t\r]/.test(text) ? `'${text}` : text);

/** Numbers keep every digit of their float64. */
const csv = (rows: Cell[][]): string => stringify(rows, { cast: { string: inert } });

export const lineCsv = (crossings: Crossing[], field: Named): string =>
  csv([
    ["distance", "x", "y", "z", "shape", "element", ...headingsOf(field)],
    ...crossings.flatMap(({ shape, number, samples }) =>
      samples.map(({ distance, point, value }) => [distance, ...point, shape, number, ...cellsOf(field, value)]),
    ),
  ]);

/** What the probes read at one step. */
export interface Reading {
  step: number;
  time: number | null;
  found: (Inspection | null)[];
}

export const valueNamed = (found: Inspection | null, name: string): number[] | null =>
  found?.values.find((field) => field.name === name)?.value ?? null;

export const probesCsv = (probes: View["probes"], readings: Reading[], fields: Named[]): string =>
  csv([
    ["step", "time", "probe", "x", "y", "z", "shape", "element", ...fields.flatMap(headingsOf)],
    ...readings.flatMap(({ step, time, found }) =>
      probes.map(({ name, point }, n) => [
        ...[step, time, name, ...point, found[n]?.pick.shape, found[n]?.pick.number],
        ...fields.flatMap((field) => cellsOf(field, valueNamed(found[n], field.name))),
      ]),
    ),
  ]);

export function integralCsv({ name, show }: ViewIntegral, readings: IntegralReading[]): string {
  const { length } = readings.at(0)?.result.integral ?? [];
  const named = { name, componentNames: componentNamesOf({ components: length }) };
  return csv([
    ["run", "step", "time", "measure", ...headingsOf(named)],
    ...readings.map(({ run, step, time, result }) => [
      run,
      step,
      time,
      result.measure,
      ...cellsOf(named, shownNumbers(show, result)),
    ]),
  ]);
}
