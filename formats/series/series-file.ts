import { InputError } from "../../core/input-error";
import { fileBytes, readStart, type Source } from "../io/source";
import { decodeText, parseNumber } from "../io/text";

export interface SeriesEntry {
  name: string;
  time: number | null;
  /** For a message. */
  place: string;
}

const MAX_BYTES = 16 * 2 ** 20;
const MAX_ENTRIES = 200_000;

const STRING = String.raw`"[^"\\]*(?:\\[^][^"\\]*)*"?`;
const COMMENT_OR_NUMBER = new RegExp(String.raw`${STRING}|(//.*|/\*[^]*?(?:\*/|$))|([+\-.\d][\w+\-.]*)`, "g");
const LAST_COMMA = new RegExp(String.raw`${STRING}|(,(?=\s*[\]}]))`, "g");

/** ParaView too goes by the name: the content is plain JSON. */
export const isSeriesFile = ({ name }: Source): boolean => /\.series$/i.test(name);

/** Solvers print these lists by hand, so comments, a last comma and Fortran's numbers are allowed. Numbers become text. */
const strictJson = (text: string): string =>
  text
    .replace(COMMENT_OR_NUMBER, (all, comment?: string, number?: string) =>
      comment ? " " : number ? `"${number}"` : all,
    )
    .replace(LAST_COMMA, (all, comma?: string) => (comma ? "" : all));

const member = (object: unknown, key: string): unknown =>
  object && typeof object === "object"
    ? Object.entries(object).find(([name]) => name.toLowerCase() === key)?.[1]
    : undefined;

function listOf(source: Source): unknown[] {
  const fail = (cause: string) => new InputError(source.name, null, cause);
  if (source.size > MAX_BYTES) throw fail(`it is larger than the limit of ${MAX_BYTES / 2 ** 20} MiB`);
  const text = decodeText(readStart(fileBytes(source), source.size));
  let parsed: unknown;
  try {
    parsed = JSON.parse(strictJson(text));
  } catch {
    throw fail(source.size === 0 ? "the file is empty" : "it is not valid JSON; it may be truncated");
  }
  const files = member(parsed, "files");
  if (!Array.isArray(files) || files.length === 0) throw fail('it lists no file under "files"');
  if (files.length > MAX_ENTRIES) throw fail(`it lists over ${MAX_ENTRIES} files`);
  return files;
}

/** The steps of ParaView's .series, in time order. Without a time for each, they are in the order of the list. */
export function readSeriesFile(source: Source): { entries: SeriesEntry[]; warnings: string[] } {
  const entries = listOf(source).map((item, n): SeriesEntry => {
    const place = `entry ${n + 1}`;
    const [name, stated] = typeof item === "string" ? [item] : [member(item, "name"), member(item, "time")];
    if (typeof name !== "string" || name === "") throw new InputError(source.name, place, 'it has no "name"');
    const time = typeof stated === "string" ? parseNumber(stated) : null;
    if (stated !== undefined && !Number.isFinite(time))
      throw new InputError(source.name, place, 'its "time" is not a number');
    return { name, time, place };
  });
  const untimed = entries.find(({ time }) => time === null);
  if (untimed) {
    const warning = `${source.name}: ${untimed.place} has no time, so the times of the others are not used.`;
    const warnings = entries.some(({ time }) => time !== null) ? [warning] : [];
    return { entries: entries.map((entry) => ({ ...entry, time: null })), warnings };
  }
  const latest = new Map(entries.map((entry) => [entry.time, entry]));
  const warnings = entries.flatMap(({ name, time }) => {
    const later = latest.get(time)?.name;
    return later === name ? [] : [`${source.name} lists the time ${time} again: ${later} replaces ${name}.`];
  });
  return { entries: [...latest.values()].sort((a, b) => Number(a.time) - Number(b.time)), warnings };
}
