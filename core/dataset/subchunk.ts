import type { Lists } from "../mesh/model";
import { Renumbering, gatherLists, gatherRows } from "../rows";
import type { Indices, Stored } from "./arrays";
import type { FieldChunk, GeometryChunk } from "./chunk";

/** Which rows of a chunk's tables were kept. */
export interface Kept {
  cells: Uint32Array;
  cellCount: number;
  /** Null when the cells share no points. */
  pool: Uint32Array | null;
  pointCount: number;
}

/** Some cells of a volume chunk, with only the points that they use. Nothing in it is a view of the chunk. */
export function keepCells(chunk: GeometryChunk, cells: Uint32Array): { chunk: GeometryChunk; kept: Kept } {
  const [cellCount, pointCount] = [chunk.elements.length, chunk.points.length / 3];
  const ofCells = <Table extends Stored>(table: Table) => gatherRows(table, table.length / cellCount, cells);
  const index = chunk.index && ofCells(chunk.index);
  let poly: GeometryChunk["poly"] = null;
  if (chunk.poly?.cells) {
    const own = gatherLists(chunk.poly.cells, cells);
    const faces = new Renumbering(chunk.poly.faces.starts.length).compact(own.items);
    poly = { faces: gatherLists(chunk.poly.faces, faces), cells: own };
  }
  const corners = index ?? poly?.faces.items;
  const pool = corners ? new Renumbering(pointCount).compact(corners) : null;
  const ofNodes = <Table extends Stored>(table: Table) =>
    pool ? gatherRows(table, table.length / pointCount, pool) : ofCells(table);
  return {
    kept: { cells, cellCount, pool, pointCount },
    chunk: {
      points: ofNodes(chunk.points),
      index,
      poly,
      elements: ofCells(chunk.elements),
      numbers: chunk.numbers && ofCells(chunk.numbers),
      references: ofCells(chunk.references),
      // Only picks read these, and a pick opens the whole chunk.
      nodeNumbers: null,
      sides: null,
      skin: null,
    },
  };
}

/** Null when the field is not that of the chunk. */
export function keepField({ pooled, values }: FieldChunk, kept: Kept): FieldChunk | null {
  const [rows, count] = pooled ? [kept.pool, kept.pointCount] : [kept.cells, kept.cellCount];
  return rows && values.length % count === 0
    ? { pooled, values: gatherRows(values, values.length / count, rows) }
    : null;
}

/** The tables one after another, each raised by the sum of the `steps` before it. */
function joined<Table extends Stored>(Type: new (length: number) => Table, tables: Stored[], steps?: number[]): Table {
  const all = new Type(tables.reduce((sum, { length }) => sum + length, 0));
  let [at, shift] = [0, 0];
  tables.forEach((table, n) => {
    all.set(table, at);
    for (let entry = 0; shift > 0 && entry < table.length; entry++) all[at + entry] += shift;
    at += table.length;
    shift += steps?.[n] ?? 0;
  });
  return all;
}

function joinedLists(lists: Lists[], itemCounts: number[]): Lists {
  const ends = lists.map(({ starts }) => starts.subarray(1));
  const lengths = lists.map(({ items }) => items.length);
  return {
    starts: joined(Uint32Array, [Uint32Array.of(0), ...ends], [0, ...lengths]),
    items: joined(
      Uint32Array,
      lists.map(({ items }) => items),
      itemCounts,
    ),
  };
}

function joinedSkins(chunks: GeometryChunk[]): Uint32Array | null {
  let first = 0;
  const skins = chunks.flatMap(({ skin, elements }) => {
    const shift = (first += elements.length) - elements.length;
    return skin ? [skin.map((entry, at) => (at % 3 === 0 ? entry + shift : entry))] : [];
  });
  return skins.length > 0 ? joined(Uint32Array, skins) : null;
}

/** Chunks from `keepCells`, of one block, as one. */
export function joinChunks(chunks: GeometryChunk[]): GeometryChunk {
  const each = <Value>(pick: (chunk: GeometryChunk) => Value | null | undefined) =>
    chunks.flatMap((chunk) => [pick(chunk) ?? []].flat() as Value[]);
  const pointCounts = each(({ points }) => points.length / 3);
  const [indices, numbers] = [each(({ index }) => index), each((chunk) => chunk.numbers)];
  const [faces, cells] = [each(({ poly }) => poly?.faces), each(({ poly }) => poly?.cells)];
  const faceCounts = faces.map(({ starts }) => starts.length - 1);
  const [points, elements, references] = (["points", "elements", "references"] as const).map((name) =>
    chunks.map((chunk) => chunk[name]),
  );
  const IndexType = pointCounts.reduce((sum, count) => sum + count) <= 2 ** 16 ? Uint16Array : Uint32Array;
  return {
    points: joined(Float64Array, points),
    index: indices.length > 0 ? joined<Indices>(IndexType, indices, pointCounts) : null,
    poly: cells.length > 0 ? { faces: joinedLists(faces, pointCounts), cells: joinedLists(cells, faceCounts) } : null,
    elements: joined(Uint32Array, elements),
    numbers: numbers.length > 0 ? joined(Float64Array, numbers) : null,
    references: joined(Uint32Array, references),
    nodeNumbers: null,
    sides: null,
    skin: joinedSkins(chunks),
  };
}

export const joinFields = (fields: FieldChunk[]): FieldChunk => ({
  pooled: fields[0].pooled,
  values: joined(
    Float64Array,
    fields.map(({ values }) => values),
  ),
});
