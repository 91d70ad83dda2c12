import { InputError } from "../../core/input-error";
import type { Mesh, Series, Step } from "../../core/mesh/model";
import { checkMesh } from "../../core/mesh/check";
import { reuseGeometry, type Geometry } from "./common/same-geometry";
import { listed } from "../../core/wording";
import type { Format } from "./format";
import { headOf, type Source } from "./io/source";
import { FORMATS } from "./registry";
import { Upload } from "./upload/upload";

export interface OpenOptions {
  /** Follows the reading of the first step, from 0 to 1. */
  onProgress?: (fraction: number) => void;
  /** A folder for unpacked archives, which must outlive the series. By default a temporary one, removed on exit. */
  scratch?: string;
}

function formatOf(source: Source): Format | undefined {
  const head = { name: source.name, ...headOf(source) };
  return FORMATS.find((format) => format.recognises(head));
}

function unknownFormat(name: string, cause: string): InputError {
  const known = FORMATS.map((format) => `${format.name} (${format.files.join(", ")})`).join(", ");
  return new InputError(name, null, `${cause}. Curvis reads ${known}, also inside a .zip or .gz`);
}

/** A stray file in a folder is left out with a warning; one that the user named, or named like the others, must be read. */
function chooseFormat(upload: Upload): { format: Format; files: Source[]; others: Source[] } {
  const formats = new Map(upload.files.map((file) => [file, formatOf(file)]));
  const found = new Set(formats.values());
  const format = FORMATS.find((candidate) => found.has(candidate));
  const others = upload.files.filter((file) => !format || formats.get(file) !== format);
  const looksBroken = (file: Source) =>
    !formats.get(file) && format?.files.some((ending) => file.name.toLowerCase().endsWith(ending));
  const refused = format ? others.find((file) => upload.wasNamed(file) || looksBroken(file)) : others[0];
  if (refused) {
    const other = formats.get(refused);
    if (other) throw new InputError(refused.name, null, `this ${other.name} file cannot go with ${format?.name} files`);
    const more = !format && others.length > 1 ? `, nor is any of the ${others.length - 1} other files` : "";
    throw unknownFormat(refused.name, refused.size === 0 ? "the file is empty" : `not in a known format${more}`);
  }
  if (!format) throw unknownFormat(upload.name, "it holds no file");
  return { format, files: upload.files.filter((file) => formats.get(file) === format), others };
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
  const upload = await Upload.gather(paths, options.scratch);
  const { format, files, others } = chooseFormat(upload);
  const bytes = files.reduce((sum, file) => sum + file.size, 0);
  upload.onRead = progressOver(bytes, 0, 0.1, options);
  const read = await format.open(files, upload);
  const unused = others.filter((file) => !upload.wasUsed(file)).map((file) => file.name);
  if (unused.length > 0) upload.warn(`Left out, as not part of the ${format.name} data: ${listed(unused)}.`);

  let previous: Geometry | undefined;
  const loadChecked = async (step: Step): Promise<Mesh> => {
    const mesh = checkMesh(reuseGeometry(await step.load(), previous), files[0].name, upload.warnings);
    previous = { nodes: mesh.nodes, blocks: mesh.blocks };
    return mesh;
  };
  upload.onRead = progressOver(bytes / read.length, 0.1, 0.99, options);
  // The first step is read now, so that a bad upload fails here. It is handed over once, not kept.
  let first: Mesh | null = await loadChecked(read[0]);
  upload.onRead = undefined;
  options.onProgress?.(1);
  const steps = read.map((step, index) => ({
    time: step.time,
    async load() {
      if (index > 0 || !first) return loadChecked(step);
      const mesh = first;
      if (read.length > 1) first = null;
      return mesh;
    },
  }));
  return { format: format.name, steps };
}
