import { createHash } from "node:crypto";
import type { Layout } from "../../core/element/layout";
import type { Lists } from "../../core/mesh/model";
import { sameNumbers } from "../common/same-geometry";
import { cellLayouts } from "./cell-layouts";
import type { Grid } from "./grid";
import { mirrorOf } from "./wedges";

/** Of the size of the coordinates: copies of a point that were computed apart and saved in float32 differ by less. */
const ROUNDING = 2e-6;
/** Of the size of the cell. */
const CELL_FRACTION = 0.01;
const SAMPLED_CELLS = 16;

const sameLists = (a?: Lists, b?: Lists): boolean =>
  a && b ? sameNumbers(a.starts, b.starts) && sameNumbers(a.items, b.items) : a === b;

/** Whether the two have the very same points and cells, so that they can share their point arrays. */
export const isExactCopy = (a: Grid, b: Grid): boolean =>
  sameNumbers(a.points, b.points) &&
  sameNumbers(a.types, b.types) &&
  sameLists(a.cells, b.cells) &&
  sameLists(a.polyhedra?.faces, b.polyhedra?.faces) &&
  sameLists(a.polyhedra?.cells, b.polyhedra?.cells);

function gap(a: Float64Array, first: number, b: Float64Array, second: number): number {
  let most = 0;
  for (let axis = 0; axis < 3; axis++) most = Math.max(most, Math.abs(a[3 * first + axis] - b[3 * second + axis]));
  return most;
}

const ORIGIN = new Float64Array(3);

/** Cells of one kind must agree at every node, and others at their corners. */
function sameCell(a: Grid, b: Grid, cell: number, own: Layout, other: Layout): boolean {
  const [from, to] = [a.cells.starts[cell], b.cells.starts[cell]];
  const origin = a.cells.items[from];
  let size = 0;
  for (const corner of own.corners)
    size = Math.max(size, gap(a.points, origin, a.points, a.cells.items[from + corner]));
  const tolerance = Math.min(ROUNDING * (gap(a.points, origin, ORIGIN, 0) + size), CELL_FRACTION * size);
  const agree = (mirror?: number[]) => {
    const isNear = (node: number, twin: number) =>
      gap(a.points, a.cells.items[from + node], b.points, b.cells.items[to + (mirror?.[twin] ?? twin)]) <= tolerance;
    return own === other
      ? own.points.every((_, node) => isNear(node, node))
      : own.corners.every((corner, n) => isNear(corner, other.corners[n]));
  };
  return agree() || (own.shape === "prism" && agree(mirrorOf(other)));
}

/** Whether the two list the same cells in the same order, whatever their degrees and the numbers of their points. */
export function hasSameCells(a: Grid, b: Grid): boolean {
  if (a.types.length !== b.types.length || a.weights || b.weights) return false;
  const [ownOf, otherOf] = [cellLayouts(a), cellLayouts(b)];
  for (let cell = 0; cell < a.types.length; cell++) {
    const [own, other] = [ownOf(cell), otherOf(cell)];
    if (!own || own.shape !== other?.shape || !sameCell(a, b, cell, own, other)) return false;
  }
  return true;
}

export const digestOf = (numbers: ArrayBufferView): string =>
  createHash("sha1")
    .update(new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength))
    .digest("base64");

/** A key that pieces with the same cells share, unless rounding comes between them. It reads only a few cells. */
export function keyOfCells(grid: Grid): string {
  const { types, cells, points, polyhedra } = grid;
  const layoutOf = cellLayouts(grid);
  const sums = new Float64Array(3 * SAMPLED_CELLS);
  for (let n = 0; n < Math.min(SAMPLED_CELLS, types.length); n++) {
    const cell = n * Math.max(1, Math.floor(types.length / SAMPLED_CELLS));
    const listed = cells.items.subarray(cells.starts[cell], cells.starts[cell + 1]);
    // The corners come first. A polyhedron of a legacy file has its points in its faces only.
    const corners = listed.subarray(0, layoutOf(cell)?.corners.length ?? SAMPLED_CELLS);
    for (const point of [...corners, ...(polyhedra?.faces.items.subarray(0, SAMPLED_CELLS) ?? [])]) {
      for (let axis = 0; axis < 3; axis++) sums[3 * n + axis] += Math.fround(points[3 * point + axis]);
    }
  }
  return `${types.length} ${digestOf(sums)}`;
}
