import { located, cornerLayout, type Layout } from "../../../core/element/layout";
import { InputError } from "../../../core/input-error";
import type { Block } from "../../../core/mesh/model";
import type { Vec3 } from "../../../core/vector";
import { PatchBuilder } from "../common/builders";
import { CELL, UNDRAWN, hasAxisDegrees, isBezier, isPatchType, layoutOfCell } from "./cell-types";
import type { Grid } from "./grid";
import { PolygonBuilder, PolyhedronBuilder, polyhedronFaces, prismFaces } from "./polytopes";

/** Arrays in which solvers and converters store the region of each cell. */
const REFERENCE_NAMES = /^(attribute|material|material_?ids?|CellEntityIds|gmsh:physical|medit:ref)$/i;
/** The flags of vtkGhostType for a copy of a neighbour's cell and for a hidden one. */
const GHOST_FLAGS = 1 | 32;
/** Each mix of degrees takes its own conversion matrix. */
const MAX_KINDS = 128;
const CORNER_OF_GRID_NODE = [0, 1, 3, 2, 4, 5, 7, 6];

const isInGridOrder = (type: number): boolean => type === CELL.pixel || type === CELL.voxel;

/** Sorts the cells of the pieces into blocks. Cells and points are numbered from 0, through all pieces, as VTK does. */
export class CellSorter {
  /** How many cells of each kind could not be drawn. */
  readonly leftOut = new Map<string, number>();
  private readonly builders = new Map<Layout | string, PatchBuilder | PolygonBuilder | PolyhedronBuilder>();
  private whole?: Block;
  private firstPoint = 0;
  private firstCell = 0;

  private builderFor<Builder extends PatchBuilder | PolygonBuilder | PolyhedronBuilder>(
    key: Layout | string,
    make: () => Builder,
  ) {
    if (!this.builders.has(key)) this.builders.set(key, make());
    return this.builders.get(key) as Builder;
  }

  private patches = (layout: Layout) => this.builderFor(layout, () => new PatchBuilder(layout));

  private leaveOut(kind: string): void {
    this.leftOut.set(kind, (this.leftOut.get(kind) ?? 0) + 1);
  }

  add(grid: Grid, isOnlyPiece: boolean): void {
    const { types, cells, cellData } = grid;
    const { starts, items } = cells;
    const scalar = (arrays: Grid["cellData"], test: (name: string) => boolean) =>
      arrays.find(({ name, components }) => components === 1 && test(name))?.values;
    const references = scalar(cellData, (name) => REFERENCE_NAMES.test(name));
    const ghostTypes = scalar(cellData, (name) => name === "vtkGhostType");
    const ghostLevels = scalar(cellData, (name) => name === "vtkGhostLevels");
    const weights = scalar(grid.pointData, (name) => name === grid.weightsName);
    const degrees = cellData.find(({ name, components }) => name === grid.degreesName && components === 3)?.values;
    const known = new Map<number | string, PatchBuilder>();
    const { firstPoint } = this;
    // The usual large file has cells of one kind: its connectivity is then taken over as it is, not copied.
    const isPlain = isOnlyPiece && !ghostTypes && !ghostLevels && !weights && !degrees && types.length > 0;
    if (isPlain && !isInGridOrder(types[0]) && runLength(grid, 0) === types.length) {
      const layout = this.patchBuilderOf(grid, 0, null)?.layout;
      if (layout) return void (this.whole = wholeBlock(layout, items, references));
    }
    let [lastKey, last]: [number | string, PatchBuilder | undefined] = [-1, undefined];
    for (let cell = 0; cell < types.length; cell++) {
      if ((ghostTypes && ghostTypes[cell] & GHOST_FLAGS) || (ghostLevels && ghostLevels[cell] > 0)) continue;
      const type = types[cell];
      const start = starts[cell];
      const count = starts[cell + 1] - start;
      const reference = references ? references[cell] : 0;
      if (
        weights &&
        isBezier(type) &&
        items.subarray(start, start + count).some((point) => weights[point] !== weights[items[start]])
      ) {
        this.leaveOut("Bézier cells with rational weights");
        continue;
      }
      const stated = degrees && hasAxisDegrees(type) ? ([...degrees.subarray(3 * cell, 3 * cell + 3)] as Vec3) : null;
      const key = stated ? `${type} ${count} ${stated}` : type + 2 ** 32 * count;
      if (key !== lastKey || !last) {
        [lastKey, last] = [key, known.get(key) ?? this.patchBuilderOf(grid, cell, stated)];
        if (!last) {
          this.addOther(grid, cell, reference);
          continue;
        }
        if (!known.has(key)) last.reserve(runLength(grid, cell));
        known.set(key, last);
      }
      const { connectivity } = last;
      const inGridOrder = isInGridOrder(type);
      for (let n = 0; n < count; n++)
        connectivity.push(firstPoint + items[start + (inGridOrder ? CORNER_OF_GRID_NODE[n] : n)]);
      last.add(this.firstCell + cell, reference);
    }
    this.firstPoint += grid.points.length / 3;
    this.firstCell += types.length;
  }

