// A large surface comes coarse first, then exact chunk by chunk, as far as the memory budget goes.
import type { ChunkSummary, Preview } from "../../core/dataset/manifest";
import { boxCentre, boxCorners, boxDiagonal, boxOf, distance, type Box } from "../../core/vector";
import { lensOf, projectPoint } from "../../core/view/camera";
import { clipBits, type LayeredView } from "../../core/view/layers";
import { UNCOVERED_ID } from "./drawn-view";
import type { ChunkJob } from "./plan";
import type { Item, SceneLayer } from "./scene";

/** In pixels. The canvas is not known here, so the view is taken to be as wide as a wide one. */
const [WIDTH, HEIGHT] = [2400, 1000];

export interface PreviewedJob extends ChunkJob {
  layer: SceneLayer;
  /** For a job that makes the coarse version of some chunks. */
  preview?: Preview;
}

export function previewJobs({ settings, step }: SceneLayer, view: LayeredView): Omit<PreviewedJob, "layer">[] {
  if (settings.kind !== "surface" || settings.id === UNCOVERED_ID || view.quality.below !== null || step.rest)
    return [];
  const clippedBy = clipBits(view, settings);
  return (step.manifest.previews ?? []).map((preview) => ({
    ...{ key: `preview ${preview.resource}`, chunk: 0, extract: preview, preview, clippedBy },
    product: { kind: "surface" },
  }));
}

/** Returns the function that says how much of the picture a box may take: 0 out of view. */
function prominence({ camera, copies }: LayeredView): (box: Box) => number {
  if (!camera || copies) return boxDiagonal;
  const lens = lensOf(camera, WIDTH, HEIGHT);
  return (box) => {
    const seen = boxCorners(box).flatMap((corner) => projectPoint(lens, corner) ?? []);
    const { min, max } = boxOf(seen.flatMap(({ x, y }) => [x, y, 0]));
    const isBeside = seen.length === 8 && (max[0] < 0 || max[1] < 0 || min[0] > WIDTH || min[1] > HEIGHT);
    return seen.length === 0 || isBeside ? 0 : boxDiagonal(box) / distance(boxCentre(box), camera.eye);
  };
}

/** Roughly what a chunk holds in the page and on the GPU together. */
const weightOf = ({ count, bytes }: ChunkSummary): number => 20 * count + 2 * bytes;

/**
 * The jobs to do, by their places: previews first, and what they stand in for last, the most prominent before the
 * others. Those beyond the budget are left out, and `isCoarse` says whether any of them is in view.
 */
export function schedule(jobs: PreviewedJob[], view: LayeredView, budget: number) {
  const previewed = new Map<SceneLayer, Set<number>>();
  for (const { layer, preview } of jobs)
    if (preview) previewed.set(layer, new Set([...(previewed.get(layer) ?? []), ...preview.chunks]));
  const [first, others, later] = [[] as number[], [] as number[], [] as { n: number; share: number; weight: number }[]];
  const shareOf = prominence(view);
  jobs.forEach(({ layer, chunk, preview, extract }, n) => {
    const summary = layer.step.manifest.chunks[chunk];
    if (preview) first.push(n);
    else if (extract || !previewed.get(layer)?.has(chunk)) others.push(n);
    else later.push({ n, share: shareOf(summary.box), weight: weightOf(summary) });
  });
  let room = budget;
  const fitting = later.sort((a, b) => b.share - a.share).filter(({ weight }) => (room -= weight) >= 0);
  return {
    order: [...first, ...others, ...fitting.map(({ n }) => n)],
    isLimited: fitting.length < later.length,
    isCoarse: (later.at(fitting.length)?.share ?? 0) > 0,
  };
}

/** Kept so that a part's buffers stay on the GPU while it stands in for the same chunks. */
const masked = new WeakMap<Item["part"], { key: string; part: Item["part"] }>();

/** What is left of a preview's item: its elements for the chunks that are awaited, or have yet to be stored. */
function remainder(item: Item, { chunks, ends }: Preview, isAwaited: (chunk: number) => boolean): Item[] {
  const { part, layer } = item;
  const { chunks: stored, references } = layer.step.manifest;
  const flags = chunks.map((chunk) => chunk >= stored.length || isAwaited(chunk));
  if (part.pass !== "surface" || !flags.includes(true)) return [];
  const key = flags.map(Number).join("");
  if (masked.get(part)?.key !== key) {
    const own = part.references.slice();
    // No layer shows the reference after the last.
    flags.forEach((isShown, n) => isShown || own.fill(references.length, ends[n - 1] ?? 0, ends[n]));
    masked.set(part, { key, part: { ...part, references: own, ids: part.ids.slice(), flat: [], isPreview: true } });
  }
  return [{ ...item, part: masked.get(part)?.part ?? part }];
}

/** The items of the jobs that are done, with previews in place of the others. */
export function withPreviews(jobs: PreviewedJob[], results: (Item[] | undefined)[]): Item[] {
  return jobs.flatMap(({ layer, preview }, n) => {
    if (!preview) return results[n] ?? [];
    const awaited = new Set(
      jobs.flatMap((job, m) => (job.layer === layer && !job.extract && !results[m] ? job.chunk : [])),
    );
    return (results[n] ?? []).flatMap((item) => remainder(item, preview, (chunk) => awaited.has(chunk)));
  });
}
