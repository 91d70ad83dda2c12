// What can be asked of a whole mesh, wherever that is: on the server, in the library or in `curvis render`.
import { z } from "zod";
import type { ChunkField, FieldRanges } from "../dataset/manifest";
import { MAX_SEEDS } from "../view/layer-schema";
import { derivedSchema, equationSchema, expression, referenceNames, vec3, versionId } from "../view/values";
import type { Vec3 } from "../vector";
import type { TaskControl } from "../work";
import type { Integral } from "./integrate";
import type { Streamline } from "./streamlines";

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
  common.extend({ kind: z.literal("smooth"), of: expression }),
]);

export type Question = z.output<typeof questionSchema>;
export type QuestionKind = Question["kind"];
export type QuestionOf<Kind extends QuestionKind> = Extract<Question, { kind: Kind }>;
export type QuestionInput<Kind extends QuestionKind = QuestionKind> = {
  [Each in Kind]: Extract<z.input<typeof questionSchema>, { kind: Each }>;
}[Kind] & { kind: Kind };

/** As JSON has them: a number that is not finite may be null. */
export interface Answers {
  /** `smoothed` names the cell-centred fields whose reconstructions were used. */
  integral: Integral & { smoothed: string[] };
  streamlines: { lines: Streamline[]; smoothed: string[] };
  seeds: { points: Vec3[] };
  /** A continuous field from the value at each cell's centre, on each chunk of the step's manifest. */
  smooth: { degree: number; ranges: FieldRanges; chunks: (ChunkField | null)[] };
}

/** Whoever has a dataset's mesh. */
export interface Analyst {
  /** What another dataset's question calls this one, in `compared`. */
  id: string;
  ask<Kind extends QuestionKind>(question: QuestionInput<Kind>, control?: TaskControl): Promise<Answers[Kind]>;
}
