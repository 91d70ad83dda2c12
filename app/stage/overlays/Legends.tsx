import { useCallback, useEffectEvent, useLayoutEffect, useRef, useState } from "react";
import type { Legend } from "../../../core/view/legend";
import { titleWithUnit } from "../../../core/view/measurements";
import { legendTicks, rangeText } from "../../../core/view/ticks";
import { paintScale } from "../../../viewer/export/colour-bar";
import { useStage } from "../context";
import styles from "./overlays.module.css";

const [WIDTH, HEIGHT] = [400, 12];
const LETTER_PIXELS = 6.8;

function ColourBar({ legend }: { legend: Legend }) {
  const [room, setRoom] = useState(WIDTH);
  const measure = useCallback((element: HTMLDivElement) => {
    const observer = new ResizeObserver(() => setRoom(element.clientWidth));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  const canvas = useRef<HTMLCanvasElement>(null);
  const paint = useEffectEvent(() => {
    // This option keeps so small a canvas off the GPU, which has the model to draw.
    const context = canvas.current?.getContext("2d", { willReadFrequently: true });
    if (context) paintScale(context, legend, [0, 0, WIDTH, HEIGHT]);
  });
  const text = JSON.stringify(legend);
  useLayoutEffect(() => paint(), [text]);
  return (
    <figure className={styles.colourBar} aria-label="Colour bar">
      <figcaption>
        <b title={legend.title}>{titleWithUnit(legend.title, legend.unit)}</b> <small>{rangeText(legend)}</small>
      </figcaption>
      <canvas ref={canvas} width={WIDTH} height={HEIGHT} aria-hidden />
      <div ref={measure}>
        {legendTicks(legend, room / LETTER_PIXELS).map(({ fraction, label }) => {
          // A label may reach two letters beyond the bar.
          const half = (label.length / 2 - 2) * LETTER_PIXELS;
          const shift = Math.max(half, Math.min(room - half, fraction * room)) - fraction * room;
          return (
            <span key={fraction} style={{ left: `${100 * fraction}%` }}>
              <span style={{ translate: `calc(${shift}px - 50%)` }}>{label}</span>
            </span>
          );
        })}
      </div>
    </figure>
  );
}

/** One for each field that some pane shows. */
export function Legends() {
  const all = useStage().panes.flatMap(({ status }) => status.legends);
  return all
    .filter((legend, n) => all.findIndex(({ title }) => title === legend.title) === n)
    .map((legend) => <ColourBar key={legend.title} legend={legend} />);
}
