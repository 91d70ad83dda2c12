import { FUNCTIONS, type Definition } from "../formula/functions";
import { parseFormula, type Named } from "../formula/parse";
import { FormulaError } from "../formula/tokens";
import { inOrder, slotsOf, smoothed, type Node } from "../formula/tree";
import { componentNamesOf } from "../mesh/field-summary";
import type { Field, Mesh } from "../mesh/model";
import { isCellCentred, smoothField } from "./smooth";

/** A question that the mesh cannot answer. Its message is for the user. */
export class AnalysisError extends Error {}

/** An expression with all that it reads of a mesh. */
export interface MeshExpression {
  mesh: Mesh;
  /** One for each component. */
  nodes: Node[];
  /** By slot. */
  fields: Map<number, Field>;
  /** The slot by which the nodes read the unit normal, if they do. */
  normalSlot: number | null;
  /** The names of the cell-centred fields whose reconstructions it reads. */
  smoothedNames: string[];
}

const SMOOTH: Definition = { arity: 1, apply: ([value]) => value.map(smoothed) };

const namedAt = (slot: number, componentNames: string[], smoothSlot?: number): Named => ({
  componentNames,
  nodes: componentNames.map((_, component) => ({ kind: "field", slot, component, axis: null, smoothSlot })),
});

/** `text` is a field's name, or else an expression. Throws a `FormulaError`. */
export function bindExpression(
  mesh: Mesh,
  text: string,
  { isSmoothed = false, hasNormal = false } = {},
): MeshExpression {
  // The stored fields come first, then their reconstructions, then the normal.
  const { length: count } = mesh.fields;
  const normalSlot = 2 * count;
  const names = new Map<string, Named>(hasNormal ? [["normal", namedAt(normalSlot, ["x", "y", "z"])]] : []);
  mesh.fields.forEach((field, slot) =>
    names.set(
      field.name,
      namedAt(slot, componentNamesOf(field), isCellCentred(mesh, field) ? count + slot : undefined),
    ),
  );
  const parsed = names.get(text) ?? parseFormula(text, names, new Map([...FUNCTIONS, ["smooth", SMOOTH]]));
  const nodes = isSmoothed ? parsed.nodes.map(smoothed) : parsed.nodes;
  if (inOrder(nodes).some((node) => node.kind === "field" && node.slot === normalSlot && node.axis !== null))
    throw new FormulaError(1, "a derivative of the normal is not available");
  const slots = slotsOf(nodes).filter((slot) => slot !== normalSlot);
  return {
    mesh,
    nodes,
    fields: new Map(slots.map((slot) => [slot, mesh.fields[slot] ?? smoothField(mesh, mesh.fields[slot - count])])),
    normalSlot: slotsOf(nodes).includes(normalSlot) ? normalSlot : null,
    smoothedNames: slots.filter((slot) => slot >= count).map((slot) => mesh.fields[slot - count].name),
  };
}
