import { unitEquation } from "../../core/cuts/straddle";
import { messageOf } from "../../core/errors";
import { boxOf } from "../../core/vector";
import type { Layer } from "../../core/view/layer-schema";
import { activeSections, fieldsOf, type LayeredView } from "../../core/view/layers";
import { spansOf, type Spans } from "../../core/view/legend";
import { quantityBeside } from "../../core/view/panes";
import { levelQuantityOf, quantityOf, type Quantity } from "../../core/view/quantity";
import { isCalledOff } from "../data/answers";
import type { Datasets } from "../data/datasets";
import { jumpsInCells, type Uses } from "../data/smooth";
import type { StepData } from "../data/step-data";
import type { Scene, SceneLayer } from "./scene";

const NO_SPANS: Spans = { step: [], series: [] };

/** What the layers of one dataset ask of its fields. */
export function usesIn({ layers, plot }: LayeredView, dataset: string | null): Uses {
  const own = layers.filter((layer) => layer.dataset === dataset);
  const subjects = (kind: Layer["kind"]) =>
    own.flatMap((layer) => ("of" in layer && layer.kind === kind && layer.visible ? [layer.of.field] : []));
  const plotted = dataset === null && plot && "fields" in plot ? plot.fields.map(({ field }) => field) : [];
  return {
    named: [...own.flatMap(fieldsOf), ...plotted],
    levelled: subjects("isosurface"),
    ranged: subjects("threshold"),
  };
}

function subjectOf(settings: Layer, { manifest: { fields, blocks }, formulas }: StepData): Quantity | null {
  if (settings.kind === "threshold") {
    const named = quantityOf(fields, settings.of);
    return jumpsInCells(formulas.get(named?.slot ?? -1) ?? [], blocks) ? levelQuantityOf(fields, settings.of) : named;
  }
  if (settings.kind === "isosurface") return levelQuantityOf(fields, settings.of);
  const vector = "vector" in settings && quantityOf(fields, { field: settings.vector, component: null });
  const isVector =
    vector && vector.field.name === settings.vector && [2, 3].includes(vector.field.componentNames.length);
  return isVector ? vector : null;
}

/** What the other pane has in place of a quantity, since both share its scale. */
async function spansBeside(datasets: Datasets, view: LayeredView, settings: Layer, own: Quantity): Promise<Spans> {
  if (settings.dataset !== null || !(datasets.compared ?? view.comparison)) return NO_SPANS;
  const steps = datasets.compared ?? datasets.main;
  const name = quantityBeside(view, settings) ?? { field: own.field.name, component: own.component };
  const index = await steps.dataset.index();
  const { manifest } = await steps.of(
    index,
    { ...view, step: view.comparison?.step ?? view.step },
    { named: [name.field], levelled: [] },
  );
  const other = quantityOf(manifest.fields, name);
  return other && (name.field ?? other.field.name) === other.field.name ? spansOf(index, other) : NO_SPANS;
}

/** Finds the data of a view's layers: all of a scene but its items. */
export async function resolveLayers(datasets: Datasets, view: LayeredView): Promise<Scene> {
  async function open(dataset: string | null) {
    const steps = datasets.of(dataset);
    const index = await steps.dataset.index();
    return { index, step: await steps.of(index, view, usesIn(view, dataset)) };
  }
  const [main, faults] = [await open(null), new Map<string, string>()];
  async function resolve(settings: Layer): Promise<SceneLayer[]> {
    function fail(error: unknown): undefined {
      if (isCalledOff(error)) throw error;
      faults.set(settings.id, messageOf(error));
    }
    const data = settings.dataset === null ? main : await open(settings.dataset).catch(fail);
    if (!data) return [];
    const quantity = quantityOf(data.step.manifest.fields, settings);
    const both = quantity ? [spansOf(data.index, quantity), await spansBeside(datasets, view, settings, quantity)] : [];
    const spans = { step: both.flatMap(({ step }) => step), series: both.flatMap(({ series }) => series) };
    return [{ settings, ...data, quantity, spans, subject: subjectOf(settings, data.step) }];
  }
  const layers = (await Promise.all(view.layers.map(resolve))).flat();
  const boxes = [main, ...layers.filter(({ settings }) => settings.visible)].map(({ step }) => step.manifest.box);
  return {
    ...{ view, ...main, manifest: main.step.manifest, layers, faults, items: [], isWhole: false },
    box: boxOf(boxes.flatMap(({ min, max }) => [...min, ...max])),
    planes: activeSections(view).map(({ equation }) => unitEquation(equation)),
  };
}
