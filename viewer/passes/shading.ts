import type { Vec3 } from "../../core/vector";
import { legendOf } from "../../core/view/legend";
import { parseColour, smoothColour } from "../../core/view/palette";
import { shadeSource } from "../../shaders/programs";
import { encode, encodingOf } from "../gpu/encoding";
import type { Gpu } from "../gpu/gpu";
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
const [ISOLINES, PICKS, PALETTE] = [20, 84, 212];

/** The `Style` of shaders/shade.fragment.wgsl. */
function styleUniforms({ scene, view, pixelRatio }: Shot, { background, highlights }: Look): Float32Array {
  const floats = new Float32Array(PALETTE + 4 * 256);
  const words = new Uint32Array(floats.buffer);
  const { palette, isolines, edges } = view;
  floats.set([...background, 0, ...parseColour(palette.nanColour)]);
  words[3] = ["field", "reference", "solid"].indexOf(view.colourBy);
  words[7] = ["phong", "flat", "toon", "unlit"].indexOf(view.shading);
  if (scene.quantity) {
    const legend = legendOf(view, scene.index, scene.quantity);
    const encoding = encodingOf(scene.quantity);
    const encoded = (value: number) => encode(encoding, value);
    floats.set([legend.min, legend.max, 0].map(encoded), 8);
    // So narrow a logarithmic scale is a linear one, which float32 can still tell apart.
    words[11] = Number(legend.logarithmic && legend.max > 1.001 * legend.min);
    words.set([["off", "over", "alone", "bands"].indexOf(isolines.mode), legend.isolines.length], 13);
    floats.set(legend.isolines.map(encoded), ISOLINES);
  }
  floats[12] = palette.bands;
  const widths = [isolines.width, edges.show ? edges.width : 0, Number(view.tessellation.show), 1];
  floats.set(
    widths.map((width) => width * pixelRatio),
    16,
  );
  words[15] = Math.min(highlights.length, MAX_HIGHLIGHTS);
  highlights.slice(0, MAX_HIGHLIGHTS).forEach(({ id, colour }, n) => {
    const packed = parseColour(colour).reduce((bits, channel, c) => bits | (Math.round(255 * channel) << (8 * c)), 0);
    words.set([id, packed], PICKS + 4 * n);
  });
  for (let entry = 0; entry < 256; entry++) floats.set(smoothColour(palette, entry / 255), PALETTE + 4 * entry);
  return floats;
}

/** Returns the function that records the colouring of some texels into whatever target is bound. */
export async function prepareShading(gpu: Gpu, shot: Shot, look: Look): Promise<(texels: TexelTarget) => void> {
  const material = await gpu.material("shade", shadeSource);
  return (texels) => {
    gpu.engine.setState(false);
    gpu.engine.setDepthBuffer(false);
    material.draw(3, { style: gpu.buffers.uniform("style", styleUniforms(shot, look)) }, texels.textures);
  };
}
