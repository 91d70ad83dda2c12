import { stringify } from "csv-stringify/browser/esm/sync";
import type { FieldSummary } from "../../core/dataset/manifest";
import { componentNamesOf } from "../../core/mesh/field-summary";
import { shownNumbers, type ViewIntegral } from "../../core/view/integrals";
import type { View } from "../../core/view/schema";
import type { Inspection } from "../types";
import type { IntegralReading } from "./integrals";
import type { PathSeries } from "./paths";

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

/** A column for the run, where two are compared. */
const runColumn = (rows: { run: string }[]) => (text: string) => (rows.some(({ run }) => run) ? [text] : []);

/** Each field has its own samples, and so rows of its own. */
export function pathsCsv(series: PathSeries[]): string {
  const fields = [...new Map(series.map(({ field }) => [field.name, field])).values()];
  const [runCell, places] = [
    runColumn(series),
    Object.keys(series.flatMap(({ paths }) => paths).at(0)?.[0].place ?? {}),
  ];
  return csv([
    [...runCell("run"), "distance", "x", "y", "z", ...places, ...fields.flatMap(headingsOf)],
    ...series.flatMap(({ run, field, paths }) =>
      paths
        .flat()
        .map(({ distance, point, place, value }) => [
          ...[...runCell(run), distance, ...point, ...Object.values(place)],
          ...fields.flatMap((other) => cellsOf(other, other.name === field.name ? value : null)),
        ]),
    ),
  ]);
}

/** What the probes read at one step. */
export interface Reading {
  /** Which of two runs it is of, if there are two. */
  run: string;
  step: number;
  time: number | null;
  found: (Inspection | null)[];
}

export const valueNamed = (found: Inspection | null, name: string): number[] | null =>
  found?.values.find((field) => field.name === name)?.value ?? null;

export function probesCsv(probes: View["probes"], readings: Reading[], fields: Named[]): string {
  const runCell = runColumn(readings);
  return csv([
    [...runCell("run"), "step", "time", "probe", "x", "y", "z", "shape", "element", ...fields.flatMap(headingsOf)],
    ...readings.flatMap(({ run, step, time, found }) =>
      probes.map(({ name, point }, n) => [
        ...[...runCell(run), step, time, name, ...point, found[n]?.pick.shape, found[n]?.pick.number],
        ...fields.flatMap((field) => cellsOf(field, valueNamed(found[n], field.name))),
      ]),
    ),
  ]);
}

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
