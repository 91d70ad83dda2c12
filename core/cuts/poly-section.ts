// Where each polyhedron has one value, its section is one polygon, and the cell need not be split into tetrahedra.
import { GrowableArray } from "../growable-array";
import { countingUp } from "../mesh/spatial-order";
import type { SubPatches } from "../patches/patch-set";
import { perPatch, polyFaces } from "../patches/poly-patches";
import { surfaceOf, type CellSurface } from "../poly/cell-surface";
import { listAt, type PolyCells } from "../poly/loops";
import { crossesItself, polygonNormal } from "../poly/triangulate";
import { add, cross, dot, pointAt, subtract, type Vec3 } from "../vector";
import type { Equation } from "../view/schema";
import { inSlices, type Work } from "../work";
import { heightsOver, snapFor } from "./straddle";

/** Of a cell's size: a vertex that is this near the plane is on it, and a bend that is this small is none. */
const FLUSH = 1e-9;

/** Where the plane crosses a triangle of a cell's surface: from one edge to another, each given from its lower end. */
interface Segment {
  fromLow: number;
  fromHigh: number;
  toLow: number;
  toHigh: number;
  side: number;
}

/** In order around the section, anticlockwise as seen from above. Null unless they make one loop. */
function loopOf({ triangles, sides }: CellSurface, heights: Float64Array, level: number): Segment[] | null {
  const segments: Segment[] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const isLow = heights[triangles[at]] < level;
    if (isLow === heights[triangles[at + 1]] < level && isLow === heights[triangles[at + 2]] < level) continue;
    const segment = { fromLow: 0, fromHigh: 0, toLow: 0, toHigh: 0, side: sides[at / 3] };
    for (let n = 0; n < 3; n++) {
      const a = triangles[at + n];
      const b = triangles[at + ((n + 1) % 3)];
      if (heights[a] < level && heights[b] >= level) [segment.toLow, segment.toHigh] = [a, b];
      if (heights[b] < level && heights[a] >= level) [segment.fromLow, segment.fromHigh] = [b, a];
    }
    segments.push(segment);
  }
  for (let n = 1; n < segments.length; n++) {
    const { toLow, toHigh } = segments[n - 1];
    let next = n;
    while (next < segments.length && (segments[next].fromLow !== toLow || segments[next].fromHigh !== toHigh)) next++;
    if (next === segments.length) return null;
    const found = segments[next];
    segments[next] = segments[n];
    segments[n] = found;
  }
  return segments;
}

/** Two cells work out the point on a shared edge from the same numbers, and leave out the same ones, so no crack opens. */
function outlineOf(loop: Segment[], xyz: Float64Array, heights: Float64Array, flush: number): Vec3[] {
  const points = loop.map(({ fromLow, fromHigh }) => {
    const [low, high] = [pointAt(xyz, fromLow), pointAt(xyz, fromHigh)];
    if (heights[fromHigh] <= flush) return high;
    return add(low, subtract(high, low), heights[fromLow] / (heights[fromLow] - heights[fromHigh]));
  });
  return points.filter((point, n) => {
    const previous = (n || loop.length) - 1;
    if (heights[loop[n].fromHigh] <= flush) return loop[n].fromHigh !== loop[previous].fromHigh;
    if (loop[n].side !== loop[previous].side) return true;
    const [before, after] = [subtract(point, points[previous]), subtract(points[(n + 1) % loop.length], point)];
    const bend = cross(before, after);
    return dot(bend, bend) > FLUSH ** 2 * Math.max(dot(before, before), dot(after, after)) ** 2;
  });
}

/**
 * The triangles of the sections of some polyhedra, and the cells whose section is not one simple polygon. `plane` has a
 * unit normal. Of two cells with a face on it, the one on the side that is kept has the polygon.
 */
export function* polySection(
  poly: PolyCells,
  xyz: Float64Array,
  cells: Uint32Array,
  plane: Equation,
): Work<{ polygons: SubPatches; others: number[] }> {
  const { values: heights, noise } = heightsOver(xyz, plane);
  const [points, starts, owners, others] = [new GrowableArray(Float64Array), [0], [] as number[], [] as number[]];
  const isDrawn = new Uint8Array(poly.faces.starts.length);
  const above: { cell: number; faces: number[] }[] = [];
  const facesWithin = (cell: number, flush: number) =>
    listAt(poly.cells ?? poly.faces, cell).filter((face) =>
      listAt(poly.faces, face).every((node) => Math.abs(heights[node]) <= flush),
    );

  yield* inSlices(cells.length, 128, (n) => {
    const [cell, surface] = [cells[n], surfaceOf(poly, xyz, cells[n])];
    if (!surface) return void others.push(cell);
    let [min, max] = [Infinity, -Infinity];
    for (const node of surface.nodes) [min, max] = [Math.min(min, heights[node]), Math.max(max, heights[node])];
    const [flush, snap] = [FLUSH * (max - min) + noise, snapFor(min, max, noise)];
    if (surface.nodes.some((node) => Math.abs(heights[node]) > flush && Math.abs(heights[node]) <= snap))
      return void others.push(cell);
    if (min >= -flush) return void above.push({ cell, faces: facesWithin(cell, flush) });
    if (max <= flush) for (const face of facesWithin(cell, flush)) isDrawn[face] = 1;
    const loop = loopOf(surface, heights, -flush);
    const outline = loop && outlineOf(loop, xyz, heights, flush);
    if (outline && outline.length < 3) return;
    // Where warped faces pass through each other, they enclose a sliver inside out.
    if (!outline || !(dot(polygonNormal(outline), plane) > 0) || isTangled(outline, plane))
      return void others.push(cell);
    for (const point of outline) for (const x of point) points.push(x);
    starts.push(points.length / 3);
    owners.push(cell);
  });
  for (const { cell, faces } of above) if (faces.some((face) => !isDrawn[face])) others.push(cell);

  const faces = { starts: Uint32Array.from(starts), items: countingUp(points.length / 3) };
  const { set } = yield* polyFaces({ faces, cells: null }, points.finish(), countingUp(owners.length));
  const ownCells = set.owners.map((polygon) => owners[polygon]);
  return {
    polygons: {
      set: { ...set, owners: ownCells, centres: undefined, normals: undefined },
      carry: (field) => perPatch(field, ownCells),
    },
    others: others.sort((a, b) => a - b),
  };
}

/** The full test is slow, and an outline that only ever turns left is spared it. */
function isTangled(outline: Vec3[], normal: Equation): boolean {
  const turnsLeft = (point: Vec3, n: number) =>
    dot(cross(subtract(point, outline[(n || outline.length) - 1]), subtract(outline[(n + 1) % outline.length], point)), normal) >= 0;
  return !outline.every(turnsLeft) && crossesItself(outline);
}
