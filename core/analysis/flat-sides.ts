// The force on a finite-volume body sums flat triangles with one value each, and needs no quadrature.
import { jetEvaluator, type Jets } from "../formula/evaluate";
import { isConstantInCells } from "../formula/tree";
import { fieldDegreeOn, partOf } from "../mesh/elements";
import type { Mesh } from "../mesh/model";
import { surfaceOf } from "../poly/cell-surface";
import { cross, pointAt, subtract } from "../vector";
import type { CellSide, Element } from "./cell-sides";
import type { MeshExpression } from "./mesh-expression";
import type { Sum } from "./sum";

const known = new WeakMap<CellSide, { nodes: Float64Array; areas: number[] | null }>();

/** Twice the vector area of each triangle of a polyhedron's side, outwards. Null for any other cell. */
export function areasOn({ blocks, nodes }: Mesh, side: CellSide): number[] | null {
  const [before, block] = [known.get(side), blocks[side.block]];
  if (before?.nodes === nodes) return before.areas;
  const surface = block.shape === "polyhedron" ? surfaceOf(block, nodes, side.element) : null;
  const areas: number[] = [];
  surface?.sides.forEach((own, n) => {
    if (own !== side.side) return;
    const [a, b, c] = [0, 1, 2].map((corner) => pointAt(nodes, surface.triangles[3 * n + corner]));
    areas.push(...cross(subtract(b, a), subtract(c, a)));
  });
  known.set(side, { nodes, areas: surface && areas });
  return surface && areas;
}

/**
 * Returns the function that adds the integral over a cell's side to a sum, or says that it cannot. A field has the value
 * of the face on that side, or else of the cell. Null for an expression that varies in a cell.
 */
export function flatSideIntegrator({ mesh, nodes, fields, normalSlot }: MeshExpression) {
  if (!isConstantInCells(nodes, () => true)) return null;
  const [valuesAt, normal] = [jetEvaluator(nodes), new Float64Array(3)];
  const jets: Jets = { place: new Float64Array(12), inputs: [] };
  if (normalSlot !== null) jets.inputs[normalSlot] = normal;
  const inputs = [...fields].map(([slot, field]) => ({
    values: (jets.inputs[slot] = new Float64Array(field.components)),
    degrees: mesh.blocks.map((_, block) => fieldDegreeOn(mesh, field, block)),
    parts: mesh.blocks.map((_, block) => partOf(field, block)?.values),
  }));
  function read({ values, parts }: (typeof inputs)[0], { block, element }: Element): boolean {
    for (let c = 0; c < values.length; c++) values[c] = parts[block]?.[element * values.length + c] ?? NaN;
    return values.every(Number.isFinite);
  }
  return (cell: CellSide, face: Element, sum: Sum): boolean => {
    const areas =
      inputs.every(({ degrees }) => degrees[cell.block] === 0 && !degrees[face.block]) && areasOn(mesh, cell);
    if (!areas) return false;
    for (const input of inputs) if (!read(input, face)) read(input, cell);
    for (let at = 0; at < areas.length; at += 3) {
      const size = Math.sqrt(areas[at] ** 2 + areas[at + 1] ** 2 + areas[at + 2] ** 2);
      for (let axis = 0; axis < 3; axis++) normal[axis] = areas[at + axis] / size;
      sum.addPoint(valuesAt("point", jets), size / 2);
    }
    return true;
  };
}
