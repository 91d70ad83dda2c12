import type { Layout } from "../../core/element/layout";
import { numberAt, type Block, type Field, type Lists, type Mesh } from "../../core/mesh/model";
import { dimensionOf } from "../../core/element/shapes";
import { ElementsBuilder } from "./builders";
import { append } from "../../core/groups";
import { expectFewGaps } from "./proportion";

/** Each entry has something added: the number of nodes or faces that come before its piece. */
type Shifted<Part> = [part: Part, shift: number][];

function joinIndices(parts: Shifted<Uint32Array>): Uint32Array {
  const joined = new Uint32Array(parts.reduce((sum, [part]) => sum + part.length, 0));
  let at = 0;
  for (const [part, shift] of parts) for (let n = 0; n < part.length; n++) joined[at++] = part[n] + shift;
  return joined;
}

export function joinLists(parts: Shifted<Lists>): Lists {
  if (parts.length === 1 && parts[0][1] === 0) return parts[0][0];
  let items = 0;
  const ends: Shifted<Uint32Array> = parts.map(([lists]) => [
    lists.starts.subarray(1),
    (items += lists.items.length) - lists.items.length,
  ]);
  return {
    starts: joinIndices([[new Uint32Array(1), 0], ...ends]),
    items: joinIndices(parts.map(([lists, shift]) => [lists.items, shift])),
  };
}

/** NaN stands in for a missing part, which is given by its length. */
function joinValues(parts: (Float64Array | number)[]): Float64Array {
  const lengths = parts.map((part) => (typeof part === "number" ? part : part.length));
  const joined = new Float64Array(lengths.reduce((sum, length) => sum + length, 0));
  let at = 0;
  parts.forEach((part, n) => {
    if (typeof part === "number") joined.fill(NaN, at, at + part);
    else joined.set(part, at);
    at += lengths[n];
  });
  return joined;
}

interface Member {
  piece: number;
  index: number;
  block: Block;
  firstNode: number;
  firstNumber: number;
}

function joinBlocks(members: Member[]): Block {
  const elements = new ElementsBuilder();
  for (const { block, firstNumber } of members) {
    for (let n = 0; n < block.count; n++) elements.add(firstNumber + numberAt(block.numbers, n), block.references[n]);
  }
  const first = members[0].block;
  const each = <Kind, Part>(_like: Kind, pick: (block: Kind) => Part): Shifted<Part> =>
    members.map(({ block, firstNode }) => [pick(block as Kind), firstNode]);
  const base = elements.describe();
  if (first.shape === "polygon")
    return { ...first, ...base, polygons: joinLists(each(first, (block) => block.polygons)) };
  if ("layout" in first)
    return { ...first, ...base, connectivity: joinIndices(each(first, (block) => block.connectivity)) };
  const faces = each(first, (block) => block.faces);
  let faceCount = 0;
  const cells = each(first, (block) => block.cells).map(([lists], n): [Lists, number] => {
    const before = faceCount;
    faceCount += faces[n][0].starts.length - 1;
    return [lists, before];
  });
  return { ...first, ...base, faces: joinLists(faces), cells: joinLists(cells) };
}

function joinFields(pieces: Mesh[], groups: Member[][]): Field[] {
  const keyOf = ({ name, components }: Field) => `${components} ${name}`;
  const all = new Map(pieces.flatMap(({ fields }) => fields.map((field) => [keyOf(field), field])));
  const sizeOf = ({ nodes, blocks }: Mesh) => blocks.reduce((sum, { count }) => sum + count, nodes.length / 3);
  const whole = pieces.reduce((sum, piece) => sum + sizeOf(piece), 0);
  expectFewGaps(
    "the dataset",
    all.size * whole,
    pieces.reduce((sum, piece) => sum + piece.fields.length * sizeOf(piece), whole),
  );
  const byKey = pieces.map(({ fields }) => new Map(fields.toReversed().map((field) => [keyOf(field), field])));
  return [...all].map(([key, model]) => {
    const own = byKey.map((fields) => fields.get(key));
    const parts = groups.flatMap((members, block) => {
      const found = members.map(({ piece, index }) => own[piece]?.parts.find((part) => part.block === index));
      const layout = found.find((part) => part)?.layout;
      if (layout === undefined) return [];
      const width = (layout?.size ?? 1) * model.components;
      const values = found.map((part, n) => (part?.layout === layout ? part.values : members[n].block.count * width));
      return [{ block, layout, values: joinValues(values) }];
    });
    const atNodes =
      model.atNodes &&
      joinValues(pieces.map(({ nodes }, n) => own[n]?.atNodes ?? (nodes.length / 3) * model.components));
    return { ...model, atNodes, parts };
  });
}

/** One mesh out of checked pieces that number their nodes and elements from 0. The numbers run on through the pieces. */
export function mergeMeshes(pieces: Mesh[]): Mesh {
  if (pieces.length === 1) return pieces[0];
  const byKind = new Map<Layout | string, Member[]>();
  const nextNumbers = [0, 0, 0, 0];
  let firstNode = 0;
  pieces.forEach(({ blocks, nodes }, piece) => {
    const firstNumbers = [...nextNumbers];
    blocks.forEach((block, index) => {
      const [kind, dimension] = ["layout" in block ? block.layout : block.shape, dimensionOf(block.shape)];
      const firstNumber = firstNumbers[dimension];
      append(byKind, kind, { piece, index, block, firstNode, firstNumber });
      nextNumbers[dimension] = Math.max(
        nextNumbers[dimension],
        firstNumber + numberAt(block.numbers, block.count - 1) + 1,
      );
    });
    firstNode += nodes.length / 3;
  });
  const groups = [...byKind.values()];
  const names = pieces.flatMap((piece) => piece.referenceNames);
  return {
    dimension: pieces[0].dimension,
    nodes: joinValues(pieces.map((piece) => piece.nodes)),
    nodeNumbers: { first: 0 },
    blocks: groups.map(joinBlocks),
    fields: joinFields(pieces, groups),
    referenceNames: [...new Map(names.map((name) => [`${name.dimension}:${name.reference}`, name])).values()],
    warnings: pieces.flatMap((piece) => piece.warnings),
  };
}
