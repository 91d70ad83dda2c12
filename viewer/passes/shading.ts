import type { Vec3 } from "../../core/vector";
import { legendOf, type Legend } from "../../core/view/legend";
import { parseColour, smoothColour } from "../../core/view/palette";
import { shadeSource, type ShadeVariant } from "../../shaders/generators/programs";
import { encode, encodingOf } from "../gpu/encoding";
import type { Gpu } from "../gpu/gpu";
import type { Destination } from "../gpu/pipelines";
import type { TexelTarget } from "../gpu/targets";
import type { Shot } from "./frame";

export interface Highlight {
  id: number;
  colour: string;
}

/** What colours a shot besides its view. */
export interface Look {
  background: Vec3;
  highlights: Highlight[];
}

const MAX_HIGHLIGHTS = 32;
/** Where the arrays of `Style` start, in words. */
const [ISOLINES, PICKS, PALETTE] = [16, 80, 208];

const packed = (colour: Vec3): number =>
  colour.reduce((bits, channel, c) => bits | (Math.round(255 * channel) << (8 * c)), 0);

/** The `Style` of shaders/passes/shade.fragment.wgsl. */
function styleUniforms(
  { scene, view, pixelRatio }: Shot,
  { background, highlights }: Look,
  legend: Legend | null,
): Float32Array {
  const floats = new Float32Array(PALETTE + 2 * 256);
  const words = new Uint32Array(floats.buffer);
  const { palette, isolines, edges } = view;
  floats.set([...background, 0, ...parseColour(palette.nanColour)]);
  if (scene.quantity && legend) {
    const encoding = encodingOf(scene.quantity);
    const encoded = (value: number) => encode(encoding, value);
    floats.set([legend.min, legend.max, 0].map(encoded), 8);
    words[3] = legend.isolines.length;
    floats.set(legend.isolines.map(encoded), ISOLINES);
  }
  floats.set(
    [palette.bands, ...[isolines.width, edges.show ? edges.width : 0, 1].map((width) => width * pixelRatio)],
    11,
  );
  words[7] = Math.min(highlights.length, MAX_HIGHLIGHTS);
  highlights
    .slice(0, MAX_HIGHLIGHTS)
    .forEach(({ id, colour }, n) => words.set([id, packed(parseColour(colour))], PICKS + 4 * n));
  const colours = Array.from({ length: 256 }, (_, entry) => packed(smoothColour(palette, entry / 255)));
  colours.forEach((colour, entry) => words.set([colour, colours[entry + 1] ?? colour], PALETTE + 2 * entry));
  return floats;
}

const variantOf = ({ view }: Shot, { highlights }: Look, legend: Legend | null): ShadeVariant => ({
  COLOUR_BY: ["field", "reference", "solid"].indexOf(view.colourBy),
  SHADING: ["phong", "flat", "toon", "unlit"].indexOf(view.shading),
  ISOLINES: ["off", "over", "alone", "bands"].indexOf(view.isolines.mode),
  // So narrow a logarithmic scale is a linear one, which float32 can still tell apart.
  LOGARITHMIC: legend !== null && legend.logarithmic && legend.max > 1.001 * legend.min,
  GUIDES: view.tessellation.show,
  PICKS: highlights.length > 0,
});

/** Returns the function that records the colouring of some texels into the destination, once that is bound. */
export async function prepareShading(
  gpu: Gpu,
  shot: Shot,
  look: Look,
  destination: Destination,
): Promise<(texels: TexelTarget) => void> {
  const { scene, view } = shot;
  const legend = scene.quantity && legendOf(view, scene.index, scene.quantity);
  const variant = variantOf(shot, look, legend);
  const material = await gpu.material(`shade${JSON.stringify(variant)}`, destination, () => shadeSource(variant));
  return (texels) => {
    gpu.engine.setState(false);
    gpu.engine.setDepthBuffer(false);
    material.drawTriangles(
      1,
      { style: gpu.buffers.uniform("style", styleUniforms(shot, look, legend)) },
      texels.textures,
    );
  };
}
