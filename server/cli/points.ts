import { InputError } from "../../core/input-error";
import type { Vec3 } from "../../core/vector";
import { counted, listed } from "../../core/wording";
import { notANumber, quoted } from "../../formats/io/text";
import { isError, numberIn, readTable, type Row } from "./point-rows";

const MEND = "give the point or delete the row";

/** Such as "x", "X (m)", or ParaView's "Points:0". */
const namesAxis = (cell: string, axis: number): boolean =>
  new RegExp(`^(${"xyz"[axis]}|points[:_]${axis})\\s*([[(].*)?$`, "i").test(cell.trim());

const widthOf = ({ cells }: Row): number => cells.findLastIndex((cell) => cell.trim() !== "") + 1;

const errorCause = (cell: string): string => `${quoted(cell.trim())} is a spreadsheet's error; ${MEND}`;

/**
 * Rows of x, y and, unless the mesh is planar, z. A header may name those columns among others, under a title. Answers
 * are matched to rows by their order, so a row without a point is refused, and what else may have been one goes to `warn`.
 */
export function parsePoints(name: string, text: string, warn: (warning: string) => void = () => {}): Vec3[] {
  const { rows, delimiter, doubtful } = readTable(name, text);
  const failure = ({ line }: Row, cause: string) => new InputError(name, `line ${line}`, cause);
  const header = rows.findIndex(({ cells }) => [0, 1].every((axis) => cells.some((cell) => namesAxis(cell, axis))));
  const end = rows.findLastIndex((row) => widthOf(row) > 0) + 1;
  const data = rows.slice(header + 1, end);
  const width = data.length > 0 ? widthOf(rows[Math.max(0, header)]) : 0;
  const columns = [0, 1, 2].map((axis) =>
    header < 0 ? (axis < width ? axis : -1) : rows[header].cells.findIndex((cell) => namesAxis(cell, axis)),
  );
  const isValue = (cell = "") => isError(cell) || numberIn(cell, delimiter) !== null;
  const early = rows
    .slice(0, Math.max(0, header))
    .find(({ cells }) => columns.every((n) => n < 0 || isValue(cells[n])));
  if (early) throw failure(early, `this row comes before the header on line ${rows[header].line}; move or delete it`);
  if (data.length === 0) throw new InputError(name, null, "there are no points: write one on each line as x,y,z");

  // Between spaces an empty cell leaves no trace, so any cell may be the one that a shorter row lacks.
  const least = delimiter === " " ? data.reduce((most, row) => Math.max(most, widthOf(row)), 0) : 0;

  const points = data.map((row) => {
    const [own, fail] = [widthOf(row), (cause: string) => failure(row, cause)];
    const error = row.cells.find((cell, n) => (header < 0 || columns.includes(n)) && isError(cell));
    if (error) throw fail(errorCause(error));
    if (own === 0) throw fail(`its cells are empty; ${MEND}`);
    if (header < 0 && (width < 2 || width > 3))
      throw fail("expected x,y,z, or a header that names the columns x, y and z");
    if (own > width || row.cells.length <= Math.max(...columns) || own < Math.min(least, width)) {
      const hint = delimiter === "," && own > width ? "; write decimals with a point" : "";
      throw fail(`expected ${width} values, found ${own}${hint}`);
    }
    return columns.map((column, axis) => {
      const cell = column < 0 ? "0" : row.cells[column].trim();
      const value = numberIn(cell, delimiter);
      if (cell === "") throw fail(`its ${"xyz"[axis]} is empty; ${MEND}`);
      if (value === null || !Number.isFinite(value)) throw fail(notANumber(cell));
      return value;
    }) as Vec3;
  });
  if (doubtful.length > 0)
    warn(`${name}: lines that start with # are comments, and get no answer: ${listed(doubtful)}.`);
  if (end < rows.length)
    warn(`${name} ends with ${counted(rows.length - end, "row")} of empty cells, without an answer.`);
  return points;
}
