import { useCallback, useEffectEvent, useLayoutEffect, useRef, useState } from "react";
import { legendTicks, type Legend } from "../../../core/view/legend";
import type { View } from "../../../core/view/schema";
import { paintScale } from "../../../viewer/colour-bar";
import styles from "./overlays.module.css";

const [WIDTH, HEIGHT] = [400, 12];
const LETTER_PIXELS = 7.4;

export function ColourBar({ view, legend }: { view: View; legend: Legend }) {
  const ticks = legendTicks(legend);
  const [room, setRoom] = useState(Infinity);
  const measure = useCallback((element: HTMLDivElement) => {
    const observer = new ResizeObserver(() => setRoom(element.clientWidth));
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  // The end labels lie wholly inside, so the gap beside one must hold a label and a half.
  const gap = 1.5 * LETTER_PIXELS * Math.max(...ticks.map(({ label }) => label.length));
  const every = [1, 2].find((stride) => (room * stride) / 4 >= gap) ?? 4;
  const canvas = useRef<HTMLCanvasElement>(null);
  const paint = useEffectEvent(() => {
    // This option keeps so small a canvas off the GPU, which has the model to draw.
    const context = canvas.current?.getContext("2d", { willReadFrequently: true });
    if (context) paintScale(context, view, legend, [0, 0, WIDTH, HEIGHT]);
  });
  const scale = JSON.stringify([legend, view.palette, view.isolines.mode]);
  useLayoutEffect(() => paint(), [scale]);
  return (
    <figure className={styles.colourBar} aria-label="Colour bar">
      <figcaption>{legend.title}</figcaption>
      <canvas ref={canvas} width={WIDTH} height={HEIGHT} aria-hidden />
      <div ref={measure}>
        {ticks.map(
          ({ fraction, label }, n) =>
            n % every === 0 && (
              <span
                key={fraction}
                style={{ left: `${100 * fraction}%`, translate: n % 4 === 0 ? `${-100 * fraction}%` : "-50%" }}
              >
                {label}
              </span>
            ),
        )}
      </div>
    </figure>
  );
}
