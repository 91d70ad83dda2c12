import { z } from "zod";
import type { Domain, Integral } from "../analysis/integrate";
import { layerId, type Layer } from "./layer-schema";
import { expression, referenceNames } from "./values";

/** A number that a view keeps up with its step. Its domain is by default the cells of highest dimension. */
export const integralSchema = z.strictObject({
  name: z.string().min(1).max(64),
  of: expression,
  on: referenceNames.default([]),
  boundary: z.boolean().default(false),
  /** The id of the layer whose plane it is taken on. */
  section: layerId.nullable().default(null),
  /** `root` is the square root of the integral, for a norm. */
  show: z.enum(["integral", "mean", "root"]).default("integral"),
  /** Whether it stands under the picture. */
  pinned: z.boolean().default(false),
});

export type ViewIntegral = z.output<typeof integralSchema>;

/** Null when its section has been removed. */
export function domainOf({ on, boundary, section }: ViewIntegral, layers: Layer[]): Domain | null {
  if (section === null) return { on, boundary };
  const layer = layers.find(({ id }) => id === section);
  return layer?.kind === "section" ? { on, slice: layer.equation } : null;
}

export const shownNumbers = (show: ViewIntegral["show"], { integral, mean }: Integral): number[] =>
  (show === "mean" ? mean : integral).map((value) => (show === "root" ? Math.sqrt(value) : (value ?? NaN)));
