import { InputError } from "../../core/input-error";
import { DatasetError, orFault } from "../common/faults";
import { append } from "../../core/groups";
import { lineFinder } from "../common/line-finder";
import type { Source } from "../io/source";
import { notANumber, parseNumber } from "../io/text";
import { readSeriesFile } from "../series/series-file";
import { missingFile, type Upload } from "../upload/upload";
import { DATA_TYPES, LIST_TYPES, typeOf } from "./file-type";
import { structuredData } from "./legacy";
import { parseXml, type XmlElement } from "./xml";

/** What a collection says of an entry besides its time. */
interface Role {
  /** Its part, group and name. */
  key: string;
  statesPart: boolean;
  /** Changes each time that the list comes back to this time, as after a restart. */
  pass: string;
}

/** A file that a series lists, with the files of data that it leads to. */
export interface Part {
  file: string;
  pieces: Source[];
  /** Why it cannot be read, when that is known already. */
  fault?: InputError;
  role?: Role;
}

/** The files that hold the data of one step. */
export interface Moment {
  /** Null when no collection states it. */
  time: number | null;
  parts: Part[];
}

/** A collection of parallel files of multi-block files, or so. */
const MAX_NESTING = 4;
const MAX_ENTRIES = 200_000;
/** A file that is named again brings its pieces along each time. */
const MAX_PIECES = 1_000_000;

const descendants = (element: XmlElement): XmlElement[] =>
  element.children.flatMap((child) => [child, ...descendants(child)]);

const spoilt = (file: string, fault: InputError): Moment[] => [{ time: null, parts: [{ file, pieces: [], fault }] }];

/** Follows .pvd, .series, .pvtu, .pvtp and .vtm files down to those that hold data. Each is read once. */
export class Collections {
  private readonly known = new Map<Source, Moment[]>();
  private entries = 0;
  private pieces = 0;

  constructor(private readonly upload: Upload) {}

  /** A file that cannot be read gives one moment, with the fault. */
  momentsOf(source: Source, nesting = 0): Moment[] {
    const moments = this.known.get(source) ?? orFault(() => this.read(source, nesting));
    if (moments instanceof DatasetError) throw moments;
    this.known.set(source, Array.isArray(moments) ? moments : spoilt(source.name, moments));
    return this.known.get(source) as Moment[];
  }

  /** Counts pieces that a step is to read, or that are copied into a longer list. */
  gather(file: string, count: number): void {
    if ((this.pieces += count) <= MAX_PIECES) return;
    throw new DatasetError(
      file,
      null,
      `the files lead to over ${MAX_PIECES} pieces, counting each time that one is named`,
    );
  }

  private read(source: Source, nesting: number): Moment[] {
    const type = typeOf(source);
    if (DATA_TYPES.includes(type)) return [{ time: null, parts: [{ file: source.name, pieces: [source] }] }];
    if (!LIST_TYPES.includes(type)) throw new InputError(source.name, null, structuredData(type));
    if (nesting >= MAX_NESTING)
      throw new DatasetError(source.name, null, `files name each other over ${MAX_NESTING} deep`);
    if (type === "series") return this.readSeries(source, nesting);
    const moments = this.readList(source, nesting);
    return type === "Collection"
      ? moments
      : moments.map(({ time, parts }) => ({ time, parts: [this.asOne(source, parts)] }));
  }

  private follow(from: Source, reference: string, place: () => string, nesting: number): Moment[] {
    if (++this.entries > MAX_ENTRIES)
      throw new DatasetError(from.name, place(), `the files name over ${MAX_ENTRIES} pieces`);
    const file = this.upload.find(from, reference);
    if (!file) return spoilt(reference, missingFile(from, reference, place()));
    this.upload.markUsed([file]);
    const moments = this.momentsOf(file, nesting + 1);
    for (const { parts } of moments) this.gather(from.name, parts.length);
    return moments;
  }

  private asOne({ name }: Source, parts: Part[]): Part {
    for (const { pieces } of parts) this.gather(name, pieces.length);
    const pieces = [...new Set(parts.flatMap((part) => part.pieces))];
    return { file: name, pieces, fault: parts.find(({ fault }) => fault)?.fault };
  }

  private readSeries(source: Source, nesting: number): Moment[] {
    const { entries, warnings } = readSeriesFile(source);
    for (const warning of warnings) this.upload.warn(warning);
    return entries.map(({ name, time, place }) => ({
      time,
      parts: this.follow(source, name, () => place, nesting).flatMap(({ parts }) => parts),
    }));
  }

  private readList(source: Source, nesting: number): Moment[] {
    const { root, scanner } = parseXml(source);
    const lineOf = lineFinder(scanner.bytes);
    const byTime = new Map<number | null, Part[]>();
    const passes = new Map<number | null, number>();
    let previous: number | null | undefined;
    for (const { name, attributes, position } of descendants(root)) {
      const reference =
        name === "Piece" ? (attributes.Source ?? attributes.file) : name === "DataSet" && attributes.file;
      if (!reference) continue;
      const stated = attributes.timestep?.trim() || null;
      const time = stated === null ? null : parseNumber(stated);
      if (stated !== null && !Number.isFinite(time)) scanner.fail(`timestep: ${notANumber(stated)}`, position);
      if (time !== previous && time !== null) passes.set((previous = time), (passes.get(time) ?? 0) + 1);
      const role = {
        key: JSON.stringify([attributes.part, attributes.group, attributes.name].map((text) => text?.trim() ?? "")),
        statesPart: Boolean(attributes.part?.trim()),
        pass: `${passes.get(time)} ${source.name}`,
      };
      for (const inner of this.follow(source, reference, () => lineOf(position), nesting)) {
        for (const part of inner.parts) append(byTime, time ?? inner.time, time === null ? part : { ...part, role });
      }
    }
    if (byTime.size === 0) throw new InputError(source.name, null, "it lists no file");
    // What has no time belongs to every step.
    const always = byTime.size > 1 ? (byTime.get(null) ?? []) : [];
    if (byTime.size > 1) byTime.delete(null);
    this.gather(source.name, byTime.size * always.length);
    return [...byTime]
      .map(([time, parts]) => ({ time, parts: withoutRepeats([...parts, ...always]) }))
      .sort((a, b) => (a.time ?? 0) - (b.time ?? 0));
  }
}

/** A file that is listed twice for one time is read once, as the later entry. */
export const withoutRepeats = (parts: Part[]): Part[] => {
  const last = new Map(parts.map((part) => [part.pieces, part]));
  return parts.filter((part) => last.get(part.pieces) === part);
};
