import { FormulaError } from "../formula/tokens";
import { digestOf } from "../mesh/digest";
import type { Mesh } from "../mesh/model";
import { between, type Task } from "../work";
import { chooseReferences } from "./domain";
import { integration } from "./integrate";
import { AnalysisError, binding, type Scope } from "./mesh-expression";
import type { Answers, Question, QuestionKind } from "./questions";
import { seedsOnPatches } from "./seeds";
import { smoothChunks, type Chunks } from "./smooth-chunks";
import { tracing } from "./trace";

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
      return yield* smoothChunks(mesh, question.of, scope, chunks);
  }
}

/** Throws an `AnalysisError`. */
export function* answering(question: Question, subject: Subject): Task<Answers[QuestionKind]> {
  const { mesh, compared } = subject;
  if (compared && digestOf(compared) !== digestOf(mesh))
    throw new AnalysisError("the two runs are on different meshes, so they have no difference");
  try {
    return yield* answerOfKind(question, subject, { derived: question.derived, comparedFields: compared?.fields });
  } catch (error) {
    throw error instanceof FormulaError ? new AnalysisError(`the expression fails at ${error.message}`) : error;
  }
}

/** A question's own step must be there. */
export function stepOf<Step>(steps: Step[], step: number): Step {
  if (step >= steps.length) throw new AnalysisError(`there is no step ${step}: the last is ${steps.length - 1}`);
  return steps[step];
}
