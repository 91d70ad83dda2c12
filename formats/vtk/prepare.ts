import { InputError } from "../../core/input-error";
import { countingUp } from "../../core/mesh/spatial-order";
import { counted } from "../../core/wording";
import { MAX_COMPONENTS } from "../common/components";
import { MAX_RATIO } from "../upload/unpack";
import { CELL, fixedSizeOf } from "./cell-types";
import type { DataArray, Grid } from "./grid";
import { turnOldWedgeFaces } from "./wedges";

const GHOST_NAMES = ["vtkGhostType", "vtkGhostLevels"];
/** The flags of vtkGhostType for a copy of a neighbour's cell and for a hidden one. */
const GHOST_FLAGS = 1 | 32;

/** Indices are checked within their piece: afterwards, one too large would point into the next. */
function checkIndices({ file, points, types, cells, polyhedra }: Grid): void {
  const fail = (cause: string, place: string | null = null) => {
    throw new InputError(file, place, cause);
  };
  const listed = cells.starts.length - 1;
  if (types.length !== listed) fail(`there are ${listed} cells but ${types.length} cell types`);
  const count = points.length / 3;
  for (const [kind, lists] of [
    ["cell", cells],
    ["face", polyhedra?.faces],
  ] as const) {
    for (let n = 0; lists && n < lists.items.length; n++) {
      if (lists.items[n] < count) continue;
      const place = `${kind} ${lists.starts.findIndex((start) => start > n) - 1}`;
      fail(`it uses point ${lists.items[n] | 0}, but the ${count} points are numbered from 0`, place);
    }
  }
  if (!polyhedra) return;
  const { starts, items } = polyhedra.faces;
  const faceCount = starts.length - 1;
  if (polyhedra.cells.items.some((face) => face >= faceCount))
    fail(`a polyhedron uses a face past the ${faceCount} listed`);
  // Each use of a face is written out, and a face has two sides.
  const used = polyhedra.cells.items.reduce((sum, face) => sum + starts[face + 1] - starts[face], 0);
  if (used > MAX_RATIO * items.length) fail(`its polyhedra use their faces over ${MAX_RATIO} times each`);
}

function fittingArrays(grid: Grid, arrays: DataArray[], count: number, kind: string): DataArray[] {
  return arrays.filter(({ name, components, values }) => {
    const problem =
      components > MAX_COMPONENTS
        ? `it has over ${MAX_COMPONENTS} components`
        : values.length !== count * components && `it has ${values.length} numbers for ${count} ${kind}`;
    if (problem) grid.warnings.push(`${grid.file}: the array "${name}" is left out: ${problem}.`);
    return !problem;
  });
}

/** VTK uses the first points of a cell that has more than its type takes. Gives how many cells had more. */
function dropExtraPoints(grid: Grid): number {
  const { types, cells } = grid;
  const { starts, items } = cells;
  let [type, size, trimmed, from] = [-1, Infinity, 0, 0];
  for (let cell = 0; cell < types.length; cell++) {
    if (types[cell] !== type) size = fixedSizeOf((type = types[cell])) ?? Infinity;
    const end = starts[cell + 1];
    if (end - from > size) trimmed++;
    if (trimmed > 0) {
      const kept = Math.min(end - from, size);
      items.copyWithin(starts[cell], from, from + kept);
      starts[cell + 1] = starts[cell] + kept;
    }
    from = end;
  }
  grid.cells = { starts, items: items.subarray(0, starts[types.length]) };
  return trimmed;
}

/** Pixels and voxels list their corners like a grid, and become quadrilaterals and hexahedra. */
function leaveGridOrder({ types, cells: { starts, items } }: Grid): void {
  for (let cell = 0; cell < types.length; cell++) {
    const type = types[cell];
    if (type !== CELL.pixel && type !== CELL.voxel) continue;
    if (starts[cell + 1] - starts[cell] !== fixedSizeOf(type)) continue;
    for (let at = starts[cell] + 2; at < starts[cell + 1]; at += 4)
      [items[at], items[at + 1]] = [items[at + 1], items[at]];
    types[cell] = type === CELL.pixel ? CELL.quadrilateral : CELL.hexahedron;
  }
}

/** Moves the arrays that describe the cells out of the fields. */
function takeDescriptions(grid: Grid): void {
  const { pointData, cellData, degreesName, weightsName } = grid;
  const valuesOf = (arrays: DataArray[], wanted: string, width = 1) =>
    arrays.find(({ name, components }) => components === width && name === wanted)?.values;
  grid.degrees = valuesOf(cellData, degreesName, 3);
  grid.weights = valuesOf(pointData, weightsName);
  const [flags, levels] = GHOST_NAMES.map((name) => valuesOf(cellData, name));
  if (flags || levels) {
    const isGhost = (cell: number) => (flags && flags[cell] & GHOST_FLAGS) || (levels && levels[cell] > 0);
    const ghosts = new Uint8Array(grid.types.length).map((_, cell) => (isGhost(cell) ? 1 : 0));
    if (ghosts.includes(1)) grid.ghosts = ghosts;
  }
  const isField = ({ name }: DataArray) => ![degreesName, weightsName, ...GHOST_NAMES].includes(name);
  [grid.pointData, grid.cellData] = [pointData.filter(isField), cellData.filter(isField)];
}

function makeVertices(grid: Grid): void {
  const count = grid.points.length / 3;
  grid.types = new Uint32Array(count).fill(CELL.vertex);
  grid.cells = { starts: countingUp(count + 1), items: countingUp(count) };
  grid.cellData = [];
  grid.isPointCloud = true;
}

/** Checks a piece as it was read, and puts in one form what VTK lets a file say in several. It changes the piece. */
export function prepare(grid: Grid): Grid {
  const warn = (warning: string) => grid.warnings.push(`${grid.file}: ${warning}.`);
  grid.pointData = fittingArrays(grid, grid.pointData, grid.points.length / 3, "points");
  grid.cellData = fittingArrays(grid, grid.cellData, grid.types.length, "cells");
  checkIndices(grid);
  if (grid.types.length === 0 && grid.points.length > 0) {
    makeVertices(grid);
    warn("it has no cells, so its points are shown by themselves");
  }
  const trimmed = dropExtraPoints(grid);
  if (trimmed > 0) warn(`points beyond those that a cell's type takes are not used, in ${counted(trimmed, "cell")}`);
  leaveGridOrder(grid);
  takeDescriptions(grid);
  if (turnOldWedgeFaces(grid))
    warn(
      "by their shape, its wedges list their third quadrilateral face backwards, as MFEM up to 4.8 does, and are read so",
    );
  return grid;
}
