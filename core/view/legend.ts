import type { DatasetIndex, FieldSummary, Range } from "../dataset/manifest";
import { resolveComponent, type Component } from "../element/quantity";
import { unionOf } from "../mesh/field-summary";
import { paletteColour } from "./palette";
import type { Vec3 } from "../vector";
import type { View } from "./schema";

/** A field of the step in view, and the number taken from it. */
export interface Quantity {
  /** Its place among the step's fields. */
  slot: number;
  field: FieldSummary;
  component: Component;
  /** The dataset shown beside this one, whose values the scale spans too. */
  compared?: DatasetIndex;
}

export function quantityOf(fields: FieldSummary[], name: string | null, component: Component): Quantity | null {
  const slot = Math.max(
    0,
    fields.findIndex((field) => field.name === name),
  );
  const field = fields.at(slot);
  return field ? { slot, field, component: resolveComponent(component, field.componentNames.length) } : null;
}

export const isosurfaceQuantity = (fields: FieldSummary[], view: View): Quantity | null =>
  view.isosurfaces.field === null
    ? quantityOf(fields, view.field, view.component)
    : quantityOf(fields, view.isosurfaces.field, view.isosurfaces.component);

export const rangeOf = ({ ranges }: FieldSummary, component: Component): Range =>
  component === null ? ranges.magnitude : (ranges.components.at(component) ?? null);

/** What a colour bar needs. */
export interface Legend {
  field: string;
  /** The field's name with its component, such as "velocity x". */
  title: string;
  min: number;
  max: number;
  /** False, whatever the palette asks, when the range has nothing above 0. */
  logarithmic: boolean;
  /** Ascending; empty when isolines are off. */
  isolines: number[];
}

type Scale = Pick<Legend, "min" | "max" | "logarithmic">;

export const valueAt = ({ min, max, logarithmic }: Scale, fraction: number): number =>
  logarithmic ? min * (max / min) ** fraction : min + (max - min) * fraction;

export const fractionAt = ({ min, max, logarithmic }: Scale, value: number): number =>
  logarithmic ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);

function scaleOf(view: View, index: DatasetIndex, { field, component, compared }: Quantity): Scale {
  const inRange = ({ steps }: DatasetIndex) =>
    view.range === "series" ? steps : [steps[Math.min(view.step, steps.length - 1)]];
  const others = [...inRange(index), ...(compared ? inRange(compared) : [])];
  const steps = [field, ...others.flatMap(({ fields }) => fields.filter(({ name }) => name === field.name))];
  const found = steps.map((step) => rangeOf(step, component)).reduce(unionOf, null);
  let [min, max] = Array.isArray(view.range) ? view.range : (found ?? [0, 1]);
  const logarithmic = view.palette.logarithmic && max > 0;
  if (logarithmic && min <= 0) {
    const smallest = Math.min(...steps.map(({ ranges }) => ranges.smallestPositive ?? Infinity));
    min = Math.max(smallest < max ? smallest : max / 1e3, max / 1e12);
  }
  // A constant still needs a scale to sit in the middle of.
  const width = 1e-6 * Math.abs(max) || 1;
  if (!Array.isArray(view.range) && max - min <= 1e-14 * Math.abs(max)) [min, max] = [min - width, max + width];
  return { min, max, logarithmic };
}

export function legendOf(view: View, index: DatasetIndex, quantity: Quantity): Legend {
  const { field, component } = quantity;
  const scale = scaleOf(view, index, quantity);
  const { mode, count, values } = view.isolines;
  const spread = Array.from({ length: count }, (_, n) => valueAt(scale, (n + 1) / (count + 1)));
  const part = component === null ? "magnitude" : field.componentNames[component];
  return {
    field: field.name,
    title: field.componentNames.length > 1 ? `${field.name} ${part}` : field.name,
    ...scale,
    isolines: mode === "off" ? [] : values.length > 0 ? values.toSorted((a, b) => a - b) : spread,
  };
}

/** The colour that the picture has at a fraction of the colour bar. */
export function legendColour({ palette, isolines }: View, legend: Legend, fraction: number): Vec3 {
  if (isolines.mode !== "bands") return paletteColour(palette, fraction);
  const levels = legend.isolines.map((value) => fractionAt(legend, value));
  const under = Math.max(0, ...levels.filter((level) => level <= fraction));
  return paletteColour(palette, (under + Math.min(1, ...levels.filter((level) => level > fraction))) / 2);
}

/** A value with the digits that tell it from others `resolution` away. */
export function formatValue(value: number, resolution: number): string {
  if (Math.abs(value) < 1e-6 * resolution) return "0";
  if (!Number.isFinite(value)) return String(value);
  const digits = Math.max(
    1,
    Math.min(16, Math.floor(Math.log10(Math.abs(value))) - Math.floor(Math.log10(resolution)) + 1),
  );
  const rounded = Number(value.toPrecision(digits || 6));
  const isPlain = Math.abs(rounded) >= 1e-3 && Math.abs(rounded) < 1e7;
  return isPlain ? String(rounded) : rounded.toExponential();
}

/** Both ends of the scale and three values between them. */
export function legendTicks(legend: Legend): { fraction: number; label: string }[] {
  return [0, 0.25, 0.5, 0.75, 1].map((fraction) => {
    const value = valueAt(legend, fraction);
    const resolution = Math.min(legend.max - legend.min, legend.logarithmic ? value * 10 : Infinity) / 1e3;
    return { fraction, label: formatValue(value, resolution) };
  });
}
