import type { LayeredView } from "../../core/view/layers";
import { legendsOf, type Legend } from "../../core/view/legend";
import { shownReferences } from "../../core/view/references";
import { settingsOf, type Item, type Part, type Scene, type SceneLayer } from "./scene";

/** For each layer, and each reference of its manifest, whether it is shown. */
export const referencesShown = (scene: Scene, view: LayeredView): Map<SceneLayer, boolean[]> =>
  new Map(
    scene.layers.map((layer) => [layer, shownReferences(layer.step.manifest.references, settingsOf(view, layer))]),
  );

const referencesByPart = new WeakMap<Uint32Array, number[]>();

function referencesIn({ references }: Part): number[] {
  if (!referencesByPart.has(references)) referencesByPart.set(references, [...new Set(references)]);
  return referencesByPart.get(references) as number[];
}

/** Whether any of an item's patches is shown. */
export function itemTest(shown: Map<SceneLayer, boolean[]>): (item: Item) => boolean {
  const hidesSome = new Set([...shown].filter(([, flags]) => flags.includes(false)).map(([layer]) => layer));
  return ({ host, part }) => !hidesSome.has(host) || referencesIn(part).some((slot) => shown.get(host)?.[slot]);
}

/** Of each layer whose dataset has a field. */
export function legendsIn(scene: Scene, view: LayeredView): Map<SceneLayer, Legend> {
  const coloured = scene.layers.flatMap((own) => {
    const { quantity, spans } = own;
    return quantity ? [{ own, layer: settingsOf(view, own), quantity, spans }] : [];
  });
  const legends = legendsOf(view.scales, coloured, view.units);
  return new Map(coloured.map(({ own }, n) => [own, legends[n]]));
}
