import type { Manifest } from "../../core/dataset/manifest";
import { dimensionOf } from "../../core/element/shapes";
import type { PatchField } from "../../core/patches/patch-set";
import { isosurfaceQuantity, quantityOf } from "../../core/view/legend";
import type { View } from "../../core/view/schema";
import { TEXEL_KINDS } from "../gpu/texel";
import type { Dataset } from "./dataset";
import { controlPointMarkers, nodeMarkers } from "./markers";
import { paced } from "./pacing";
import { bytesOf, partsOf } from "./parts";
import { activePlanes, planJobs, showsInterfaces, type Job } from "./plan";
import type { Item, Part, Scene } from "./scene";

const PARALLEL_JOBS = 6;

/** Views with the same key have the same scene. */
export const sceneKey = (view: View): string =>
  JSON.stringify([
    [view.step, view.field, view.component, view.planes, view.isosurfaces],
    [view.showSurface, view.showNodes, view.showControlPoints, showsInterfaces(view)],
  ]);

export interface Progress {
  scene(): Scene;
  done: number;
  total: number;
}

/** What a job made, with what was last put on it. */
interface Made {
  parts: Part[];
  fieldResource?: string;
  fields?: (PatchField | null)[];
  markers: Map<number, Part[]>;
}

/** Makes the scenes of one dataset, and reuses from one to the next all that stays the same. */
export class SceneBuilder {
  private made = new Map<string, Made>();

  constructor(
    readonly dataset: Dataset,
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
    for (const { key, chunk } of jobs) {
      if (!this.made.has(key)) await this.dataset.geometry(base.manifest, chunk);
      if (base.quantity) await this.dataset.field(base.manifest, chunk, base.quantity.slot);
    }
  }

  private async plan(view: View): Promise<{ base: Omit<Scene, "items">; jobs: Job[] }> {
    const index = await this.dataset.index();
    const manifest = await this.dataset.manifest(index, view.step);
    const quantity = quantityOf(manifest.fields, view.field, view.component);
    const isoQuantity = isosurfaceQuantity(manifest.fields, view);
    const planes = activePlanes(view).map(({ equation }) => equation);
    return { base: { index, manifest, planes, quantity, isoQuantity }, jobs: planJobs(manifest, view, isoQuantity) };
  }

  private async make(job: Job, manifest: Manifest): Promise<Made> {
    const { chunk, product } = job;
    const [geometry, levelField] = await Promise.all([
      this.dataset.geometry(manifest, chunk),
      product.kind === "isosurface" ? this.dataset.field(manifest, chunk, product.slot) : null,
    ]);
    const made = { parts: await paced(partsOf(job, manifest, geometry, levelField)), markers: new Map() };
    this.made.set(job.key, made);
    return made;
  }

  private async itemsOf(job: Job, { manifest, quantity }: Omit<Scene, "items">, view: View): Promise<Item[]> {
    const summary = manifest.chunks[job.chunk];
    const stored = quantity && summary.fields[quantity.slot];
    // A ridge in the colours of the faces around it could not be seen.
    const isPlain = dimensionOf(summary.shape) < 2 && stored?.fromNodes && hasHigherDimension(manifest, summary.block);
    const resource = isPlain ? undefined : stored?.resource;
    const known = this.made.get(job.key);
    const isCurrent = known?.fields !== undefined && known.fieldResource === resource;
    const [made, field] = await Promise.all([
      known ?? this.make(job, manifest),
      quantity && resource && !isCurrent ? this.dataset.field(manifest, job.chunk, quantity.slot) : null,
    ]);
    if (!isCurrent)
      Object.assign(made, { fieldResource: resource, fields: made.parts.map(({ carry }) => field && carry(field)) });

    const markersOf = (markerKind: number): Part[] => {
      const patches = made.parts.filter(({ pass }) => pass === "surface" || pass === "curve");
      const records = ({ set }: Part) =>
        markerKind === TEXEL_KINDS.node ? nodeMarkers(set, manifest.blocks[summary.block]) : controlPointMarkers(set);
      const parts =
        made.markers.get(markerKind) ??
        patches.map((part): Part => ({ ...part, pass: "marker", markerKind, records: records(part) }));
      made.markers.set(markerKind, parts);
      return parts;
    };
    const markers = [
      ...(view.showNodes ? markersOf(TEXEL_KINDS.node) : []),
      ...(view.showControlPoints ? markersOf(TEXEL_KINDS.controlPoint) : []),
    ];
    return [...made.parts, ...markers].map((part, n) => ({
      part,
      field: made.fields?.[n] ?? null,
      clippedBy: job.clippedBy,
    }));
  }
}

const hasHigherDimension = ({ blocks }: Manifest, block: number): boolean =>
  blocks.some(({ shape }) => dimensionOf(shape) > dimensionOf(blocks[block].shape));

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
