import { isCellCentred } from "../../core/dataset/added-fields";
import { topDimension } from "../../core/mesh/measure";
import type { Layer } from "../../core/view/layer-schema";
import { hostsOf, isDrawn, type LayeredView } from "../../core/view/layers";
import { showsField } from "../../core/view/legend";
import { rangeOf } from "../../core/view/quantity";
import { SCALED_JACOBIAN } from "../../core/view/schema";
import type { LayerStatus, ViewerStatus } from "../types";
import { settingsOf, type Scene, type SceneLayer } from "./scene";
import { itemTest, legendsIn, referencesShown } from "./shown";

/** Why a layer has no items at all. */
function whyEmpty(view: LayeredView, settings: Layer, { step, subject }: SceneLayer): string {
  const hasVolume = topDimension(step.manifest) === 3;
  switch (settings.kind) {
    case "surface":
      return view.quality.below === null ? "All of it is clipped away." : "No element is that poor.";
    case "section":
      return hasVolume ? "The plane meets no cell." : "The mesh has no volume to cut.";
    case "arrows":
      if (!subject) return `There is no vector field “${settings.vector}”.`;
      return hostsOf(view, settings).length > 0 ? "No arrow is in view." : "No surface or section carries them.";
    case "streamlines":
      if (!subject) return `There is no vector field “${settings.vector}”.`;
      return step.rest ? "Streamlines are not drawn on a warped mesh." : "No seed is in the mesh where the flow moves.";
    case "threshold":
      return subject ? `No cell that is left has ${subject.field.name} in this range.` : "A threshold needs a field.";
    case "isosurface": {
      if (!hasVolume || !subject) return "An isosurface needs a field in a volume.";
      if (subject.field.name === SCALED_JACOBIAN)
        return "The scaled Jacobian can colour an isosurface, but not define one.";
      if (isCellCentred(subject.field))
        return `${subject.field.name} is constant in each cell, so it has no isosurface.`;
      const [min, max] = rangeOf(subject.field, subject.component) ?? [0, 0];
      if (settings.values.length === 0) return "It has no value yet.";
      return settings.values.some((value) => value >= min && value <= max)
        ? "No cell that is left has these values."
        : `Its values are outside the range of ${subject.field.name} at this step.`;
    }
  }
}

/** What the page says of a scene's layers. */
export function layerStatus(scene: Scene, view: LayeredView): Pick<ViewerStatus, "layers" | "legend" | "legends"> {
  const [legends, shown] = [legendsIn(scene, view), referencesShown(scene, view)];
  const isShown = itemTest(shown);
  function noteOn(layer: SceneLayer, settings: Layer): string | null {
    if (!isDrawn(layer.settings) || !scene.isWhole || !layer.index.complete) return null;
    if (settings.opacity === 0) return "Its opacity is 0.";
    const fault = scene.notes?.get(settings.id);
    if (fault) return fault;
    const items = scene.items.filter((item) => item.layer === layer);
    if (items.some(isShown)) return null;
    const isHidden = items.length > 0 || !shown.get(layer)?.includes(true);
    return isHidden
      ? "None of the patches or regions that it shows is there."
      : whyEmpty(scene.view, layer.settings, layer);
  }
  const resolved = scene.layers.map((layer): LayerStatus => {
    const settings = settingsOf(view, layer);
    return {
      id: settings.id,
      manifest: layer.step.manifest,
      legend: legends.get(layer) ?? null,
      note: noteOn(layer, settings),
    };
  });
  const missing = [...scene.faults].map(([id, fault]) => ({
    id,
    manifest: null,
    legend: null,
    note: `Its dataset cannot be opened: ${fault}`,
  }));
  const isPainted = (layer: SceneLayer) => showsField(settingsOf(view, layer));
  const onShow = [...new Set([...legends].flatMap(([layer, legend]) => (isPainted(layer) ? [legend] : [])))];
  return {
    layers: [...resolved, ...missing],
    legends: onShow,
    legend: onShow.at(0) ?? [...legends.values()].at(0) ?? null,
  };
}
