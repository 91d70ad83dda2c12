import { differenceName } from "../../core/dataset/added-fields";
import type { DatasetIndex } from "../../core/dataset/manifest";
import { MEASURE_NAMES } from "../../core/quality/measures";
import { SCALED_JACOBIAN, type View } from "../../core/view/schema";
import { stepIn } from "../../core/view/step-text";
import { withMeasureFields, withTips } from "./answered";
import type { Dataset } from "./dataset";
import { withDifferences } from "./difference";
import { withFormulas } from "./formulas";
import { withReconstructions, type Uses } from "./smooth";
import type { StepData } from "./step-data";
import { warped } from "./warp";

/** How many versions of a step are remembered: the one in view, the one fetched ahead, and a few for plots. */
const REMEMBERED = 12;

/** Gives the data of a view's step. While the view says the same of it, it is the same object. */
export class Steps {
  compared: Dataset | null = null;
  private readonly made = new Map<string, Promise<StepData>>();

  constructor(readonly dataset: Dataset) {}

  /** Only the fields in use get their ranges worked out, if they are not stored. */
  async of(
    index: DatasetIndex,
    view: Pick<View, "step" | "derived" | "warp">,
    { named, levelled, ranged = [] }: Uses,
  ): Promise<StepData> {
    const { dataset, compared } = this;
    const otherIndex = await compared?.index();
    const resourceIn = ({ steps }: DatasetIndex) => steps[Math.min(view.step, steps.length - 1)].manifest;
    const isAdded = (name: string | null) =>
      name === SCALED_JACOBIAN ||
      MEASURE_NAMES.some((measure) => measure === name) ||
      name?.startsWith("smooth(") ||
      name?.endsWith(differenceName("")) ||
      view.derived.some((field) => field.name === name);
    const inUse = [...new Set(named.filter(isAdded))].sort();
    const asking = { dataset, compared, step: stepIn(index, view.step), derived: view.derived };
    const { fields } = index.steps[asking.step];
    const isPlain = (name: string | null) =>
      (name === null ? fields.at(0) : fields.find((field) => field.name === name))?.degree;
    const uses = {
      named: inUse,
      levelled: [...new Set(levelled.filter((name) => !isPlain(name)))].sort(),
      ranged: inUse.filter((name) => ranged.includes(name)),
    };
    const key = [resourceIn(index), otherIndex && resourceIn(otherIndex), view.derived, uses];

    const flat = await this.remember(key, async () => {
      let step = await dataset.step(resourceIn(index));
      if (compared && otherIndex)
        step = await withDifferences(step, await compared.step(resourceIn(otherIndex)), inUse);
      // Until a step has its volume, there is no mesh to ask about.
      if (step.manifest.digest !== null) {
        step = await withMeasureFields(step, asking, inUse);
        step = withTips(await withReconstructions(step, asking, uses), asking);
      }
      return withFormulas(step, view.derived, inUse);
    });
    return view.warp ? this.remember([key, view.warp], async () => warped(flat, view.warp)) : flat;
  }

  /** For when a resource is gone: a reconstruction is then made again. */
  forget(): void {
    this.made.clear();
    this.dataset.answers.forget();
  }

  private remember(parts: unknown[], make: () => Promise<StepData>): Promise<StepData> {
    const key = JSON.stringify(parts);
    const step = this.made.get(key) ?? make();
    step.catch(() => this.made.delete(key));
    this.made.delete(key);
    this.made.set(key, step);
    for (const oldest of [...this.made.keys()].slice(0, -REMEMBERED)) this.made.delete(oldest);
    return step;
  }
}
