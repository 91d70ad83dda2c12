// One descriptor for each pass that draws texels.
import { PIECE } from "../../core/close-up/piece-records";
import { COVER } from "../../core/cuts/covers";
import { FACET_CORNER } from "../../core/cuts/facets";
import { BOX } from "../../core/cuts/iso-boxes";
import { THIN_BOX } from "../../core/cuts/thin-boxes";
import { ARROW } from "../../core/patches/arrows";
import { MARKER } from "../../core/patches/markers";
import type { Layout } from "../../core/struct";
import patch from "../shared/patch.wgsl";
import thin from "../shared/thin.wgsl";
import affineSurfaceFragment from "./affine-surface.fragment.wgsl";
import affineSurfaceVertex from "./affine-surface.vertex.wgsl";
import arrowVertex from "./arrow.vertex.wgsl";
import closeUpFragment from "./close-up.fragment.wgsl";
import closeUpVertex from "./close-up.vertex.wgsl";
import curveCompute from "./curve.compute.wgsl";
import curveFragment from "./curve.fragment.wgsl";
import curveVertex from "./curve.vertex.wgsl";
import facetFragment from "./facet.fragment.wgsl";
import facetVertex from "./facet.vertex.wgsl";
import isosurfaceFragment from "./isosurface.fragment.wgsl";
import isosurfaceVertex from "./isosurface.vertex.wgsl";
import markerFragment from "./marker.fragment.wgsl";
import markerVertex from "./marker.vertex.wgsl";
import polygonSectionFragment from "./polygon-section.fragment.wgsl";
import polygonSectionVertex from "./polygon-section.vertex.wgsl";
import sectionFragment from "./section.fragment.wgsl";
import sectionVertex from "./section.vertex.wgsl";
import section from "./section.wgsl";
import streamlineFragment from "./streamline.fragment.wgsl";
import surfaceCompute from "./surface.compute.wgsl";
import surfaceFragment from "./surface.fragment.wgsl";
import surfaceVertex from "./surface.vertex.wgsl";
import thinIsosurfaceFragment from "./thin-isosurface.fragment.wgsl";
import thinIsosurfaceVertex from "./thin-isosurface.vertex.wgsl";
import thinSectionFragment from "./thin-section.fragment.wgsl";

export interface Pass {
  vertex: string;
  fragment: string;
  /** Code for both stages. */
  shared?: string;
  /** What is different for affine elements. */
  affine?: Partial<Pass>;
  /** The compute shader that divides curved elements. */
  tessellation?: string;
  primitive: "triangle" | "rectangle";
  /** The layout of its `work` buffer, and the primitives that each entry makes. Without one, it draws elements whole. */
  record?: { layout: Layout; primitives: number; isReadByFragments?: true };
  /** Whether its fragments have a depth of their own, which costs the early depth test. */
  writesDepth?: true;
  /** Whether its fragments follow lines through the reference shape. */
  followsWalls?: true;
  /** Whether its fragments mark the elements in which Newton's method does not converge. */
  marksUnsolved?: boolean;
  /** The field that its fragments search for a value of. */
  searches?: "level" | "height";
  shrinks?: true;
  showsSubTriangles?: true;
  carriesArrows?: true;
  /** Whether it has a width on the screen, and so reaches beyond its elements' box. */
  hasWidth?: true;
  /**
   * In eighths of a pixel: how far it is moved towards the eye, which the close-up of an oversized element must match.
   * Without this it needs no close-up.
   */
  liftOf?(facts: { pixelRatio: number; yields: boolean }): number;
}

const SECTION = {
  vertex: sectionVertex,
  shared: section,
  primitive: "rectangle",
  record: { layout: COVER, primitives: 1 },
  writesDepth: true,
  followsWalls: true,
  marksUnsolved: true,
  carriesArrows: true,
  liftOf: ({ yields }) => (yields ? 2 : 3),
} satisfies Partial<Pass>;

const ISOSURFACE = {
  primitive: "rectangle",
  writesDepth: true,
  followsWalls: true,
  searches: "level",
  liftOf: () => 0,
} satisfies Partial<Pass>;

const PASSES = {
  surface: {
    vertex: surfaceVertex,
    fragment: surfaceFragment,
    shared: patch,
    affine: { vertex: affineSurfaceVertex, fragment: affineSurfaceFragment },
    tessellation: surfaceCompute,
    primitive: "triangle",
    shrinks: true,
    showsSubTriangles: true,
    carriesArrows: true,
    liftOf: () => 0,
  },
  curve: {
    vertex: curveVertex,
    fragment: curveFragment,
    shared: patch,
    tessellation: curveCompute,
    primitive: "rectangle",
    writesDepth: true,
    shrinks: true,
    hasWidth: true,
    liftOf: ({ pixelRatio }) => 24 * pixelRatio,
  },
  streamline: {
    vertex: curveVertex,
    fragment: streamlineFragment,
    shared: patch,
    primitive: "rectangle",
    writesDepth: true,
    hasWidth: true,
  },
  marker: {
    vertex: markerVertex,
    fragment: markerFragment,
    shared: patch,
    primitive: "rectangle",
    record: { layout: MARKER, primitives: 1 },
    shrinks: true,
    hasWidth: true,
  },
  arrow: {
    vertex: arrowVertex,
    fragment: markerFragment,
    primitive: "rectangle",
    record: { layout: ARROW, primitives: 2 },
    hasWidth: true,
  },
  section: { ...SECTION, fragment: sectionFragment, affine: { marksUnsolved: false } },
  thinSection: { ...SECTION, fragment: thin + thinSectionFragment, searches: "height" },
  polygonSection: {
    vertex: polygonSectionVertex,
    fragment: polygonSectionFragment,
    shared: section,
    primitive: "triangle",
    carriesArrows: true,
    liftOf: () => 3,
  },
  facet: {
    vertex: facetVertex,
    fragment: facetFragment,
    primitive: "triangle",
    record: { layout: FACET_CORNER, primitives: 1 / 3 },
    liftOf: () => 1,
  },
  isosurface: {
    ...ISOSURFACE,
    vertex: isosurfaceVertex,
    fragment: isosurfaceFragment,
    record: { layout: BOX, primitives: 1, isReadByFragments: true },
    marksUnsolved: true,
  },
  thinIsosurface: {
    ...ISOSURFACE,
    vertex: thinIsosurfaceVertex,
    fragment: thin + thinIsosurfaceFragment,
    record: { layout: THIN_BOX, primitives: 1, isReadByFragments: true },
  },
  closeUp: {
    vertex: closeUpVertex,
    fragment: closeUpFragment,
    primitive: "rectangle",
    record: { layout: PIECE, primitives: 1, isReadByFragments: true },
    writesDepth: true,
    followsWalls: true,
  },
} satisfies Record<string, Pass>;

export type PassName = keyof typeof PASSES;

export function passOf(name: PassName, isAffine = false): Pass {
  const pass: Pass = PASSES[name];
  return isAffine && pass.affine ? { ...pass, ...pass.affine } : pass;
}
