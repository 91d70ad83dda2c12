import type { Layer } from "../../../core/view/layer-schema";
import { useLayer } from "../context";
import { Check, Choice, Group, SliderLine } from "../inputs";
import panels from "../panels/panels.module.css";

const EDGES = [
  ["off", "Off"],
  ["over", "Over the faces"],
  ["alone", "Wireframe"],
] as const;

const percent = (fraction: number) => `${Math.round(100 * fraction)}%`;

export function LookSettings({ layer }: { layer: Layer }) {
  const { set } = useLayer(layer);
  const { opacity, edges, wireframe } = layer;
  const hasEdges = !("vector" in layer);
  const elements = layer.kind === "surface" || (layer.kind === "section" && layer.mode === "crinkle") ? layer : null;
  return (
    <Group title="Appearance">
      <SliderLine
        label="Opacity"
        {...{ value: opacity, min: 0, max: 1, step: 0.05, shown: percent(opacity) }}
        onChange={(next, settled) => set({ opacity: next }, settled)}
      />
      {hasEdges && (
        <Choice
          label="Edges"
          value={wireframe ? "alone" : edges.show ? "over" : "off"}
          options={[...EDGES]}
          onChange={(mode) => set({ wireframe: mode === "alone", edges: { ...edges, show: mode !== "off" } })}
        />
      )}
      {hasEdges && (wireframe || edges.show) && (
        <SliderLine
          label="Edge width"
          {...{ value: edges.width, min: 0.5, max: 8, step: 0.5, shown: `${edges.width} px` }}
          onChange={(width, settled) => set({ edges: { ...edges, width } }, settled)}
        />
      )}
      {elements && (
        <>
          <SliderLine
            label="Shrink"
            {...{ value: elements.shrink, min: 0, max: 0.9, step: 0.01, shown: percent(elements.shrink) }}
            onChange={(shrink, settled) => set({ shrink }, settled)}
          />
          <div className={panels.row}>
            <Check label="Nodes" value={elements.showNodes} onChange={(showNodes) => set({ showNodes })} />
            <Check
              label="Control points"
              value={elements.showControlPoints}
              onChange={(showControlPoints) => set({ showControlPoints })}
            />
          </div>
        </>
      )}
    </Group>
  );
}
