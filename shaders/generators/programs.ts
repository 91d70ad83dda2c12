// Puts a pass's shaders together with the shared code and the code that is generated for one variant.
import type { Pass } from "../passes/geometry";
import element from "../shared/element.wgsl";
import fence from "../shared/fence.wgsl";
import formula from "../shared/formula.wgsl";
import frame from "../shared/frame.wgsl";
import hit from "../shared/hit.wgsl";
import inexact from "../shared/inexact.wgsl";
import interpolated from "../shared/interpolated.wgsl";
import peel from "../shared/peel.wgsl";
import storedField from "../shared/stored-field.wgsl";
import subdivision from "../shared/subdivision.wgsl";
import texel from "../shared/texel.wgsl";
import trim from "../shared/trim.wgsl";
import walls from "../shared/walls.wgsl";
import { DRAW, FRAME } from "../uniforms";
import { NEVER_INEXACT, clipCode, geometryCode, quantityCode, rayWallCode, wallCode, type Variant } from "./specialise";

/** In Babylon's dialect of WGSL, which assigns bindings and needs `main` last. */
export interface RenderSource {
  vertex: string;
  fragment: string;
}

const STORED_LEVEL_VALUE = "fn levelValue(element: u32, at: vec3f) -> f32 { return levelQuantity(element, at).x; }";

const baseOf = (variant: Variant): string[] => [FRAME.wgsl, DRAW.wgsl, frame, fence, element, geometryCode(variant)];

/** How every fragment ends. `discard` and a depth of its own are left out where they are not needed, as both are slow. */
const emitCode = ({ writesDepth }: Pass, { wireframe, peeled, trimmed }: Variant): string => `
${peeled ? peel : "fn firstDepth() -> f32 { return frame.nearDepth; }"}
fn emit(texel: Texel, unbiased: f32) {
  let depthValue = unbiased${peeled ? " * draw.depthBias" : ""};
  ${trimmed ? "if (isTrimmed(texel.element, texel.at)) { discard; }" : ""}
  ${wireframe ? "if (texel.kind == FACE && texel.edgeDistance > 0.5 * draw.wireWidth) { discard; }" : ""}
  ${peeled ? "if (isPeeled(texel, depthValue) || isBehindOpaque(texel)) { discard; }" : ""}
  ${peeled || writesDepth ? "fragmentOutputs.fragDepth = depthValue;" : ""}
  fragmentOutputs.fragData0 = vec4u(packLook(texel));
  fragmentOutputs.fragData1 = vec4u(packIdentity(texel));
}`;

export function geometrySource(pass: Pass, variant: Variant): RenderSource {
  const { record } = pass;
  const work = record ? `${record.layout.wgsl}var<storage,read> work: array<${record.layout.name}>;` : "";
  const common = [...baseOf(variant), texel, pass.shared ?? ""];
  const fragment = [
    ...[hit, interpolated, clipCode(variant), wallCode(variant), emitCode(pass, variant)],
    (variant.formula ?? variant.levelFormula) ? formula : "",
    variant.formula ?? quantityCode("field", variant) + storedField,
    variant.levelFormula ?? (variant.level ? quantityCode("level", variant) : ""),
    variant.trimmed ? trim + (variant.levelFormula ? "" : STORED_LEVEL_VALUE) : "",
    pass.followsWalls ? walls + rayWallCode(variant) : "",
    pass.marksUnsolved ? inexact : NEVER_INEXACT,
    // A stage may have only eight storage buffers.
    record?.isReadByFragments ? work : "",
  ];
  return {
    vertex: [...common, work, pass.vertex].join("\n"),
    fragment: [...common, ...fragment, pass.fragment].join("\n"),
  };
}

export const tessellationSource = ({ shared, tessellation }: Pass, variant: Variant): string =>
  [...baseOf(variant), shared, inexact, subdivision, tessellation].join("\n");
