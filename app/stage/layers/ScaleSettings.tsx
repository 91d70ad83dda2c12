import type { Legend } from "../../../core/view/legend";
import { isSameName } from "../../../core/view/quantity";
import { MAX_SCALES, type Scale } from "../../../core/view/scale-schema";
import { attempt, toast } from "../../ui/Toasts";
import { useStage } from "../context";
import { Check, Choice, Line } from "../inputs";
import { NumberInput } from "../typed-inputs";
import { PaletteLines } from "./PaletteLines";

type RangeMode = "step" | "series" | "typed";

/** The palette and the range of a field, which all layers that show it share. */
export function ScaleSettings({ legend, isSampled }: { legend: Legend; isSampled?: boolean }) {
  const { view, index, panes, change } = useStage();
  const { min, max } = legend;
  // The legend is a frame behind the view.
  const scaleIn = (scales: Scale[]) => scales.find((other) => isSameName(other, legend.scale));
  const scale = scaleIn(view.scales) ?? legend.scale;
  const set = (settings: Partial<Scale>, settled?: boolean) =>
    change(({ scales }) => {
      const others = scales.filter((other) => !isSameName(other, scale)).slice(1 - MAX_SCALES);
      return { scales: [...others, { ...(scaleIn(scales) ?? scale), ...settings }] };
    }, settled);

  const isSeries = index.steps.length > 1;
  const isTyped = Array.isArray(scale.range);
  const modes: [RangeMode, string][] = [
    ["step", isSampled ? "Sampled" : isSeries ? "This step" : "True bounds"],
    ...(isSeries || scale.range === "series" ? [["series", "All steps"] as [RangeMode, string]] : []),
    ["typed", "Typed"],
  ];
  async function fitTo(method: "layersRange" | "visibleRange") {
    const place = panes[0].status.legends.findIndex(({ title }) => title === legend.title);
    const found = await Promise.all(panes.map(({ viewer, status }) => viewer[method](status.legends.at(place)?.title)));
    const ends = place < 0 ? [] : found.flatMap((range) => range ?? []);
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    if (low < high) set({ range: [low, high] });
    else toast(ends.length > 0 ? "The field is constant over what is visible." : "No value of the field is visible.");
  }
  const digits = Math.min(15, 6 + Math.max(0, Math.floor(Math.log10(Math.abs(max) / (max - min)))));
  return (
    <>
      <Choice<RangeMode>
        label="Range"
        value={Array.isArray(scale.range) ? "typed" : scale.range}
        options={modes}
        onChange={(mode) => set({ range: mode === "typed" ? [min, max] : mode })}
      />
      <Line label="Minimum">
        <NumberInput
          label="Minimum"
          value={min}
          digits={digits}
          check={(low) => low >= max && "The minimum must be below the maximum."}
          onChange={(low) => set({ range: [low, max] })}
        />
      </Line>
      <Line label="Maximum">
        <NumberInput
          label="Maximum"
          value={max}
          digits={digits}
          check={(high) => high <= min && "The maximum must be above the minimum."}
          onChange={(high) => set({ range: [min, high] })}
        />
      </Line>
      <Line label="Fit to">
        <button
          type="button"
          aria-label="Fit the range to the visible layers"
          onClick={() => attempt(fitTo("layersRange"))}
        >
          Layers
        </button>
        <button type="button" aria-label="Fit the range to the screen" onClick={() => attempt(fitTo("visibleRange"))}>
          Screen
        </button>
      </Line>
      <PaletteLines
        legend={legend}
        palette={scale.palette}
        set={(settings, settled) => set({ palette: { ...scale.palette, ...settings } }, settled)}
      />
      {!isTyped && scale.palette.name === "blue-red" && (
        <Check label="Centred on 0" value={scale.centred} onChange={(centred) => set({ centred })} />
      )}
      {!isTyped && (scale.palette.bands > 1 || legend.isFilled) && (
        <Check label="Bands end at round numbers" value={scale.rounded} onChange={(rounded) => set({ rounded })} />
      )}
    </>
  );
}
