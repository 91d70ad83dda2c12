// Where each polyhedron has one value, its section is one polygon, and the cell need not be split into tetrahedra.
import type { SubPatches } from "../patches/patch-set";
import { perPatch } from "../patches/poly-patches";
import { surfaceOf, type CellSurface } from "../poly/cell-surface";
import { listAt, type PolyCells } from "../poly/loops";
import type { Equation } from "../view/schema";
import { inSlices, type Work } from "../work";
import { SectionPolygons } from "./section-polygons";
import { heightsOver, snapFor } from "./straddle";

/** Of a cell's extent along the normal: a vertex that is this near the plane is on it. */
const FLUSH = 1e-9;

/** How near the plane a cell's vertices are on it, and on which sides it has others. Null when a cover would differ. */
function reachOf({ nodes }: CellSurface, heights: Float64Array, noise: number) {
  let min = Infinity;
  let max = -Infinity;
  for (let n = 0; n < nodes.length; n++) {
    min = Math.min(min, heights[nodes[n]]);
    max = Math.max(max, heights[nodes[n]]);
  }
  const flush = FLUSH * (max - min) + noise;
  const snap = snapFor(min, max, noise);
  for (let n = 0; n < nodes.length; n++)
    if (Math.abs(heights[nodes[n]]) > flush && Math.abs(heights[nodes[n]]) <= snap) return null;
  return { flush, isBelow: min < -flush, isAbove: max > flush };
}

/**
 * The triangles of the sections of some polyhedra, and the cells whose section is not made of simple polygons. `plane`
 * has a unit normal. Of two cells with a face on it, the one on the side that is kept has the polygon.
 */
export function* polySection(
  poly: PolyCells,
  xyz: Float64Array,
  cells: Uint32Array,
  plane: Equation,
): Work<{ polygons: SubPatches; others: number[] }> {
  const { values: heights, noise } = heightsOver(xyz, plane);
  const [polygons, others] = [new SectionPolygons(xyz, heights, plane, cells.length), [] as number[]];
  const isDrawn = new Uint8Array(poly.faces.starts.length);
  const above: { cell: number; faces: number[] }[] = [];
  const facesWithin = (cell: number, flush: number) =>
    listAt(poly.cells ?? poly.faces, cell).filter((face) =>
      listAt(poly.faces, face).every((node) => Math.abs(heights[node]) <= flush),
    );

  yield* inSlices(cells.length, 128, (n) => {
    const cell = cells[n];
    const surface = surfaceOf(poly, xyz, cell);
    const reach = surface && reachOf(surface, heights, noise);
    if (!reach) return void others.push(cell);
    if (!reach.isBelow) return void above.push({ cell, faces: facesWithin(cell, reach.flush) });
    if (!reach.isAbove) for (const face of facesWithin(cell, reach.flush)) isDrawn[face] = 1;
    if (!polygons.add(cell, surface, reach.flush)) others.push(cell);
  });
  for (const { cell, faces } of above) if (faces.some((face) => !isDrawn[face])) others.push(cell);
  const set = polygons.finish();
  return {
    polygons: { set, carry: (field) => perPatch(field, set.owners) },
    others: others.sort((a, b) => a - b),
  };
}
