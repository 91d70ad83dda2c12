import { ALL_EXACT, type InexactCause } from "../../core/inexact";
import type { Capture, CaptureOptions } from "../types";

/** One pane of a comparison. Its caption follows the picture's title. */
export interface Pane {
  caption?: string;
  capture(options: CaptureOptions): Promise<Capture>;
}

const DIVIDER = [128, 128, 128, 255];

/** One picture of some panes side by side, which share its width. */
export async function capturePanes(panes: Pane[], options: CaptureOptions): Promise<Capture> {
  const { width, height } = options;
  if (panes.length === 1) return panes[0].capture(options);
  const whole: Capture = {
    colours: new Uint8ClampedArray(4 * width * height),
    values: options.values ? new Float64Array(4 * width * height) : null,
    inexact: { ...ALL_EXACT },
    lacksSheets: false,
  };
  for (const [n, pane] of panes.entries()) {
    const [left, right] = [n, n + 1].map((k) => Math.round((k * width) / panes.length));
    const title = [n === 0 && options.title, pane.caption].filter(Boolean).join(": ");
    const { colours, values, inexact, lacksSheets } = await pane.capture({ ...options, width: right - left, title });
    for (let row = 0; row < height; row++) {
      const [from, to, at] = [4 * row * (right - left), 4 * (row + 1) * (right - left), 4 * (row * width + left)];
      whole.colours.set(colours.subarray(from, to), at);
      if (n > 0) whole.colours.set(DIVIDER, at);
      if (values) whole.values?.set(values.subarray(from, to), at);
    }
    for (const cause of Object.keys(inexact) as InexactCause[]) whole.inexact[cause] += inexact[cause];
    whole.lacksSheets ||= lacksSheets;
  }
  return whole;
}
