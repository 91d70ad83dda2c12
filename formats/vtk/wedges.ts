import type { Layout } from "../../core/element/layout";
import type { PatchBlock } from "../../core/mesh/model";
import { cross, distance, dot, pointAt, subtract } from "../../core/vector";
import { cellLayouts } from "./cell-layouts";
import { groupBy } from "../../core/groups";
import { isHigherOrderWedge } from "./cell-types";
import type { Grid } from "./grid";

const mirrors = new WeakMap<Layout, number[]>();

/** For each node of a wedge, the one that takes its place when the triangles are listed in the other turn. */
export function mirrorOf(layout: Layout): number[] {
  const { points } = layout;
  const mirror =
    mirrors.get(layout) ?? points.map(([u, v, w]) => points.findIndex((point) => distance(point, [v, u, w]) < 1e-9));
  mirrors.set(layout, mirror);
  return mirror;
}

/**
 * Up to version 9.6, VTK's linear wedge turns the other way than its own higher-order ones and everyone else's, and no
 * file says which it follows. When most wedges of a block are inside out, all are mirrored.
 */
export function orientWedges({ layout, connectivity, count }: PatchBlock, nodes: Float64Array): void {
  let balance = 0;
  for (let element = 0; element < count; element += Math.ceil(count / 1000)) {
    const [a, b, c, d] = layout.corners.map((corner) => pointAt(nodes, connectivity[element * layout.size + corner]));
    balance += Math.sign(dot(cross(subtract(b, a), subtract(c, a)), subtract(d, a)));
  }
  if (!(balance < 0)) return;
  mirrorOf(layout).forEach((mirror, node) => {
    for (let at = 0; mirror > node && at < connectivity.length; at += layout.size) {
      const kept = connectivity[at + node];
      connectivity[at + node] = connectivity[at + mirror];
      connectivity[at + mirror] = kept;
    }
  });
}

/** A row of inner nodes of the third quadrilateral face, and the nodes on the upright edges before and after it. */
interface Row {
  before: number;
  first: number;
  last: number;
  after: number;
}

/** The face is u = 0, and its rows run from v = 1 to v = 0. Below degree 3 none has two nodes to exchange. */
function rowsOf({ points }: Layout): Row[] {
  const isInside = (t: number) => t > 1e-9 && t < 1 - 1e-9;
  const nodeAt = (v: number, w: number) => points.findIndex((point) => distance(point, [0, v, w]) < 1e-9);
  const inner = points.flatMap(([u, v, w], node) => (u < 1e-9 && isInside(v) && isInside(w) ? [node] : []));
  return [...groupBy(inner, (node) => points[node][2])]
    .filter(([, nodes]) => nodes.length > 1)
    .map(([w, nodes]) => ({
      before: nodeAt(1, w),
      first: nodes[0],
      last: nodes[nodes.length - 1],
      after: nodeAt(0, w),
    }));
}

/**
 * MFEM up to 4.8, like early VTK, lists each row of that face backwards, and nothing in the file says so. Read the
 * wrong way, a row doubles back on itself, and so is longer however the face is curved. The wedges of a piece decide
 * together, so that one that is truly folded stays so. Gives whether the rows were turned.
 */
export function turnOldWedgeFaces(grid: Grid): boolean {
  const { types, points, cells } = grid;
  const layoutOf = cellLayouts(grid);
  const known = new Map<Layout, Row[]>();
  const eachWedge = (visit: (rows: Row[], nodes: Uint32Array) => void) => {
    for (let cell = 0; cell < types.length; cell++) {
      if (!isHigherOrderWedge(types[cell])) continue;
      const layout = layoutOf(cell) as Layout;
      if (!known.has(layout)) known.set(layout, rowsOf(layout));
      visit(known.get(layout) as Row[], cells.items.subarray(cells.starts[cell], cells.starts[cell + 1]));
    }
  };
  let balance = 0;
  eachWedge((rows, nodes) => {
    const gap = (a: number, b: number) => distance(pointAt(points, nodes[a]), pointAt(points, nodes[b]));
    let [listed, turned] = [0, 0];
    for (const { before, first, last, after } of rows) {
      listed += gap(before, first) + gap(last, after);
      turned += gap(before, last) + gap(first, after);
    }
    // A collapsed face is as long either way, but for rounding.
    if (Math.abs(listed - turned) > 0.01 * (listed + turned)) balance += Math.sign(listed - turned);
  });
  if (balance <= 0) return false;
  eachWedge((rows, nodes) => {
    for (const { first, last } of rows) nodes.subarray(first, last + 1).reverse();
  });
  return true;
}
