import { legendTicks, type Legend } from "../../../core/view/legend";
import type { View } from "../../../core/view/schema";
import { paintScale } from "../../../viewer/colour-bar";
import styles from "./overlays.module.css";

const [WIDTH, HEIGHT] = [400, 12];

export function ColourBar({ view, legend }: { view: View; legend: Legend }) {
  const ticks = legendTicks(legend);
  const isCrowded = ticks.some(({ label }) => label.length > 8);
  function paint(canvas: HTMLCanvasElement | null) {
    const context = canvas?.getContext("2d");
    if (context) paintScale(context, view, legend, [0, 0, WIDTH, HEIGHT]);
  }
  return (
    <figure className={styles.colourBar} aria-label="Colour bar">
      <figcaption>{legend.title}</figcaption>
      <canvas ref={paint} width={WIDTH} height={HEIGHT} aria-hidden />
      <div>
        {ticks.map(
          ({ fraction, label }, n) =>
            (!isCrowded || n % 2 === 0) && (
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
