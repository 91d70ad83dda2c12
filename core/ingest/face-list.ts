import { SHAPES } from "../element/shapes";
import { isPatchBlock, polyCellsOf } from "../mesh/elements";
import type { Block, PolygonBlock } from "../mesh/model";

/** The faces of a block's cells, or a block of surface elements. A face's id is its place in that list. */
export interface FaceList {
  count: number;
  elementOf(face: number): number;
  /** Which face of its cell it is. */
  sideOf(face: number): number;
  /** Writes the corner nodes, in order around the face, and returns how many there are. */
  cornersOf(face: number, corners: number[]): number;
}

function polygonEdges({ count, polygons: { starts, items } }: PolygonBlock): FaceList {
  const owners = new Uint32Array(items.length);
  for (let polygon = 0; polygon < count; polygon++) owners.fill(polygon, starts[polygon], starts[polygon + 1]);
  return {
    count: items.length,
    elementOf: (edge) => owners[edge],
    sideOf: (edge) => edge - starts[owners[edge]],
    cornersOf(edge, nodes) {
      const polygon = owners[edge];
      [nodes[0], nodes[1]] = [items[edge], items[edge + 1 < starts[polygon + 1] ? edge + 1 : starts[polygon]]];
      return 2;
    },
  };
}

/** Where the cells have a `cellDimension` of 2, their faces are edges. */
export function faceListOf(block: Block, cellDimension = 3): FaceList {
  if (block.shape === "polygon" && cellDimension === 2) return polygonEdges(block);
  if (isPatchBlock(block)) {
    const { dimension, faces, edges, corners } = SHAPES[block.shape];
    const { connectivity, layout } = block;
    const walls = dimension === 3 ? faces : edges;
    const loops = (dimension === cellDimension ? walls : [corners.map((_, n) => n)]).map((loop) =>
      loop.map((corner) => layout.corners[corner]),
    );
    const sides = loops.length;
    return {
      count: block.count * sides,
      elementOf: (face) => Math.floor(face / sides),
      sideOf: (face) => face % sides,
      cornersOf(face, nodes) {
        const element = Math.floor(face / sides);
        const loop = loops[face - element * sides];
        // Without a node on a corner the element shares nothing; its own nodes then tell its faces apart.
        for (let n = 0; n < loop.length; n++) {
          nodes[n] = connectivity[element * layout.size + (loop[n] < 0 ? (face + n) % layout.size : loop[n])];
        }
        return loop.length;
      },
    };
  }
  const { faces, cells } = polyCellsOf(block);
  const owners = new Uint32Array(cells?.items.length ?? 0);
  for (let cell = 0; cells && cell < block.count; cell++) owners.fill(cell, cells.starts[cell], cells.starts[cell + 1]);
  return {
    count: cells ? cells.items.length : block.count,
    elementOf: (face) => (cells ? owners[face] : face),
    sideOf: (face) => (cells ? face - cells.starts[owners[face]] : 0),
    cornersOf(face, nodes) {
      const polygon = cells ? cells.items[face] : face;
      const start = faces.starts[polygon];
      const size = faces.starts[polygon + 1] - start;
      for (let n = 0; n < size; n++) nodes[n] = faces.items[start + n];
      return size;
    },
  };
}

function scramble(node: number, multiplier: number): number {
  let x = Math.imul(node ^ (node >>> 16), multiplier);
  x = Math.imul(x ^ (x >>> 15), 0x846ca68b);
  return x ^ (x >>> 16);
}

/** Summed over a face's corners, the two make a 64-bit hash that does not depend on their order. */
export const lowHash = (node: number): number => scramble(node + 1, 0x7feb352d);
export const highHash = (node: number): number => scramble(~node, 0x2c1b3c6d);
