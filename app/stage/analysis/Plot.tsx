import { useEffect, useRef } from "react";
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import { reveal } from "../reveal";
import { exact } from "../wording";
import { curveColour } from "../../../core/view/palette";
import styles from "./analysis.module.css";

export interface PlotData {
  xLabel: string;
  x: number[];
  /** Null leaves a gap. */
  curves: { label: string; y: (number | null)[] }[];
}

const HEIGHT = 170;

/** Enough digits to tell the ticks apart, also for a small variation on a large offset. */
function tickLabels(ticks: number[]): string[] {
  const [step, largest] = [Math.abs(ticks[1] - ticks[0]) || 1, Math.max(...ticks.map(Math.abs))];
  const digits = Math.min(15, Math.max(3, Math.ceil(Math.log10(largest / step || 1)) + 2));
  return ticks.map((tick) =>
    largest < 1e-3 && tick !== 0 ? Number(exact(tick, digits)).toExponential() : exact(tick, digits),
  );
}

function optionsFor({ xLabel, curves }: PlotData, element: HTMLElement): uPlot.Options {
  const colour = (name: string) => () => getComputedStyle(element).getPropertyValue(name);
  const lines = { stroke: colour("--border"), width: 1 };
  const axis: uPlot.Axis = {
    stroke: colour("--muted"),
    grid: lines,
    ticks: { ...lines, size: 3 },
    font: "11px sans-serif",
    values: (_, ticks) => tickLabels(ticks),
  };
  const value = (_: uPlot, x: number | null) => (x === null ? "–" : exact(x, 8));
  return {
    width: element.clientWidth,
    height: HEIGHT,
    scales: { x: { time: false } },
    axes: [
      { ...axis, size: 22 },
      {
        ...axis,
        space: 24,
        size: (_, labels) => 12 + 6.2 * Math.max(2, ...(labels ?? []).map(({ length }) => length)),
      },
    ],
    series: [
      { label: xLabel, value },
      ...curves.map(({ label }, n) => ({ label, value, stroke: curveColour(n), width: 1.5 })),
    ],
  };
}

/** Drag to zoom in, and double-click to zoom out. `data` should keep its identity while it is unchanged. */
export function Plot({ label, data }: { label: string; data: PlotData }) {
  const holder = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const element = holder.current as HTMLDivElement;
    const plot = new uPlot(optionsFor(data, element), [data.x, ...data.curves.map(({ y }) => y)], element);
    const resizing = new ResizeObserver(() => plot.setSize({ width: element.clientWidth, height: HEIGHT }));
    resizing.observe(element);
    return () => {
      resizing.disconnect();
      plot.destroy();
    };
  }, [data]);
  useEffect(() => reveal(holder.current), []);
  return <div ref={holder} className={styles.plot} role="figure" aria-label={label} />;
}
