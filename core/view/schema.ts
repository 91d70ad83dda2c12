import { z } from "zod";
import { SHAPE_NAMES } from "../element/shapes";
import { MAX_COPIES, copiesSchema } from "./copies";
import { integralSchema } from "./integrals";
import {
  MAX_ISOSURFACES,
  arrowSettings,
  colourBySchema,
  edgesSchema,
  elementSettings,
  hiddenReferencesSchema,
  isolinesSchema,
  layersSchema,
  sectionModeSchema,
} from "./layer-schema";
import { MAX_MEASUREMENTS, measurementSchema, unitsSchema } from "./measurements";
import { plotSchema } from "./plot";
import { MAX_SCALES, paletteSchema, rangeSchema, scaleSchema } from "./scale-schema";
import {
  cameraSchema,
  colour,
  derivedSchema,
  equationSchema,
  fieldName,
  quantityName,
  vec3,
  versionId,
} from "./values";

export { MAX_DERIVED_FIELDS, MAX_EXPRESSION_LENGTH, cameraSchema, type Camera, type Equation } from "./values";

/** Version 2 added `layers`, and the other keys that have no default. */
export const VIEW_VERSION = 2;
export const MAX_PLANES = 6;
export const MAX_PROBES = 32;
export const MAX_INTEGRALS = 16;
/** The name of the field that every mesh has: the Jacobian determinant over its largest size in each element. */
export const SCALED_JACOBIAN = "scaled Jacobian";
export const MAX_TESSELLATION_LEVEL = 8;
export const MAX_PICTURE_SIDE = 16384;
export const MAX_PICTURE_PIXELS = 100_000_000;

const planeSchema = z.strictObject({
  /** The side where ax + by + cz + d > 0 is taken away. */
  equation: equationSchema,
  mode: sectionModeSchema.default("cap"),
  enabled: z.boolean().default(true),
});

/** A place in an element. It holds for one dataset version. */
export const pickSchema = z.strictObject({
  /** Index in the manifest's blocks. Shape and number alone can be ambiguous: GMF numbers each degree from 1. */
  block: z.int().min(0),
  shape: z.enum(SHAPE_NAMES),
  /** The file's own number of the element. */
  number: z.int(),
  /** Reference coordinates; zeros in a polygon or polyhedron, where `point` is the place. */
  at: vec3,
  point: vec3,
  /** The file's own number of the vertex, when one was picked. */
  vertex: z.int().optional(),
  colour: colour.optional(),
  /** The version that it is in, when that is a layer's own and not the one on show. */
  dataset: versionId.optional(),
  /** Which of the view's copies it was picked on. `point` is on the original all the same. */
  copy: z.int().min(1).max(MAX_COPIES).optional(),
});

/** The flat keys that stand for some layers in one field. `toLayered` says which. */
export const shorthandSchema = z.strictObject({
  ...quantityName.shape,
  colourBy: colourBySchema,
  palette: paletteSchema.prefault({}),
  range: rangeSchema,
  isolines: isolinesSchema.prefault({}),
  edges: edgesSchema.prefault({}),
  showSurface: z.boolean().default(true),
  ...elementSettings,
  hiddenReferences: hiddenReferencesSchema,
  planes: z.array(planeSchema).max(MAX_PLANES).default([]),
  /** A null field is the view's own field and component. The surfaces are always coloured by those. */
  isosurfaces: quantityName.extend({ values: z.array(z.number()).max(MAX_ISOSURFACES).default([]) }).prefault({}),
  arrows: z
    .strictObject({ field: fieldName, ...arrowSettings })
    .nullable()
    .default(null),
});

/** Each key of a view, with no rule between them. */
export const viewKeysSchema = z.strictObject({
  version: z.literal([1, VIEW_VERSION]).default(1),
  /** Null fits the mesh. */
  camera: cameraSchema.nullable().default(null),
  step: z.int().min(0).default(0),
  ...shorthandSchema.shape,
  // The keys of version 2 have no defaults, so that a view of version 1 is given back as it was written.
  layers: layersSchema.optional(),
  scales: z.array(scaleSchema).max(MAX_SCALES).optional(),
  /** The axis that stays upright while the camera orbits. With null it turns freely, like a trackball. */
  upAxis: z.enum(["x", "y", "z", "-x", "-y", "-z"]).nullable().optional(),
  /** The camera that Home goes back to. Null fits the mesh. */
  home: cameraSchema.nullable().optional(),
  /** What a second pane shows otherwise than the first. With `comparedVersion`, it is of that version. */
  comparison: z
    .strictObject({ step: z.int().min(0).nullable().default(null), quantity: quantityName.nullable().default(null) })
    .nullable()
    .optional(),
  shading: z.enum(["phong", "flat", "toon", "unlit"]).default("phong"),
  /** Each level halves the distance allowed between sub-triangles and the true surface; 0 divides nothing. */
  tessellation: z
    .strictObject({
      level: z.int().min(0).max(MAX_TESSELLATION_LEVEL).default(6),
      show: z.boolean().default(false),
    })
    .prefault({}),
  derived: derivedSchema,
  integrals: z.array(integralSchema).max(MAX_INTEGRALS).optional(),
  copies: copiesSchema.nullable().optional(),
  measurements: z.array(measurementSchema).max(MAX_MEASUREMENTS).optional(),
  scaleBar: z.boolean().optional(),
  units: unitsSchema.nullable().optional(),
  plot: plotSchema.nullable().optional(),
  /** An element that is drawn by itself, with all else faint around it. */
  uncovered: pickSchema.nullable().optional(),
  /** Moves the mesh by a multiple of a vector field, or lifts a planar one by a scalar. */
  warp: z
    .strictObject({ field: fieldName, factor: z.number().default(1) })
    .nullable()
    .default(null),
  /** Points in space whose values everyone follows. */
  probes: z
    .array(z.strictObject({ name: z.string().min(1).max(64), point: vec3 }))
    .max(MAX_PROBES)
    .default([]),
  /** The segment that the field is plotted along. */
  line: z.strictObject({ from: vec3, to: vec3 }).nullable().default(null),
  /** With `below`, only the elements whose least scaled Jacobian is under it are drawn. */
  quality: z.strictObject({ below: z.number().nullable().default(null) }).prefault({}),
  /** The id of a dataset version that a workspace shows beside its own. */
  comparedVersion: versionId.nullable().default(null),
  /** The picked place of each person, by their id. */
  picks: z
    .record(z.string().max(64), pickSchema)
    .refine((picks) => Object.keys(picks).length <= 256, { error: "at most 256 picks" })
    .default({}),
});

export type Shorthand = z.output<typeof shorthandSchema>;
const SHORTHAND_DEFAULTS = shorthandSchema.parse({});
export const SHORTHAND_KEYS = Object.keys(SHORTHAND_DEFAULTS) as (keyof Shorthand)[];

/** Everything that decides the picture. No key is needed, so `{}` is a view. */
export const viewSchema = viewKeysSchema.superRefine((view, context) => {
  const isSet = (key: keyof Shorthand) => JSON.stringify(view[key]) !== JSON.stringify(SHORTHAND_DEFAULTS[key]);
  for (const key of view.layers ? SHORTHAND_KEYS.filter(isSet) : [])
    context.addIssue({ code: "custom", path: [key], message: "with layers, this is set on a layer or in scales" });
});

export type View = z.output<typeof viewSchema>;
export type ViewInput = z.input<typeof viewSchema>;
export type ElementPick = z.output<typeof pickSchema>;

export const defaultView = (): View => viewSchema.parse({});
