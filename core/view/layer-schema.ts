import { z } from "zod";
import {
  MAX_HIDDEN_REFERENCES,
  colour,
  equationSchema,
  fieldName,
  quantityName,
  referenceNames,
  vec3,
  versionId,
} from "./values";

export const MAX_LAYERS = 24;
export const MAX_ISOLINE_VALUES = 64;
export const MAX_ISOSURFACES = 8;
export { MAX_HIDDEN_REFERENCES };
export const MAX_SEEDS = 500;

export const isolinesSchema = z.strictObject({
  mode: z.enum(["off", "over", "alone", "bands"]).default("off"),
  /** Evenly spread inside the range; used while `values` is empty. */
  count: z.int().min(1).max(MAX_ISOLINE_VALUES).default(10),
  values: z.array(z.number()).max(MAX_ISOLINE_VALUES).default([]),
  /** In CSS pixels, like every width. */
  width: z.number().min(0.5).max(8).default(1.5),
});

export const edgesSchema = z.strictObject({
  show: z.boolean().default(true),
  width: z.number().min(0.5).max(8).default(1),
});

export const colourBySchema = z.enum(["field", "reference", "solid"]).default("field");
export const sectionModeSchema = z.enum(["clip", "crinkle", "cap", "slice"]);

/** Each is "dimension:reference", as `referenceKey` writes it. */
export const hiddenReferencesSchema = z
  .array(z.string().regex(/^[0-3]:-?\d{1,10}$/))
  .max(MAX_HIDDEN_REFERENCES)
  .default([]);

/** For the layers that draw elements whole. */
export const elementSettings = {
  /** The fraction of its size that each element loses. */
  shrink: z.number().min(0).max(0.9).default(0),
  showNodes: z.boolean().default(false),
  showControlPoints: z.boolean().default(false),
};

/** `density` arrows fit along the mesh's diagonal, and the longest is `size` times the gap between two. */
export const arrowSettings = {
  density: z.int().min(4).max(120).default(30),
  size: z.number().min(0.1).max(20).default(1.5),
};

export const layerId = z.string().regex(/^[\w-]{1,32}$/, "expected 1 to 32 letters, digits, - or _");
const layerIds = z.array(layerId).max(MAX_LAYERS);

/** `field` and `component` say what colours the layer. */
const common = quantityName.extend({
  /** By default its kind and its place in the list, from 1, such as "section-2". */
  id: layerId.optional(),
  /** An empty name is made from the settings. */
  name: z.string().max(64).default(""),
  visible: z.boolean().default(true),
  /** Another version in the project, in place of the one on show. */
  dataset: versionId.nullable().default(null),
  /** Only these patches and regions, each by its name, its group's name or "dimension:reference". Null is all. */
  references: referenceNames.nullable().default(null),
  hiddenReferences: hiddenReferencesSchema,
  colourBy: colourBySchema,
  /** The solid colour. Null is grey for faces, and for lines whatever shows on the background. */
  colour: colour.nullable().default(null),
  opacity: z.number().min(0).max(1).default(1),
  edges: edgesSchema.prefault({}),
  /** Only the edges are drawn, in the layer's colours. */
  wireframe: z.boolean().default(false),
  isolines: isolinesSchema.prefault({}),
  /** The sections whose planes clip it. Null is all that are not slices. */
  clippedBy: layerIds.nullable().default(null),
});

export const LAYER_SCHEMAS = {
  surface: common.extend({ kind: z.literal("surface"), ...elementSettings }),
  section: common.extend({
    kind: z.literal("section"),
    /** The side where ax + by + cz + d > 0 is taken away from the layers that it clips. */
    equation: equationSchema,
    mode: sectionModeSchema.default("slice"),
    ...elementSettings,
  }),
  isosurface: common.extend({
    kind: z.literal("isosurface"),
    of: quantityName.prefault({}),
    values: z.array(z.number()).max(MAX_ISOSURFACES).default([]),
  }),
  threshold: common.extend({
    kind: z.literal("threshold"),
    of: quantityName.prefault({}),
    /** Both are in the range. Null leaves that end open. */
    min: z.number().nullable().default(null),
    max: z.number().nullable().default(null),
  }),
  arrows: common.extend({
    kind: z.literal("arrows"),
    vector: fieldName,
    /** The surfaces and sections that carry them, visible or not. Null is all that are visible. */
    on: layerIds.nullable().default(null),
    ...arrowSettings,
    /** Whether they keep their density on the screen as the camera closes in. */
    refine: z.boolean().default(true),
    colourBy: colourBySchema.unwrap().default("solid"),
  }),
  streamlines: common.extend({
    kind: z.literal("streamlines"),
    vector: fieldName,
    /** A disc is around `from`, and `to` is one radius along its normal. A patch is those in `references`. */
    seeds: z.enum(["point", "line", "disc", "patch"]).default("line"),
    from: vec3.default([0, 0, 0]),
    to: vec3.default([0, 0, 0]),
    count: z.int().min(1).max(MAX_SEEDS).default(24),
    direction: z.enum(["forward", "backward", "both"]).default("both"),
    /** Of each line, each way. Null is five diagonals of the mesh. */
    length: z.number().positive().nullable().default(null),
    /** The section in whose plane they stay, or the surface on whose patches. */
    confinedTo: layerId.nullable().default(null),
    tubes: z.boolean().default(true),
    width: z.number().min(0.5).max(16).default(4),
  }),
};

const { surface, section, isosurface, threshold, arrows, streamlines } = LAYER_SCHEMAS;
export const layerSchema = z.discriminatedUnion("kind", [surface, section, isosurface, threshold, arrows, streamlines]);

export type LayerInput = z.input<typeof layerSchema>;
export type Layer = z.output<typeof layerSchema> & { id: string };
export type LayerKind = Layer["kind"];
export type LayerOf<Kind extends LayerKind> = Extract<Layer, { kind: Kind }>;

export const withIds = (layers: z.output<typeof layerSchema>[]): Layer[] =>
  layers.map((layer, n) => (layer.id ? layer : { ...layer, id: `${layer.kind}-${n + 1}` }) as Layer);

export const layersSchema = z
  .array(layerSchema)
  .max(MAX_LAYERS)
  .refine((layers) => new Set(withIds(layers).map(({ id }) => id)).size === layers.length, {
    error: "two layers have one id",
  });
