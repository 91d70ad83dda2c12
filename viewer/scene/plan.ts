import type { Level } from "../../core/cuts/iso-boxes";
import { heightsOver, snapFor, unitEquation } from "../../core/cuts/straddle";
import type { ChunkSummary, Manifest } from "../../core/dataset/manifest";
import { dimensionOf } from "../../core/element/shapes";
import { boxCorners } from "../../core/vector";
import type { Quantity } from "../../core/view/legend";
import type { Equation, Plane, View } from "../../core/view/schema";

export type Product =
  | { kind: "surface" }
  /** The boundary again, made from the cells behind it, for a field that needs them. */
  | { kind: "skin" }
  | { kind: "poor"; below: number; withHost: boolean }
  | { kind: "section"; plane: Equation; asFacets: boolean }
  | { kind: "crinkle"; plane: Equation; withHost: boolean; withInnerFaces: boolean }
  | { kind: "isosurface"; level: Level; slot: number; resource: string; asFacets: boolean };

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

export const activePlanes = ({ planes }: View): Plane[] =>
  planes.filter(({ enabled }) => enabled).map((plane) => ({ ...plane, equation: unitEquation(plane.equation) }));

/** Inner faces between regions show only once one of the regions is hidden. */
export const showsInterfaces = ({ hiddenReferences }: View): boolean =>
  hiddenReferences.some((key) => key.startsWith("3:"));

export const takesFacets = ({ chunks }: Manifest): boolean =>
  chunks.every(({ role, shape, degree }) => role !== "volume" || (shape === "tetrahedron" && degree === 1));

function sidesOf({ box }: ChunkSummary, plane: Equation): { isKept: boolean; isMet: boolean } {
  const { values, noise } = heightsOver(Float64Array.from(boxCorners(box).flat()), plane);
  const [min, max] = [Math.min(...values), Math.max(...values)];
  const snap = snapFor(min, max, noise);
  return { isKept: min <= snap, isMet: min <= snap && max >= -snap };
}

/**
 * What a view needs. A volume chunk is in it only when a plane meets its box or an isovalue its range, or when the
 * cells themselves are asked about. `withHost` says that the field on a face depends on the cell behind it.
 */
export function planJobs(manifest: Manifest, view: View, iso: Quantity | null, withHost: boolean): ChunkJob[] {
  const top = Math.max(...manifest.blocks.map(({ shape }) => dimensionOf(shape)));
  const usesSkin = withHost && top === 3 && manifest.blocks.every(({ shape }) => shape !== "polyhedron");
  // Arrows are laid out on covers.
  const asFacets = !view.arrows && takesFacets(manifest);
  const { below } = view.quality;
  const planes = activePlanes(view);
  const clipping = planes.reduce((bits, { mode }, n) => (mode === "slice" ? bits : bits | (1 << n)), 0);
  const showsSurface = view.showSurface && planes.every(({ mode }) => mode !== "slice");

  return manifest.chunks.flatMap((summary, chunk) => {
    const sides = planes.map(({ equation }) => sidesOf(summary, equation));
    if (sides.some(({ isKept }, n) => !isKept && clipping & (1 << n))) return [];
    // A chunk that a plane passes by is drawn without the cost of clipping.
    const crossing = sides.reduce((bits, { isMet }, n) => (isMet ? bits : bits & ~(1 << n)), clipping);
    const job = (product: Product, clippedBy = crossing): ChunkJob => ({
      key: JSON.stringify([chunk, summary.resource, manifest.blocks[summary.block].firstId, product]),
      chunk,
      product,
      clippedBy,
    });
    const jobs: ChunkJob[] = [];
    if (below !== null) {
      const isCell =
        dimensionOf(summary.shape) === top && summary.shape !== "polygon" && summary.shape !== "polyhedron";
      if (isCell) jobs.push(job({ kind: "poor", below, withHost }));
    } else if (summary.role === "volume") {
      if (showsSurface && usesSkin && summary.skin > 0) jobs.push(job({ kind: "skin" }));
    } else if (showsSurface && (summary.role === "surface" || showsInterfaces(view))) {
      if (!usesSkin || dimensionOf(summary.shape) < 2) jobs.push(job({ kind: "surface" }));
    }
    if (summary.role !== "volume" || below !== null) return jobs;
    planes.forEach(({ mode, equation: plane }, n) => {
      if (mode === "clip" || !sides[n].isMet) return;
      const clippedBy = crossing & ~(1 << n);
      const withInnerFaces = view.shrink > 0 || clippedBy !== 0;
      const product: Product =
        mode === "crinkle" ? { kind: mode, plane, withHost, withInnerFaces } : { kind: "section", plane, asFacets };
      jobs.push(job(product, clippedBy));
    });
    const stored = iso && summary.fields[iso.slot];
    const bounds = stored && stored.degree > 0 && stored.bounds.at(iso.component ?? -1);
    for (const value of new Set(view.isosurfaces.values)) {
      if (!bounds || value < bounds[0] || value > bounds[1]) continue;
      const level = { component: iso.component, value };
      jobs.push(job({ kind: "isosurface", level, slot: iso.slot, resource: stored.resource, asFacets }));
    }
    return jobs;
  });
}
