import { unitEquation } from "../../core/cuts/straddle";
import type { ChunkSummary } from "../../core/dataset/manifest";
import { activeSections, isClippedBy, type LayeredView } from "../../core/view/layers";
import { plannerOf, sidesOf, type Needs, type Product } from "./products";
import type { SceneLayer } from "./scene";

/** One thing to make from one chunk. */
export interface ChunkJob {
  /** Equal for jobs with equal results, in this step or another. */
  key: string;
  /** Its place in the manifest, or 0 with an extract. */
  chunk: number;
  extract?: ChunkSummary;
  product: Product;
  clippedBy: number;
}

/**
 * What a layer needs. A volume chunk is in it only when a plane meets its box or an isovalue its range, or when the
 * cells themselves are asked about.
 */
export function planJobs(layer: SceneLayer, view: LayeredView, needs: Needs): ChunkJob[] {
  const { chunks, blocks } = layer.step.manifest;
  const productsOf = plannerOf(layer, view, needs);
  const clips = activeSections(view).flatMap((clip, n) =>
    isClippedBy(layer.settings, clip) ? [{ plane: unitEquation(clip.equation), bit: 1 << n }] : [],
  );
  return chunks.flatMap((summary, chunk) => {
    const sides = clips.map(({ plane }) => sidesOf(summary, plane));
    if (sides.some(({ isKept }) => !isKept)) return [];
    // A chunk that a plane passes by is drawn without the cost of clipping.
    const clippedBy = clips.reduce((bits, { bit }, n) => (sides[n].isMet ? bits | bit : bits), 0);
    return productsOf(summary, clippedBy !== 0, chunk).map((product) => ({
      key: JSON.stringify([chunk, summary.resource, blocks[summary.block].firstId, product]),
      chunk,
      product,
      clippedBy,
    }));
  });
}
