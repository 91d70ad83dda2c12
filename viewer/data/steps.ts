import type { DatasetIndex } from "../../core/dataset/manifest";
import { SCALED_JACOBIAN, type View } from "../../core/view/schema";
import type { Dataset } from "./dataset";
import { differenceName, withDifferences } from "./difference";
import { withFormulas } from "./formulas";
import type { StepData } from "./step-data";
import { warped } from "./warp";

/** How many versions of a step are remembered: the one in view, the one fetched ahead, and a few for plots. */
const REMEMBERED = 12;

/** Gives the data of a view's step. While the view says the same of it, it is the same object. */
export class Steps {
  compared: Dataset | null = null;
  private readonly made = new Map<string, Promise<StepData>>();

  constructor(readonly dataset: Dataset) {}

  /** `named` are the fields in use. Only those get their ranges worked out, if they are not stored. */
  async of(
    index: DatasetIndex,
    view: Pick<View, "step" | "derived" | "warp">,
    named: (string | null)[],
  ): Promise<StepData> {
    const { dataset, compared } = this;
    const otherIndex = await compared?.index();
    const resourceIn = ({ steps }: DatasetIndex) => steps[Math.min(view.step, steps.length - 1)].manifest;
    const isAdded = (name: string | null) =>
      name === SCALED_JACOBIAN ||
      name?.endsWith(differenceName("")) ||
      view.derived.some((field) => field.name === name);
    const inUse = [...new Set(named.filter(isAdded))].sort();
    const key = [resourceIn(index), otherIndex && resourceIn(otherIndex), view.derived, inUse];

    const flat = await this.remember(key, async () => {
      let step = await dataset.step(resourceIn(index));
      if (compared && otherIndex)
        step = await withDifferences(step, await compared.step(resourceIn(otherIndex)), inUse);
      return withFormulas(step, view.derived, inUse);
    });
    return view.warp ? this.remember([key, view.warp], async () => warped(flat, view.warp)) : flat;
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
