import { MAX_ISOLINE_VALUES } from "../../../core/view/layer-schema";
import type { View } from "../../../core/view/schema";
import { useGroup, useStage } from "../context";
import { Choice, Hint, Line, Section, SliderLine } from "../inputs";
import { NumberInput, NumberList, wholeBetween } from "../typed-inputs";

const MODES: [View["isolines"]["mode"], string][] = [
  ["off", "Off"],
  ["over", "Over the colours"],
  ["alone", "Alone"],
  ["bands", "Filled bands"],
];

export function IsolinesPanel() {
  const { view, legend } = useStage();
  const [{ mode, count, values, width }, set] = useGroup("isolines");
  if (!legend || view.colourBy !== "field") return null;
  return (
    <Section title="Isolines" note={mode !== "off" && legend.isolines.length}>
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
          {values.length === 0 && <Hint>Without values, the lines are spread evenly over the range.</Hint>}
          <SliderLine
            label="Width"
            value={width}
            min={0.5}
            max={8}
            step={0.5}
            shown={`${width} px`}
            onChange={(next, settled) => set({ width: next }, settled)}
          />
        </>
      )}
    </Section>
  );
}
