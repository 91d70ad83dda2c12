import { layerSchema, withIds, type Layer, type LayerInput, type LayerOf } from "./layer-schema";
import type { Scale } from "./scale-schema";
import { SHORTHAND_KEYS, VIEW_VERSION, type Shorthand, type View } from "./schema";

/** A view as the viewer and the page work with it: it has layers, and none of the shorthand's keys. */
export interface LayeredView extends Required<Omit<View, keyof Shorthand | "layers">> {
  layers: Layer[];
}

export const newLayer = <Input extends LayerInput & { id: string }>(settings: Input) =>
  layerSchema.parse(settings) as LayerOf<Input["kind"]>;

function layersOf(view: Shorthand): Layer[] {
  const { field, component, colourBy, isolines, edges, hiddenReferences, planes, isosurfaces, arrows } = view;
  const style = { field, component, colourBy, isolines, edges, hiddenReferences };
  const elements = { shrink: view.shrink, showNodes: view.showNodes, showControlPoints: view.showControlPoints };
  const visible = view.showSurface && !planes.some(({ enabled, mode }) => enabled && mode === "slice");
  const layers: Layer[] = [
    newLayer({ id: "surface", kind: "surface", visible, ...style, ...elements }),
    ...planes.map(({ equation, mode, enabled }, n) =>
      newLayer({ id: `plane-${n + 1}`, kind: "section", equation, mode, visible: enabled, ...style, ...elements }),
    ),
  ];
  const { values, ...named } = isosurfaces;
  const of = named.field === null ? { field, component } : named;
  if (values.length > 0) layers.push(newLayer({ id: "isosurfaces", kind: "isosurface", of, values, ...style }));
  if (arrows) {
    const { field: vector, ...settings } = arrows;
    layers.push(newLayer({ id: "arrows", kind: "arrows", vector, ...settings, refine: false }));
  }
  return layers;
}

const scaleOf = ({ field, component, palette, range }: Shorthand): Scale => ({
  ...{ field, component, palette, range },
  ...{ centred: false, rounded: false },
});

/** The one place where the shorthand's keys become layers. */
export function toLayered(view: View | LayeredView): LayeredView {
  const isShorthand = (key: string) => (SHORTHAND_KEYS as string[]).includes(key);
  const others = Object.fromEntries(Object.entries(view).filter(([key]) => !isShorthand(key))) as LayeredView;
  const { layers, scales = [], upAxis = layers ? "z" : null, home = null, comparison = null, integrals = [] } = view;
  const { copies = null, measurements = [], scaleBar = false, units = null, plot = null, uncovered = null } = view;
  return {
    ...others,
    ...{ version: VIEW_VERSION, upAxis, home, comparison, integrals },
    ...{ copies, measurements, scaleBar, units, plot, uncovered },
    layers: layers ? withIds(layers) : layersOf(view as View),
    scales: layers ? scales : [...scales, scaleOf(view as View)],
  };
}

export type Section = LayerOf<"section">;

/** The sections that are turned on. A layer can be clipped by any of them. */
export const activeSections = ({ layers }: Pick<LayeredView, "layers">): Section[] =>
  layers.filter((layer): layer is Section => layer.kind === "section" && layer.visible);

export const onlyClips = (layer: Layer): boolean => layer.kind === "section" && layer.mode === "clip";

export const isDrawn = (layer: Layer): boolean => layer.visible && !onlyClips(layer);

export const isClippedBy = (layer: Layer, { id, mode }: Section): boolean =>
  id !== layer.id && (layer.clippedBy?.includes(id) ?? mode !== "slice");

/** The layers that can carry some arrows. */
export const possibleHosts = ({ layers }: LayeredView, { dataset }: Layer): Layer[] =>
  layers.filter((host) => (host.kind === "surface" || host.kind === "section") && host.dataset === dataset);

export const hostsOf = (view: LayeredView, arrows: LayerOf<"arrows">): Layer[] =>
  possibleHosts(view, arrows).filter(({ id, visible }) => arrows.on?.includes(id) ?? visible);

/** The fields that a layer names. Null is the dataset's first. */
export function fieldsOf(layer: Layer): (string | null)[] {
  if ("of" in layer) return [layer.field, layer.of.field];
  return "vector" in layer ? [layer.field, layer.vector] : [layer.field];
}

/** An open end is the largest number, so that the range can be written down. */
export const intervalOf = ({ min, max }: LayerOf<"threshold">): [number, number] => [
  min ?? -Number.MAX_VALUE,
  max ?? Number.MAX_VALUE,
];

/** Of each element of a layer, the fraction of its size that it loses. */
export const shrinkOf = (layer: Layer): number => ("shrink" in layer ? layer.shrink : 0);

export const withLayer = (layers: Layer[], id: string, settings: Partial<Layer>): Layer[] =>
  layers.map((layer) => (layer.id === id ? ({ ...layer, ...settings } as Layer) : layer));

/** Bit n is set where active section n clips the layer. */
export function clipBits(view: LayeredView, layer: Layer): number {
  return activeSections(view).reduce((bits, clip, n) => (isClippedBy(layer, clip) ? bits | (1 << n) : bits), 0);
}
