import { InputError } from "../../core/input-error";
import type { Step } from "../../core/mesh/model";
import { asFault } from "../common/faults";
import { groupBy } from "../../core/groups";
import type { Damaged, Format } from "../format";
import type { Source } from "../io/source";
import { joinTracks, type Member, type Timed, type Track } from "../series/join";
import { SharedReads } from "../series/shared-reads";
import { spoiltStep } from "../series/steps";
import { runsOf, type Run } from "../upload/names";
import type { Upload } from "../upload/upload";
import { Collections, withoutRepeats, type Moment } from "./collections";
import { isLegacy, typeOf, xmlTypeOf } from "./file-type";
import { legacyTime } from "./legacy";
import { knownFault, loadMesh } from "./load";
import { rootsOf } from "./roots";
import { parseXml } from "./xml";
import { xmlTime } from "./xml-pieces";

type Item = Moment & Timed;

/** Gives a moment the time that its first file states, or the fault that looking for it shows. */
function timeFinder(): (item: Item) => Promise<Item> {
  const known = new Map<Source, number | null | InputError>();
  const timeOf = async (source: Source) =>
    typeOf(source) === "legacy" ? legacyTime(source) : xmlTime(parseXml(source));
  return async (item) => {
    const [first, ...others] = item.parts;
    const [source] = first.pieces;
    if (item.time !== null || !source) return item;
    if (!known.has(source)) known.set(source, await timeOf(source).catch(asFault));
    const time = known.get(source) ?? null;
    return time instanceof InputError ? { ...item, parts: [{ ...first, fault: time }, ...others] } : { ...item, time };
  };
}

/** Numbered collections are one run that was restarted, or its fields, or its pieces: in each case they join by time. */
function trackOf(run: Run<Source>, collections: Collections): Track<Item> {
  const { name } = run[0].file;
  const items = run.flatMap(({ file, numbers }) => {
    const moments = collections.momentsOf(file);
    return moments.map((moment) => ({ ...moment, numbers: moments.length === 1 ? numbers : undefined }));
  });
  const isListed = items.every(({ time }) => time !== null);
  if (!isListed || items.length === run.length) return { name, items, isListed };
  const joined = [...groupBy(items, ({ time }) => time as number)]
    .sort(([a], [b]) => a - b)
    .map(([time, own]) => ({ time, parts: withoutRepeats(own.flatMap(({ parts }) => parts)) }));
  return { name, items: joined, isListed };
}

async function openSeries(files: Source[], damaged: Damaged, upload: Upload): Promise<Step[]> {
  const collections = new Collections(upload);
  const tracks = runsOf(rootsOf(files, damaged, collections, upload)).map((run) => trackOf(run, collections));
  const withTime = timeFinder();
  for (const { items } of tracks) for (const [n, item] of items.entries()) items[n] = await withTime(item);
  const { steps, always } = joinTracks(tracks, (warning) => upload.warn(warning));

  const partsOf = (members: Member<Item>[]) => members.flatMap(({ item }) => item.parts);
  const sourcesOf = (members: Member<Item>[]) =>
    partsOf(members).flatMap(({ file, pieces }) => (collections.gather(file, pieces.length), pieces));
  const reads = new SharedReads(tracks[0].name, sourcesOf(always));
  const ids = new Map<Source[], number>();
  const idOf = (pieces: Source[]) => ids.get(pieces) ?? ids.set(pieces, ids.size).size - 1;
  const load = (members: Member<Item>[]) =>
    loadMesh(
      [...members, ...always]
        .sort((a, b) => a.track - b.track)
        .map(({ track, item }) => ({ name: tracks[track].name, parts: item.parts })),
    );
  const result = steps.map((members): Step => {
    const time = members.find(({ item }) => item.time !== null)?.item.time ?? null;
    const fault = members.map(({ item }) => knownFault(item.parts)).find(Boolean);
    if (fault) return spoiltStep(time, fault);
    const key = members.map(({ track, item }) => [track, item.parts.map(({ pieces, role }) => [idOf(pieces), role])]);
    return {
      time,
      load: reads.share(
        JSON.stringify(key),
        () => sourcesOf(members),
        () => load(members),
      ),
    };
  });
  reads.check();
  return result;
}

export const vtk: Format = {
  name: "VTK",
  files: [".vtu", ".vtp", ".pvtu", ".pvtp", ".vtm", ".pvd", ".series", ".vtk"],
  recognises: ({ text }) => isLegacy(text) || xmlTypeOf(text) !== undefined,
  open: (files, upload) => openSeries(files, new Map(), upload),
  openSeries,
};
