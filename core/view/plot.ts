import { z } from "zod";
import { layerId } from "./layer-schema";
import { quantityName, referenceNames } from "./values";

export const MAX_PLOTTED_FIELDS = 8;

/** Empty is the field of the first layer. */
const fields = z.array(quantityName).max(MAX_PLOTTED_FIELDS).default([]);
const against = z.enum(["distance", "x", "y", "z"]);

/** What the panel under the picture shows. */
export const plotSchema = z.discriminatedUnion("kind", [
  /** Along the view's `line`. */
  z.strictObject({ kind: z.literal("line"), fields, against: against.default("distance") }),
  z.strictObject({
    kind: z.literal("wall"),
    fields,
    against: against.default("x"),
    /** The id of the layer whose plane meets the wall. Patches of edges need none. */
    section: layerId.nullable().default(null),
    /** Empty is the whole boundary. */
    on: referenceNames.default([]),
  }),
  /** The view's `probes`, over the steps. */
  z.strictObject({ kind: z.literal("probes"), fields }),
  /** The one of the view's `integrals` that has this name, over the steps. */
  z.strictObject({ kind: z.literal("integral"), name: z.string().max(64) }),
]);

export type Plot = z.output<typeof plotSchema>;
export type PlotOf<Kind extends Plot["kind"]> = Extract<Plot, { kind: Kind }>;
