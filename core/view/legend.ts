import type { DatasetIndex, FieldSummary, Range } from "../dataset/manifest";
import { resolveComponent, type Component } from "../element/quantity";
import { unionOf } from "../mesh/field-summary";
import type { Vec3 } from "../vector";
import type { Layer } from "./layer-schema";
import { isDrawn } from "./layers";
import { unitOf, type Units } from "./measurements";
import { paletteColour } from "./palette";
import { rangeOf, titleOf, type Quantity } from "./quantity";
import { roundSteps } from "./round-numbers";
import { scaleSchema, type Scale } from "./scale-schema";

/** What a colour bar needs. */
export interface Legend {
  field: string;
  /** The field's name with its component, such as "velocity x". */
  title: string;
  /** Empty when it has none. */
  unit: string;
  min: number;
  max: number;
  /** False, whatever the palette asks, when the range has nothing above 0. */
  logarithmic: boolean;
  /** Those of the first layer that has any. Ascending; empty when isolines are off. */
  isolines: number[];
  /** Whether that layer has one flat colour between two isolines. */
  isFilled: boolean;
  /** The entry of the view's scales that it follows, or the one to add. */
  scale: Scale;
}

/** The values that a scale has to hold. */
export interface Span {
  range: Range;
  smallestPositive: number;
}

/** For each range that is not typed. */
export type Spans = Record<"step" | "series", Span[]>;

export function spansOf({ steps }: DatasetIndex, { field, component }: Quantity): Spans {
  const spanOf = (own: FieldSummary): Span => ({
    range: rangeOf(own, component),
    smallestPositive: own.ranges.smallestPositive ?? Infinity,
  });
  const others = steps.flatMap(({ fields }) => fields.filter(({ name }) => name === (field.smoothOf ?? field.name)));
  return { step: [spanOf(field)], series: [field, ...others].map(spanOf) };
}

/** A layer, and what colours it. */
export interface Colouring {
  layer: Layer;
  quantity: Quantity;
  spans: Spans;
}

type Axis = Pick<Legend, "min" | "max" | "logarithmic">;

export const valueAt = ({ min, max, logarithmic }: Axis, fraction: number): number =>
  logarithmic ? min * (max / min) ** fraction : min + (max - min) * fraction;

export const fractionAt = ({ min, max, logarithmic }: Axis, value: number): number =>
  logarithmic ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);

/** By the field's own name; else by what a layer calls it, which for the first field may be null or any unknown name. */
function scaleFor(scales: Scale[], colourings: Colouring[]): Scale {
  const [{ layer, quantity }] = colourings;
  const { length } = quantity.field.componentNames;
  const isOfComponent = (component: Component) => resolveComponent(component, length) === quantity.component;
  // A reconstruction is in the colours of its field.
  const own = quantity.field.smoothOf ?? quantity.field.name;
  const names = [own, ...colourings.map((each) => each.layer.field), ...(quantity.slot === 0 ? [null] : [])];
  for (const name of names) {
    const found = scales.find(({ field, component }) => field === name && isOfComponent(component));
    if (found) return found;
  }
  return scaleSchema.parse({ field: layer.field && own, component: layer.component });
}

/** The least range of `bands` round steps that holds this one, and has a border at a multiple of its step. */
function roundedRange(min: number, max: number, bands: number, isCentred: boolean): [number, number] {
  for (const step of roundSteps((max - min) / bands, [1, 1.5, 2, 2.5, 3, 4, 5, 6, 8])) {
    const first = isCentred ? -bands / 2 : Math.floor(min / step + 1e-9);
    if ((first + bands + 1e-9) * step >= max) return [first * step, (first + bands) * step];
  }
  return [min, max];
}

function axisOf({ range, palette, centred, rounded }: Scale, colourings: Colouring[], bands: number): Axis {
  const isTyped = Array.isArray(range);
  const spans = colourings.flatMap((colouring) => colouring.spans[isTyped ? "step" : range]);
  let [min, max] = isTyped ? range : (spans.reduce<Range>((all, span) => unionOf(all, span.range), null) ?? [0, 1]);
  const logarithmic = palette.logarithmic && max > 0;
  if (logarithmic && min <= 0) {
    const smallest = spans.reduce((least, span) => Math.min(least, span.smallestPositive), Infinity);
    min = Math.max(smallest < max ? smallest : max / 1e3, max / 1e12);
  }
  if (isTyped) return { min, max, logarithmic };
  // A constant still needs a scale to sit in the middle of.
  const width = 1e-6 * Math.abs(max) || 1;
  if (max - min <= 1e-14 * Math.abs(max)) return { min: min - width, max: max + width, logarithmic };
  const isCentred = centred && palette.name === "blue-red" && min < 0 && max > 0;
  if (isCentred) [min, max] = [Math.min(min, -max), Math.max(max, -min)];
  if (rounded && bands > 1 && !logarithmic) [min, max] = roundedRange(min, max, bands, isCentred);
  return { min, max, logarithmic };
}

export function isolinesOf({ isolines: { mode, count, values } }: Layer, axis: Axis): number[] {
  if (mode === "off") return [];
  if (values.length > 0) return values.toSorted((a, b) => a - b);
  return Array.from({ length: count }, (_, n) => valueAt(axis, (n + 1) / (count + 1)));
}

export const showsField = (layer: Layer): boolean => isDrawn(layer) && layer.colourBy === "field";

/** For each colouring. All that have one quantity get the same legend. */
export function legendsOf(scales: Scale[], colourings: Colouring[], units: Units | null = null): Legend[] {
  const legends = new Map<string, Legend>();
  function legendOf(title: string): Legend {
    const all = colourings.filter(({ quantity }) => titleOf(quantity) === title);
    const onShow = all.filter(({ layer }) => showsField(layer));
    const counted = onShow.length > 0 ? onShow : all;
    const lined = counted.find(({ layer }) => layer.isolines.mode !== "off")?.layer;
    const isFilled = lined?.isolines.mode === "bands";
    const scale = scaleFor(scales, all);
    const spread = isFilled && lined.isolines.values.length === 0 ? lined.isolines.count + 1 : 0;
    const axis = axisOf(scale, counted, spread || scale.palette.bands);
    const isolines = lined ? isolinesOf(lined, axis) : [];
    const { field } = all[0].quantity;
    return { field: field.name, title, unit: unitOf(units, field), ...axis, isolines, isFilled, scale };
  }
  return colourings.map(({ quantity }) => {
    const title = titleOf(quantity);
    return legends.get(title) ?? (legends.set(title, legendOf(title)).get(title) as Legend);
  });
}

/** The colour that the picture has at a fraction of the colour bar. */
export function legendColour(legend: Legend, fraction: number): Vec3 {
  const { palette } = legend.scale;
  if (!legend.isFilled) return paletteColour(palette, fraction);
  const levels = legend.isolines.map((value) => fractionAt(legend, value));
  const under = Math.max(0, ...levels.filter((level) => level <= fraction));
  return paletteColour(palette, (under + Math.min(1, ...levels.filter((level) => level > fraction))) / 2);
}
