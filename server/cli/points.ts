import { CsvError, parse } from "csv-parse/sync";
import { InputError } from "../../core/input-error";
import type { Vec3 } from "../../core/vector";
import { notANumber, parseNumber } from "../formats/io/text";

interface Row {
  line: number;
  cells: string[];
}

function rowsOf(name: string, text: string): { rows: Row[]; delimiter: string } {
  // Excel may name its separator on a line of its own, which is then treated as a comment.
  const content = text.replace(/^"?sep=.*/i, "#").replace(/\r\n?/g, "\n");
  const last = content.split("\n").findLast((line) => /^[^#]*\w/.test(line)) ?? "";
  const delimiter = [";", "\t", "|", ","].find((candidate) => last.split("#")[0].trim().includes(candidate)) ?? " ";
  const rows: Row[] = [];
  try {
    parse(delimiter === " " ? content.replace(/^ +/gm, "").replace(/ +/g, " ") : content, {
      delimiter,
      comment: "#",
      trim: delimiter !== " ",
      relax_column_count: true,
      on_record(cells: string[], { lines }) {
        if (cells.some((cell) => cell.trim() !== "")) rows.push({ line: lines, cells });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(name, `line ${String(error.lines)}`, "a quotation mark is out of place or never closed");
  }
  return { rows, delimiter };
}

/** Such as "x", "X (m)", or ParaView's "Points:0". */
const namesAxis = (cell: string, axis: number): boolean =>
  new RegExp(`^(${"xyz"[axis]}|points[:_]${axis})\\s*([[(].*)?$`, "i").test(cell.trim());

/** Rows of x, y and, unless the mesh is planar, z. A header may name those columns among others, under a title. */
export function parsePoints(name: string, text: string): Vec3[] {
  const { rows, delimiter } = rowsOf(name, text);
  const header = rows.findIndex(({ cells }) => [0, 1].every((axis) => cells.some((cell) => namesAxis(cell, axis))));
  const data = rows.slice(header + 1);
  if (data.length === 0) throw new InputError(name, null, "there are no points: write one on each line as x,y,z");
  const widthOf = ({ cells }: Row) => cells.findLastIndex((cell) => cell.trim() !== "") + 1;
  const width = widthOf(rows[Math.max(0, header)]);
  const columns = [0, 1, 2].map((axis) =>
    header < 0 ? (axis < width ? axis : -1) : rows[header].cells.findIndex((cell) => namesAxis(cell, axis)),
  );

  return data.map((row) => {
    const fail = (cause: string) => new InputError(name, `line ${row.line}`, cause);
    if (header < 0 && (width < 2 || width > 3))
      throw fail("expected x,y,z, or a header that names the columns x, y and z");
    if (widthOf(row) > width || widthOf(row) <= Math.max(...columns)) {
      throw fail(
        `expected ${width} values, found ${widthOf(row)}${delimiter === "," ? "; write decimals with a point" : ""}`,
      );
    }
    return columns.map((column) => {
      const cell = column < 0 ? "0" : row.cells[column].trim();
      // With semicolons between values, a comma is how the spreadsheet writes decimals.
      const value = parseNumber(delimiter === ";" && !cell.includes(".") ? cell.replace(",", ".") : cell);
      if (value === null || !Number.isFinite(value)) throw fail(notANumber(cell));
      return value;
    }) as Vec3;
  });
}
