import { fractionAt, legendColour, type Legend } from "../../core/view/legend";
import { titleWithUnit } from "../../core/view/measurements";
import { formatColour } from "../../core/view/palette";
import { legendTicks, rangeText } from "../../core/view/ticks";

export type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

/** Fills a box with the scale, lowest value on the left, and marks the isolines on it. */
export function paintScale(context: Context, legend: Legend, [x, y, width, height]: number[]): void {
  for (let column = 0; column < width; column++) {
    context.fillStyle = formatColour(legendColour(legend, (column + 0.5) / width));
    context.fillRect(x + column, y, 1, height);
  }
  context.fillStyle = "#12141a";
  for (const fraction of legend.isolines.map((value) => fractionAt(legend, value))) {
    if (fraction >= 0 && fraction <= 1)
      context.fillRect(x + Math.round(fraction * width), y, Math.ceil(height / 14), height);
  }
}

/** Draws a scale with its title above and its ticks below, in a box that is 4 `em` high. */
export function paintColourBar(
  context: Context,
  legend: Legend,
  [left, top, width]: number[],
  em: number,
  ink: string,
): void {
  const barTop = Math.round(top + 1.5 * em);
  paintScale(context, legend, [left, barTop, width, em]);
  context.fillStyle = ink;
  const [title, range] = [titleWithUnit(legend.title, legend.unit), rangeText(legend)];
  const room = width - context.measureText(range).width - em;
  const hasRange = room > Math.min(6 * em, context.measureText(title).width);
  context.textAlign = "left";
  context.fillText(title, left, top + em, hasRange ? room : width);
  context.textAlign = "right";
  if (hasRange) context.fillText(range, left + width, top + em);
  context.textAlign = "center";
  for (const { fraction, label } of legendTicks(legend, width / (0.6 * em))) {
    const [x, half] = [left + fraction * width, context.measureText(label).width / 2];
    context.fillRect(Math.min(Math.round(x), left + width - 1), barTop + em, Math.ceil(em / 14), 0.3 * em);
    context.fillText(
      label,
      Math.max(left + half - 0.6 * em, Math.min(left + width - half + 0.6 * em, x)),
      barTop + 2.3 * em,
    );
  }
}
