import type { Level } from "../../core/cuts/iso-boxes";
import { heightsOver, snapFor, unitEquation } from "../../core/cuts/straddle";
import type { ChunkSummary, Manifest } from "../../core/dataset/manifest";
import { boxCorners } from "../../core/vector";
import type { Quantity } from "../../core/view/legend";
import type { Equation, Plane, View } from "../../core/view/schema";

export type Product =
  | { kind: "surface" }
  | { kind: "section" | "crinkle"; plane: Equation }
  | { kind: "isosurface"; level: Level; slot: number; resource: string };

/** One thing to make from one chunk. */
export interface Job {
  /** Equal for jobs with equal results, in this step or another. */
  key: string;
  chunk: number;
  product: Product;
  clippedBy: number;
}

export const activePlanes = ({ planes }: View): Plane[] =>
  planes.filter(({ enabled }) => enabled).map((plane) => ({ ...plane, equation: unitEquation(plane.equation) }));

/** Inner faces between regions show only once one of the regions is hidden. */
export const showsInterfaces = ({ hiddenReferences }: View): boolean =>
  hiddenReferences.some((key) => key.startsWith("3:"));

function sidesOf({ box }: ChunkSummary, plane: Equation): { isKept: boolean; isMet: boolean } {
  const { values, noise } = heightsOver(Float64Array.from(boxCorners(box).flat()), plane);
  const [min, max] = [Math.min(...values), Math.max(...values)];
  const snap = snapFor(min, max, noise);
  return { isKept: min <= snap, isMet: min <= snap && max >= -snap };
}

/** What a view needs. A volume chunk is in it only when a plane meets its box or an isovalue its range. */
export function planJobs(manifest: Manifest, view: View, iso: Quantity | null): Job[] {
  const planes = activePlanes(view);
  const clipping = planes.reduce((bits, { mode }, n) => (mode === "slice" ? bits : bits | (1 << n)), 0);
  const showsSurface = view.showSurface && planes.every(({ mode }) => mode !== "slice");

  return manifest.chunks.flatMap((summary, chunk) => {
    const sides = planes.map(({ equation }) => sidesOf(summary, equation));
    if (sides.some(({ isKept }, n) => !isKept && clipping & (1 << n))) return [];
    const job = (product: Product, clippedBy = clipping): Job => ({
      key: JSON.stringify([chunk, summary.resource, manifest.blocks[summary.block].firstId, product]),
      chunk,
      product,
      clippedBy,
    });
    if (summary.role !== "volume") {
      return showsSurface && (summary.role === "surface" || showsInterfaces(view)) ? [job({ kind: "surface" })] : [];
    }
    const jobs = planes.flatMap(({ mode, equation }, n) =>
      mode === "clip" || !sides[n].isMet
        ? []
        : [job({ kind: mode === "crinkle" ? "crinkle" : "section", plane: equation }, clipping & ~(1 << n))],
    );
    const stored = iso && summary.fields[iso.slot];
    const bounds = stored && stored.degree > 0 && stored.bounds.at(iso.component ?? -1);
    for (const value of new Set(view.isosurfaces.values)) {
      if (!bounds || value < bounds[0] || value > bounds[1]) continue;
      const level = { component: iso.component, value };
      jobs.push(job({ kind: "isosurface", level, slot: iso.slot, resource: stored.resource }));
    }
    return jobs;
  });
}
