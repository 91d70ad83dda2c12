import { formulaEvaluator } from "../../core/formula/evaluate";
import { isCalledOff } from "../data/answers";
import { bindFormula } from "../data/formulas";
import type { StepData } from "../data/step-data";
import type { Spot, StoredElements } from "./stored-element";

/** A stored or derived field at a spot of a chunk's element, in float64. Null where it is not defined. */
export async function fieldValue(
  step: StepData,
  { chunk, elements, element }: { chunk: number; elements: StoredElements; element: number },
  spot: Spot,
  slot: number,
): Promise<number[] | null> {
  const nodes = step.formulas.get(slot);
  if (!nodes) {
    const field = await step.field(chunk, slot);
    return field && elements.valueOf(element, spot, field);
  }
  const found = elements.patchAt(element, spot);
  // A change of the view calls off what a gradient on a polyhedron's face waits for. Then the cell itself is asked.
  const unlessCalledOff = (error: unknown) => (isCalledOff(error) ? null : Promise.reject(error as Error));
  const formula = found && (await bindFormula(step, chunk, nodes, found.patches).catch(unlessCalledOff));
  return found && formula && formulaEvaluator(formula)(found.patch, found.at);
}
