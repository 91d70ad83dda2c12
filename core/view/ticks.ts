import { fractionAt, valueAt, type Legend } from "./legend";
import { formatValue, roundSteps } from "./round-numbers";

export interface Tick {
  fraction: number;
  label: string;
}

const MOST_TICKS = 8;

export const labelOn = ({ min, max, logarithmic }: Legend, value: number): string =>
  formatValue(value, Math.min(max - min, logarithmic ? value * 10 : Infinity) / 1e3);

/** The ends of the scale, which its round ticks may miss. */
export const rangeText = (legend: Legend): string => `${labelOn(legend, legend.min)} to ${labelOn(legend, legend.max)}`;

/** Where flat colours meet; none on a continuous scale. */
function bordersOf(legend: Legend): number[] {
  const { min, max, isolines, scale } = legend;
  if (legend.isFilled) return [min, ...isolines.filter((value) => value > min && value < max), max];
  const { bands } = scale.palette;
  return bands > 0 ? Array.from({ length: bands + 1 }, (_, n) => valueAt(legend, n / bands)) : [];
}

function multiplesIn(low: number, high: number, step: number): number[] {
  const first = Math.ceil(low / step - 1e-9);
  const count = Math.min(Math.floor(high / step + 1e-9) - first + 1, 4 * MOST_TICKS);
  return Array.from({ length: Math.max(0, count) }, (_, n) => (first + n) * step);
}

/** Sets of values to label, from the most to the fewest. */
function choicesFor(legend: Legend): number[][] {
  const { min, max, logarithmic } = legend;
  const borders = bordersOf(legend);
  if (borders.length > 0) {
    const zero = borders.findIndex((value) => Math.abs(value) < 1e-9 * (max - min));
    return borders.map((_, skipped) => borders.filter((_, n) => (n - Math.max(0, zero)) % (skipped + 1) === 0));
  }
  if (!logarithmic || max < 100 * min)
    return roundSteps((max - min) / MOST_TICKS, [1, 2, 5]).map((step) => multiplesIn(min, max, step));
  const [low, high] = [min, max].map(Math.log10);
  return [1, 2, 3, 5, 10, 50].map((step) => multiplesIn(low, high, step).map((power) => Number(`1e${power}`)));
}

/** Round values, or the borders of the bands: as many as fit along a bar that is `letters` letters long. */
export function legendTicks(legend: Legend, letters: number): Tick[] {
  const tickAt = (value: number) => ({ fraction: fractionAt(legend, value), label: labelOn(legend, value) });
  const isClear = (tick: Tick, before?: Tick) =>
    !before || (tick.fraction - before.fraction) * letters >= (tick.label.length + before.label.length) / 2 + 1.5;
  const fits = (ticks: Tick[]) => ticks.length > 1 && ticks.every((tick, n) => isClear(tick, ticks[n - 1]));
  const choices = choicesFor(legend).filter(({ length }) => length <= 1.5 * MOST_TICKS);
  return choices.map((values) => values.map(tickAt)).find(fits) ?? [];
}
