import { InputError } from "../../core/input-error";
import type { Mesh, Step } from "../../core/mesh/model";
import { listed } from "../../core/wording";
import { MissingMesh, damagedFile } from "../common/faults";
import type { Format } from "../format";
import { headOf, type Source } from "../io/source";
import { labelOf, patternOf } from "../upload/names";
import { missingFile, type Upload } from "../upload/upload";
import { joinTracks, type Track } from "./join";
import { isSeriesFile, readSeriesFile } from "./series-file";
import { SharedReads } from "./shared-reads";
import { spoiltStep, tryOpening } from "./steps";

interface Listed {
  time: number | null;
  file: Source | InputError;
  /** What a field that takes its file's name is called, alike in every step. */
  label: string;
}

function entriesOf(list: Source, format: Format, upload: Upload): Listed[] {
  const { entries, warnings } = readSeriesFile(list);
  for (const warning of warnings) upload.warn(warning);
  const label = labelOf(entries[0].name, true) || "solution";
  const known = new Map<Source, Source | InputError>();
  const checked = (file: Source) => {
    if (!known.has(file))
      known.set(file, format.recognises({ name: file.name, ...headOf(file) }) ? file : damagedFile(file));
    return known.get(file) as Source | InputError;
  };
  return entries.map(({ name, time, place }) => {
    const file = upload.find(list, name);
    if (file) upload.markUsed([file]);
    return { time, label, file: file ? checked(file) : missingFile(list, name, place) };
  });
}

function relabelled(mesh: Mesh, labels: Map<string, string>): Mesh {
  const fields = mesh.fields.map((field) => {
    const own = [field.name, field.name.replace(/[\s_]\d+$/, "")].find((name) => labels.has(name));
    return own === undefined ? field : { ...field, name: labels.get(own) + field.name.slice(own.length) };
  });
  return { ...mesh, fields };
}

const sourcesOf = (items: Listed[]): Source[] =>
  items.flatMap(({ file }) => (file instanceof InputError ? [] : [file]));

/** Whether some list holds meshes, as far as its first file that opens tells. */
async function listsMeshes(format: Format, tracks: Track<Listed>[], upload: Upload): Promise<boolean> {
  for (const { items } of tracks) {
    for (const file of new Set(sourcesOf(items))) {
      const steps = await tryOpening(format, [file], upload);
      if (steps instanceof MissingMesh) break;
      if (!(steps instanceof InputError)) return true;
    }
  }
  return false;
}

/** Listed solutions go with the files beside them: their mesh, and solutions that hold at every step. */
async function companionsOf(format: Format, files: Source[], tracks: Track<Listed>[], upload: Upload) {
  const patterns = new Set(tracks.flatMap(({ items }) => sourcesOf(items).map(({ name }) => patternOf(name))));
  const isWhole = await listsMeshes(format, tracks, upload);
  const unlisted = files.filter((file) => !isSeriesFile(file) && !upload.wasUsed(file));
  const isWanted = (file: Source) =>
    upload.wasNamed(file) || !(isWhole || (patterns.has(patternOf(file.name)) && /\d/.test(file.name)));
  const others = unlisted.filter((file) => !isWanted(file)).map(({ name }) => name);
  if (others.length > 0) upload.warn(`Left out, as ${tracks[0].name} does not list them: ${listed(others)}.`);
  return unlisted.filter(isWanted);
}

/** The steps that .series files list, for a format that knows nothing of them. Each step is opened by itself. */
export async function openListed(format: Format, files: Source[], upload: Upload): Promise<Step[]> {
  const tracks = files
    .filter(isSeriesFile)
    .map((list) => ({ name: list.name, items: entriesOf(list, format, upload), isListed: true }));
  const { steps, always } = joinTracks(tracks, (warning) => upload.warn(warning));
  const companions = await companionsOf(format, files, tracks, upload);
  const steady = always.map(({ item }) => item);
  const load = async (own: Listed[]): Promise<Mesh> => {
    const items = [...own, ...steady];
    for (const { file } of items) if (file instanceof InputError) throw file;
    const sources = sourcesOf(items);
    const found = await format.open([...new Set([...sources, ...companions])], upload);
    if (found.length > 1) {
      const cause = `it makes ${found.length} steps, but ${tracks[0].name} gives it one time`;
      throw new InputError(sources[0].name, null, cause);
    }
    const labels = new Map(items.map(({ label }, n) => [labelOf(sources[n].name, false), label]));
    return relabelled(await found[0].load(), labels);
  };
  const reads = new SharedReads(tracks[0].name, [...sourcesOf(steady), ...companions]);
  const result = steps.map((members): Step => {
    const items = members.map(({ item }) => item);
    const { time } = items[0];
    for (const { file } of items) if (file instanceof InputError) return spoiltStep(time, file);
    const sources = sourcesOf(items);
    return {
      time,
      load: reads.share(
        sources.map(({ name }) => name).join("\n"),
        () => sources,
        () => load(items),
      ),
    };
  });
  reads.check();
  return result;
}
