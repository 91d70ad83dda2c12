import { differenceName } from "../../core/dataset/added-fields";
import { needsCell, slotsOf, usesJacobian } from "../../core/formula/tree";
import { topDimension } from "../../core/mesh/measure";
import type { Layer } from "../../core/view/layer-schema";
import { hostsOf, shrinkOf, type LayeredView } from "../../core/view/layers";
import { stepIn } from "../../core/view/step-text";
import { askOf, type Asking } from "../data/answered";
import type { Datasets } from "../data/datasets";
import { jumpsInCells } from "../data/smooth";
import type { StepData } from "../data/step-data";
import { roughFraming } from "./arrow-layout";
import { isWorthExtracting, withExtracts } from "./extracts";
import { paced } from "./pacing";
import { PartCache } from "./part-cache";
import { bytesOf, partsOf } from "./parts";
import { planJobs, type ChunkJob } from "./plan";
import { previewJobs, schedule, withPreviews, type PreviewedJob } from "./previews";
import { isCellwise, isContinuous } from "./products";
import { resolveLayers } from "./resolve";
import type { Item, Progress, Scene, SceneLayer } from "./scene";
import { withoutSeams } from "./seams";
import { withStreamlines } from "./streamlines";

const PARALLEL_JOBS = 6;

/** The settings that say how a layer's items are drawn, and not which they are. */
const STYLE_KEYS = ["name", "colour", "opacity", "edges", "wireframe", "isolines", "width"];

function contentOf(layer: Layer, _: number, layers: Layer[]): unknown {
  const carriesLines =
    layer.kind === "streamlines" || layers.some((other) => "confinedTo" in other && other.confinedTo === layer.id);
  return {
    ...Object.fromEntries(Object.entries(layer).filter(([key]) => !STYLE_KEYS.includes(key))),
    shrink: shrinkOf(layer) > 0,
    // Other layers have their values however they are coloured.
    colourBy: "vector" in layer && layer.colourBy === "field",
    // Hiding a region uncovers faces.
    hiddenReferences: layer.hiddenReferences.filter((key) => carriesLines || key.startsWith("3:")),
  };
}

/** Views with the same key have the same scene. */
export const sceneKey = ({ step, derived, warp, quality, comparison, layers, camera, ...view }: LayeredView): string =>
  JSON.stringify([
    [step, derived, warp, quality, comparison, layers.map(contentOf), view.copies, view.uncovered],
    view.plot && "fields" in view.plot && view.plot.fields.length > 0 ? view.plot.fields : null,
    comparison?.quantity && layers.map(({ colourBy }) => colourBy),
    layers.some((layer) => layer.kind === "arrows" && layer.visible && layer.refine) && roughFraming(camera),
  ]);

/** Of an expression in each cell, where a shell needs them or they spare the page a large volume. */
async function boundsFor({ settings, step, subject }: SceneLayer, asking: Asking, isLarge: boolean) {
  const nodes = subject && step.formulas.get(subject.slot);
  if (!nodes || !("of" in settings) || !asking.dataset.analyst || step.manifest.digest === null) return null;
  if (usesJacobian(nodes) || jumpsInCells(nodes, step.manifest.blocks) || topDimension(step.manifest) < 3) return null;
  if (!isLarge && (settings.kind === "isosurface" || isContinuous(step, subject))) return null;
  return (await askOf<"bounds">(asking, { kind: "bounds", of: subject.field.name, component: subject.component }))
    .chunks;
}

/** A job, and the layer that it is for. */
type LayerJob = PreviewedJob & Pick<Item, "host">;

/** Makes the scenes of one dataset, and reuses from one to the next all that stays the same. */
export class SceneBuilder {
  private made = new Map<string, Promise<PartCache>>();

  constructor(
    private readonly datasets: Datasets,
    private readonly budget: number,
  ) {}

  /** `onProgress` hears of each finished job, and returns false to give up. Whatever is made by then is kept. */
  async build(view: LayeredView, onProgress: (progress: Progress) => boolean): Promise<Scene | null> {
    const { base, jobs } = await this.plan(view);
    const { order, ...limits } = schedule(jobs, view, this.budget);
    const wanted = new Set(order.map((n) => jobs[n].key));
    this.made = new Map([...this.made].filter(([key]) => wanted.has(key)));
    const [results, total] = [[] as Item[][], order.length];
    let [next, done, cutBytes] = [0, 0, 0];
    const scene = () => ({ ...base, ...limits, items: withPreviews(jobs, results), isWhole: done === total });
    let isWanted = onProgress({ scene, done, total });

    const work = async () => {
      while (isWanted && next < total) {
        const n = order[next++];
        const items = await this.itemsOf(jobs[n], view);
        if (jobs[n].product.kind !== "surface") for (const { part, field } of items) cutBytes += bytesOf(part, field);
        if (cutBytes > this.budget) throw new OverBudget(this.budget, scene());
        results[n] = items;
        isWanted &&= onProgress({ scene, done: ++done, total, isPreview: jobs[n].preview !== undefined });
      }
    };
    await Promise.all(Array.from({ length: PARALLEL_JOBS }, work)).catch((error: unknown) => {
      isWanted = false;
      throw error;
    });
    return done === total ? withStreamlines(this.datasets, await paced(withoutSeams(scene())), onProgress) : null;
  }

