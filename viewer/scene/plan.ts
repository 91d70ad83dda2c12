import type { Level } from "../../core/cuts/iso-boxes";
import { heightsOver, snapFor, unitEquation } from "../../core/cuts/straddle";
import type { ChunkSummary, Manifest } from "../../core/dataset/manifest";
import { dimensionOf } from "../../core/element/shapes";
import { slotsOf, usesJacobian, type Node } from "../../core/formula/tree";
import { boxCorners } from "../../core/vector";
import type { Layer, LayerOf } from "../../core/view/layer-schema";
import { activeSections, isClippedBy, type LayeredView } from "../../core/view/layers";
import type { Quantity } from "../../core/view/quantity";
import { shownReferences } from "../../core/view/references";
import type { Equation } from "../../core/view/schema";
import type { SceneLayer } from "./scene";

export type Product =
  | { kind: "surface" }
  /** The boundary again, made from the cells behind it, for a field that needs them. */
  | { kind: "skin" }
  | { kind: "poor"; below: number; withHost: boolean }
  | { kind: "section"; plane: Equation; asFacets: boolean }
  | { kind: "crinkle"; plane: Equation; withHost: boolean; withInnerFaces: boolean }
  | { kind: "isosurface"; level: Level; slot: number; resource: string; asFacets: boolean }
  /** `identity` is all that the expression in `slot` depends on. */
  | { kind: "formulaIsosurface"; level: Level; slot: number; identity: unknown };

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

/** What a layer's parts must be fit for. */
export interface Needs {
  /** A field on a face depends on the cell behind it. */
  withHost: boolean;
  /** Arrows are laid out on covers, which facets lack. */
  hasArrows: boolean;
}

/** Says what to make of a chunk. */
type Planner = (summary: ChunkSummary, isClipped: boolean) => Product[];

export const takesFacets = ({ chunks }: Manifest): boolean =>
  chunks.every(({ role, shape, degree }) => role !== "volume" || (shape === "tetrahedron" && degree === 1));

export const topDimension = ({ blocks }: Manifest): number =>
  Math.max(...blocks.map(({ shape }) => dimensionOf(shape)));

function sidesOf({ box }: ChunkSummary, plane: Equation): { isKept: boolean; isMet: boolean } {
  const { values, noise } = heightsOver(Float64Array.from(boxCorners(box).flat()), plane);
  const [min, max] = [Math.min(...values), Math.max(...values)];
  const snap = snapFor(min, max, noise);
  return { isKept: min <= snap, isMet: min <= snap && max >= -snap };
}

function poorCells(manifest: Manifest, below: number, { withHost }: Needs): Planner {
  const top = topDimension(manifest);
  return ({ shape }) =>
    dimensionOf(shape) === top && shape !== "polygon" && shape !== "polyhedron"
      ? [{ kind: "poor", below, withHost }]
      : [];
}

function surface(layer: Layer, manifest: Manifest, { withHost }: Needs): Planner {
  const { references, blocks } = manifest;
  const usesSkin = withHost && topDimension(manifest) === 3 && blocks.every(({ shape }) => shape !== "polyhedron");
  // Inner faces between regions show only once one of the regions is hidden and another is not.
  const regions = shownReferences(references, layer).filter((_, n) => references[n].dimension === 3);
  const showsInterfaces = regions.includes(true) && regions.includes(false);
  return ({ role, shape, skin }) => {
    if (role === "volume") return usesSkin && skin > 0 ? [{ kind: "skin" }] : [];
    return (role === "surface" || showsInterfaces) && (!usesSkin || dimensionOf(shape) < 2)
      ? [{ kind: "surface" }]
      : [];
  };
}

function section({ equation, mode, shrink }: LayerOf<"section">, manifest: Manifest, needs: Needs): Planner {
  const [plane, asFacets] = [unitEquation(equation), !needs.hasArrows && takesFacets(manifest)];
  return (summary, isClipped) => {
    if (summary.role !== "volume" || mode === "clip" || !sidesOf(summary, plane).isMet) return [];
    if (mode !== "crinkle") return [{ kind: "section", plane, asFacets }];
    return [{ kind: mode, plane, withHost: needs.withHost, withInnerFaces: shrink > 0 || isClipped }];
  };
}

function isosurface({ values }: LayerOf<"isosurface">, { subject, step }: SceneLayer): Planner {
  const asFacets = takesFacets(step.manifest);
  return ({ role, fields }) => {
    const stored = subject && role === "volume" && fields[subject.slot];
    const bounds = stored && stored.degree > 0 && stored.bounds.at(subject.component ?? -1);
    if (!bounds) return [];
    const { slot, component } = subject;
    return [...new Set(values)]
      .filter((value) => value >= bounds[0] && value <= bounds[1])
      .map((value) => ({ kind: "isosurface", level: { component, value }, slot, resource: stored.resource, asFacets }));
  };
}

function formulaIsosurface(
  { values }: LayerOf<"isosurface">,
  { slot, field, component }: Quantity,
  nodes: Node[],
  derived: unknown,
): Planner {
  return ({ role, fields }) => {
    const inputs = slotsOf(nodes).map((input) => fields[input]?.resource);
    if (role !== "volume" || inputs.includes(undefined) || usesJacobian(nodes)) return [];
    const identity = [field.name, derived, inputs];
    return [...new Set(values)].map((value) => ({
      kind: "formulaIsosurface",
      level: { component, value },
      slot,
      identity,
    }));
  };
}

function plannerOf(layer: SceneLayer, { quality: { below }, derived }: LayeredView, needs: Needs): Planner {
  const { settings } = layer;
  const { manifest } = layer.step;
  switch (settings.kind) {
    case "surface":
      return below === null ? surface(settings, manifest, needs) : poorCells(manifest, below, needs);
    case "section":
      return section(settings, manifest, needs);
    case "isosurface": {
      const { subject, step } = layer;
      const nodes = subject && step.formulas.get(subject.slot);
      return nodes ? formulaIsosurface(settings, subject, nodes, derived) : isosurface(settings, layer);
    }
    case "arrows":
    case "streamlines":
      return () => [];
  }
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
    return productsOf(summary, clippedBy !== 0).map((product) => ({
      key: JSON.stringify([chunk, summary.resource, blocks[summary.block].firstId, product]),
      chunk,
      product,
      clippedBy,
    }));
  });
}
