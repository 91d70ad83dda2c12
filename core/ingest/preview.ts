// A large surface is first shown coarse. The nodes in each cube of a grid become one, and the elements that still have
// an area are kept. Each chunk has a grid of its own size, so a small body in a large domain keeps its detail.
import { GrowableArray } from "../growable-array";
import { groupBy } from "../groups";
import { degreeOf, isPatchBlock } from "../mesh/elements";
import type { Mesh, PatchBlock } from "../mesh/model";
import { SHAPES } from "../element/shapes";
import { gatherRows } from "../rows";
import { boxOf } from "../vector";
import type { Selection } from "./selections";

/** A surface with fewer elements comes whole about as soon. */
export const PREVIEWED_FROM = 400_000;
/** About what a preview has, in triangles. */
const TRIANGLES = 60_000;
const SAMPLES = 1024;

export interface PreviewSelection {
  selection: Selection;
  /** The places among the given selections of those that it stands in for, and where the elements of each end. */
  chunks: number[];
  ends: number[];
  /** For each node, the one that it is moved to. The first chunk to use a node decides, so no crack opens. */
  standIns: Int32Array;
}

/** The places in a chunk of the elements that are kept. `cubes` is the grid's, along its longest side. */
function keptOf(
  { nodes }: Mesh,
  block: PatchBlock,
  chunk: Selection,
  cubes: number,
  standIns: Int32Array,
): Uint32Array {
  const [{ connectivity, layout }, { elements, sides }] = [block, chunk];
  const loops = (sides ? SHAPES[block.shape].faces : [[...layout.corners.keys()]]).map((loop) =>
    loop.map((corner) => layout.corners[corner]),
  );
  const count = Math.min(SAMPLES, elements.length);
  const sample = Uint32Array.from(
    { length: count },
    (_, n) => connectivity[elements[Math.floor((n * elements.length) / count)] * layout.size],
  );
  const { min, max } = boxOf(gatherRows(nodes, 3, sample));
  const perLength = cubes / Math.max(...max.map((high, axis) => high - min[axis]));
  const grid = new Int32Array((cubes + 1) ** 3).fill(-1);
  function place(node: number): number {
    let cube = 0;
    for (let axis = 0; axis < 3; axis++)
      cube = cube * (cubes + 1) + (Math.max(0, Math.min(cubes, (nodes[3 * node + axis] - min[axis]) * perLength)) | 0);
    if (grid[cube] < 0) grid[cube] = node;
    return (standIns[node] = grid[cube]);
  }
  const kept = new GrowableArray(Uint32Array);
  for (let n = 0; n < elements.length; n++) {
    const loop = loops[sides ? sides[n] : 0];
    let first = -1;
    let second = -1;
    let isKept = false;
    for (let corner = 0; corner < loop.length; corner++) {
      const node = connectivity[elements[n] * layout.size + loop[corner]];
      const standIn = standIns[node] < 0 ? place(node) : standIns[node];
      if (first < 0 || standIn === first) first = standIn;
      else if (second < 0 || standIn === second) second = standIn;
      else isKept = true;
    }
    if (isKept) kept.push(n);
  }
  return kept.finish();
}

/** For the straight triangles and quadrilaterals among some chunks, if they are many. */
export function selectPreviews(mesh: Mesh, selections: Selection[], least: number): PreviewSelection[] {
  const plain = [...selections.keys()].filter((n) => {
    const { role, shape, block } = selections[n];
    const source = mesh.blocks[block];
    const isStraight = isPatchBlock(source) && degreeOf(source) === 1 && source.layout.order !== undefined;
    return role === "surface" && (shape === "triangle" || shape === "quadrilateral") && isStraight;
  });
  if (plain.reduce((sum, n) => sum + selections[n].elements.length, 0) < least) return [];
  const standIns = new Int32Array(mesh.nodes.length / 3).fill(-1);
  const cubes = Math.max(4, Math.min(32, Math.round(Math.sqrt(TRIANGLES / 2 / plain.length))));
  const kindOf = ({ block, shape, neighbours }: Selection) => [block, shape, neighbours?.block].join();
  return [...groupBy(plain, (n) => kindOf(selections[n])).values()].flatMap((chunks) => {
    const alike = chunks.map((n) => selections[n]);
    const kept = alike.map((chunk) => keptOf(mesh, mesh.blocks[chunk.block] as PatchBlock, chunk, cubes, standIns));
    const joined = (rowsOf: (chunk: Selection) => Uint32Array | null | undefined) =>
      Uint32Array.from(alike.flatMap((chunk, n) => [...gatherRows(rowsOf(chunk) ?? chunk.elements, 1, kept[n])]));
    const [first] = alike;
    const selection = {
      ...first,
      affine: true,
      elements: joined(({ elements }) => elements),
      sides: first.sides && joined(({ sides }) => sides),
      neighbours: first.neighbours && { ...first.neighbours, cells: joined(({ neighbours }) => neighbours?.cells) },
    };
    let end = 0;
    const ends = kept.map(({ length }) => (end += length));
    return end > 0 ? [{ selection, chunks, ends, standIns }] : [];
  });
}
