import { InputError } from "../../core/input-error";
import type { Block } from "../../core/mesh/model";
import { ElementsBuilder, ListsBuilder } from "../common/builders";
import { CELL } from "./cell-types";
import type { Grid } from "./grid";

export class PolygonBuilder extends ElementsBuilder {
  readonly polygons = new ListsBuilder();
  finish = (): Block => ({ shape: "polygon", ...this.describe(), polygons: this.polygons.finish() });
}

export class PolyhedronBuilder extends ElementsBuilder {
  readonly faces = new ListsBuilder();
  readonly cells = new ListsBuilder();

  closeFace(): void {
    this.cells.items.push(this.faces.count);
    this.faces.close();
  }

  finish = (): Block => ({
    shape: "polyhedron",
    ...this.describe(),
    faces: this.faces.finish(),
    cells: this.cells.finish(),
  });
}

export function polyhedronFaces({ polyhedra, file }: Grid, cell: number): Uint32Array[] {
  if (!polyhedra) throw new InputError(file, `cell ${cell}`, "it is a polyhedron, but the file lists no faces");
  const { faces, cells } = polyhedra;
  return Array.from(cells.items.subarray(cells.starts[cell], cells.starts[cell + 1]), (face) =>
    faces.items.subarray(faces.starts[face], faces.starts[face + 1]),
  );
}

export function prismFaces({ types, file }: Grid, cell: number, points: Uint32Array): number[][] {
  const sides = types[cell] === CELL.pentagonalPrism ? 5 : 6;
  if (points.length !== 2 * sides) throw new InputError(file, `cell ${cell}`, `it needs ${2 * sides} points`);
  const [bottom, top] = [[...points.subarray(0, sides)], [...points.subarray(sides)]];
  const walls = bottom.map((point, n) => [point, bottom[(n + 1) % sides], top[(n + 1) % sides], top[n]]);
  return [bottom.reverse(), top, ...walls];
}
