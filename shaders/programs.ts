import arrowVertex from "./arrow.vertex.wgsl";
import curveCompute from "./curve.compute.wgsl";
import curveFragment from "./curve.fragment.wgsl";
import curveVertex from "./curve.vertex.wgsl";
import element from "./element.wgsl";
import frame from "./frame.wgsl";
import hit from "./hit.wgsl";
import isosurfaceFragment from "./isosurface.fragment.wgsl";
import isosurfaceVertex from "./isosurface.vertex.wgsl";
import markerFragment from "./marker.fragment.wgsl";
import markerVertex from "./marker.vertex.wgsl";
import patch from "./patch.wgsl";
import sectionFragment from "./section.fragment.wgsl";
import sectionVertex from "./section.vertex.wgsl";
import shadeFragment from "./shade.fragment.wgsl";
import shadeVertex from "./shade.vertex.wgsl";
import { geometryCode, quantityCode, rayWallCode, wallCode, type Variant } from "./specialise";
import storedField from "./stored-field.wgsl";
import subdivision from "./subdivision.wgsl";
import surfaceCompute from "./surface.compute.wgsl";
import surfaceFragment from "./surface.fragment.wgsl";
import surfaceVertex from "./surface.vertex.wgsl";
import texel from "./texel.wgsl";

/** In Babylon's dialect of WGSL, which assigns bindings and needs `main` last. */
export interface RenderSource {
  vertex: string;
  fragment: string;
}

const PASSES = {
  surface: { vertex: surfaceVertex, fragment: surfaceFragment, shared: patch },
  curve: { vertex: curveVertex, fragment: curveFragment, shared: patch },
  marker: { vertex: markerVertex, fragment: markerFragment, shared: patch },
  arrow: { vertex: arrowVertex, fragment: markerFragment, shared: "" },
  section: { vertex: sectionVertex, fragment: sectionFragment, shared: "" },
  isosurface: { vertex: isosurfaceVertex, fragment: isosurfaceFragment, shared: "" },
};

export type PassName = keyof typeof PASSES;

export function geometrySource(name: PassName, variant: Variant): RenderSource {
  const pass = PASSES[name];
  const common = [frame, element, texel, geometryCode(variant), pass.shared];
  const field = variant.formula ?? quantityCode("field", variant) + storedField;
  const level = variant.level ? [quantityCode("level", variant), rayWallCode(variant)] : [];
  return {
    vertex: [...common, pass.vertex].join("\n"),
    fragment: [...common, hit, wallCode(variant), field, ...level, pass.fragment].join("\n"),
  };
}

export function tessellationSource(variant: Variant): string {
  const main = variant.shape === "edge" ? curveCompute : surfaceCompute;
  return [frame, element, geometryCode(variant), patch, subdivision, main].join("\n");
}

export const shadeSource = (): RenderSource => ({ vertex: shadeVertex, fragment: `${texel}\n${shadeFragment}` });
