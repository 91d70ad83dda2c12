import { InputError } from "../../core/input-error";
import { countFault } from "../../core/mesh/limits";
import type { Lists } from "../../core/mesh/model";
import { ListsBuilder } from "../common/builders";
import { asIndex } from "../io/binary-numbers";
import type { Source } from "../io/source";
import { CONSTRAINT_TYPES } from "./constraints";
import { Dictionary, wordsOf } from "./dictionary";
import { DictionaryReader } from "./dictionary-reader";
import { FoamFile } from "./foam-file";
import { PatchGeometry, type CellMesh } from "./geometry";
import type { Includes } from "./includes";

export const MESH_FILES = ["points", "faces", "owner", "neighbour", "boundary"] as const;
export type MeshFiles = Record<(typeof MESH_FILES)[number], Source>;

export interface Patch {
  name: string;
  /** Its name or, for the part of a cyclic patch that lies between two processors, the name of that patch. */
  shownAs: string;
  type: string;
  groups: string[];
  start: number;
  count: number;
  /** All that the file `boundary` says of it. */
  entries: Dictionary;
  geometry: PatchGeometry;
}

export interface PolyMesh extends CellMesh {
  patches: Patch[];
  patchesByName: Map<string, Patch>;
}

function readFaces(source: Source, pointCount: number): Lists {
  const file = new FoamFile(source);
  const { scanner } = file;
  let faces: Lists;
  if (file.expectClass("faceList", "faceCompactList") === "faceCompactList") {
    faces = { starts: file.labels().values, items: file.labels().values };
  } else {
    const count = scanner.integer();
    scanner.expectRoom(count, 8, "faces");
    const builder = new ListsBuilder();
    builder.items.reserve(4 * count);
    scanner.expect("(");
    for (let face = 0; face < count; face++, builder.close()) {
      if (scanner.binary) {
        for (const point of file.labels().values) builder.items.push(point);
        continue;
      }
      const size = scanner.integer();
      scanner.expect("(");
      for (let n = 0; n < size; n++) builder.items.push(asIndex(scanner.integer()));
      scanner.expect(")");
    }
    scanner.expect(")");
    faces = builder.finish();
  }
  const { starts, items } = faces;
  const fail = (place: string | null, cause: string) => {
    throw new InputError(source.name, place, cause);
  };
  if (starts[0] !== 0 || starts[starts.length - 1] !== items.length) fail(null, "its offsets do not fit its points");
  for (let face = 0; face + 1 < starts.length; face++) {
    if (starts[face + 1] < starts[face] + 3 || starts[face + 1] > items.length)
      fail(`face ${face}`, "it needs at least 3 points");
    for (let at = starts[face]; at < starts[face + 1]; at++) {
      if (items[at] >= pointCount)
        fail(`face ${face}`, `it uses point ${items[at] | 0}, but the ${pointCount} are numbered from 0`);
    }
  }
  return faces;
}

/** Old versions end the neighbours with -1 for each boundary face. */
function readCellLabels(source: Source, faceCount: number, isOwner: boolean): Uint32Array {
  const { count, values, uniform } = new FoamFile(source).labels();
  if (isOwner ? count !== faceCount : count > faceCount) {
    throw new InputError(source.name, null, `it has ${count} entries, but there are ${faceCount} faces`);
  }
  let labels = uniform ? new Uint32Array(count).fill(values[0]) : values;
  if (!isOwner) labels = labels.subarray(0, labels.findLastIndex((cell) => cell !== asIndex(-1)) + 1);
  const bad = labels.findIndex((cell) => cell >= faceCount);
  if (bad >= 0) throw new InputError(source.name, `face ${bad}`, `${labels[bad] | 0} is not the number of a cell`);
  return labels;
}

