import { z } from "zod";
import { cross, distance, dot, length, subtract } from "../vector";
import { roundSteps } from "./round-numbers";
import { fieldName, vec3 } from "./values";

export const MAX_MEASUREMENTS = 32;

/** Two points are a distance, and three the angle at the second. */
export const measurementSchema = z.strictObject({ points: z.array(vec3).min(2).max(3) });
export type Measurement = z.output<typeof measurementSchema>;

const unit = z.string().max(24);

/** Each takes the place of what the file says, if it says anything. They are labels, and convert nothing. */
export const unitsSchema = z.strictObject({
  length: unit.nullable().default(null),
  fields: z
    .array(z.strictObject({ field: fieldName, unit }))
    .max(256)
    .default([]),
});
export type Units = z.output<typeof unitsSchema>;

export const lengthUnitOf = (units: Units | null, manifest: { lengthUnit?: string }): string =>
  units?.length ?? manifest.lengthUnit ?? "";

/** A reconstruction is in the unit of its field. */
export const unitOf = (units: Units | null, field: { name: string; smoothOf?: string; unit?: string }): string =>
  units?.fields.find((named) => named.field === (field.smoothOf ?? field.name))?.unit ?? field.unit ?? "";

export const withUnit = (text: string, own: string): string =>
  own === "" || own === "°" ? text + own : `${text} ${own}`;

/** For a name, as on a colour bar or an axis. */
export const titleWithUnit = (title: string, own: string): string => (own === "" ? title : `${title} [${own}]`);

/** A distance, or an angle in degrees. */
export function sizeOf({ points: [first, second, third] }: Measurement): number {
  if (!third) return distance(first, second);
  const [a, b] = [subtract(first, second), subtract(third, second)];
  return (Math.atan2(length(cross(a, b)), dot(a, b)) * 180) / Math.PI;
}

export const measurementText = (measurement: Measurement, lengthUnit: string, digits = 5): string =>
  withUnit(String(Number(sizeOf(measurement).toPrecision(digits))), measurement.points.length > 2 ? "°" : lengthUnit);

/** The round length that is just over `least` pixels long, where a pixel has this size. */
export function scaleBarOf(pixel: number, least: number, lengthUnit: string): { pixels: number; text: string } {
  const [size] = roundSteps(least * pixel, [1, 2, 5]);
  return { pixels: size / pixel, text: withUnit(String(Number(size.toPrecision(1))), lengthUnit) };
}

/** Where a measurement's text goes, from where its points are on the screen: midway, or at an angle's corner. */
export const labelPlace = ([from, to, third]: { x: number; y: number }[]): { x: number; y: number } =>
  third ? to : { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