  private patchBuilderOf({ types, cells, oldHexahedra, file }: Grid, cell: number, stated: Vec3 | null) {
    if (!isPatchType(types[cell])) return undefined;
    if (this.builders.size > MAX_KINDS)
      throw new InputError(file, `cell ${cell}`, `there are over ${MAX_KINDS} kinds of cell`);
    return located(
      (cause) => new InputError(file, `cell ${cell}`, cause),
      () => this.patches(layoutOfCell(types[cell], cells.starts[cell + 1] - cells.starts[cell], stated, oldHexahedra)),
    );
  }

  private addOther(grid: Grid, cell: number, reference: number): void {
    const type = grid.types[cell];
    const points = grid.cells.items.subarray(grid.cells.starts[cell], grid.cells.starts[cell + 1]);
    const number = this.firstCell + cell;
    if (type === CELL.polyVertex || type === CELL.polyLine || type === CELL.strip) {
      const builder = this.patches(
        cornerLayout(type === CELL.strip ? "triangle" : type === CELL.polyLine ? "edge" : "point"),
      );
      const { size } = builder.layout;
      for (let first = 0; first + size <= points.length; first++) {
        // Every other triangle of a strip is listed backwards.
        const backwards = size === 3 && first % 2 === 1;
        for (let n = 0; n < size; n++)
          builder.connectivity.push(this.firstPoint + points[first + (backwards ? 2 - n : n)]);
        builder.add(number, reference);
      }
    } else if (type === CELL.polygon && points.length < 3) this.leaveOut("polygons with fewer than 3 points");
    else if (type === CELL.polygon) {
      const builder = this.builderFor("polygon", () => new PolygonBuilder());
      for (const point of points) builder.polygons.items.push(this.firstPoint + point);
      builder.polygons.close();
      builder.add(number, reference);
    } else if (type === CELL.polyhedron || type === CELL.pentagonalPrism || type === CELL.hexagonalPrism) {
      const builder = this.builderFor("polyhedron", () => new PolyhedronBuilder());
      for (const face of type === CELL.polyhedron ? polyhedronFaces(grid, cell) : prismFaces(grid, cell, points)) {
        for (const point of face) builder.faces.items.push(this.firstPoint + point);
        builder.closeFace();
      }
      builder.cells.close();
      builder.add(number, reference);
    } else if (type !== CELL.empty) this.leaveOut(UNDRAWN[type] ?? `cells of VTK type ${type}`);
  }

  finish(): Block[] {
    if (this.whole) return [this.whole];
    return [...this.builders.values()].filter(({ numbers }) => numbers.count > 0).map((builder) => builder.finish());
  }
}

function wholeBlock(layout: Layout, connectivity: Uint32Array, given?: Float64Array): Block {
  const count = connectivity.length / layout.size;
  const references = given ? new Int32Array(given) : new Int32Array(count);
  return { shape: layout.shape, layout, count, numbers: { first: 0 }, references, connectivity };
}

/** How many cells from this one on are of its type and size. */
function runLength({ types, cells: { starts } }: Grid, first: number): number {
  const size = starts[first + 1] - starts[first];
  let end = first;
  while (end < types.length && types[end] === types[first] && starts[end + 1] - starts[end] === size) end++;
  return end - first;
}
