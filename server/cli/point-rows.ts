import { CsvError, parse } from "csv-parse/sync";
import { InputError } from "../../core/input-error";
import { parseNumber } from "../../formats/io/text";

/** A line of a table that is neither blank nor a comment. All its cells may be empty. */
export interface Row {
  line: number;
  cells: string[];
}

export interface Table {
  rows: Row[];
  delimiter: string;
  /** The lines that were taken for comments, though they hold as many numbers as a point. */
  doubtful: number[];
}

/** A comma comes last, since beside the others it may be a decimal mark. */
const DELIMITERS = [";", "\t", "|", ","];
/** No more of a line than this is searched for what its "#" means. */
const MAX_LOOK = 1000;
/** In most languages a spreadsheet's errors are capitals that hold a slash or end in a mark: #N/A, #¡REF!, #ЗНАЧ!. */
const MARKED_ERROR = /^#[¡¿]?(?:[^\s\p{Ll}/]*\p{L}[!?]|\p{Lu}[^\s\p{Ll}/]*\/[\p{Lu}0][^\s\p{Ll}]*)$/u;
/** The unmarked ones that are known, and the English ones that people type in any letter case. */
const NAMED_ERROR =
  /^#(?:NV|BRAK|HIÁNYZIK|YOK|NEDOSTUPNÝ|NENÍ_K_DISPOZICI|GETTING_DATA|n\/a|div\/0!|(?:ref|value|num|null)!|name\?)$/i;
/** Any other error, or the hashes of a column that is too narrow. Only the cells beside it tell it from a comment. */
const POSSIBLE_ERROR = /^#(?:#*|[¡¿]?\p{L}[^\s\p{Ll}]*)$/u;

export const isError = (cell: string): boolean => MARKED_ERROR.test(cell.trim()) || NAMED_ERROR.test(cell.trim());

/** With semicolons between values, a comma is how the spreadsheet writes decimals. */
export const numberIn = (cell: string, delimiter: string): number | null =>
  parseNumber(delimiter === ";" && !cell.includes(".") ? cell.replace(",", ".") : cell);

const cellsOf = (text: string, delimiter: string): string[] =>
  delimiter === " " ? text.trim().split(/\s+/) : text.split(delimiter).map((cell) => cell.trim());

/** Whether the "#" at `at` starts a comment, in a table whose last row has `width` cells. */
function startsComment(line: string, at: number, delimiter: string, width: number): boolean {
  const before = cellsOf(`${line.slice(Math.max(0, at - MAX_LOOK), at)}#`, delimiter);
  const [own, ...after] = cellsOf(line.slice(at, at + MAX_LOOK), delimiter);
  const prefix = (before.pop() ?? "").slice(0, -1).trim();
  // Windows prints 1.#INF, and a sensor may be called "probe #3".
  if (/^-?1\.$/.test(prefix) && /^#(INF|IND|[QS]NAN)/.test(own)) return false;
  if (prefix !== "") return !/^#\d/.test(own) || numberIn(prefix, delimiter) !== null;
  if (isError(own)) return false;
  // A header may call the column of row numbers "#".
  if (own === "#")
    return delimiter === " " || after.length === 0 || !after.some((cell) => /^"?x"?\s*([[(]|$)/i.test(cell));
  const isValue = (cell: string) => numberIn(cell, delimiter) !== null || POSSIBLE_ERROR.test(cell);
  const fillsRow = before.length < width && before.length + 1 + after.length >= width;
  if (/^#\d/.test(own)) return before.length === 0 || !fillsRow;
  return !(POSSIBLE_ERROR.test(own) && fillsRow && [...before, ...after].some(isValue));
}

/** Cuts comments off their lines. The CSV parser would take a spreadsheet's #DIV/0! for one. */
function withoutComments(lines: string[], delimiter: string, width: number): { text: string; doubtful: number[] } {
  const doubtful: number[] = [];
  let inQuotes = false;
  const kept = lines.map((line, n) => {
    // A spreadsheet puts quotes round a comment that holds the delimiter.
    if (!inQuotes && /^\s*"# [^"]*"[,;|\s]*$/.test(line)) return "";
    let cellEnd = 0;
    for (const { 0: mark, index } of line.matchAll(/["#]/g)) {
      if (mark === '"') inQuotes = !inQuotes;
      if (mark === '"' || inQuotes || index < cellEnd) continue;
      if (!startsComment(line, index, delimiter, width)) {
        const next = line.indexOf(delimiter, index);
        cellEnd = next < 0 ? line.length : next;
        continue;
      }
      const rest = line.slice(0, index);
      const cells = rest.trim() === "" ? cellsOf(line.slice(index + 1), delimiter) : [];
      const numbers = cells.filter((cell) => numberIn(cell, delimiter) !== null).length;
      // Between spaces, any sentence has many cells.
      if (numbers >= 2 && (delimiter === " " ? cells.length === width : cells.length >= width)) doubtful.push(n + 1);
      return rest.trim() === "" ? "" : rest;
    }
    return line;
  });
  return { text: kept.join("\n"), doubtful };
}

/** Told from the last row, since titles and comments come first. */
function layoutOf(lines: string[]): { delimiter: string; width: number } {
  const last = lines.findLast((line) => /^[^#]*\w/.test(line));
  // When every line starts with "#", they may all be rows of errors.
  const row = last ?? lines.findLast((line) => /^\s*#\S/.test(line)) ?? "";
  const plain = (last?.split("#")[0] ?? row).trim();
  // A row such as "1<tab>#N/A" shows its delimiter only beside the error.
  const telling = DELIMITERS.some((mark) => plain.includes(mark)) || /\s/.test(plain) ? plain : row;
  const delimiter = DELIMITERS.find((mark) => telling.includes(mark)) ?? " ";
  const cells = cellsOf(row.split(/\s#\s/)[0], delimiter);
  const comment = last ? cells.findIndex((cell) => cell.startsWith("#") && !isError(cell)) : -1;
  const own = comment < 0 ? cells : cells.slice(0, comment);
  return { delimiter, width: own.findLastIndex((cell) => cell !== "") + 1 };
}

export function readTable(name: string, text: string): Table {
  // Excel may name its separator on a line of its own.
  const lines = text.replace(/^"?sep=.*/i, "").split(/\r\n?|\n/);
  const { delimiter, width } = layoutOf(lines);
  const { text: content, doubtful } = withoutComments(lines, delimiter, width);
  const rows: Row[] = [];
  try {
    parse(delimiter === " " ? content.replace(/ +/g, " ").replace(/^ | $/gm, "") : content, {
      delimiter,
      trim: delimiter !== " ",
      relax_column_count: true,
      on_record(cells: string[], { lines: line }) {
        // One stray tab is a blank line; as many as a row has are empty cells.
        const least = delimiter === "\t" ? Math.max(2, width) : 2;
        if (cells.length >= least || cells.some((cell) => cell.trim() !== "")) rows.push({ line, cells });
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(name, `line ${String(error.lines)}`, "a quotation mark is out of place or never closed");
  }
  return { rows, delimiter, doubtful };
}
