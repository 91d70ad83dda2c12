import { dimensionOf } from "../../../core/element/shapes";
import { InputError } from "../../../core/input-error";
import { numberAt, type Block, type Field, type Mesh, type PatchBlock } from "../../../core/mesh/model";
import { cross, distance, dot, pointAt, subtract } from "../../../core/vector";
import { checkGeometry } from "../../../core/mesh/check";
import { MAX_COMPONENTS, usualComponentNames } from "../common/components";
import { weldCorners } from "../common/weld";
import { CellSorter } from "./cells";
import type { DataArray, Grid } from "./grid";

const SYMMETRIC_NAMES = ["xx", "yy", "zz", "xy", "yz", "xz"];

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
  const faceCount = polyhedra.faces.starts.length - 1;
  if (polyhedra.cells.items.some((face) => face >= faceCount))
    fail(`a polyhedron uses a face past the ${faceCount} listed`);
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

/** Joins the arrays of one name through the pieces, with NaN for a piece that lacks it. */
function joinArrays(pieces: { arrays: DataArray[]; count: number }[]): DataArray[] {
  if (pieces.length === 1) return pieces[0].arrays;
  const total = pieces.reduce((sum, { count }) => sum + count, 0);
  const joined = new Map<string, DataArray>();
  let first = 0;
  for (const { arrays, count } of pieces) {
    const seen = new Map<string, number>();
    for (const array of arrays) {
      const kind = `${array.components} ${array.name}`;
      const copy = seen.get(kind) ?? 0;
      seen.set(kind, copy + 1);
      const whole = joined.get(`${copy} ${kind}`) ?? {
        ...array,
        values: new Float64Array(total * array.components).fill(NaN),
      };
      whole.values.set(array.values, first * array.components);
      joined.set(`${copy} ${kind}`, whole);
    }
    first += count;
  }
  return [...joined.values()];
}

function valuesOn({ numbers, count }: Block, { values, components }: DataArray): Float64Array {
  if ("first" in numbers) return values.subarray(numbers.first * components, (numbers.first + count) * components);
  const picked = new Float64Array(count * components);
  for (let n = 0, at = 0; n < count; n++) {
    for (let c = 0; c < components; c++) picked[at++] = values[numberAt(numbers, n) * components + c];
  }
  return picked;
}

const describe = ({ name, components, componentNames }: DataArray) => ({
  name,
  components,
  componentNames: componentNames ?? (components === 6 ? SYMMETRIC_NAMES : usualComponentNames(components)),
});

/**
 * Up to version 9.6, VTK's linear wedge turns the other way than its own higher-order ones and everyone else's, and no
 * file says which it follows. When most wedges of a block are inside out, all are mirrored.
 */
function orientWedges({ layout, connectivity, count }: PatchBlock, nodes: Float64Array): void {
  let balance = 0;
  for (let element = 0; element < count; element += Math.ceil(count / 1000)) {
    const [a, b, c, d] = layout.corners.map((corner) => pointAt(nodes, connectivity[element * layout.size + corner]));
    balance += Math.sign(dot(cross(subtract(b, a), subtract(c, a)), subtract(d, a)));
  }
  if (!(balance < 0)) return;
  layout.points.forEach(([u, v, w], node) => {
    const mirror = layout.points.findIndex((point) => distance(point, [v, u, w]) < 1e-9);
    for (let at = 0; mirror > node && at < connectivity.length; at += layout.size) {
      const kept = connectivity[at + node];
      connectivity[at + node] = connectivity[at + mirror];
      connectivity[at + mirror] = kept;
    }
  });
}

/** One mesh out of the pieces of a dataset. */
export function assemble(grids: Grid[], file: string): Mesh {
  const sorter = new CellSorter();
  for (const grid of grids) {
    grid.pointData = fittingArrays(grid, grid.pointData, grid.points.length / 3, "points");
    grid.cellData = fittingArrays(grid, grid.cellData, grid.types.length, "cells");
    checkIndices(grid);
    sorter.add(grid, grids.length === 1);
  }
  const blocks = sorter.finish();
  const undrawn = [...sorter.leftOut]
    .map(([kind, count]) => `${kind} (${count})`)
    .join(", ")
    .slice(0, 500);
  if (undrawn && blocks.length === 0)
    throw new InputError(file, null, `it holds only what cannot be drawn truly: ${undrawn}`);

  const perPoint = (arraysOf: (grid: Grid) => DataArray[]) =>
    joinArrays(grids.map((grid) => ({ arrays: arraysOf(grid), count: grid.points.length / 3 })));
  const shown = (grid: Grid, arrays: DataArray[]) =>
    arrays.filter(({ name }) => ![grid.degreesName, grid.weightsName, "vtkGhostType", "vtkGhostLevels"].includes(name));
  const pointData = perPoint((grid) => shown(grid, grid.pointData));
  const cellData = joinArrays(grids.map((grid) => ({ arrays: shown(grid, grid.cellData), count: grid.types.length })));
  const fields: Field[] = [
    ...pointData.map((array) => ({ ...describe(array), atNodes: array.values, parts: [] })),
    ...cellData.map((array) => ({
      ...describe(array),
      parts: blocks.map((block, index) => ({ block: index, layout: null, values: valuesOn(block, array) })),
    })),
  ];
  const mesh: Mesh = {
    dimension: 3,
    nodes: perPoint(({ points }) => [{ name: "", components: 3, values: points }])[0]?.values ?? new Float64Array(),
    nodeNumbers: { first: 0 },
    blocks,
    fields,
    referenceNames: [],
    warnings: grids.flatMap((grid) => grid.warnings),
  };
  if (undrawn) mesh.warnings.push(`${file}: left out, as they cannot be drawn truly: ${undrawn}.`);
  checkGeometry(mesh, file);
  for (const block of blocks) if (block.shape === "prism") orientWedges(block, mesh.nodes);
  return blocks.some(({ shape }) => dimensionOf(shape) === 3) ? weldCorners(mesh) : mesh;
}
