// Compare shows one view in two panes, which differ in their version, their step or their field.
import type { Layer } from "./layer-schema";
import type { LayeredView } from "./layers";
import { showsField } from "./legend";
import { isSameName } from "./quantity";
import type { QuantityName } from "./values";

/** The quantity that the second pane may show another in place of: that of the first layer with one on show. */
export function leadingQuantity({ layers }: LayeredView): QuantityName | null {
  const layer = layers.find(showsField);
  return layer ? { field: layer.field, component: layer.component } : null;
}

/** What colours a layer in the other pane, if that is another field. */
export function quantityBeside(view: LayeredView, layer: Layer): QuantityName | null {
  const leading = leadingQuantity(view);
  return leading && isSameName(layer, leading) ? (view.comparison?.quantity ?? null) : null;
}

/** The view of the other pane. Its own comparison leads back to this one. */
export function otherPane(view: LayeredView): LayeredView {
  const { step = null, quantity = null } = view.comparison ?? {};
  const leading = quantity && leadingQuantity(view);
  const shared = leading ? view.scales.filter((scale) => isSameName(scale, leading)) : [];
  return {
    ...view,
    picks: {},
    uncovered: view.comparedVersion === null ? view.uncovered : null,
    step: step ?? view.step,
    layers: view.layers.map((layer) => ({ ...layer, ...quantityBeside(view, layer) })),
    scales: [
      ...shared.map((scale) => ({ ...scale, ...quantity })),
      ...view.scales.filter((scale) => !quantity || !isSameName(scale, quantity)),
    ],
    comparison: view.comparison && { step: step === null ? null : view.step, quantity: leading },
  };
}
