import { rgb } from "d3-color";
import {
  interpolateCividis,
  interpolateInferno,
  interpolatePlasma,
  interpolateRdBu,
  interpolateTurbo,
  interpolateViridis,
} from "d3-scale-chromatic";
import { mix, type Vec3 } from "../vector";
import type { Palette } from "./scale-schema";

/** Red, green and blue from 0 to 1. */
export function parseColour(colour: string): Vec3 {
  const { r, g, b } = rgb(colour);
  return [r / 255, g / 255, b / 255];
}

export const formatColour = ([r, g, b]: Vec3): string => rgb(255 * r, 255 * g, 255 * b).formatHex();

function throughStops(unsorted: Palette["stops"], t: number): Vec3 {
  const stops = unsorted.toSorted((a, b) => a.at - b.at);
  const next = stops.findIndex(({ at }) => at > t);
  if (next <= 0) return parseColour(stops[next < 0 ? stops.length - 1 : 0].colour);
  const [from, to] = [stops[next - 1], stops[next]];
  return mix(parseColour(from.colour), parseColour(to.colour), (t - from.at) / (to.at - from.at));
}

const evenly = (...colours: string[]) => colours.map((colour, n) => ({ at: n / (colours.length - 1), colour }));
const RAINBOW = evenly("#0000ff", "#00ffff", "#00ff00", "#ffff00", "#ff0000");
const GREY = evenly("#1a1a1a", "#f5f5f5");

const SCHEMES = {
  viridis: interpolateViridis,
  inferno: interpolateInferno,
  plasma: interpolatePlasma,
  cividis: interpolateCividis,
  turbo: interpolateTurbo,
  "blue-red": (t: number) => interpolateRdBu(1 - t),
};

/** The colour at a fraction of the range, before any banding. */
export function smoothColour({ name, reversed, stops }: Palette, fraction: number): Vec3 {
  const t = reversed ? 1 - fraction : fraction;
  if (name === "custom" || name === "rainbow" || name === "grey") {
    return throughStops({ custom: stops, rainbow: RAINBOW, grey: GREY }[name], t);
  }
  return parseColour(SCHEMES[name](t));
}

export function paletteColour(palette: Palette, fraction: number): Vec3 {
  const { bands } = palette;
  const t = Math.max(0, Math.min(1, fraction));
  return smoothColour(palette, bands > 0 ? (Math.min(Math.floor(t * bands), bands - 1) + 0.5) / bands : t);
}

/** By a reference's place in the manifest. shaders/passes/shade.fragment.wgsl has the same formula. */
export function referenceColour(slot: number): string {
  const hue = (0.58 + (slot & 0xffff) * 0.381966) % 1;
  return formatColour([0, 1, 2].map((n) => 0.62 + 0.3 * Math.cos(2 * Math.PI * (hue - n / 3))) as Vec3);
}

const CURVE_COLOURS = ["#3d6be8", "#e0611a", "#1c9a5b", "#b347c9", "#c9a010", "#14a0b4"];
/** Of a probe, and of its curve in a plot. */
export const curveColour = (n: number): string => CURVE_COLOURS[n % CURVE_COLOURS.length];

export const AXIS_COLOURS = ["#cf3434", "#1c7d3c", "#2f62dd"];

export const isDark = ([r, g, b]: Vec3): boolean => r + g + b < 1.35;
