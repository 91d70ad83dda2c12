import { evaluateJet } from "../element/bernstein";
import { referenceGradients } from "../element/geometry";
import { onSide } from "../element/lattice";
import { SHAPES, type PatchShape } from "../element/shapes";
import { patchReader, type PatchField, type PatchSet } from "../patches/patch-set";
import { determinantAt, jacobianNormal } from "../quality/jacobian";
import type { Vec3 } from "../vector";
import { OPERATIONS, inOrder, needsCell, type Node } from "./tree";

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

/** An expression may turn about twice as often as what it reads. */
export const turningDegree = ({ rest, inputs }: BoundFormula): number =>
  2 * Math.max(rest.degree, ...[...inputs.values()].map(({ degree }) => degree));

/** What expressions read at one point. A jet has a polynomial's components, then their derivatives along each axis. */
export interface Jets {
  place: Float64Array;
  /** By the field's slot. */
  inputs: Float64Array[];
  scaledJacobian?: number;
}

/** Returns the function that gives the value of each expression, in float64. */
export function jetEvaluator(nodes: Node[]): (shape: PatchShape, jets: Jets) => number[] {
  const steps = inOrder(nodes);
  const places = new Map(steps.map((node, n) => [node, n]));
  const placeOf = (node: Node) => places.get(node) as number;
  const args = steps.map((node) => (node.kind === "call" ? node.args.map(placeOf) : []));
  const [results, values, hasSlopes] = [nodes.map(placeOf), new Float64Array(steps.length), needsCell(nodes)];

  function valueOf(n: number, { place, inputs, scaledJacobian = NaN }: Jets, gradients: Vec3[] | null): number {
    const node = steps[n];
    switch (node.kind) {
      case "number":
        return node.value;
      case "coordinate":
        return place[node.axis];
      case "jacobian":
        return scaledJacobian;
      case "call":
        return OPERATIONS[node.name](values[args[n][0]], values[args[n][1] ?? 0]);
      case "field": {
        const { component, axis } = node;
        const jet = inputs[node.slot];
        if (axis === null) return jet[component];
        const along = (k: number) => jet[((k + 1) * jet.length) / 4 + component];
        return gradients ? gradients.reduce((sum, gradient, k) => sum + gradient[axis] * along(k), 0) : NaN;
      }
    }
  }
  return (shape, jets) => {
    const gradients = hasSlopes ? referenceGradients(shape, jets.place) : null;
    // As on the GPU, a value that is once undefined or infinite leaves the whole result undefined.
    for (let n = 0; n < steps.length; n++) {
      const value = valueOf(n, jets, gradients);
      values[n] = Number.isFinite(value) ? value : NaN;
    }
    return results.map((n) => values[n]);
  };
}

/** Returns the function that gives every component at a place on a drawn patch, in float64. */
export function formulaEvaluator(formula: BoundFormula): (patch: number, at: Vec3) => number[] {
  const { nodes, host, loops, jacobianScales, planeNormal } = formula;
  const [valuesAt, geometryOf] = [jetEvaluator(nodes), patchReader(host, formula.rest)];
  const readers = [...formula.inputs].map(([slot, field]) => [slot, patchReader(host, field)] as const);

  return (patch, onPatch) => {
    const at = loops ? onSide(host.shape, loops[patch], onPatch[0], onPatch[1]) : onPatch;
    const geometry = geometryOf(patch);
    const jets: Jets = { place: evaluateJet(geometry, at), inputs: [] };
    for (const [slot, read] of readers) jets.inputs[slot] = evaluateJet(read(patch), at);
    if (jacobianScales) {
      const normal = jacobianNormal(geometry, planeNormal);
      jets.scaledJacobian =
        determinantAt(SHAPES[host.shape].dimension, jets.place, normal) / jacobianScales.values[patch];
    }
    return valuesAt(host.shape, jets);
  };
}
