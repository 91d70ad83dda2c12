import type { LayerOf } from "../../../core/view/layer-schema";
import { hostsOf, possibleHosts } from "../../../core/view/layers";
import { useLayer, useStage } from "../context";
import { Check, Choice, SliderLine } from "../inputs";
import { layerName } from "./layer-name";
import { isVector } from "./new-layers";
import { ownFields } from "./offered-fields";

export function ArrowSettings({ layer }: { layer: LayerOf<"arrows"> }) {
  const { view } = useStage();
  const { manifest, set } = useLayer(layer);
  const { vector, density, size, refine } = layer;
  const on = hostsOf(view, layer).map(({ id }) => id);
  return (
    <>
      <Choice
        label="Of"
        value={vector}
        options={ownFields(manifest)
          .filter(isVector)
          .map(({ name }) => [name, name])}
        onChange={(name) => set({ vector: name })}
      />
      {possibleHosts(view, layer).map((host) => (
        <Check
          key={host.id}
          label={`On ${layerName(host)}`}
          value={on.includes(host.id)}
          onChange={(isOn) => set({ on: isOn ? [...on, host.id] : on.filter((id) => id !== host.id) })}
        />
      ))}
      <SliderLine
        label="Density"
        {...{ value: density, min: 4, max: 120, step: 1, shown: String(density) }}
        onChange={(next, settled) => set({ density: next }, settled)}
      />
      <SliderLine
        label="Length"
        {...{ value: size, min: 0.1, max: 6, step: 0.1, shown: `${size}×` }}
        onChange={(next, settled) => set({ size: next }, settled)}
      />
      <Check label="More as the camera closes in" value={refine} onChange={(next) => set({ refine: next })} />
    </>
  );
}
