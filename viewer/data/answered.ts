// What is added to a step by whoever has the whole mesh.
import type { QuestionInput, StoredField } from "../../core/analysis/questions";
import { expressionOf } from "../../core/dataset/added-fields";
import { decodeField } from "../../core/dataset/chunk";
import type { FieldSummary } from "../../core/dataset/manifest";
import { MEASURES, measuresIn } from "../../core/quality/measures";
import type { View } from "../../core/view/schema";
import { scopeOf } from "./answers";
import type { Dataset } from "./dataset";
import type { StepData } from "./step-data";

/** What a question about a step is asked of, and with. */
export interface Asking extends Pick<View, "derived"> {
  dataset: Dataset;
  compared: Dataset | null;
  step: number;
}

type Kind = "smooth" | "cells" | "behind" | "bounds";

export const askOf = <Own extends Kind>(
  { dataset, compared, step, derived }: Asking,
  question: QuestionInput<Own> & { of: string },
) => dataset.answers.to<Own>({ ...question, step, ...scopeOf([question.of], derived, compared?.analyst) });

export function withAnswers(
  step: StepData,
  dataset: Dataset,
  summaries: Omit<FieldSummary, "degree" | "ranges">[],
  answers: StoredField[],
): StepData {
  const { fields, chunks } = step.manifest;
  const added = summaries.map((field, n) => ({ ...field, degree: answers[n].degree, ranges: answers[n].ranges }));
  const manifest = {
    ...step.manifest,
    fields: [...fields, ...added],
    chunks: chunks.map((chunk, n) => ({
      ...chunk,
      fields: [...chunk.fields, ...answers.map((answer) => answer.chunks[n])],
    })),
  };
  const own = dataset.dataOf(manifest);
  return { ...step, manifest, field: (chunk, slot) => (slot < fields.length ? step : own).field(chunk, slot) };
}

/** Adds the measures of quality that are named, or that a derived field mentions. */
export async function withMeasureFields(step: StepData, asking: Asking, named: (string | null)[]): Promise<StepData> {
  const texts = [...named, ...asking.derived.map(({ expression }) => expression)];
  const names = asking.dataset.analyst ? measuresIn(texts, step.manifest.fields) : [];
  if (names.length === 0) return step;
  const answers = await Promise.all(names.map((of) => askOf<"cells">(asking, { kind: "cells", of })));
  const summaries = names.map((name) => ({ name, componentNames: ["x"], unit: MEASURES[name].unit }));
  return withAnswers(step, asking.dataset, summaries, answers);
}

/** Lets a step give what gradients on the faces of polyhedra need, when they are first drawn or picked. */
export function withTips(step: StepData, asking: Asking): StepData {
  const { blocks, fields } = step.manifest;
  if (!asking.dataset.analyst || blocks.every(({ shape }) => shape !== "polyhedron")) return step;
  async function tips(chunk: number, slot: number | null) {
    const of = slot === null ? "vec(x, y, z)" : expressionOf(fields[slot]);
    const stored = (await askOf<"behind">(asking, { kind: "behind", of })).chunks[chunk];
    return stored && decodeField(await step.raw(stored.resource)).values;
  }
  return { ...step, tips };
}
