import { quantityOf, type Legend } from "../../../core/view/legend";
import type { View } from "../../../core/view/schema";
import { attempt, toast } from "../../ui/Toasts";
import { useStage } from "../context";
import { Choice, Hint, Line, Section } from "../inputs";
import { NumberInput } from "../typed-inputs";
import { ComponentChoice } from "./ComponentChoice";
import { PaletteLines } from "./PaletteLines";

type RangeMode = "step" | "series" | "typed";

function RangeLines({ legend: { field, min, max } }: { legend: Legend }) {
  const { viewer, view, index, change } = useStage();
  const isSampled = view.derived.some(({ name }) => name === field);
  const isSeries = index.steps.length > 1;
  const modes: [RangeMode, string][] = [
    ["step", isSampled ? "Sampled" : isSeries ? "This step" : "True bounds"],
    ...(isSeries || view.range === "series" ? [["series", "All steps"] as [RangeMode, string]] : []),
    ["typed", "Typed"],
  ];
  async function fitVisible() {
    const range = await viewer.visibleRange();
    if (range && range[0] < range[1]) change({ range });
    else toast(range ? "The field is constant over what is visible." : "No value of the field is visible.");
  }
  const digits = Math.min(15, 6 + Math.max(0, Math.floor(Math.log10(Math.abs(max) / (max - min)))));
  return (
    <>
      <Choice<RangeMode>
        label="Range"
        value={Array.isArray(view.range) ? "typed" : view.range}
        options={modes}
        onChange={(mode) => change({ range: mode === "typed" ? [min, max] : mode })}
      />
      <Line label="From, to">
        <NumberInput
          label="Minimum"
          value={min}
          digits={digits}
          check={(low) => low >= max && "The minimum must be below the maximum."}
          onChange={(low) => change({ range: [low, max] })}
        />
        <NumberInput
          label="Maximum"
          value={max}
          digits={digits}
          check={(high) => high <= min && "The maximum must be above the minimum."}
          onChange={(high) => change({ range: [min, high] })}
        />
      </Line>
      <Line label="">
        <button type="button" onClick={() => attempt(fitVisible())}>
          Fit to what is visible
        </button>
      </Line>
    </>
  );
}

export function ColourPanel() {
  const { view, manifest, legend, change } = useStage();
  const quantity = quantityOf(manifest.fields, view.field, view.component);
  const byField = quantity && view.colourBy === "field";
  const options: [number | View["colourBy"], string][] = [
    ...manifest.fields.map(({ name }, slot): [number, string] => [slot, name]),
    ["reference", "Colour by reference"],
    ["solid", "Plain colour"],
  ];
  return (
    <Section title="Colour" open>
      <Choice
        label="Field"
        value={byField ? quantity.slot : view.colourBy === "field" ? "solid" : view.colourBy}
        options={options}
        onChange={(choice) =>
          change(
            typeof choice === "number"
              ? { colourBy: "field", field: manifest.fields[choice].name, component: null }
              : { colourBy: choice },
          )
        }
      />
      {!quantity && <Hint>This mesh has no field. Add a solution file to it on the project’s page.</Hint>}
      {byField && legend && (
        <>
          <ComponentChoice label="Component" quantity={quantity} onChange={(component) => change({ component })} />
          <RangeLines legend={legend} />
          <PaletteLines legend={legend} />
        </>
      )}
    </Section>
  );
}