  /** Fetches what a view will need, without making anything of it. */
  async prefetch(view: LayeredView): Promise<void> {
    const { jobs } = await this.plan(view);
    for (const job of schedule(jobs, view, this.budget).order.map((n) => jobs[n])) {
      const [step, { quantity }] = [this.dataFor(job), job.layer];
      if (!this.made.has(job.key)) await step.geometry(job.chunk);
      if (quantity) await step.field(job.chunk, quantity.slot);
    }
  }

  private async plan(view: LayeredView): Promise<{ base: Scene; jobs: LayerJob[] }> {
    const base = await resolveLayers(this.datasets, view);
    const shown = base.layers.filter(({ settings }) => settings.visible);
    const hosts = ({ settings }: SceneLayer) => (settings.kind === "arrows" ? hostsOf(view, settings) : [settings]);
    const pairs = shown.flatMap((layer) =>
      base.layers.filter(({ settings }) => hosts(layer).includes(settings)).map((host) => ({ layer, host })),
    );
    const jobs = pairs.map(async ({ layer, host }) => {
      // A layer and the arrows on it ask for the same, and so share their parts.
      const users = pairs.filter((pair) => pair.host === host).map((pair) => pair.layer);
      const previews = layer === host ? previewJobs(host, view) : [];
      return [...previews, ...(await this.jobsOf(host, users, view))].map((job) => ({ ...job, layer, host }));
    });
    return { base, jobs: (await Promise.all(jobs)).flat() };
  }

  private async jobsOf(host: SceneLayer, users: SceneLayer[], view: LayeredView): Promise<ChunkJob[]> {
    const { index, step, settings } = host;
    const arrows = users.filter((user) => user !== host);
    const painted = [...users.map(({ quantity }) => quantity), ...arrows.map(({ subject }) => subject)];
    const read = [...painted, settings.kind === "threshold" ? host.subject : null];
    const withHost = read.some((quantity) => needsCell(step.formulas.get(quantity?.slot ?? -1) ?? []));

    // The server cuts nothing that is warped, and no difference.
    const { dataset, compared } = this.datasets.of(settings.dataset);
    const asking = { dataset, compared, step: stepIn(index, view.step), derived: view.derived };
    const stored = (await dataset.step(index.steps[asking.step].manifest)).manifest;
    const isStored = (slot = -1): boolean =>
      step.formulas.has(slot)
        ? slotsOf(step.formulas.get(slot) ?? []).every(isStored)
        : slot < stored.fields.length || !step.manifest.fields[slot].name.endsWith(differenceName(""));
    const canExtract = !step.rest && [...painted, host.subject].every((quantity) => isStored(quantity?.slot));
    const isLarge = isWorthExtracting(stored, dataset.extractsFrom);
    const bounds = await boundsFor(host, asking, isLarge);
    const areCellwise = read.every((quantity) => !quantity || isCellwise(step, quantity));
    const jobs = planJobs(host, view, { withHost, hasArrows: arrows.length > 0, isCellwise: areCellwise, bounds });
    return canExtract && isLarge ? withExtracts(step.manifest, jobs) : jobs;
  }

  private dataFor({ extract, host: { step, settings } }: LayerJob): StepData {
    if (!extract) return step;
    const { dataset } = this.datasets.of(settings.dataset);
    return { ...dataset.dataOf({ ...step.manifest, chunks: [extract] }), formulas: step.formulas };
  }

  private async itemsOf(job: LayerJob, view: LayeredView): Promise<Item[]> {
    const { key, chunk, layer, host, clippedBy } = job;
    const [step, { quantity }] = [this.dataFor(job), layer];
    // A preview has only the stored fields.
    const isBare = job.preview && quantity && quantity.slot >= job.preview.fields.length;
    let made = this.made.get(key);
    if (!made) {
      // The field is asked for now, so that it travels beside the geometry.
      const loading = Promise.all([partsOf(job, step), quantity && step.field(chunk, quantity.slot)]);
      this.made.set(key, (made = loading.then(([parts]) => new PartCache(parts, chunk))));
      made.catch(() => this.made.delete(key));
    }
    return (await (await made).items(step, isBare ? { ...layer, quantity: null } : layer, view)).map((item) => ({
      ...item,
      layer,
      host,
      clippedBy,
    }));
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
