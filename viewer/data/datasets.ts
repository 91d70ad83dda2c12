import type { DatasetSource, ViewerOptions } from "../types";
import { Dataset } from "./dataset";
import { Steps } from "./steps";

/** The dataset on show, the one that it is compared with, and those that layers bring. */
export class Datasets {
  readonly main: Steps;
  compared: Steps | null = null;
  private readonly ofLayers = new Map<string, Steps>();

  constructor(
    source: DatasetSource,
    private readonly budget: number,
    private readonly sourceOf: ViewerOptions["datasets"],
    private readonly onProgress: () => void,
  ) {
    this.main = this.open(source, budget);
  }

  get all(): Steps[] {
    return [this.main, ...(this.compared ? [this.compared] : []), ...this.ofLayers.values()];
  }

  compareWith(source: DatasetSource | null): void {
    this.compared?.dataset.close();
    this.compared = source && this.open(source, this.budget / 2);
    this.main.compared = this.compared?.dataset ?? null;
  }

  /** By a layer's `dataset`. */
  of(id: string | null): Steps {
    const known = id === null ? this.main : this.ofLayers.get(id);
    if (known) return known;
    const source = this.sourceOf?.(id as string);
    if (!source) throw new Error("this viewer has no such dataset");
    const steps = this.open(source, this.budget / 4);
    this.ofLayers.set(id as string, steps);
    return steps;
  }

  closeAllBut(ids: (string | null)[]): void {
    for (const [id, { dataset }] of this.ofLayers) {
      if (ids.includes(id)) continue;
      dataset.close();
      this.ofLayers.delete(id);
    }
  }

  close(): void {
    this.closeAllBut([]);
    this.compareWith(null);
    this.main.dataset.close();
  }

  private open(source: DatasetSource, budget: number): Steps {
    const dataset = new Dataset(source, budget);
    dataset.answers.onProgress = this.onProgress;
    return new Steps(dataset);
  }
}
