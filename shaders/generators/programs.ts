import { BOX_FLOATS } from "../../core/cuts/iso-boxes";
import { THIN_BOX_FLOATS } from "../../core/cuts/thin-boxes";
import affineSurfaceFragment from "../passes/affine-surface.fragment.wgsl";
import affineSurfaceVertex from "../passes/affine-surface.vertex.wgsl";
import arrowVertex from "../passes/arrow.vertex.wgsl";
import closeUpFragment from "../passes/close-up.fragment.wgsl";
import closeUpVertex from "../passes/close-up.vertex.wgsl";
import closeUp from "../passes/close-up.wgsl";
import curveCompute from "../passes/curve.compute.wgsl";
import curveFragment from "../passes/curve.fragment.wgsl";
import curveVertex from "../passes/curve.vertex.wgsl";
import element from "../shared/element.wgsl";
import facetFragment from "../passes/facet.fragment.wgsl";
import facetVertex from "../passes/facet.vertex.wgsl";
import fence from "../shared/fence.wgsl";
import frame from "../shared/frame.wgsl";
import hit from "../shared/hit.wgsl";
import inexact from "../shared/inexact.wgsl";
import interpolated from "../shared/interpolated.wgsl";
import isosurfaceFragment from "../passes/isosurface.fragment.wgsl";
import isosurfaceVertex from "../passes/isosurface.vertex.wgsl";
import markerFragment from "../passes/marker.fragment.wgsl";
import markerVertex from "../passes/marker.vertex.wgsl";
import patch from "../shared/patch.wgsl";
import sectionFragment from "../passes/section.fragment.wgsl";
import sectionVertex from "../passes/section.vertex.wgsl";
import section from "../passes/section.wgsl";
import shadeFragment from "../passes/shade.fragment.wgsl";
import shadeVertex from "../passes/shade.vertex.wgsl";
import { NEVER_INEXACT, clipCode, geometryCode, quantityCode, rayWallCode, wallCode, type Variant } from "./specialise";
import storedField from "../shared/stored-field.wgsl";
import subdivision from "../shared/subdivision.wgsl";
import surfaceCompute from "../passes/surface.compute.wgsl";
import surfaceFragment from "../passes/surface.fragment.wgsl";
import surfaceVertex from "../passes/surface.vertex.wgsl";
import texel from "../shared/texel.wgsl";
import thinIsosurfaceFragment from "../passes/thin-isosurface.fragment.wgsl";
import thinSectionFragment from "../passes/thin-section.fragment.wgsl";
import thin from "../shared/thin.wgsl";
import walls from "../shared/walls.wgsl";

/** In Babylon's dialect of WGSL, which assigns bindings and needs `main` last. */
export interface RenderSource {
  vertex: string;
  fragment: string;
}

interface Pass extends RenderSource {
  /** Code for both stages. */
  shared: string;
  /** Whether its fragments follow lines through the reference shape. */
  hasWalls?: boolean;
}

const boxSize = (floats: number) => `const BOX_SIZE = ${floats / 4}u;`;

const PASSES = {
  surface: { vertex: surfaceVertex, fragment: surfaceFragment, shared: patch },
  curve: { vertex: curveVertex, fragment: curveFragment, shared: patch },
  marker: { vertex: markerVertex, fragment: markerFragment, shared: patch },
  arrow: { vertex: arrowVertex, fragment: markerFragment, shared: "" },
  section: { vertex: sectionVertex, fragment: sectionFragment, shared: section, hasWalls: true },
  thinSection: { vertex: sectionVertex, fragment: thin + thinSectionFragment, shared: section, hasWalls: true },
  facet: { vertex: facetVertex, fragment: facetFragment, shared: "" },
  isosurface: { vertex: isosurfaceVertex, fragment: isosurfaceFragment, shared: boxSize(BOX_FLOATS), hasWalls: true },
  thinIsosurface: {
    vertex: isosurfaceVertex,
    fragment: thin + thinIsosurfaceFragment,
    shared: boxSize(THIN_BOX_FLOATS),
    hasWalls: true,
  },
  closeUp: { vertex: closeUpVertex, fragment: closeUpFragment, shared: closeUp, hasWalls: true },
} satisfies Record<string, Pass>;

const AFFINE_SURFACE = { vertex: affineSurfaceVertex, fragment: affineSurfaceFragment, shared: patch };

export type PassName = keyof typeof PASSES;

/** Whether a pass's fragments mark the elements in which Newton's method does not converge. */
export const marksUnsolved = (name: PassName, { affine }: Variant): boolean =>
  name === "section" ? !affine : name === "thinSection" || name === "isosurface";

export function geometrySource(name: PassName, variant: Variant): RenderSource {
  const pass: Pass = name === "surface" && variant.affine ? AFFINE_SURFACE : PASSES[name];
  const common = [frame, fence, element, texel, geometryCode(variant), pass.shared];
  const fragment = [
    ...[hit, interpolated, clipCode(variant), wallCode(variant)],
    variant.formula ?? quantityCode("field", variant) + storedField,
    variant.level ? quantityCode("level", variant) : "",
    pass.hasWalls ? walls + rayWallCode(variant) : "",
    marksUnsolved(name, variant) ? inexact : NEVER_INEXACT,
  ];
  return {
    vertex: [...common, pass.vertex].join("\n"),
    fragment: [...common, ...fragment, pass.fragment].join("\n"),
  };
}

export function tessellationSource(variant: Variant): string {
  const main = variant.shape === "edge" ? curveCompute : surfaceCompute;
  return [frame, fence, element, geometryCode(variant), patch, inexact, subdivision, main].join("\n");
}

/** The constants that shaders/passes/shade.fragment.wgsl is specialised for. */
export interface ShadeVariant {
  COLOUR_BY: number;
  SHADING: number;
  ISOLINES: number;
  LOGARITHMIC: boolean;
  GUIDES: boolean;
  PICKS: boolean;
}

export function shadeSource(variant: ShadeVariant): RenderSource {
  const constants = Object.entries(variant).map(([name, value]) => `const ${name} = ${String(value)};`);
  return { vertex: shadeVertex, fragment: [...constants, texel, shadeFragment].join("\n") };
}
