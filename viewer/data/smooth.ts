import { isCellCentred, smoothSummary, withSmooth } from "../../core/dataset/added-fields";
import type { BlockSummary, FieldSummary } from "../../core/dataset/manifest";
import { dimensionOf } from "../../core/element/shapes";
import { resolveFormulas } from "../../core/formula/parse";
import { inOrder, needsCell, slotsOf, type Node } from "../../core/formula/tree";
import { quantityOf } from "../../core/view/quantity";
import type { View } from "../../core/view/schema";
import { listed } from "../../core/wording";
import { askOf, withAnswers, type Asking } from "./answered";
import type { StepData } from "./step-data";

/** What a view asks of a step's fields. Null is the first. */
export interface Uses {
  named: (string | null)[];
  /** Those that have an isosurface. */
  levelled: (string | null)[];
  /** Those that have a threshold. */
  ranged?: (string | null)[];
}

/** Whether an expression changes more from cell to cell than within one, so that its own isosurface is crumbs or nothing. */
function isStepwise(nodes: Node[], fields: FieldSummary[], blocks: BlockSummary[]): boolean {
  const leaves = inOrder(nodes).filter(({ kind }) => kind !== "call" && kind !== "number");
  const read = leaves.flatMap((leaf) =>
    leaf.kind === "field" ? [{ field: fields[leaf.slot], isSlope: leaf.axis !== null }] : [],
  );
  if (read.some(({ field, isSlope }) => isCellCentred(field) || (isSlope && field.smoothOf !== undefined))) return true;
  const hasLinearCells = blocks.every(
    ({ shape, degree }) =>
      dimensionOf(shape) < 3 || (degree === 1 && (shape === "tetrahedron" || shape === "polyhedron")),
  );
  return (
    hasLinearCells && read.length === leaves.length && read.every(({ field, isSlope }) => isSlope && field.degree === 1)
  );
}

/** A gradient jumps inside a polyhedron, where a threshold has no face to end on. */
export const jumpsInCells = (nodes: Node[], blocks: BlockSummary[]): boolean =>
  needsCell(nodes) && blocks.some(({ shape }) => shape === "polyhedron");

/** The fields whose reconstructions are needed: by name, for a derivative, or for an isosurface that they would lack. */
function wantedIn({ manifest: { fields, blocks } }: StepData, derived: View["derived"], uses: Uses) {
  const { named, levelled, ranged = [] } = uses;
  const all = withSmooth(fields);
  const formulas = resolveFormulas(all, derived).fields;
  const slots = [...formulas].flatMap(([name, { nodes }], slot) =>
    slot >= all.length || named.includes(name) ? slotsOf(nodes) : [],
  );
  const wanted = new Map<string, FieldSummary>();
  for (const { smoothOf } of slots.map((slot) => all[slot]))
    for (const field of fields) if (field.name === smoothOf) wanted.set(field.name, field);
  const isBroken = (name: string | null) => jumpsInCells(formulas.get(name ?? "")?.nodes ?? [], blocks);
  for (const name of [...levelled, ...ranged.filter(isBroken)]) {
    const formula = all.some((field) => field.name === name) ? undefined : formulas.get(name ?? "");
    if (formula && name !== null) {
      const ranges = { components: [], magnitude: null, smallestPositive: null };
      if (isStepwise(formula.nodes, all, blocks))
        wanted.set(name, { name, componentNames: formula.componentNames, degree: 0, ranges, isDerived: true });
    } else {
      const field = quantityOf(all, { field: name, component: null })?.field;
      if (field && isCellCentred(field)) wanted.set(field.name, field);
    }
  }
  return [...wanted.values()];
}

/** Adds the reconstructions that a view needs. They take the whole mesh, so whoever has that makes them. */
export async function withReconstructions(step: StepData, asking: Asking, uses: Uses): Promise<StepData> {
  const wanted = wantedIn(step, asking.derived, uses);
  if (wanted.length === 0) return step;
  if (!asking.dataset.analyst) {
    const names = listed(wanted.map(({ name }) => name));
    const warning = `This source cannot reconstruct ${names} between cells, so there is no gradient or isosurface.`;
    return { ...step, manifest: { ...step.manifest, warnings: [...step.manifest.warnings, warning] } };
  }
  const answers = await Promise.all(wanted.map(({ name }) => askOf<"smooth">(asking, { kind: "smooth", of: name })));
  return withAnswers(step, asking.dataset, wanted.map(smoothSummary), answers);
}
