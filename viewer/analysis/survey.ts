import { Survey } from "../../core/quality/survey";
import type { StepData } from "../data/step-data";
import { advance, numberIn, ofHighestDimension, wholeChunks } from "./chunks";
import type { TaskControl } from "../../core/work";

/** The quality of the cells as stored, whatever warp the view has. */
export async function surveyStep(step: StepData, control: TaskControl = {}): Promise<Survey> {
  const stored = step.rest ?? step;
  const survey = new Survey();
  const chunks = ofHighestDimension(wholeChunks(stored.manifest));
  for (const [done, summary] of chunks.entries()) {
    advance(control, done, chunks.length);
    const { chunk, block, shape, count } = summary;
    const quality = shape === "polygon" || shape === "polyhedron" ? null : await stored.quality(chunk);
    if (!quality) {
      survey.unchecked += count;
      continue;
    }
    const geometry = await stored.geometry(chunk);
    quality.statuses.forEach((status, element) => {
      const number = numberIn(stored.manifest, summary, geometry, element);
      survey.add({ block, shape, number, status, ratio: quality.ratios[element] });
    });
  }
  return survey;
}