function cellsOf(owner: Uint32Array, neighbour: Uint32Array, name: string): Lists {
  let count = 0;
  for (const labels of [owner, neighbour])
    for (let n = 0; n < labels.length; n++) count = Math.max(count, labels[n] + 1);
  const starts = new Uint32Array(count + 1);
  for (const labels of [owner, neighbour]) for (let n = 0; n < labels.length; n++) starts[labels[n] + 1]++;
  for (let cell = 0; cell < count; cell++) {
    if (starts[cell + 1] < 3) throw new InputError(name, `cell ${cell}`, `it has only ${starts[cell + 1]} faces`);
    starts[cell + 1] += starts[cell];
  }
  const [next, items] = [starts.slice(), new Uint32Array(starts[count])];
  for (const labels of [owner, neighbour])
    for (let face = 0; face < labels.length; face++) items[next[labels[face]]++] = face;
  return { starts, items };
}

/** OpenFOAM puts walls, mapped patches and constrained ones in a group of their kind, whatever `inGroups` says. */
function groupsOf(type: string, entries: Dictionary): string[] {
  const stated = wordsOf(entries.get("inGroups"));
  return [
    ...stated.slice(stated.indexOf("(") + 1).filter((word) => word !== ")"),
    ...(CONSTRAINT_TYPES.includes(type) ? [type] : []),
    ...(/^wall$|Wall$/.test(type) ? ["wall"] : []),
    ...(type.startsWith("mapped") ? ["mappedPatch"] : []),
  ];
}

function readPatches(source: Source, includes: Includes, mesh: CellMesh, firstFace: number): Patch[] {
  const file = new FoamFile(source);
  file.scanner.binary = false;
  if (file.scanner.atNumber()) file.scanner.integer();
  file.scanner.expect("(");
  let next = firstFace;
  const patches = [...new DictionaryReader(includes).read(file, ")")].map(([name, entry]) => {
    const entries = entry instanceof Dictionary ? entry : new Dictionary();
    const word = (key: string): string | undefined => wordsOf(entries.get(key))[0];
    const [start, count, type] = [Number(word("startFace")), Number(word("nFaces")), word("type") ?? ""];
    if (!Number.isInteger(count) || count < 0 || start !== next) {
      throw new InputError(source.name, `patch ${name}`, `it needs a count nFaces, and its startFace must be ${next}`);
    }
    next += count;
    const shownAs = (type === "processorCyclic" && word("referPatch")) || name;
    const geometry = new PatchGeometry(mesh, start, count);
    return { name, shownAs, type, groups: groupsOf(type, entries), start, count, entries, geometry };
  });
  if (next !== mesh.owner.length)
    throw new InputError(source.name, null, `its patches end at face ${next}, but there are ${mesh.owner.length}`);
  return patches;
}

/** No list has the cells' count, but OpenFOAM notes it in the header of `owner`. */
function checkNotedSize(owner: Source): void {
  const note = new FoamFile(owner).header.get("note") ?? "";
  const noted = (key: string) => Number(new RegExp(`${key}:\\s*(\\d+)`).exec(note)?.[1] ?? 0);
  const fault = countFault(noted("nCells"), "elements") ?? countFault(noted("nPoints"), "nodes");
  if (fault) throw new InputError(owner.name, null, fault);
}

export function readPolyMesh(files: MeshFiles, includes: Includes): PolyMesh {
  checkNotedSize(files.owner);
  const points = new FoamFile(files.points).scalars(3).values;
  const faces = readFaces(files.faces, points.length / 3);
  const faceCount = faces.starts.length - 1;
  const [owner, neighbour] = [
    readCellLabels(files.owner, faceCount, true),
    readCellLabels(files.neighbour, faceCount, false),
  ];
  const mesh = { points, faces, owner, cells: cellsOf(owner, neighbour, files.owner.name) };
  const patches = readPatches(files.boundary, includes, mesh, neighbour.length);
  return { ...mesh, patches, patchesByName: new Map(patches.map((patch) => [patch.name, patch])) };
}
