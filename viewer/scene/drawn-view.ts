import { isCellCentred, smoothName } from "../../core/dataset/added-fields";
import type { FieldSummary } from "../../core/dataset/manifest";
import type { Layer } from "../../core/view/layer-schema";
import { newLayer, type LayeredView } from "../../core/view/layers";
import { showsField } from "../../core/view/legend";
import type { Scene } from "./scene";

/** A field that is constant in each cell has no isolines, so its reconstruction takes its place. */
function withIsolinesSmoothed(view: LayeredView, fieldsOf: (layer: Layer) => FieldSummary[]): LayeredView {
  const scales = [...view.scales];
  const layers = view.layers.map((layer) => {
    const [fields, isLined] = [fieldsOf(layer), layer.isolines.mode !== "off" && showsField(layer)];
    const field = layer.field === null ? fields.at(0) : fields.find(({ name }) => name === layer.field);
    if (!isLined || !field || !isCellCentred(field)) return layer;
    const unnamed = field === fields[0] ? view.scales.filter((scale) => scale.field === null) : [];
    scales.push(...unnamed.map((scale) => ({ ...scale, field: field.name })));
    return { ...layer, field: smoothName(field.name) };
  });
  return { ...view, layers, scales };
}

/** While only poor elements are asked for, they take the place of the first surface. */
function withPoorElements(view: LayeredView): LayeredView {
  if (view.quality.below === null) return view;
  const found = view.layers.find(({ kind, dataset }) => kind === "surface" && dataset === null);
  const poor = { ...(found ?? newLayer({ id: "poor-elements", kind: "surface" })), visible: true, references: null };
  const others = view.layers.flatMap((layer): Layer[] => {
    if (layer === found) return [];
    if (layer.kind === "arrows") return [{ ...layer, on: null }];
    return layer.kind === "section" && layer.mode !== "slice"
      ? [{ ...layer, mode: "clip" }]
      : [{ ...layer, visible: false }];
  });
  return { ...view, layers: [poor, ...others] };
}

export const UNCOVERED_ID = "uncovered-element";
const FAINT = 0.12;

/** The element is in the colours of the first layer with a field. Of the rest, only surfaces stay, and faintly. */
function withUncovered(view: LayeredView): LayeredView {
  if (!view.uncovered) return view;
  const { field, component } = view.layers.find((layer) => showsField(layer) && layer.dataset === null) ?? {};
  const others = view.layers.map((layer): Layer =>
    layer.kind === "surface" ? { ...layer, opacity: Math.min(layer.opacity, FAINT) } : { ...layer, visible: false },
  );
  const element = newLayer({ id: UNCOVERED_ID, kind: "surface", field, component, edges: { width: 2 } });
  return { ...view, quality: { below: null }, layers: [...others.filter(({ id }) => id !== UNCOVERED_ID), element] };
}

/** Arrows are laid out on the original, and so cannot follow a camera that closes in on a copy. */
const withArrowsSpread = (view: LayeredView): LayeredView =>
  view.copies
    ? { ...view, layers: view.layers.map((layer) => (layer.kind === "arrows" ? { ...layer, refine: false } : layer)) }
    : view;

/** The view as it is drawn, as far as the last scene tells what fields there are. */
export function drawnView(view: LayeredView, scene: Scene | null): LayeredView {
  const stepOf = ({ dataset }: Layer) => scene?.layers.find(({ settings }) => settings.dataset === dataset)?.step;
  const lined = withIsolinesSmoothed(view, (layer) => stepOf(layer)?.manifest.fields ?? []);
  return withPoorElements(withUncovered(withArrowsSpread(lined)));
}
