// What is made of each chunk for a layer.
import type { Level } from "../../core/cuts/iso-boxes";
import type { Interval } from "../../core/cuts/shell";
import { heightsOver, snapFor, unitEquation } from "../../core/cuts/straddle";
import type { ChunkField, ChunkSummary, Manifest, Range } from "../../core/dataset/manifest";
import type { Component } from "../../core/element/quantity";
import { dimensionOf } from "../../core/element/shapes";
import { isConstantInCells, needsCell, slotsOf, usesJacobian } from "../../core/formula/tree";
import { topDimension } from "../../core/mesh/measure";
import { boxCorners, isNearBox } from "../../core/vector";
import type { Layer, LayerOf } from "../../core/view/layer-schema";
import { intervalOf, type LayeredView } from "../../core/view/layers";
import type { Quantity } from "../../core/view/quantity";
import { shownReferences } from "../../core/view/references";
import type { ElementPick, Equation } from "../../core/view/schema";
import type { StepData } from "../data/step-data";
import { UNCOVERED_ID } from "./drawn-view";
import type { SceneLayer } from "./scene";

/** The numbers of a chunk by which its cells are searched: a stored field's, or the bounds of an expression. */
export interface Searched {
  resource: string;
  components: number;
  component: Component;
}

export type Product =
  | { kind: "surface"; isTrimmed?: true; onlyOnPolyhedra?: true }
  /** The boundary again, made from the cells behind it, for a field that needs them. */
  | { kind: "skin"; isTrimmed?: true }
  | { kind: "poor"; below: number; withHost: boolean }
  | { kind: "element"; number: number; withHost: boolean }
  | { kind: "section"; plane: Equation; asFacets: boolean; asPolygons: boolean }
  | { kind: "crinkle"; plane: Equation; withHost: boolean; withInnerFaces: boolean }
  | { kind: "shell"; range: Interval; searched: Searched | null; withHost: boolean }
  | { kind: "isosurface"; level: Level; slot: number; searched: Searched; asFacets: boolean }
  /** With `inputs`, `formula` is all that the expression in `slot` depends on. */
  | {
      kind: "formulaIsosurface";
      level: Level;
      slot: number;
      searched: Searched | null;
      formula: unknown;
      inputs: unknown;
    };

/** What a layer's parts must be fit for. */
export interface Needs {
  /** A field on a face depends on the cell behind it. */
  withHost: boolean;
  /** Arrows are laid out on covers, which facets lack. */
  hasArrows: boolean;
  /** Every field that is read has one value in each cell. */
  isCellwise: boolean;
  /** For each chunk, those of the expression that the layer is of, if they have been sampled. */
  bounds: (ChunkField | null)[] | null;
}

/** Says what to make of a chunk. */
type Planner = (summary: ChunkSummary, isClipped: boolean, chunk: number) => Product[];

export const takesFacets = ({ chunks }: Manifest): boolean =>
  chunks.every(({ role, shape, degree }) => role !== "volume" || (shape === "tetrahedron" && degree === 1));

/** A section shows which cell holds each pixel's centre, which facets cannot tell. An isosurface need not. */
const isosurfaceTakesFacets = ({ chunks, ...rest }: Manifest): boolean =>
  takesFacets({ ...rest, chunks: chunks.filter(({ shape }) => shape !== "polyhedron") });

