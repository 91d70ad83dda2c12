import { paletteColour, parseColour } from "../../core/view/palette";
import { paletteSchema } from "../../core/view/scale-schema";
import type { Raster } from "./raster";

const BACKGROUND = "#eceef2";
const WITHOUT_VALUE = "#aab2c0";
const LEVELS = 256;

export interface Picture {
  width: number;
  height: number;
  /** Red, green, blue and alpha, by rows from the top. */
  data: Uint8ClampedArray;
}

/** Colours a raster in the default palette. Each pixel is the mean of `samples` × `samples` of the raster's. */
export function pictureOf(raster: Raster, samples: number): Picture {
  const { depths, values, lights } = raster;
  const palette = paletteSchema.parse({});
  const ramp = Array.from({ length: LEVELS }, (_, level) => paletteColour(palette, level / (LEVELS - 1)));
  const [background, plain] = [parseColour(BACKGROUND), parseColour(WITHOUT_VALUE)];
  const colourOf = (value: number) =>
    Number.isNaN(value) ? plain : ramp[Math.round(Math.max(0, Math.min(1, value)) * (LEVELS - 1))];

  const [width, height] = [raster.width / samples, raster.height / samples];
  const data = new Uint8ClampedArray(4 * width * height).fill(255);
  const scale = 255 / samples ** 2;
  function colourRow(y: number): void {
    for (let x = 0; x < width; x++) {
      let red = 0;
      let green = 0;
      let blue = 0;
      for (let row = samples * y; row < samples * (y + 1); row++) {
        for (let sample = row * raster.width + samples * x, end = sample + samples; sample < end; sample++) {
          const isEmpty = depths[sample] === Infinity;
          const colour = isEmpty ? background : colourOf(values[sample]);
          const light = isEmpty ? 1 : lights[sample];
          red += light * colour[0];
          green += light * colour[1];
          blue += light * colour[2];
        }
      }
      const at = 4 * (y * width + x);
      data[at] = scale * red;
      data[at + 1] = scale * green;
      data[at + 2] = scale * blue;
    }
  }
  for (let y = 0; y < height; y++) colourRow(y);
  return { width, height, data };
}
