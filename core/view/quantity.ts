import type { FieldSummary, Range } from "../dataset/manifest";
import { resolveComponent, type Component } from "../element/quantity";
import type { QuantityName } from "./values";

/** A field of the step in view, and the number taken from it. */
export interface Quantity {
  /** Its place among the step's fields. */
  slot: number;
  field: FieldSummary;
  component: Component;
}

export function quantityOf(fields: FieldSummary[], { field: name, component }: QuantityName): Quantity | null {
  const slot = Math.max(
    0,
    fields.findIndex((field) => field.name === name),
  );
  const field = fields.at(slot);
  return field ? { slot, field, component: resolveComponent(component, field.componentNames.length) } : null;
}

/** What an isosurface is a level of: the field that it names, or that field's reconstruction where one has been made. */
export function levelQuantityOf(fields: FieldSummary[], name: QuantityName): Quantity | null {
  const named = quantityOf(fields, name);
  const slot = fields.findIndex(({ smoothOf }) => smoothOf === named?.field.name);
  return named && slot >= 0 ? { ...named, slot, field: fields[slot] } : named;
}

export const rangeOf = ({ ranges }: FieldSummary, component: Component): Range =>
  component === null ? ranges.magnitude : (ranges.components.at(component) ?? null);

/** The field's name with its component, such as "velocity x". */
export function titleOf({ field: { name, componentNames }, component }: Quantity): string {
  return componentNames.length > 1 ? `${name} ${component === null ? "magnitude" : componentNames[component]}` : name;
}

export const isSameName = (a: QuantityName, b: QuantityName): boolean =>
  a.field === b.field && a.component === b.component;
