import { differenceName } from "../dataset/added-fields";
import { namedAt, parseFormula, withDerived, type Named } from "../formula/parse";
import { FormulaError } from "../formula/tokens";
import { call, inOrder, slotsOf, smoothed, type Node } from "../formula/tree";
import { componentNamesOf } from "../mesh/field-summary";
import type { Field, Mesh } from "../mesh/model";
import { between, complete, type Task } from "../work";
import { hasCellValues, smoothing, smoothingOnDemand } from "./smooth";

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

export interface Scope {
  /** Whether every cell-centred field stands for its reconstruction. */
  isSmoothed?: boolean;
  /** Whether reconstructions are made only where they are read, through `blockPieces`. */
  isOnDemand?: boolean;
  hasNormal?: boolean;
  derived?: { name: string; expression: string }[];
  /** Of another run on the same mesh. */
  comparedFields?: Field[];
}

/** Slots go to the mesh's fields and the compared ones, then to the reconstructions of all those, then to the normal. */
function namesIn(mesh: Mesh, stored: Field[], { hasNormal, derived = [] }: Scope) {
  const names = new Map<string, Named>(hasNormal ? [["normal", namedAt(2 * stored.length, ["x", "y", "z"])]] : []);
  stored.forEach((field, slot) => {
    const named = namedAt(slot, componentNamesOf(field), hasCellValues(mesh, field) ? stored.length + slot : undefined);
    const own = names.get(field.name);
    if (slot < mesh.fields.length) names.set(field.name, named);
    else if (own?.nodes.length === field.components)
      names.set(differenceName(field.name), {
        ...own,
        nodes: own.nodes.map((node, c) => call("subtract", node, named.nodes[c])),
      });
  });
  return withDerived(names, derived);
}

/** `text` is a field's name, or else an expression. Throws a `FormulaError`. */
export function* binding(mesh: Mesh, text: string, scope: Scope = {}): Task<MeshExpression> {
  const stored = [...mesh.fields, ...(scope.comparedFields ?? [])];
  const { fields: names, errors } = namesIn(mesh, stored, scope);
  if (errors.has(text) && !names.has(text)) throw errors.get(text);
  const parsed = names.get(text) ?? parseFormula(text, names);
  const nodes = scope.isSmoothed ? parsed.nodes.map(smoothed) : parsed.nodes;
  const normalSlot = 2 * stored.length;
  if (inOrder(nodes).some((node) => node.kind === "field" && node.slot === normalSlot && node.axis !== null))
    throw new FormulaError(1, "a derivative of the normal is not available");
  const slots = slotsOf(nodes).filter((slot) => slot !== normalSlot);
  const fields = new Map(slots.map((slot) => [slot, stored[slot % stored.length]]));
  const smoothSlots = slots.filter((slot) => slot >= stored.length);
  for (const [n, slot] of smoothSlots.entries()) {
    const task = (scope.isOnDemand ? smoothingOnDemand : smoothing)(mesh, stored[slot - stored.length]);
    fields.set(slot, yield* between(n / smoothSlots.length, (n + 1) / smoothSlots.length, task));
  }
  return {
    ...{ mesh, nodes, fields },
    normalSlot: slotsOf(nodes).includes(normalSlot) ? normalSlot : null,
    smoothedNames: [...new Set(smoothSlots.map((slot) => stored[slot - stored.length].name))],
  };
}

export const bindExpression = (mesh: Mesh, text: string, scope?: Scope): MeshExpression =>
  complete(binding(mesh, text, scope));
