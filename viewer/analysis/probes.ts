import type { Vec3 } from "../../core/vector";
import type { StepData } from "../data/step-data";
import { Inspector } from "../inspect/inspector";
import type { Inspection } from "../types";
import { advance } from "./chunks";
import type { TaskControl } from "../../core/work";

/** What is at each point; null outside the mesh. */
export const readProbes = (step: StepData, points: Vec3[]): Promise<(Inspection | null)[]> =>
  Promise.all(points.map((point) => new Inspector(step).probe(point)));

/** The same for every step. The points stay where they are, whatever the mesh does. */
export async function probeHistory(
  stepData: (step: number) => Promise<StepData | null>,
  steps: number,
  points: Vec3[],
  control: TaskControl = {},
): Promise<(Inspection | null)[][]> {
  const history = [];
  for (let step = 0; step < steps; step++) {
    advance(control, step, steps);
    const data = await stepData(step);
    history.push(data ? await readProbes(data, points) : points.map(() => null));
  }
  return history;
}
