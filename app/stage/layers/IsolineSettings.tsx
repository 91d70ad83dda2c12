import { MAX_ISOLINE_VALUES, type Layer } from "../../../core/view/layer-schema";
import { useLayer } from "../context";
import { Choice, Group, Hint, Line, SliderLine } from "../inputs";
import { NumberInput, NumberList, wholeBetween } from "../typed-inputs";

const MODES: [Layer["isolines"]["mode"], string][] = [
  ["off", "Off"],
  ["over", "Over the colours"],
  ["alone", "Alone"],
  ["bands", "Filled bands"],
];

export function IsolineSettings({ layer }: { layer: Layer }) {
  const { legend, set: setLayer } = useLayer(layer);
  const { mode, count, values, width } = layer.isolines;
  const set = (settings: Partial<Layer["isolines"]>, settled?: boolean) =>
    setLayer({ isolines: { ...layer.isolines, ...settings } }, settled);
  if (!legend || layer.colourBy !== "field") return null;
  return (
    <Group title="Isolines">
      <Choice label="Draw" value={mode} options={MODES} onChange={(next) => set({ mode: next })} />
      {mode !== "off" && (
        <>
          <Line label="Count">
            <NumberInput
              label="Count"
              value={values.length || count}
              check={wholeBetween(1, MAX_ISOLINE_VALUES)}
              onChange={(next) => set({ count: next, values: [] })}
            />
          </Line>
          <Line label="Values">
            <NumberList
              label="Values"
              values={values}
              most={MAX_ISOLINE_VALUES}
              onChange={(next) => set({ values: next })}
            />
          </Line>
          {legend.field !== layer.field && legend.field.startsWith("smooth(") && (
            <Hint>This field has one value in each cell, so the layer shows {legend.field}, its reconstruction.</Hint>
          )}
          {values.length === 0 && <Hint>Without values, the lines are spread evenly over the range.</Hint>}
          <SliderLine
            label="Width"
            {...{ value: width, min: 0.5, max: 8, step: 0.5, shown: `${width} px` }}
            onChange={(next, settled) => set({ width: next }, settled)}
          />
        </>
      )}
    </Group>
  );
}
