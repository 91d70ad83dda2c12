// The schemas of the small values that views are made of.
import { z } from "zod";
import { cross, length, normalise, subtract } from "../vector";

export const vec3 = z.tuple([z.number(), z.number(), z.number()]);
export const colour = z.string().regex(/^#[0-9a-fA-F]{6}$/, "expected a colour such as #ff8800");
export const fieldName = z.string().max(256);
export const MAX_DERIVED_FIELDS = 32;
export const MAX_EXPRESSION_LENGTH = 1000;
export const MAX_HIDDEN_REFERENCES = 20_000;
export const expression = z.string().max(MAX_EXPRESSION_LENGTH);
/** Fields made from others; each may use those before it. */
export const derivedSchema = z
  .array(z.strictObject({ name: fieldName.min(1), expression }))
  .max(MAX_DERIVED_FIELDS)
  .default([]);
/** Patches and regions, each by its name, its group's name or "dimension:reference". */
export const referenceNames = z.array(z.string().max(256)).max(MAX_HIDDEN_REFERENCES);
/** Null is the magnitude. A scalar field ignores it. */
export const component = z.int().min(0).max(255).nullable();

export const cameraSchema = z
  .strictObject({
    eye: vec3,
    target: vec3,
    up: vec3,
    /** The vertical angle of a perspective view, in degrees. */
    fov: z.number().gt(0).lt(180).default(30),
    /** The height of an orthographic view in the file's units; null for perspective. */
    ortho: z.number().positive().nullable().default(null),
    /** Width over height of the window it was set in. A narrower window widens its lens to show the same width. */
    aspect: z.number().positive().optional(),
  })
  .refine(({ eye, target, up }) => length(cross(normalise(subtract(target, eye)), normalise(up))) > 1e-9, {
    error: "eye and target must differ, and up must not lie along the line between them",
  });

export const equationSchema = z
  .tuple([z.number(), z.number(), z.number(), z.number()])
  .refine((equation) => length(equation) > 0, { error: "a, b and c must not all be 0" });

/** The id of a dataset version. */
export const versionId = z.string().regex(/^[\w-]{1,64}$/);

/** A field, and the number that is taken from it. A null field, or one that the dataset lacks, is its first. */
export const quantityName = z.strictObject({
  field: fieldName.nullable().default(null),
  component: component.default(null),
});

export type Camera = z.output<typeof cameraSchema>;
export type Equation = z.output<typeof equationSchema>;
export type QuantityName = z.output<typeof quantityName>;
