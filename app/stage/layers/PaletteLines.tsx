import { Plus, X } from "lucide-react";
import type { Legend } from "../../../core/view/legend";
import { formatColour, smoothColour } from "../../../core/view/palette";
import { PALETTE_NAMES, type Palette } from "../../../core/view/scale-schema";
import { capitalised } from "../../client/format";
import { IconButton } from "../../ui/IconButton";
import { Check, Choice, ColourInput, Hint, Line, Slider } from "../inputs";
import { NumberInput, wholeBetween } from "../typed-inputs";
import styles from "../panels/panels.module.css";

const MAX_STOPS = 32;

const stopAt = (palette: Palette, at: number) => ({
  at,
  colour: formatColour(smoothColour({ ...palette, reversed: false }, at)),
});

interface Props {
  palette: Palette;
  set(settings: Partial<Palette>, settled?: boolean): void;
}

function Stops({ palette, set }: Props) {
  const { stops } = palette;
  function addInWidestGap() {
    const places = [0, ...stops.map(({ at }) => at).sort((a, b) => a - b), 1];
    const gaps = places.slice(1).map((end, n) => end - places[n]);
    const widest = gaps.indexOf(Math.max(...gaps));
    set({ stops: [...stops, stopAt(palette, places[widest] + gaps[widest] / 2)].sort((a, b) => a.at - b.at) });
  }
  return (
    <>
      {stops.map((stop, n) => (
        <div key={n} className={styles.row}>
          <ColourInput
            label={`Colour of stop ${n + 1}`}
            value={stop.colour}
            onChange={(colour, settled) => set({ stops: stops.with(n, { ...stop, colour }) }, settled)}
          />
          <Slider
            label={`Place of stop ${n + 1}`}
            value={stop.at}
            min={0}
            max={1}
            step={0.005}
            onChange={(at, settled) => set({ stops: stops.with(n, { ...stop, at }) }, settled)}
          />
          <IconButton
            icon={X}
            label={`Remove stop ${n + 1}`}
            disabled={stops.length <= 2}
            onClick={() => set({ stops: stops.toSpliced(n, 1) })}
          />
        </div>
      ))}
      <button type="button" disabled={stops.length >= MAX_STOPS} onClick={addInWidestGap}>
        <Plus /> Add a stop
      </button>
    </>
  );
}

export function PaletteLines({ legend, palette, set }: Props & { legend: Legend }) {
  const names = PALETTE_NAMES.map((name) => [name, name === "custom" ? "Custom stops" : capitalised(name)] as const);
  // Editing starts from the palette that is in use.
  const choose = (name: Palette["name"]) =>
    set(name === "custom" ? { name, stops: [0, 0.25, 0.5, 0.75, 1].map((at) => stopAt(palette, at)) } : { name });
  return (
    <>
      <Choice label="Palette" value={palette.name} options={names} onChange={choose} />
      {palette.name === "custom" && <Stops palette={palette} set={set} />}
      <div className={styles.row}>
        <Check label="Reversed" value={palette.reversed} onChange={(reversed) => set({ reversed })} />
        <Check label="Logarithmic" value={palette.logarithmic} onChange={(logarithmic) => set({ logarithmic })} />
      </div>
      {palette.logarithmic && (
        <Hint>
          {legend.logarithmic
            ? "Values at or below 0 take the NaN colour."
            : "No value is above 0, so the scale stays linear."}
        </Hint>
      )}
      <div className={styles.row}>
        <Check label="Discrete" value={palette.bands > 0} onChange={(on) => set({ bands: on ? 10 : 0 })} />
        {palette.bands > 0 && (
          <NumberInput
            label="Number of colours"
            value={palette.bands}
            check={wholeBetween(1, 256)}
            onChange={(bands) => set({ bands })}
          />
        )}
      </div>
      <Line label="NaN colour">
        <ColourInput
          label="NaN colour"
          value={palette.nanColour}
          onChange={(nanColour, settled) => set({ nanColour }, settled)}
        />
      </Line>
    </>
  );
}
