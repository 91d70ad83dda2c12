import { InputError } from "../core/input-error";
import type { Series, Step } from "../core/mesh/model";
import { listed } from "../core/wording";
import { asFault, damagedFile, orFault } from "./common/faults";
import type { Damaged, Format } from "./format";
import { headOf, type Source } from "./io/source";
import { FORMATS } from "./registry";
import { openListed } from "./series/listed";
import { RANK, openNumbered } from "./series/numbered";
import { isSeriesFile, readSeriesFile } from "./series/series-file";
import { checkedSteps } from "./series/steps";
import { Upload, missingFile, type GatherOptions } from "./upload/upload";

export interface OpenOptions extends GatherOptions {
  /** Follows the reading of the first step, from 0 to 1. */
  onProgress?: (fraction: number) => void;
}

function formatOfContent(source: Source): Format | undefined {
  const head = { name: source.name, ...headOf(source) };
  return FORMATS.find((format) => format.recognises(head));
}

/** A .series file has the format of the files that it lists. */
function formatOfSeries(source: Source, upload: Upload): Format {
  const { entries } = readSeriesFile(source);
  const seen = new Set<Source>();
  let fault: InputError | undefined;
  for (const { name, place } of entries) {
    const file = upload.find(source, name);
    const format = file && !seen.has(file) && formatOfContent(file);
    if (format) return format;
    if (file) seen.add(file);
    fault ??= file ? unrecognised(file) : missingFile(source, name, place);
  }
  throw fault as InputError;
}

function formatOf(source: Source, upload: Upload): Format | undefined {
  if (!isSeriesFile(source)) return formatOfContent(source);
  const format = orFault(() => formatOfSeries(source, upload));
  if (!(format instanceof InputError)) return format;
  if (upload.wasNamed(source) || upload.files.length === 1) throw format;
  upload.warn(`Left out: ${format.message}.`);
  upload.markUsed([source]);
  return undefined;
}

function unknownFormat(name: string, cause: string): InputError {
  const known = FORMATS.map((format) => `${format.name} (${format.files.join(", ")})`).join(", ");
  return new InputError(name, null, `${cause}. Curvis reads ${known}, also inside a .zip or .gz`);
}

const unrecognised = ({ name, size }: Source, more = ""): InputError =>
  unknownFormat(name, size === 0 ? "the file is empty" : `not in a known format${more}`);

function chooseFormat(upload: Upload): { format: Format; files: Source[]; others: Source[]; unknown: Source[] } {
  const formats = new Map(upload.files.map((file) => [file, formatOf(file, upload)]));
  const found = new Set(formats.values());
  const format = FORMATS.find((candidate) => found.has(candidate));
  if (!format) {
    const [first, ...rest] = upload.files.filter((file) => !upload.wasUsed(file));
    if (!first) throw unknownFormat(upload.name, "it holds no file that can be read");
    throw unrecognised(first, rest.length > 0 ? `, nor is any of the ${rest.length} other files` : "");
  }
  const others = upload.files.filter((file) => formats.get(file) !== format);
  for (const file of others) {
    const other = upload.wasNamed(file) && formats.get(file);
    if (other) throw new InputError(file.name, null, `this ${other.name} file cannot go with ${format.name} files`);
  }
  const files = upload.files.filter((file) => formats.get(file) === format);
  return { format, files, others, unknown: others.filter((file) => !formats.get(file) && !upload.wasUsed(file)) };
}

function stepsOf(format: Format, files: Source[], damaged: Damaged, upload: Upload): Promise<Step[]> {
  if (format.openSeries) return format.openSeries(files, damaged, upload);
  return files.some(isSeriesFile) ? openListed(format, files, upload) : openNumbered(format, files, damaged, upload);
}

/**
 * A stray file in a folder is left out with a warning. One that the user named, or that is named like the others, must
 * be read, unless it is a step of a series and so spoils only itself.
 */
async function readSteps(format: Format, files: Source[], unknown: Source[], upload: Upload): Promise<Step[]> {
  const isMeant = (file: Source) =>
    upload.wasNamed(file) || format.files.some((ending) => file.name.toLowerCase().endsWith(ending));
  const damaged = unknown.filter((file) => isMeant(file) || RANK.test(file.name));
  const steps = await stepsOf(format, files, new Map(damaged.map((file) => [file, damagedFile(file)])), upload).catch(
    asFault,
  );
  const refused = damaged.find((file) => isMeant(file) && !upload.wasUsed(file));
  if (refused) throw unrecognised(refused);
  if (steps instanceof InputError) throw steps;
  return steps;
}

/** Turns the bytes read into progress from `start` to `end`, and reports each hundredth. */
function progressOver(expected: number, start: number, end: number, { onProgress }: OpenOptions) {
  let [done, reported] = [0, start];
  return (bytes: number): void => {
    done += bytes;
    const fraction = start + (end - start) * Math.min(1, done / expected);
    if (fraction >= reported + 0.01) onProgress?.((reported = fraction));
  };
}

/** Reads meshes, solutions, folders and archives as one dataset. Any fault in them is an `InputError`. */
export async function openSeries(paths: string[], options: OpenOptions = {}): Promise<Series> {
  const upload = await Upload.gather(paths, options);
  const { format, files, others, unknown } = chooseFormat(upload);
  const bytes = files.reduce((sum, file) => sum + file.size, 0);
  upload.onRead = progressOver(bytes, 0, 0.1, options);
  const read = await readSteps(format, files, unknown, upload);
  const unused = others.filter((file) => !upload.wasUsed(file)).map((file) => file.name);
  if (unused.length > 0) upload.warn(`Left out, as not part of the ${format.name} data: ${listed(unused)}.`);

  upload.onRead = progressOver(bytes / read.length, 0.1, 0.99, options);
  const steps = await checkedSteps(read, files[0].name, upload);
  upload.onRead = undefined;
  options.onProgress?.(1);
  return { format: format.name, ...steps };
}
