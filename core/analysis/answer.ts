import { FormulaError } from "../formula/tokens";
import { digestOf } from "../mesh/digest";
import type { Mesh } from "../mesh/model";
import { withMeasures } from "../quality/measure-mesh";
import { measuresIn } from "../quality/measures";
import { surveying } from "../quality/survey";
import { between, type Task } from "../work";
import { behindChunks } from "./behind";
import { boundsChunks } from "./cell-bounds";
import { chooseReferences } from "./domain";
import { extremesOf } from "./extremes";
import { inCells, reconstructed, storing, type Chunks } from "./field-chunks";
import { integration } from "./integrate";
import { AnalysisError, binding, type Scope } from "./mesh-expression";
import { preparing } from "./preparation";
import type { Answers, Question, QuestionKind } from "./questions";
import { seedsOnPatches } from "./seeds";
import { tracing } from "./trace";
import { wallCurves } from "./wall-curves";

/** What a question is about, at its step. */
export interface Subject {
  mesh: Mesh;
  compared: Mesh | null;
  chunks: Chunks;
}

function* answerOfKind(question: Question, { mesh, chunks }: Subject, scope: Scope): Task<Answers[QuestionKind]> {
  switch (question.kind) {
    case "integral": {
      const expression = yield* between(0, 0.5, binding(mesh, question.of, { ...scope, hasNormal: true }));
      const smoothed = expression.smoothedNames;
      return { ...(yield* between(smoothed.length > 0 ? 0.5 : 0, 1, integration(expression, question))), smoothed };
    }
    case "streamlines":
      return yield* tracing(mesh, question, scope);
    case "seeds":
      return { points: yield* seedsOnPatches(mesh, chooseReferences(mesh, question.on), question.count) };
    case "smooth":
      return yield* storing(mesh, reconstructed(mesh, question.of, scope), chunks);
    case "cells":
      return yield* storing(mesh, inCells(mesh, question.of, scope), chunks);
    case "prepare":
      return yield* preparing(mesh);
    case "quality":
      return yield* surveying(mesh);
  }
  const expression = yield* between(0, 0.3, binding(mesh, question.of, scope));
  const smoothed = expression.smoothedNames;
  switch (question.kind) {
    case "extremes":
      return { ...(yield* between(0.3, 1, extremesOf(expression, question.component))), smoothed };
    case "wall":
      return { curves: yield* between(0.3, 1, wallCurves(expression, question)), smoothed };
    case "behind":
      return { chunks: yield* between(0.3, 1, behindChunks(expression, chunks)) };
    case "bounds":
      return { chunks: yield* between(0.3, 1, boundsChunks(expression, question.component, chunks)) };
  }
}

/** Throws an `AnalysisError`. */
export function* answering(question: Question, subject: Subject): Task<Answers[QuestionKind]> {
  const { mesh, compared } = subject;
  if (compared && digestOf(compared) !== digestOf(mesh))
    throw new AnalysisError("the two runs are on different meshes, so they have no difference");
  const own = ["of", "along", "carry"].map((key) => (question as Record<string, unknown>)[key] as string | undefined);
  const isMeasured = measuresIn([...own, ...question.derived.map(({ expression }) => expression)], mesh.fields).length;
  const measured = isMeasured ? yield* between(0, 0.5, withMeasures(mesh)) : mesh;
  const scope = { derived: question.derived, comparedFields: compared?.fields };
  try {
    return yield* between(isMeasured ? 0.5 : 0, 1, answerOfKind(question, { ...subject, mesh: measured }, scope));
  } catch (error) {
    throw error instanceof FormulaError ? new AnalysisError(`the expression fails at ${error.message}`) : error;
  }
}

/** A question's own step must be there. */
export function stepOf<Step>(steps: Step[], step: number): Step {
  if (step >= steps.length) throw new AnalysisError(`there is no step ${step}: the last is ${steps.length - 1}`);
  return steps[step];
}
