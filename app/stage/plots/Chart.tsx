import { useEffect, useEffectEvent, useRef, useState } from "react";
import uPlot from "uplot";
import "uplot/dist/uPlot.min.css";
import type { Vec3 } from "../../../core/vector";
import { curveColour } from "../../../core/view/palette";
import { exact } from "../wording";
import { optionsFor, scaleOf, wholeRanges } from "./chart-options";
import type { ChartData, Curve } from "./curves";
import styles from "./plots.module.css";

/** The sample that is nearest to the cursor, and where it is in the chart. */
interface Nearest {
  curve: Curve;
  sample: number;
  left: number;
  top: number;
}

function nearestTo(plot: uPlot, { curves }: ChartData): Nearest | null {
  const { left: cursorLeft = -1, top: cursorTop = -1 } = plot.cursor;
  let [best, least]: [Nearest | null, number] = [null, Infinity];
  for (const curve of cursorLeft < 0 ? [] : curves) {
    for (const [sample, y] of curve.y.entries()) {
      if (y === null) continue;
      const [left, top] = [plot.valToPos(curve.x[sample], "x"), plot.valToPos(y, scaleOf(curve))];
      const gap = Math.hypot(left - cursorLeft, top - cursorTop);
      if (gap < least)
        [best, least] = [{ curve, sample, left: left + plot.over.offsetLeft, top: top + plot.over.offsetTop }, gap];
    }
  }
  return best;
}

interface Props {
  label: string;
  /** It should keep its identity while it is unchanged. */
  data: ChartData;
  onPoint(point: Vec3 | null): void;
}

/** Drag to zoom in, and double-click to zoom out. */
export function Chart({ label, data, onPoint }: Props) {
  const holder = useRef<HTMLDivElement>(null);
  const [nearest, setNearest] = useState<Nearest | null>(null);
  const point = useEffectEvent((found: Nearest | null) => {
    setNearest(found);
    onPoint(found?.curve.points?.[found.sample] ?? null);
  });
  useEffect(() => {
    const element = holder.current as HTMLDivElement;
    const options = {
      ...optionsFor(data, element),
      hooks: { setCursor: [(plot: uPlot) => point(nearestTo(plot, data))] },
    };
    const series = [null, ...data.curves.map(({ x, y }) => [x, y])];
    const plot = new uPlot(options, series as unknown as uPlot.AlignedData, element);
    plot.over.addEventListener("dblclick", () => {
      for (const [scale, [min, max]] of Object.entries(wholeRanges(data)))
        plot.setScale(scale, { min: min ?? 0, max: max ?? 1 });
    });
    const resizing = new ResizeObserver(() =>
      plot.setSize({ width: element.clientWidth, height: element.clientHeight }),
    );
    resizing.observe(element);
    return () => {
      resizing.disconnect();
      plot.destroy();
      point(null);
    };
  }, [data]);
  const hasRight = data.curves.some(({ isRight }) => isRight);
  return (
    <figure className={styles.chart} aria-label={label}>
      <div className={styles.area}>
        <div ref={holder} />
        {nearest && (
          <i
            style={{ translate: `${nearest.left}px ${nearest.top}px`, background: curveColour(nearest.curve.colour) }}
          />
        )}
      </div>
      <figcaption>
        {data.curves.map((curve, n) => (
          <span key={n}>
            <i style={{ borderColor: curveColour(curve.colour) }} data-dashed={curve.isSecondRun} /> {curve.label}
            {hasRight && <small> {curve.isRight ? "right" : "left"} axis</small>}
          </span>
        ))}
        <output aria-live="off" aria-label="At the cursor">
          {nearest &&
            `${exact(nearest.curve.y[nearest.sample] ?? NaN, 8)} at ${data.xLabel} = ${exact(nearest.curve.x[nearest.sample], 6)}`}
        </output>
      </figcaption>
    </figure>
  );
}
