import { needsCell, slotsOf } from "../../core/formula/tree";
import { isosurfaceQuantity, quantityOf } from "../../core/view/legend";
import type { View } from "../../core/view/schema";
import type { StepData } from "../data/step-data";
import type { Steps } from "../data/steps";
import { isWorthExtracting, withExtracts } from "./extracts";
import { PartCache } from "./part-cache";
import { bytesOf, partsOf } from "./parts";
import { activePlanes, planJobs, showsInterfaces, type ChunkJob } from "./plan";
import type { Item, Scene } from "./scene";

const PARALLEL_JOBS = 6;

/** Views with the same key have the same scene. */
export const sceneKey = (view: View): string =>
  JSON.stringify([
    [view.step, view.field, view.component, view.planes, view.isosurfaces],
    [view.derived, view.warp, view.arrows, view.quality],
    [view.showSurface, view.showNodes, view.showControlPoints, showsInterfaces(view), view.shrink > 0],
  ]);

export interface Progress {
  scene(): Scene;
  done: number;
  total: number;
}

/** Makes the scenes of one dataset, and reuses from one to the next all that stays the same. */
export class SceneBuilder {
  private made = new Map<string, PartCache>();

  constructor(
    private readonly steps: Steps,
    private readonly budget: number,
  ) {}

  /** `onProgress` hears of each finished job, and returns false to give up. Whatever is made by then is kept. */
  async build(view: View, onProgress: (progress: Progress) => boolean): Promise<Scene | null> {
    const { base, jobs } = await this.plan(view);
    const wanted = new Set(jobs.map(({ key }) => key));
    this.made = new Map([...this.made].filter(([key]) => wanted.has(key)));
    const results: Item[][] = [];
    const scene = () => ({ ...base, items: results.flat() });
    let [next, done, cutBytes] = [0, 0, 0];
    let isWanted = onProgress({ scene, done, total: jobs.length });

    const work = async () => {
      while (isWanted && next < jobs.length) {
        const n = next++;
        const items = await this.itemsOf(jobs[n], base, view);
        if (jobs[n].product.kind !== "surface") for (const { part, field } of items) cutBytes += bytesOf(part, field);
        if (cutBytes > this.budget) throw new OverBudget(this.budget, scene());
        results[n] = items;
        isWanted &&= onProgress({ scene, done: ++done, total: jobs.length });
      }
    };
    await Promise.all(Array.from({ length: PARALLEL_JOBS }, work)).catch((error: unknown) => {
      isWanted = false;
      throw error;
    });
    return done === jobs.length ? scene() : null;
  }

  /** Fetches what a view will need, without making anything of it. */
  async prefetch(view: View): Promise<void> {
    const { base, jobs } = await this.plan(view);
    for (const job of jobs) {
      const step = this.dataFor(job, base.step);
      if (!this.made.has(job.key)) await step.geometry(job.chunk);
      if (base.quantity) await step.field(job.chunk, base.quantity.slot);
    }
  }

  private async plan(view: View): Promise<{ base: Omit<Scene, "items">; jobs: ChunkJob[] }> {
    const { dataset, compared } = this.steps;
    const [index, otherIndex] = await Promise.all([dataset.index(), compared?.index()]);
    const step = await this.steps.of(index, view);
    const { manifest } = step;
    const own = quantityOf(manifest.fields, view.field, view.component);
    const quantity = own && { ...own, compared: otherIndex };
    const isoQuantity = isosurfaceQuantity(manifest.fields, view);
    const planes = activePlanes(view).map(({ equation }) => equation);
    const shown = [quantity?.slot, manifest.fields.findIndex(({ name }) => name === view.arrows?.field)];
    const withHost = shown.some((slot) => needsCell(step.formulas.get(slot ?? -1) ?? []));
    const jobs = planJobs(manifest, view, isoQuantity, withHost);
    const base = { index, step, manifest, planes, quantity, isoQuantity };

    // The server knows nothing of a warp or a difference.
    const stored = (await dataset.step(index.steps[Math.min(view.step, index.steps.length - 1)].manifest)).manifest;
    const isStored = (slot = -1): boolean =>
      step.formulas.has(slot) ? slotsOf(step.formulas.get(slot) ?? []).every(isStored) : slot < stored.fields.length;
    const canExtract = !step.rest && [...shown, isoQuantity?.slot].every(isStored);
    const extracts = canExtract && isWorthExtracting(stored, dataset.extractsFrom);
    return { base, jobs: extracts ? withExtracts(stored, jobs) : jobs };
  }

  private dataFor({ extract }: ChunkJob, step: StepData): StepData {
    if (!extract) return step;
    return { ...this.steps.dataset.dataOf({ ...step.manifest, chunks: [extract] }), formulas: step.formulas };
  }

  private async itemsOf(job: ChunkJob, base: Omit<Scene, "items">, view: View): Promise<Item[]> {
    const [step, { quantity }] = [this.dataFor(job, base.step), base];
    let made = this.made.get(job.key);
    if (!made) {
      // The field is asked for now, so that it travels beside the geometry.
      const [parts] = await Promise.all([partsOf(job, step), quantity && step.field(job.chunk, quantity.slot)]);
      this.made.set(job.key, (made = new PartCache(parts, job.chunk)));
    }
    return (await made.items(step, quantity?.slot, view)).map((item) => ({ ...item, clippedBy: job.clippedBy }));
  }
}

/** The cuts of a view do not fit in memory. `scene` has those that do. */
export class OverBudget extends Error {
  constructor(
    budget: number,
    readonly scene: Scene,
  ) {
    super(
      `These cuts need more than ${Math.ceil(budget / 2 ** 20)} MB, so only a part is drawn. Clip the model, or remove a cut.`,
    );
  }
}
