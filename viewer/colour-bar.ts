import { fractionAt, legendColour, legendTicks, type Legend } from "../core/view/legend";
import { formatColour } from "../core/view/palette";
import type { View } from "../core/view/schema";

type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/** Fills a box with the scale, lowest value on the left, and marks the isolines on it. */
export function paintScale(context: Context, view: View, legend: Legend, [x, y, width, height]: number[]): void {
  for (let column = 0; column < width; column++) {
    context.fillStyle = formatColour(legendColour(view, legend, (column + 0.5) / width));
    context.fillRect(x + column, y, 1, height);
  }
  context.fillStyle = "#12141a";
  for (const fraction of legend.isolines.map((value) => fractionAt(legend, value))) {
    if (fraction >= 0 && fraction <= 1)
      context.fillRect(x + Math.round(fraction * width), y, Math.ceil(height / 14), height);
  }
}

/** Draws the colour bar at the bottom of a picture, in proportion to it. */
export function paintColourBar(
  context: Context,
  view: View,
  legend: Legend,
  background: string,
  isDark: boolean,
): void {
  const { width, height } = context.canvas;
  const em = Math.max(9, Math.round(Math.min(height / 48, width / 52)));
  context.font = `${em}px system-ui, sans-serif`;
  const ticks = legendTicks(legend);
  const labelWidth = Math.max(...ticks.map(({ label }) => context.measureText(label).width));
  const length = Math.round(Math.min(width - labelWidth - 2 * em, Math.max(22 * em, 4 * (labelWidth + em))));
  const [left, top] = [Math.round((width - length) / 2), Math.round(height - 3.4 * em)];

  context.globalAlpha = 0.85;
  context.fillStyle = background;
  context.beginPath();
  context.roundRect(left - labelWidth / 2 - em / 2, top - 1.9 * em, length + labelWidth + em, 4.7 * em, em / 2);
  context.fill();
  context.globalAlpha = 1;
  paintScale(context, view, legend, [left, top, length, em]);
  context.fillStyle = isDark ? "#eceef2" : "#12141a";
  context.textAlign = "center";
  context.fillText(legend.title, width / 2, top - 0.5 * em, length);
  const crowded = length < 4 * (labelWidth + em / 2);
  for (const { fraction, label } of ticks) {
    if (!crowded || fraction % 1 === 0) context.fillText(label, left + fraction * length, top + 2.25 * em);
  }
}
