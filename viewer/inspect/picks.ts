import type { ElementPick } from "../../core/view/schema";
import type { StepData } from "../data/step-data";
import type { Highlight } from "../passes/shading";
import type { Renderer } from "../renderer";
import type { Scene } from "../scene/scene";
import type { Inspection } from "../types";
import { Inspector } from "./inspector";
import { placeAt, vertexNear } from "./screen";

const DEFAULT_HIGHLIGHT = "#ff5c00";

/** The data that a pick is in, if the scene has it. */
export const stepOf = (scene: Scene, dataset: string | undefined): StepData | undefined =>
  dataset === undefined ? scene.step : scene.layers.find(({ settings }) => settings.dataset === dataset)?.step;

/** `inspectorOf` gives an inspector of a dataset once its step can answer by number. */
export async function pickAt(
  renderer: Renderer,
  [x, y]: number[],
  inspectorOf: (dataset: string | undefined, shown: StepData) => Promise<Inspector | null>,
): Promise<Inspection | null> {
  const found = await placeAt(renderer, x, y);
  if (!found) return null;
  const { item } = found.place;
  const { dataset } = item.layer.settings;
  const inspector = await inspectorOf(dataset ?? undefined, item.layer.step);
  const inspection = await inspector?.atPlace(found.place);
  if (!inspector || !inspection) return null;
  const vertex = vertexNear(found.shot, item, inspection);
  const picked = (vertex && (await inspector.snapped(inspection, vertex))) ?? inspection;
  const more = { ...(dataset !== null && { dataset }), ...(item.copy && { copy: item.copy.number }) };
  return { ...picked, pick: { ...picked.pick, ...more } };
}

export async function highlightsOf(scene: Scene, picks: ElementPick[]): Promise<Highlight[]> {
  const found = picks.map(async (pick) => {
    const step = stepOf(scene, pick.dataset);
    const id = step && (await new Inspector(step).idOf(pick).catch(() => null));
    return typeof id === "number"
      ? [{ id, colour: pick.colour ?? DEFAULT_HIGHLIGHT, dataset: pick.dataset ?? null }]
      : [];
  });
  return (await Promise.all(found)).flat();
}
