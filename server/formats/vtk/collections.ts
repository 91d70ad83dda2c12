import { InputError } from "../../../core/input-error";
import { headOf, type Source } from "../io/source";
import { notANumber, parseNumber } from "../io/text";
import type { Upload } from "../upload/upload";
import { structuredData } from "./legacy";
import { parseXml, type XmlElement } from "./xml";

/** The files that hold the data of one step. */
export interface Moment {
  /** Null when no collection states it. */
  time: number | null;
  pieces: Source[];
}

/** A collection of parallel files of multi-block files, or so. */
const MAX_NESTING = 4;
const MAX_PIECES = 200_000;

export const isLegacy = (text: string): boolean => /^\s*#\s*vtk\s+DataFile/i.test(text);
export const xmlTypeOf = (text: string): string | undefined =>
  /^\s*</.test(text) ? /<VTKFile\b[^>]*?\stype\s*=\s*["']([^"']*)/.exec(text)?.[1] : undefined;

/** "legacy", or the type of an XML file. */
export function typeOf(source: Source): string {
  const { text } = headOf(source);
  const type = isLegacy(text) ? "legacy" : xmlTypeOf(text);
  if (type === undefined) throw new InputError(source.name, null, "it is named by a VTK file, but is not one");
  return type;
}

const DATA_TYPES = ["legacy", "UnstructuredGrid", "PolyData"];
const LIST_TYPES = ["Collection", "PUnstructuredGrid", "PPolyData", "vtkMultiBlockDataSet"];
export const isReadable = (source: Source): boolean => [...DATA_TYPES, ...LIST_TYPES].includes(typeOf(source));

const descendants = (element: XmlElement): XmlElement[] =>
  element.children.flatMap((child) => [child, ...descendants(child)]);

/** Follows .pvd, .pvtu, .pvtp and .vtm files down to those that hold data. */
export class Collections {
  private followed = 0;

  constructor(private readonly upload: Upload) {}

  momentsOf(source: Source, nesting = 0): Moment[] {
    const type = typeOf(source);
    if (DATA_TYPES.includes(type)) return [{ time: null, pieces: [source] }];
    if (!LIST_TYPES.includes(type)) {
      throw new InputError(source.name, null, structuredData(type));
    }
    if (nesting >= MAX_NESTING)
      throw new InputError(source.name, null, `files name each other over ${MAX_NESTING} deep`);
    const { root, scanner } = parseXml(source);
    const moments = new Map<number | null, Set<Source>>();
    for (const { name, attributes, position } of descendants(root)) {
      const reference =
        name === "Piece" ? (attributes.Source ?? attributes.file) : name === "DataSet" && attributes.file;
      if (!reference) continue;
      if (++this.followed > MAX_PIECES) scanner.fail(`the files name over ${MAX_PIECES} pieces`, position);
      const stated = attributes.timestep?.trim() || null;
      const time = stated === null ? null : parseNumber(stated);
      if (stated !== null && !Number.isFinite(time)) scanner.fail(`timestep: ${notANumber(stated)}`, position);
      const file = this.upload.follow(source, reference, () => scanner.place(position));
      for (const inner of this.momentsOf(file, nesting + 1)) {
        const pieces = moments.get(time ?? inner.time) ?? new Set();
        for (const piece of inner.pieces) pieces.add(piece);
        moments.set(time ?? inner.time, pieces);
      }
    }
    if (moments.size === 0) throw new InputError(source.name, null, "it lists no file");
    // What has no time belongs to every step.
    const always = moments.size > 1 ? (moments.get(null) ?? []) : [];
    if (moments.size > 1) moments.delete(null);
    return [...moments]
      .map(([time, pieces]) => ({ time, pieces: [...pieces, ...always] }))
      .sort((a, b) => (a.time ?? 0) - (b.time ?? 0));
  }
}
