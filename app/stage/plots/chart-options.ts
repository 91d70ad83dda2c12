import type uPlot from "uplot";
import { curveColour } from "../../../core/view/palette";
import { exact } from "../wording";
import type { ChartData, Curve } from "./curves";

/** Enough digits to tell the ticks apart, also for a small variation on a large offset. */
function tickLabels(ticks: number[]): string[] {
  const [step, largest] = [Math.abs(ticks[1] - ticks[0]) || 1, Math.max(...ticks.map(Math.abs))];
  const digits = Math.min(15, Math.max(3, Math.ceil(Math.log10(largest / step || 1)) + 2));
  return ticks.map((tick) =>
    largest < 1e-3 && tick !== 0 ? Number(exact(tick, digits)).toExponential() : exact(tick, digits),
  );
}

export const scaleOf = ({ isRight }: Curve): string => (isRight ? "right" : "y");

/** uPlot's own lines need x to rise, which it does not around a wing. */
const pathOf =
  (curve: Curve): uPlot.Series.PathBuilder =>
  (plot) => {
    const stroke = new Path2D();
    curve.y.forEach((y, n) => {
      if (y === null) return;
      const [left, top] = [plot.valToPos(curve.x[n], "x", true), plot.valToPos(y, scaleOf(curve), true)];
      const [isFirst, isLast] = [n - 1, n + 1].map((other) => (curve.y[other] ?? null) === null);
      if (isFirst && isLast) stroke.rect(left - 2, top - 2, 4, 4);
      else if (isFirst) stroke.moveTo(left, top);
      else stroke.lineTo(left, top);
    });
    const clip = new Path2D();
    clip.rect(plot.bbox.left, plot.bbox.top - 2, plot.bbox.width, plot.bbox.height + 4);
    return { stroke, clip };
  };

function spanOf(values: (number | null)[], margin: number): uPlot.Range.MinMax {
  let [min, max] = [Infinity, -Infinity];
  for (const value of values) if (value !== null) [min, max] = [Math.min(min, value), Math.max(max, value)];
  if (min > max) return [0, 1];
  const room = max - min > 1e-13 * Math.abs(max) ? margin * (max - min) : 0.1 * Math.abs(max) || 1;
  return [min - room, max + room];
}

/** What each scale shows before any zoom. */
export const wholeRanges = ({ curves }: ChartData): Record<string, uPlot.Range.MinMax> => ({
  x: spanOf(
    curves.flatMap(({ x }) => x),
    0,
  ),
  ...Object.fromEntries(
    [...new Set(curves.map(scaleOf))].map((scale) => [
      scale,
      spanOf(
        curves.flatMap((curve) => (scaleOf(curve) === scale ? curve.y : [])),
        0.05,
      ),
    ]),
  ),
});

export function optionsFor(data: ChartData, element: HTMLElement): uPlot.Options {
  const colour = (name: string) => () => getComputedStyle(element).getPropertyValue(name);
  const lines = { stroke: colour("--border"), width: 1 };
  const axis: uPlot.Axis = {
    stroke: colour("--muted"),
    grid: lines,
    ticks: { ...lines, size: 3 },
    font: "11px sans-serif",
    values: (_, ticks) => tickLabels(ticks),
  };
  const upright: uPlot.Axis = {
    ...axis,
    space: 24,
    size: (_, labels) => 14 + 6.2 * Math.max(2, ...(labels ?? []).map(({ length }) => length)),
  };
  const ranges = wholeRanges(data);
  const scales = Object.entries(ranges).map(([name, [min, max]]): [string, uPlot.Scale] => [
    name,
    { time: false, auto: false, min: min ?? 0, max: max ?? 1, range: (_, low, high) => [low, high] },
  ]);
  return {
    mode: 2,
    width: element.clientWidth,
    height: element.clientHeight,
    legend: { show: false },
    cursor: { drag: { x: true, y: true, uni: 30 }, points: { show: false }, dataIdx: () => null },
    scales: Object.fromEntries(scales),
    axes: [
      { ...axis, scale: "x", size: 22, label: data.xLabel, labelSize: 14, labelFont: "11px sans-serif" },
      { ...upright, scale: "y" },
      ...("right" in ranges ? [{ ...upright, scale: "right", side: 1, grid: { show: false } }] : []),
    ],
    series: [
      {},
      ...data.curves.map((curve) => ({
        facets: [{ scale: "x" }, { scale: scaleOf(curve) }],
        stroke: curveColour(curve.colour),
        width: 1.5,
        dash: curve.isSecondRun ? [6, 4] : [],
        paths: pathOf(curve),
      })),
    ],
  };
}
