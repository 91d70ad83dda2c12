import { dimensionOf } from "../element/shapes";
import { fieldDegreeOn, partOf } from "../mesh/elements";
import { topDimension } from "../mesh/measure";
import type { Field, FieldPart, Mesh } from "../mesh/model";
import { sharedSides, type SharedSide } from "./cell-sides";

/** Where a face has no value or only zeros, as a velocity has on a wall, it takes that of the cell behind it. */
function nearWall(mesh: Mesh, field: Field, block: number, sides: SharedSide[]): Float64Array {
  const { components } = field;
  const values =
    partOf(field, block)?.values.slice() ?? new Float64Array(mesh.blocks[block].count * components).fill(NaN);
  const rowOf = (table: Float64Array, row: number) => table.subarray(row * components, (row + 1) * components);
  for (const { cells, faces } of sides) {
    faces.forEach((face, n) => {
      const cell = cells.at(n) ?? cells.at(0);
      const behind = cell && partOf(field, cell.block);
      if (face.block === block && behind && !behind.layout?.degree && !rowOf(values, face.element).some(Boolean))
        values.set(rowOf(behind.values, cell.element), face.element * components);
    });
  }
  return values;
}

const known = new WeakMap<Mesh, Mesh>();

/** The faces of a volume as a mesh of their own, on which a line can be followed. */
export function wallsOf(mesh: Mesh): Mesh {
  if (topDimension(mesh) < 3) return mesh;
  const made = known.get(mesh);
  if (made) return made;
  const kept = [...mesh.blocks.keys()].filter((block) => dimensionOf(mesh.blocks[block].shape) === 2);
  const sides = sharedSides(mesh);
  const fields = mesh.fields.map((field) => {
    const parts = kept.flatMap((index, block): FieldPart[] => {
      const own = partOf(field, index);
      if (fieldDegreeOn(mesh, field, index)) return own ? [{ ...own, block }] : [];
      return [{ block, layout: null, values: nearWall(mesh, field, index, sides) }];
    });
    return { ...field, parts };
  });
  const walls = { ...mesh, blocks: kept.map((block) => mesh.blocks[block]), fields };
  known.set(mesh, walls);
  return walls;
}