export function sidesOf({ box }: ChunkSummary, plane: Equation): { isKept: boolean; isMet: boolean } {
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

/** A warp moves the element away from its point, and then any chunk of its block may have it. */
function oneElement({ block, shape, number, point }: ElementPick, { rest }: StepData, { withHost }: Needs): Planner {
  return (summary) =>
    summary.block === block && summary.shape === shape && (rest || isNearBox(point, summary.box, 0.1))
      ? [{ kind: "element", number, withHost }]
      : [];
}

function surface(layer: Layer, { manifest, tips }: StepData, { withHost }: Needs): Planner {
  const { references, blocks } = manifest;
  const cells = blocks.filter(({ shape }) => dimensionOf(shape) === 3);
  const polyhedra = cells.filter(({ shape }) => shape === "polyhedron");
  // Polyhedra have no skin. Their faces are drawn as they are, with the tips of their cones.
  const usesSkin = withHost && polyhedra.length < cells.length && (polyhedra.length === 0 || tips !== undefined);
  // Inner faces between regions show only once one of the regions is hidden and another is not.
  const regions = shownReferences(references, layer).filter((_, n) => references[n].dimension === 3);
  const showsInterfaces = regions.includes(true) && regions.includes(false);
  return ({ role, shape, skin }) => {
    if (role === "volume") return usesSkin && skin > 0 ? [{ kind: "skin" }] : [];
    if (role !== "surface" && !showsInterfaces) return [];
    if (!usesSkin || dimensionOf(shape) < 2) return [{ kind: "surface" }];
    return polyhedra.length > 0 ? [{ kind: "surface", onlyOnPolyhedra: true }] : [];
  };
}

function section({ equation, mode, shrink }: LayerOf<"section">, manifest: Manifest, needs: Needs): Planner {
  const [plane, asFacets] = [unitEquation(equation), !needs.hasArrows && takesFacets(manifest)];
  return (summary, isClipped) => {
    if (summary.role !== "volume" || mode === "clip" || !sidesOf(summary, plane).isMet) return [];
    const asPolygons = needs.isCellwise && !needs.hasArrows && summary.shape === "polyhedron";
    if (mode !== "crinkle") return [{ kind: "section", plane, asFacets, asPolygons }];
    return [{ kind: mode, plane, withHost: needs.withHost, withInnerFaces: shrink > 0 || isClipped }];
  };
}

/** Returns the function that says how far a quantity can go in a chunk, and what tells that of each cell. */
function searchOf({ formulas }: StepData, { slot, field, component }: Quantity, { bounds }: Needs) {
  const nodes = formulas.get(slot);
  return ({ fields }: ChunkSummary, chunk: number): { span: Range; searched: Searched | null } => {
    if (nodes && slotsOf(nodes).some((input) => !fields[input])) return { span: null, searched: null };
    const stored = nodes ? bounds?.[chunk] : fields[slot];
    if (!stored) return { span: nodes ? [-Infinity, Infinity] : null, searched: null };
    const own = nodes ? { components: 1, component: 0 } : { components: field.componentNames.length, component };
    return { span: stored.bounds.at(own.component ?? -1) ?? null, searched: { resource: stored.resource, ...own } };
  };
}

/** Whether a quantity has one value in each cell. */
export function isCellwise({ formulas, manifest: { fields } }: StepData, { slot }: Quantity): boolean {
  const isConstant = (input: number) => fields[input].degree === 0;
  const nodes = formulas.get(slot);
  return nodes ? isConstantInCells(nodes, isConstant) : isConstant(slot);
}

function isosurfaces(values: number[], step: StepData, subject: Quantity, needs: Needs, derived: unknown): Planner {
  const { slot, field, component } = subject;
  const [nodes, asFacets, search] = [
    step.formulas.get(slot),
    isosurfaceTakesFacets(step.manifest),
    searchOf(step, subject, needs),
  ];
  if (isCellwise(step, subject) || usesJacobian(nodes ?? [])) return () => [];
  return (summary, _, chunk) => {
    const { span, searched } = search(summary, chunk);
    if (summary.role !== "volume" || !span || summary.fields[slot]?.degree === 0) return [];
    const levels = [...new Set(values)].filter((value) => value >= span[0] && value <= span[1]);
    return levels.map((value) => {
      const level = { component, value };
      if (!nodes) return { kind: "isosurface", level, slot, searched: searched as Searched, asFacets };
      const inputs = slotsOf(nodes).map((input) => summary.fields[input]?.resource);
      return { kind: "formulaIsosurface", level, slot, searched, formula: [field.name, derived], inputs };
    });
  };
}

/** Whether a quantity has the same value on both sides of every face. */
export function isContinuous({ formulas, manifest: { chunks } }: StepData, { slot }: Quantity): boolean {
  const nodes = formulas.get(slot);
  const inputs = nodes ? slotsOf(nodes) : [slot];
  return !needsCell(nodes ?? []) && chunks.every(({ fields }) => inputs.every((n) => fields[n]?.fromNodes ?? true));
}

/** The isosurfaces at the ends of the range, and the faces that close them: the boundary's, or else the cells' own. */
function threshold(settings: LayerOf<"threshold">, step: StepData, subject: Quantity, needs: Needs, derived: unknown) {
  const range = intervalOf(settings);
  if (range[0] > range[1]) return () => [];
  const ends = [settings.min, settings.max].filter((end) => end !== null);
  const [levels, search] = [isosurfaces(ends, step, subject, needs, derived), searchOf(step, subject, needs)];
  const usesShell = topDimension(step.manifest) === 3 && !isContinuous(step, subject);
  const boundary = surface(settings, step, needs);
  const planner: Planner = (summary, isClipped, chunk) => {
    const { span, searched } = search(summary, chunk);
    if (!span || span[1] < range[0] || span[0] > range[1]) return [];
    if (dimensionOf(summary.shape) < Math.min(2, topDimension(step.manifest))) return [];
    const own = levels(summary, isClipped, chunk);
    if (!usesShell)
      return [...own, ...boundary(summary, isClipped, chunk).map((face) => ({ ...face, isTrimmed: true as const }))];
    return summary.role === "volume" ? [...own, { kind: "shell", range, searched, withHost: needs.withHost }] : [];
  };
  return planner;
}

export function plannerOf({ settings, step, subject }: SceneLayer, view: LayeredView, needs: Needs): Planner {
  const { quality, uncovered, derived } = view;
  switch (settings.kind) {
    case "surface":
      if (uncovered && settings.id === UNCOVERED_ID) return oneElement(uncovered, step, needs);
      return quality.below === null ? surface(settings, step, needs) : poorCells(step.manifest, quality.below, needs);
    case "section":
      return section(settings, step.manifest, needs);
    case "isosurface":
      return subject ? isosurfaces(settings.values, step, subject, needs, derived) : () => [];
    case "threshold":
      return subject ? threshold(settings, step, subject, needs, derived) : () => [];
    case "arrows":
    case "streamlines":
      return () => [];
  }
}
