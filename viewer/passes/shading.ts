import type { Vec3 } from "../../core/vector";
import type { Layer } from "../../core/view/layer-schema";
import { isolinesOf, type Legend } from "../../core/view/legend";
import { isDark, parseColour, smoothColour } from "../../core/view/palette";
import { referenceKey } from "../../core/view/references";
import { shadeSource, type ShadeVariant } from "../../shaders/passes/screen";
import { MAX_HIGHLIGHTS, STYLE } from "../../shaders/uniforms";
import { encode, encodingOf } from "../gpu/encoding";
import type { Gpu } from "../gpu/gpu";
import type { Bindings } from "../gpu/programs";
import type { TexelTarget } from "../gpu/targets";
import { settingsOf, type SceneLayer } from "../scene/scene";
import { legendsIn } from "../scene/shown";
import type { HoveredReferences } from "../types";
import { drawRanges, isSeeThrough } from "./draws";
import { footprintOf } from "./footprint";
import type { Shot } from "./frame";

export interface Highlight {
  id: number;
  colour: string;
  /** As a layer names it. */
  dataset: string | null;
}

/** What colours a shot besides its view. A null background is transparent. */
export interface Appearance {
  background: Vec3 | null;
  highlights: Highlight[];
  hovered: HoveredReferences | null;
}

/** Far enough from both themes' backgrounds, however it is lit. */
const PLAIN: Vec3 = [0.66, 0.69, 0.74];
const [INK, PALE_INK]: Vec3[] = [
  [0.07, 0.08, 0.1],
  [0.55, 0.55, 0.55],
];

const packed = (colour: Vec3): number =>
  colour.reduce((bits, channel, c) => bits | (Math.round(255 * channel) << (8 * c)), 0);

/** One layer of a shot. */
interface Shaded {
  layer: SceneLayer;
  settings: Layer;
  legend: Legend | undefined;
  layerDraws: number[];
  highlights: Highlight[];
}

function styleOf(
  { layer, settings, legend, layerDraws, highlights }: Shaded,
  { pixelRatio }: Shot,
  { background }: Appearance,
) {
  const { isolines, edges, opacity } = settings;
  const encoding = layer.quantity && encodingOf(layer.quantity);
  const encoded = (value = 0) => (encoding ? encode(encoding, value) : 0);
  const levels = legend ? isolinesOf(settings, legend) : [];
  const palette = legend?.scale.palette;
  const colours = palette ? Array.from({ length: 256 }, (_, entry) => packed(smoothColour(palette, entry / 255))) : [];
  const solid = settings.colourBy === "solid" && settings.colour ? parseColour(settings.colour) : null;
  // A bare curve or point must show on the background too.
  const ink = background && isDark(background) ? PALE_INK : INK;
  return STYLE.write({
    ...{ faceColour: solid ?? PLAIN, lineColour: solid ?? ink, nodeColour: ink, opacity, layerDraws, pixelRatio },
    ...{ low: encoded(legend?.min), high: encoded(legend?.max), zero: encoded(0) },
    nanColour: palette ? parseColour(palette.nanColour) : [],
    bands: palette?.bands ?? 0,
    palette: colours.flatMap((colour, entry) => [colour, colours[entry + 1] ?? colour]),
    isolineCount: levels.length,
    isolines: levels.map(encoded),
    isolineWidth: isolines.width * pixelRatio,
    edgeWidth: edges.show ? edges.width * pixelRatio : 0,
    pickCount: highlights.length,
    picks: highlights.flatMap(({ id, colour }) => [id, packed(parseColour(colour)), 0, 0]),
  });
}

const variantOf = (
  { settings, legend, highlights }: Shaded,
  { view }: Shot,
): Omit<ShadeVariant, "HOVER" | "REPORTS"> => ({
  COLOUR_BY: ["field", "reference", "solid"].indexOf(settings.colourBy),
  SHADING: ["phong", "flat", "toon", "unlit"].indexOf(view.shading),
  ISOLINES: ["off", "over", "alone", "bands"].indexOf(settings.isolines.mode),
  // So narrow a logarithmic scale is a linear one, which float32 can still tell apart.
  LOGARITHMIC: legend !== undefined && legend.logarithmic && legend.max > 1.001 * legend.min,
  GUIDES: view.tessellation.show,
  WIREFRAME: settings.wireframe,
  PICKS: highlights.length > 0,
});

/** Records the colouring of the opaque layers' texels, or of a see-through sheet's, into whatever is bound. */
export type Shade = (texels: TexelTarget, isSheet: boolean, bindings?: Bindings) => void;

/** Under other colours, it needs the binding `coloured`. With `isAhead`, no picture waits for it. */
export async function prepareShading(
  gpu: Gpu,
  shot: Shot,
  appearance: Appearance,
  destination: "canvas" | "under",
  isAhead = false,
): Promise<Shade> {
  const { scene, view } = shot;
  const legends = legendsIn(scene, view);
  const passes = [...drawRanges(scene)].map(async ([layer, layerDraws], n) => {
    const settings = settingsOf(view, layer);
    const isOwn = ({ dataset }: Pick<Highlight, "dataset">) => dataset === settings.dataset && !("vector" in settings);
    const highlights = appearance.highlights.filter(isOwn).slice(0, MAX_HIGHLIGHTS);
    const shaded = { layer, settings, legend: legends.get(layer), layerDraws, highlights };
    const hovered = appearance.hovered && isOwn(appearance.hovered) ? appearance.hovered : null;
    const variant = { ...variantOf(shaded, shot), HOVER: hovered !== null, REPORTS: destination === "under" };
    const material = await gpu.material(
      `shade${JSON.stringify(variant)}`,
      destination,
      () => shadeSource(variant),
      isAhead,
    );
    const style = styleOf(shaded, shot, appearance);
    const flagsOf = (keys: Set<string>) =>
      Uint32Array.from(layer.step.manifest.references, (reference) => Number(keys.has(referenceKey(reference))));
    const bindingsOf = (): Bindings => ({
      style: gpu.buffers.uniform(`style ${n}`, style),
      hovered: hovered ? gpu.buffers.storage(hovered, "hovered", () => flagsOf(new Set(hovered.keys))) : undefined,
    });
    const footprint = destination === "canvas" ? footprintOf(shot, layer) : null;
    return { material, bindingsOf, footprint, isSeeThrough: isSeeThrough(settings) };
  });
  const layers = await Promise.all(passes);
  return ({ textures: { looks, identities } }, isSheet, bindings) => {
    for (const { material, bindingsOf, footprint } of layers.filter((layer) => layer.isSeeThrough === isSheet)) {
      if (footprint) gpu.engine.enableScissor(footprint.x, footprint.y, footprint.width, footprint.height);
      material.drawScreen({ ...bindingsOf(), ...bindings }, { looks, identities });
      gpu.engine.disableScissor();
    }
  };
}
