import { InputError } from "../../core/input-error";
import type { Mesh } from "../../core/mesh/model";
import { asFault } from "../common/faults";
import { groupBy } from "../../core/groups";
import type { Source } from "../io/source";
import { severalMeshes } from "../upload/pairing";
import { assemble } from "./assemble";
import type { Part } from "./collections";
import { typeOf } from "./file-type";
import type { Grid } from "./grid";
import { readLegacy } from "./legacy";
import { Pieces } from "./pieces";
import { prepare } from "./prepare";
import { replacedParts, type ReadPart } from "./restarts";
import { parseXml } from "./xml";
import { readPieces } from "./xml-pieces";

const gridsOf = async (source: Source): Promise<Grid[]> =>
  (typeOf(source) === "legacy" ? [readLegacy(source)] : await readPieces(parseXml(source))).map(prepare);

async function readPart(part: Part): Promise<ReadPart> {
  if (part.fault) return { part, files: part.fault };
  const files: Grid[][] = [];
  try {
    for (const source of part.pieces) files.push(await gridsOf(source));
    return { part, files };
  } catch (error) {
    return { part, files: asFault(error) };
  }
}

/** The entries that a collection lists for the same part as another, and so may replace or be replaced. */
const rivalsOf = (parts: Part[]): Part[][] =>
  [...groupBy(parts, ({ role }) => role?.key)].flatMap(([key, own]) =>
    key !== undefined && own.length > 1 ? [own] : [],
  );

/** The fault that spoils these entries of one time, if it shows without reading them. */
export function knownFault(parts: Part[]): InputError | undefined {
  if (!parts.some(({ fault }) => fault)) return undefined;
  const replaceable = rivalsOf(parts).flatMap((rivals) => {
    const last = rivals[rivals.length - 1].role;
    return rivals.slice(0, -1).filter(({ role }) => role?.statesPart || role?.pass !== last?.pass);
  });
  const spared = new Set(replaceable);
  return parts.find((part) => part.fault && !spared.has(part))?.fault;
}

/** One step, from the entries that each independent file or series has for it. All must be on one mesh. */
export async function loadMesh(series: { name: string; parts: Part[] }[]): Promise<Mesh> {
  const pieces = new Pieces();
  for (const [index, { parts }] of series.entries()) {
    // Rivals are read together. Other entries are read one by one, so that their copies of the mesh can go.
    const early = new Map<Part, ReadPart | null>();
    for (const rivals of rivalsOf(parts)) {
      const read: ReadPart[] = [];
      for (const part of rivals) read.push(await readPart(part));
      for (const own of read) early.set(own.part, own);
      for (const { part } of replacedParts(read, (warning) => pieces.warnings.push(warning))) early.set(part, null);
    }
    for (const part of parts) {
      if (early.get(part) === null) continue;
      const { files } = early.get(part) ?? (await readPart(part));
      if (files instanceof InputError) throw files;
      const origin = { series: index, file: part.file, role: part.role?.key };
      for (const grids of files) if (!pieces.add(grids, origin)) throw severalMeshes(series.map(({ name }) => name));
    }
  }
  const [{ name, parts }] = series;
  const file = parts.length > 1 ? name : parts[0].pieces.length === 1 ? parts[0].pieces[0].name : parts[0].file;
  return assemble(pieces.finish(), file, pieces.warnings);
}
