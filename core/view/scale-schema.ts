import { z } from "zod";
import { colour, quantityName } from "./values";

export const MAX_SCALES = 64;

export const PALETTE_NAMES = [
  "viridis",
  "inferno",
  "plasma",
  "cividis",
  "turbo",
  "blue-red",
  "rainbow",
  "grey",
  "custom",
] as const;

export const paletteSchema = z.strictObject({
  name: z.enum(PALETTE_NAMES).default("viridis"),
  reversed: z.boolean().default(false),
  /** That many flat colours; 0 is continuous. */
  bands: z.int().min(0).max(256).default(0),
  /** The colours of the custom palette, placed from 0 to 1. */
  stops: z
    .array(z.strictObject({ at: z.number().min(0).max(1), colour }))
    .min(2)
    .max(32)
    .default([
      { at: 0, colour: "#1d3fb8" },
      { at: 0.5, colour: "#f4f4f4" },
      { at: 1, colour: "#c2261b" },
    ]),
  /** Values at or below 0 then take `nanColour`. */
  logarithmic: z.boolean().default(false),
  nanColour: colour.default("#ff00ff"),
});

/** The field's true bounds at this step or over all steps, or a typed range. */
export const rangeSchema = z
  .union([
    z.enum(["step", "series"]),
    z.tuple([z.number(), z.number()]).refine(([min, max]) => min < max, { error: "the minimum must be the lower" }),
  ])
  .default("step");

/** How one field, or one component of it, is coloured on every layer. */
export const scaleSchema = quantityName.extend({
  palette: paletteSchema.prefault({}),
  range: rangeSchema,
  /** Whether a range that is not typed grows until a diverging palette has its middle at 0. */
  centred: z.boolean().default(true),
  /** Whether a range that is not typed grows until its bands meet at round numbers. */
  rounded: z.boolean().default(true),
});

export type Scale = z.output<typeof scaleSchema>;
export type Palette = Scale["palette"];
