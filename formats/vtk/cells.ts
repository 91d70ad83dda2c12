import { cornerLayout, type Layout } from "../../core/element/layout";
import type { Block } from "../../core/mesh/model";
import { PatchBuilder } from "../common/builders";
import { MAX_KINDS, cellLayouts, tooManyKinds } from "./cell-layouts";
import { CELL, UNDRAWN, isBezier } from "./cell-types";
import type { Grid } from "./grid";
import { PolygonBuilder, PolyhedronBuilder, polyhedronFaces, prismFaces } from "./polytopes";

/** Arrays in which solvers and converters store the region of each cell. */
const REFERENCE_NAMES = /^(attribute|material|material_?ids?|CellEntityIds|gmsh:physical|medit:ref)$/i;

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
    const { types, cells, cellData, ghosts, weights, degrees } = grid;
    const { starts, items } = cells;
    const references = cellData.find(({ name, components }) => components === 1 && REFERENCE_NAMES.test(name))?.values;
    const layoutOf = cellLayouts(grid);
    const { firstPoint } = this;
    // The usual large file has cells of one kind: its connectivity is then taken over as it is, not copied.
    const isPlain = isOnlyPiece && !ghosts && !weights && !degrees && types.length > 0;
    if (isPlain && runLength(grid, 0) === types.length) {
      const layout = layoutOf(0);
      if (layout) return void (this.whole = wholeBlock(layout, items, references));
    }
    const reserved = new Set<Layout>();
    let last: PatchBuilder | undefined;
    for (let cell = 0; cell < types.length; cell++) {
      if (ghosts?.[cell]) continue;
      const start = starts[cell];
      const end = starts[cell + 1];
      const reference = references ? references[cell] : 0;
      if (
        weights &&
        isBezier(types[cell]) &&
        items.subarray(start, end).some((point) => weights[point] !== weights[items[start]])
      ) {
        this.leaveOut("Bézier cells with rational weights");
        continue;
      }
      const layout = layoutOf(cell);
      if (!layout) {
        this.addOther(grid, cell, reference);
        continue;
      }
      if (last?.layout !== layout) {
        last = this.patches(layout);
        if (this.builders.size > MAX_KINDS + 1) throw tooManyKinds(grid.file, cell);
        if (!reserved.has(layout)) last.reserve(runLength(grid, cell));
        reserved.add(layout);
      }
      const { connectivity } = last;
      for (let at = start; at < end; at++) connectivity.push(firstPoint + items[at]);
      last.add(this.firstCell + cell, reference);
    }
    this.firstPoint += grid.points.length / 3;
    this.firstCell += types.length;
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
