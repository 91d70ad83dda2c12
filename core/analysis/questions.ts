// What can be asked of a whole mesh, wherever that is: on the server, in the library or in `curvis render`.
import { z } from "zod";
import type { ChunkField, FieldRanges } from "../dataset/manifest";
import { MAX_SEEDS } from "../view/layer-schema";
import { component, derivedSchema, equationSchema, expression, referenceNames, vec3, versionId } from "../view/values";
import type { Vec3 } from "../vector";
import type { TaskControl } from "../work";
import type { Survey } from "../quality/survey";
import type { Extreme } from "./extremes";
import type { Integral } from "./integrate";
import type { Streamline } from "./streamlines";
import type { WallCurve } from "./wall-curves";

export const SEEDS_IN_QUESTION = 8;

const common = z.strictObject({
  step: z.int().min(0).default(0),
  derived: derivedSchema,
  /** Another run on the same mesh, whose difference from a field is called "NAME − compared". */
  compared: versionId.nullable().default(null),
});

export const questionSchema = z.discriminatedUnion("kind", [
  common.extend({
    kind: z.literal("integral"),
    of: expression,
    on: referenceNames.default([]),
    boundary: z.boolean().default(false),
    slice: equationSchema.optional(),
  }),
  common.extend({
    kind: z.literal("streamlines"),
    along: expression,
    from: z.array(vec3).max(SEEDS_IN_QUESTION),
    backward: z.boolean().default(false),
    length: z.number().positive().optional(),
    /** An expression to read at each point. */
    carry: expression.optional(),
    /** Either keeps the lines in a plane, or on some patches. */
    slice: equationSchema.optional(),
    on: referenceNames.min(1).optional(),
  }),
  common.extend({ kind: z.literal("seeds"), on: referenceNames.min(1), count: z.int().min(1).max(MAX_SEEDS) }),
  common.extend({ kind: z.literal("prepare") }),
  common.extend({ kind: z.literal("quality") }),
  common.extend({ kind: z.literal("extremes"), of: expression, component: component.default(null) }),
  common.extend({
    kind: z.literal("wall"),
    of: expression,
    /** By default the boundary of a volume, and otherwise the whole mesh. */
    on: referenceNames.default([]),
    /** Patches of edges are curves already, and need none. */
    slice: equationSchema.optional(),
  }),
  common.extend({ kind: z.literal("smooth"), of: expression }),
  common.extend({ kind: z.literal("cells"), of: expression }),
  common.extend({ kind: z.literal("behind"), of: expression }),
  common.extend({ kind: z.literal("bounds"), of: expression, component: component.default(null) }),
]);

export type Question = z.output<typeof questionSchema>;
export type QuestionKind = Question["kind"];
export type QuestionOf<Kind extends QuestionKind> = Extract<Question, { kind: Kind }>;
type Inputs = { [Kind in QuestionKind]: Extract<z.input<typeof questionSchema>, { kind: Kind }> };
export type QuestionInput<Kind extends QuestionKind = QuestionKind> = Inputs[Kind] & { kind: Kind };

/** As JSON has them: a number that is not finite may be null. */
export interface Answers {
  /** `smoothed` names the cell-centred fields whose reconstructions were used. */
  integral: Integral & { smoothed: string[] };
  streamlines: { lines: Streamline[]; smoothed: string[] };
  seeds: { points: Vec3[] };
  /** Nothing. The mesh has been read and indexed, so that the next questions are answered sooner. */
  prepare: Record<string, never>;
  quality: Survey;
  /** Null where the expression is defined nowhere. */
  extremes: { min: Extreme | null; max: Extreme | null; smoothed: string[] };
  wall: { curves: WallCurve[]; smoothed: string[] };
  /** A continuous field from the value at each cell's centre. */
  smooth: StoredField;
  /** The value at each cell's centre. */
  cells: StoredField;
  /** For each face of a polyhedron: the value at the point in that cell from which the face's gradients are taken. */
  behind: Pick<StoredField, "chunks">;
  /** For each cell of highest dimension: two numbers that the value lies between, as far as samples tell. */
  bounds: Pick<StoredField, "chunks">;
}

/** A field that has been made for the viewer, on each chunk of the step's manifest. */
export interface StoredField {
  degree: number;
  ranges: FieldRanges;
  chunks: (ChunkField | null)[];
}

/** Whether the answer names resources that were stored for it. */
export const storesChunks = ({ kind }: Question): boolean => ["smooth", "cells", "behind", "bounds"].includes(kind);

/** Whoever has a dataset's mesh. */
export interface Analyst {
  /** What another dataset's question calls this one, in `compared`. */
  id: string;
  ask<Kind extends QuestionKind>(question: QuestionInput<Kind>, control?: TaskControl): Promise<Answers[Kind]>;
}
