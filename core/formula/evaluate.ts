import { evaluateJet } from "../element/bernstein";
import { referenceGradients } from "../element/geometry";
import { onSide } from "../element/lattice";
import { SHAPES } from "../element/shapes";
import { patchReader, type PatchField, type PatchSet } from "../patches/patch-set";
import { determinantAt, jacobianNormal } from "../quality/jacobian";
import type { Vec3 } from "../vector";
import { OPERATIONS, inOrder, type Node } from "./tree";

/** A derived field with all that it reads on some drawn patches. */
export interface BoundFormula {
  /** One for each component. */
  nodes: Node[];
  /** The patches that the inputs are on: the drawn ones, or the cell behind each of them. */
  host: PatchSet;
  /** In that second case, the corners of the face that is drawn. */
  loops: number[][] | null;
  /** The geometry before any warp, which is what x, y, z and gradients refer to. */
  rest: PatchField;
  /** By the field's slot. */
  inputs: Map<number, PatchField>;
  /** The largest size of the Jacobian determinant in each patch, when that is used. */
  jacobianScales: PatchField | null;
  /** The normal of a planar mesh. */
  planeNormal: Vec3 | null;
}

/** Returns the function that gives every component at a place on a drawn patch, in float64. */
export function formulaEvaluator(formula: BoundFormula): (patch: number, at: Vec3) => number[] {
  const { nodes, host, loops, jacobianScales, planeNormal } = formula;
  const steps = inOrder(nodes);
  const geometryOf = patchReader(host, formula.rest);
  const readers = [...formula.inputs].map(([slot, field]) => [slot, patchReader(host, field)] as const);

  return (patch, onPatch) => {
    const at = loops ? onSide(host.shape, loops[patch], onPatch[0], onPatch[1]) : onPatch;
    const geometry = geometryOf(patch);
    const place = evaluateJet(geometry, at);
    const gradients = referenceGradients(host.shape, place);
    const jets = new Map(readers.map(([slot, read]) => [slot, evaluateJet(read(patch), at)]));
    const values = new Map<Node, number>();

    function valueOf(node: Node): number {
      switch (node.kind) {
        case "number":
          return node.value;
        case "coordinate":
          return place[node.axis];
        case "jacobian":
          return (
            determinantAt(SHAPES[host.shape].dimension, place, jacobianNormal(geometry, planeNormal)) /
            (jacobianScales?.values[patch] ?? NaN)
          );
        case "call":
          return OPERATIONS[node.name](values.get(node.args[0]) as number, values.get(node.args[1]) as number);
        case "field": {
          const { component, axis } = node;
          const jet = jets.get(node.slot) as Float64Array;
          if (axis === null) return jet[component];
          const along = (n: number) => jet[((n + 1) * jet.length) / 4 + component];
          return gradients ? gradients.reduce((sum, gradient, n) => sum + gradient[axis] * along(n), 0) : NaN;
        }
      }
    }
    // As on the GPU, a value that is once undefined or infinite leaves the whole result undefined.
    for (const node of steps) {
      const value = valueOf(node);
      values.set(node, Number.isFinite(value) ? value : NaN);
    }
    return nodes.map((node) => values.get(node) as number);
  };
}
