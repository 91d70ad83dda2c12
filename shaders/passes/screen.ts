// The passes that cover the screen with one triangle.
import texel from "../shared/texel.wgsl";
import { COMPOSITE, STYLE } from "../uniforms";
import type { RenderSource } from "../generators/programs";
import compositeFragment from "./composite.fragment.wgsl";
import screenVertex from "./screen.vertex.wgsl";
import shadeFragment from "./shade.fragment.wgsl";

/** The constants that shade.fragment.wgsl is specialised for. */
export interface ShadeVariant {
  COLOUR_BY: number;
  SHADING: number;
  ISOLINES: number;
  LOGARITHMIC: boolean;
  GUIDES: boolean;
  WIREFRAME: boolean;
  PICKS: boolean;
  HOVER: boolean;
  /** Whether it tells that it has coloured some pixel. */
  REPORTS: boolean;
}

const REPORTING = `
var<storage,read_write> coloured: array<u32>;
fn report() { if (coloured[0] == 0u) { coloured[0] = 1u; } }`;

const HOVERING = `
var<storage,read> hovered: array<u32>;
fn isHovered(reference: u32) -> bool { return hovered[reference] != 0u; }`;

export function shadeSource(variant: ShadeVariant): RenderSource {
  const parts = [
    ...Object.entries(variant).map(([name, value]) => `const ${name} = ${String(value)};`),
    variant.REPORTS ? REPORTING : "fn report() {}",
    variant.HOVER ? HOVERING : "fn isHovered(reference: u32) -> bool { return false; }",
    STYLE.wgsl,
    texel,
    shadeFragment,
  ];
  return { vertex: screenVertex, fragment: parts.join("\n") };
}

/** With `isFinal`, its colours are not premultiplied. */
export const compositeSource = (isFinal: boolean): RenderSource => ({
  vertex: screenVertex,
  fragment: [`const IS_FINAL = ${isFinal};`, COMPOSITE.wgsl, compositeFragment].join("\n"),
});
