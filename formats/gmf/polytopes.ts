import type { Block, Lists } from "../../core/mesh/model";
import { GrowableArray } from "../../core/growable-array";
import type { GmfFile, PlainTable } from "./parse";

interface Listed {
  lists: Lists;
  references: Int32Array;
  position: number;
}

/** A face's sign is its orientation, which is worked out again from the cell. */
function indexOf(file: GmfFile, table: PlainTable, at: number, limit: number, item: string): number {
  const number = item === "face" ? Math.abs(table.values[at]) : table.values[at];
  if (number >= 1 && number <= limit) return number - 1;
  const cause = `entry ${at + 1} of ${table.keyword.name} is ${item} ${number}, but they run from 1 to ${limit}`;
  return file.scanner.fail(cause, table.position);
}

/** Each header row says where a list starts in the companion block, counting from 1. */
function headedLists(file: GmfFile, headerName: string, itemName: string, limit: number, item: string): Listed | null {
  const [headers, entries] = [file.tables.get(headerName), file.tables.get(itemName)];
  if (!headers) return entries ? file.scanner.fail(`${itemName} needs ${headerName}`, entries.position) : null;
  if (!entries) return file.scanner.fail(`${headerName} needs ${itemName}`, headers.position);
  const [starts, references] = [new Uint32Array(headers.count + 1), new Int32Array(headers.count)];
  for (let row = 0; row < headers.count; row++) {
    const start = headers.values[2 * row] - 1;
    if (row === 0 ? start !== 0 : start <= starts[row - 1] || start >= entries.count) {
      const rule = `starts must rise from 1 to at most ${entries.count}`;
      file.scanner.fail(`row ${row + 1} of ${headerName} starts at ${start + 1}; ${rule}`, headers.position);
    }
    starts[row] = start;
    references[row] = headers.values[2 * row + 1];
  }
  starts[headers.count] = entries.count;
  // The numbers turn into indices where they lie, which spares a copy of the largest block.
  const items = new Uint32Array(entries.values.buffer);
  for (let n = 0; n < items.length; n++) items[n] = indexOf(file, entries, n, limit, item);
  return { lists: { starts, items }, references, position: headers.position };
}

/** The older keywords have rows of a fixed width, padded with zeros. */
function paddedLists(file: GmfFile, name: string, limit: number, item: string): Listed | null {
  const table = file.tables.get(name);
  if (!table) return null;
  const { count, width, values, position } = table;
  const [starts, references, items] = [
    new Uint32Array(count + 1),
    new Int32Array(count),
    new GrowableArray(Uint32Array),
  ];
  for (let row = 0; row < count; row++) {
    const last = (row + 1) * width - 1;
    for (let at = row * width; at < last && values[at] !== 0; at++) items.push(indexOf(file, table, at, limit, item));
    starts[row + 1] = items.length;
    references[row] = values[last];
  }
  return { lists: { starts, items: items.finish() }, references, position };
}

const describe = ({ references }: Listed) => ({ count: references.length, numbers: { first: 1 }, references });

/** The blocks of polygons and polyhedra, each with its place in the file. */
export function polytopeBlocks(file: GmfFile, vertexCount: number): { block: Block; position: number }[] {
  const polygons = (kind: string) =>
    headedLists(file, `${kind}PolygonHeaders`, `${kind}PolygonVertices`, vertexCount, "vertex");
  const boundary = polygons("Boundary");
  const faces = polygons("Inner") ?? paddedLists(file, "Polygons", vertexCount, "vertex");
  const faceCount = faces?.references.length ?? 0;
  const cells =
    headedLists(file, "PolyhedraHeaders", "PolyhedraFaces", faceCount, "face") ??
    paddedLists(file, "Polyhedra", faceCount, "face");
  const placed: { block: Block; position: number }[] = [];
  for (const listed of [boundary, cells ? null : faces]) {
    if (!listed) continue;
    placed.push({
      block: { shape: "polygon", ...describe(listed), polygons: listed.lists },
      position: listed.position,
    });
  }
  if (cells) {
    if (!faces) file.scanner.fail("polyhedra need InnerPolygonHeaders and InnerPolygonVertices", cells.position);
    const block: Block = { shape: "polyhedron", ...describe(cells), faces: faces.lists, cells: cells.lists };
    placed.push({ block, position: cells.position });
  }
  return placed;
}
