import type { Block, Mesh } from "../../core/mesh/model";

export type Geometry = Pick<Mesh, "nodes" | "blocks">;
type Numbers = Float64Array | Uint32Array | Int32Array;

const CHUNK = 2 ** 26;

export function sameNumbers(a: Numbers, b: Numbers): boolean {
  if (a === b) return true;
  if (a.byteLength !== b.byteLength) return false;
  const bytes = (array: Numbers, at: number) =>
    Buffer.from(array.buffer, array.byteOffset + at, Math.min(CHUNK, array.byteLength - at));
  for (let at = 0; at < a.byteLength; at += CHUNK) if (!bytes(a, at).equals(bytes(b, at))) return false;
  return true;
}

function arraysOf(block: Block): Numbers[] {
  const numbers = block.numbers instanceof Float64Array ? block.numbers : Float64Array.of(block.numbers.first);
  if ("layout" in block) return [numbers, block.references, block.connectivity];
  const lists = block.shape === "polygon" ? [block.polygons] : [block.faces, block.cells];
  return [numbers, block.references, ...lists.flatMap(({ starts, items }) => [starts, items])];
}

function sameBlock(a: Block, b: Block): boolean {
  if (a.shape !== b.shape || ("layout" in a && "layout" in b && a.layout !== b.layout)) return false;
  const others = arraysOf(b);
  return arraysOf(a).every((array, n) => sameNumbers(array, others[n]));
}

/** Many programs write the mesh again at every step. When it has not changed, the step gets the very same arrays. */
export function reuseGeometry(mesh: Mesh, previous: Geometry | undefined): Mesh {
  const same =
    previous?.blocks.length === mesh.blocks.length &&
    sameNumbers(mesh.nodes, previous.nodes) &&
    mesh.blocks.every((block, n) => sameBlock(block, previous.blocks[n]));
  return same ? { ...mesh, ...previous } : mesh;
}
