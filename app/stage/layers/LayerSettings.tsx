import type { Layer } from "../../../core/view/layer-schema";
import { activeSections, isClippedBy, onlyClips } from "../../../core/view/layers";
import { useLayer, useStage } from "../context";
import { Check, Choice, Group, Line } from "../inputs";
import panels from "../panels/panels.module.css";
import { TextInput } from "../typed-inputs";
import { ArrowSettings } from "./ArrowSettings";
import { ColourSettings } from "./ColourSettings";
import { IsolineSettings } from "./IsolineSettings";
import { IsosurfaceSettings } from "./IsosurfaceSettings";
import { layerName } from "./layer-name";
import { LookSettings } from "./LookSettings";
import { PatchTree } from "./PatchTree";
import { SectionSettings } from "./SectionSettings";
import { StreamlineSettings } from "./StreamlineSettings";
import { ThresholdSettings } from "./ThresholdSettings";

function Clipping({ layer }: { layer: Layer }) {
  const { set } = useLayer(layer);
  const sections = activeSections(useStage().view).filter(({ id }) => id !== layer.id);
  if (sections.length === 0) return null;
  const withOne = (id: string, isOn: boolean) =>
    sections.filter((section) => (section.id === id ? isOn : isClippedBy(layer, section))).map((section) => section.id);
  return (
    <Group title="Clipped by">
      {sections.map((section) => (
        <Check
          key={section.id}
          label={layerName(section)}
          value={isClippedBy(layer, section)}
          onChange={(isOn) => set({ clippedBy: withOne(section.id, isOn) })}
        />
      ))}
    </Group>
  );
}

export function LayerSettings({ layer }: { layer: Layer }) {
  const { versions } = useStage();
  const { note, set } = useLayer(layer);
  const isUnlisted = layer.dataset !== null && !versions.some(({ id }) => id === layer.dataset);
  const datasets = [...versions, ...(isUnlisted ? [{ id: layer.dataset, label: "Another version" }] : [])];
  return (
    <section aria-label="Settings of the layer">
      <Group title="Layer">
        {note && <p className={panels.warning}>{note}</p>}
        <Line label="Name">
          <TextInput
            label="Name of the layer"
            value={layer.name}
            placeholder={layerName(layer)}
            most={64}
            onChange={(name) => set({ name })}
          />
        </Line>
        {datasets.length > 0 && (
          <Choice<string | null>
            label="Dataset"
            value={layer.dataset}
            options={[[null, "The one on show"], ...datasets.map(({ id, label }) => [id, label] as const)]}
            // Another mesh numbers its patches differently.
            onChange={(dataset) => set({ dataset, references: null, hiddenReferences: [] })}
          />
        )}
        {layer.kind === "section" && <SectionSettings layer={layer} />}
        {layer.kind === "isosurface" && <IsosurfaceSettings layer={layer} />}
        {layer.kind === "threshold" && <ThresholdSettings layer={layer} />}
        {layer.kind === "arrows" && <ArrowSettings layer={layer} />}
        {layer.kind === "streamlines" && <StreamlineSettings layer={layer} />}
      </Group>
      {layer.kind === "streamlines" && layer.seeds === "patch" && <PatchTree layer={layer} />}
      {!onlyClips(layer) && (
        <>
          <ColourSettings layer={layer} />
          <LookSettings layer={layer} />
          {!("vector" in layer) && (
            <>
              <PatchTree layer={layer} />
              <IsolineSettings layer={layer} />
            </>
          )}
          {layer.kind !== "arrows" && <Clipping layer={layer} />}
        </>
      )}
    </section>
  );
}
