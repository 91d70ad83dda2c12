import { dimensionOf } from "../../core/element/shapes";
import { InputError } from "../../core/input-error";
import { checkGeometry } from "../../core/mesh/check";
import { isPatchBlock } from "../../core/mesh/elements";
import { numberAt, type Block, type Field, type Mesh } from "../../core/mesh/model";
import { usualComponentNames } from "../common/components";
import { append } from "../../core/groups";
import { expectFewGaps } from "../common/proportion";
import { weldCorners } from "../common/weld";
import { CellSorter } from "./cells";
import type { DataArray, Grid } from "./grid";
import { foreignPart } from "./other-degree";
import { orientWedges } from "./wedges";

const SYMMETRIC_NAMES = ["xx", "yy", "zz", "xy", "yz", "xz"];

/** An array of one piece, with the numbers of the piece's first point and cell. */
interface Share {
  array: DataArray;
  firstPoint: number;
  firstCell: number;
}

/** The arrays of each name through the pieces. */
function sharesOf(grids: Grid[], arraysOf: (grid: Grid) => DataArray[]): Share[][] {
  const groups = new Map<string, Share[]>();
  let [firstPoint, firstCell] = [0, 0];
  for (const grid of grids) {
    const seen = new Map<string, number>();
    for (const array of arraysOf(grid)) {
      const kind = `${array.components} ${array.name}`;
      const copy = seen.get(kind) ?? 0;
      seen.set(kind, copy + 1);
      append(groups, `${copy} ${kind}`, { array, firstPoint, firstCell });
    }
    firstPoint += grid.points.length / 3;
    firstCell += grid.types.length;
  }
  return [...groups.values()];
}

/** With NaN for a piece that lacks the array. */
function joinShares(shares: Share[], first: "firstPoint" | "firstCell", total: number): Float64Array {
  const { components, values } = shares[0].array;
  if (values.length === total * components) return values;
  const joined = new Float64Array(total * components).fill(NaN);
  for (const share of shares) joined.set(share.array.values, share[first] * components);
  return joined;
}

function valuesOn({ numbers, count }: Block, { values, components }: DataArray): Float64Array {
  if ("first" in numbers) return values.subarray(numbers.first * components, (numbers.first + count) * components);
  const picked = new Float64Array(count * components);
  for (let n = 0, at = 0; n < count; n++) {
    for (let c = 0; c < components; c++) picked[at++] = values[numberAt(numbers, n) * components + c];
  }
  return picked;
}

const MAX_UNIT_LENGTH = 24;

const describe = ({ name, components, componentNames, unit }: DataArray) => ({
  name,
  unit: unit?.trim().slice(0, MAX_UNIT_LENGTH),
  components,
  componentNames: componentNames ?? (components === 6 ? SYMMETRIC_NAMES : usualComponentNames(components)),
});

function pointField(mesh: Mesh, shares: Share[]): Field {
  const [{ array }] = shares;
  const own = shares.filter((share) => !share.array.on);
  const values = own.length > 0 ? joinShares(own, "firstPoint", mesh.nodes.length / 3) : new Float64Array();
  if (own.length === shares.length) return { ...describe(array), atNodes: values, parts: [] };
  const foreign = shares.flatMap(({ array: { on, values }, firstCell }) => (on ? [{ on, values, firstCell }] : []));
  const parts = mesh.blocks.flatMap(
    (block, index) => (isPatchBlock(block) && foreignPart(mesh, index, foreign, { ...array, values })) || [],
  );
  return {
    ...describe(array),
    atNodes: own.length > 0 && parts.length < mesh.blocks.length ? values : undefined,
    parts,
  };
}

function fieldsOf(mesh: Mesh, grids: Grid[], file: string): Field[] {
  const [onPoints, onCells] = (["pointData", "cellData"] as const).map((kind) => sharesOf(grids, (grid) => grid[kind]));
  const cellCount = grids.reduce((sum, { types }) => sum + types.length, 0);
  const width = (groups: Share[][]) => groups.reduce((sum, [{ array }]) => sum + array.components, 0);
  const given = [...onPoints, ...onCells]
    .flat()
    .reduce((sum, { array }) => sum + array.values.length, mesh.nodes.length);
  if (grids.length > 1)
    expectFewGaps(file, (width(onPoints) * mesh.nodes.length) / 3 + width(onCells) * cellCount, given);
  return [
    ...onPoints.map((shares) => pointField(mesh, shares)),
    ...onCells.map((shares) => {
      const array = { ...shares[0].array, values: joinShares(shares, "firstCell", cellCount) };
      const parts = mesh.blocks.map((block, index) => ({ block: index, layout: null, values: valuesOn(block, array) }));
      return { ...describe(array), parts };
    }),
  ];
}

/** One mesh out of the prepared pieces of a dataset. */
export function assemble(grids: Grid[], file: string, warnings: string[]): Mesh {
  const sorter = new CellSorter();
  for (const grid of grids) sorter.add(grid, grids.length === 1);
  const blocks = sorter.finish();
  const undrawn = [...sorter.leftOut]
    .map(([kind, count]) => `${kind} (${count})`)
    .join(", ")
    .slice(0, 500);
  if (undrawn && blocks.length === 0)
    throw new InputError(file, null, `it holds only what cannot be drawn truly: ${undrawn}`);

  const [coordinates] = sharesOf(grids, ({ points }) => [{ name: "", components: 3, values: points }]);
  const nodeCount = grids.reduce((sum, { points }) => sum + points.length / 3, 0);
  const mesh: Mesh = {
    dimension: 3,
    nodes: coordinates ? joinShares(coordinates, "firstPoint", nodeCount) : new Float64Array(),
    nodeNumbers: { first: 0 },
    blocks,
    fields: [],
    referenceNames: [],
    warnings,
  };
  if (undrawn) mesh.warnings.push(`${file}: left out, as they cannot be drawn truly: ${undrawn}.`);
  checkGeometry(mesh, file);
  for (const block of blocks) if (block.shape === "prism") orientWedges(block, mesh.nodes);
  mesh.fields = fieldsOf(mesh, grids, file);
  return blocks.some(({ shape }) => dimensionOf(shape) === 3) ? weldCorners(mesh) : mesh;
}
