import type { Layer } from "../../core/view/layer-schema";
import { newLayer, type LayeredView } from "../../core/view/layers";

/** The view as it is drawn. While only poor elements are asked for, they take the place of the first surface. */
export function drawnView(view: LayeredView): LayeredView {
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
