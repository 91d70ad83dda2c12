import { SHAPES } from "../../core/element/shapes";
import type { Block, Field, Lists, Mesh, PatchBlock } from "../../core/mesh/model";
import { boxOf } from "../../core/vector";

/** Of the size of the coordinates: copies of a point that were computed apart and saved in float32 differ by less. */
const ROUNDING = 2e-6;
/** Of the shortest edge, so that no element collapses. */
const EDGE_FRACTION = 0.01;
/** In tolerances. Few nodes are then near enough to a wall to need the next box searched. */
const BOX_SIZE = 16;

const loopsOf = (block: Exclude<Block, PatchBlock>): Lists =>
  block.shape === "polygon" ? block.polygons : block.faces;

function cornerMarks({ nodes, blocks }: Mesh): Uint8Array {
  const marks = new Uint8Array(nodes.length / 3);
  for (const block of blocks) {
    if (!("layout" in block)) {
      for (const node of loopsOf(block).items) marks[node] = 1;
      continue;
    }
    const { connectivity, layout } = block;
    const { size, corners } = layout;
    if (size === corners.length) for (let at = 0; at < connectivity.length; at++) marks[connectivity[at]] = 1;
    else {
      for (const corner of corners) {
        for (let at = corner; at < connectivity.length; at += size) marks[connectivity[at]] = 1;
      }
    }
  }
  return marks;
}

const gap = (nodes: Float64Array, a: number, b: number): number =>
  Math.max(
    Math.abs(nodes[3 * a] - nodes[3 * b]),
    Math.abs(nodes[3 * a + 1] - nodes[3 * b + 1]),
    Math.abs(nodes[3 * a + 2] - nodes[3 * b + 2]),
  );

/** Edges that the file has collapsed on purpose, up to `dust`, do not count. */
function shortestEdge({ nodes, blocks }: Mesh, dust: number): number {
  let shortest = Infinity;
  const see = (a: number, b: number) => {
    const length = gap(nodes, a, b);
    if (length > dust && length < shortest) shortest = length;
  };
  for (const block of blocks) {
    if ("layout" in block) {
      const { connectivity, layout } = block;
      for (const edge of SHAPES[block.shape].edges) {
        const [from, to] = edge.map((corner) => layout.corners[corner]);
        for (let at = 0; at < connectivity.length; at += layout.size)
          see(connectivity[at + from], connectivity[at + to]);
      }
    } else {
      const { starts, items } = loopsOf(block);
      for (let loop = 1; loop < starts.length; loop++) {
        for (let at = starts[loop - 1]; at < starts[loop]; at++)
          see(items[at], items[at + 1 < starts[loop] ? at + 1 : starts[loop - 1]]);
      }
    }
  }
  return shortest;
}

function hashOf(i: number, j: number, k: number): number {
  const mixed = Math.imul(i | 0, 0x9e3779b1) + Math.imul(j | 0, 0x85ebca77) + Math.imul(k | 0, 0xc2b2ae3d);
  return mixed ^ (mixed >>> 15);
}

/** For each node, the first marked one at its place. Null when no two coincide. */
function firstAtSamePlace(nodes: Float64Array, marks: Uint8Array, tolerance: number): Uint32Array | null {
  const mask = 2 ** Math.ceil(Math.log2(marks.length)) - 1;
  // Chains of nodes by box of a grid, counting from 1 so that 0 ends a chain.
  const [heads, next] = [new Uint32Array(mask + 1), new Uint32Array(marks.length)];
  const firsts = new Uint32Array(marks.length);
  const perBox = 1 / (BOX_SIZE * tolerance);
  const margin = 1 / BOX_SIZE;
  let merged = false;
  for (let node = 0; node < marks.length; node++) {
    firsts[node] = node;
    if (!marks[node]) continue;
    // The odd shift keeps round coordinates off the walls of the boxes.
    const x = nodes[3 * node] * perBox + 0.4371;
    const y = nodes[3 * node + 1] * perBox + 0.4371;
    const z = nodes[3 * node + 2] * perBox + 0.4371;
    for (let i = Math.floor(x - margin); i <= x + margin; i++) {
      for (let j = Math.floor(y - margin); j <= y + margin; j++) {
        for (let k = Math.floor(z - margin); k <= z + margin; k++) {
          for (let other = heads[hashOf(i, j, k) & mask]; other > 0; other = next[other - 1]) {
            if (gap(nodes, node, other - 1) <= tolerance) firsts[node] = other - 1;
          }
        }
      }
    }
    if (firsts[node] !== node) merged = true;
    else {
      const slot = hashOf(Math.floor(x), Math.floor(y), Math.floor(z)) & mask;
      next[node] = heads[slot];
      heads[slot] = node + 1;
    }
  }
  return merged ? firsts : null;
}

function isContinuous({ atNodes, components }: Field, firsts: Uint32Array): boolean {
  for (let node = 0; atNodes && node < firsts.length; node++) {
    for (let c = 0; c < components; c++) {
      const [own, kept] = [atNodes[node * components + c], atNodes[firsts[node] * components + c]];
      if (own !== kept && !Object.is(own, kept)) return false;
    }
  }
  return true;
}

/** Copies each element's values out of the nodes, so that a jump survives the welding. */
function perElement({ atNodes, ...field }: Field, blocks: PatchBlock[]): Field {
  const { components } = field;
  const parts = blocks.map(({ connectivity, layout }, block) => {
    const values = new Float64Array(connectivity.length * components);
    for (let n = 0, at = 0; atNodes && n < connectivity.length; n++) {
      for (let c = 0; c < components; c++) values[at++] = atNodes[connectivity[n] * components + c];
    }
    return field.parts.find((part) => part.block === block) ?? { block, layout, values };
  });
  return { ...field, parts };
}

/**
 * Gives neighbours the same corner nodes in a checked mesh that repeats them for each element or partition. Without
 * that, every inner face would count as boundary. It changes the blocks in place.
 */
export function weldCorners(mesh: Mesh): Mesh {
  const { nodes, blocks } = mesh;
  const { min, max } = boxOf(nodes);
  const size = Math.max(...[...min, ...max].map(Math.abs));
  if (!(size > 1e-200)) return mesh;
  const marks = cornerMarks(mesh);
  let firsts = firstAtSamePlace(nodes, marks, ROUNDING * size);
  const safe = firsts ? EDGE_FRACTION * shortestEdge(mesh, 1e-14 * size) : Infinity;
  if (safe < ROUNDING * size) firsts = firstAtSamePlace(nodes, marks, safe);
  if (!firsts) return mesh;

  const jumping = new Set(mesh.fields.filter((field) => !isContinuous(field, firsts)));
  const patches = blocks.filter((block) => "layout" in block);
  // Polyhedra cannot hold values of their own at shared nodes.
  if (jumping.size > 0 && patches.length < blocks.length) return mesh;
  const fields = mesh.fields.map((field) => (jumping.has(field) ? perElement(field, patches) : field));
  for (const block of blocks) {
    const indices = "layout" in block ? block.connectivity : loopsOf(block).items;
    for (let n = 0; n < indices.length; n++) indices[n] = firsts[indices[n]];
  }
  return { ...mesh, fields };
}
