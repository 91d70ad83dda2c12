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
  const colourOf = (value: number) => ramp[Math.round(Math.max(0, Math.min(1, value)) * (LEVELS - 1))] ?? plain;

  const [width, height] = [raster.width / samples, raster.height / samples];
  const sums = new Float32Array(4 * width * height);
  for (let y = 0, sample = 0; y < raster.height; y++) {
    for (let x = 0; x < raster.width; x++, sample++) {
      const isEmpty = depths[sample] === Infinity;
      const colour = isEmpty ? background : colourOf(values[sample]);
      const weight = (255 * (isEmpty ? 1 : lights[sample])) / samples ** 2;
      const at = 4 * (Math.floor(y / samples) * width + Math.floor(x / samples));
      for (let channel = 0; channel < 3; channel++) sums[at + channel] += weight * colour[channel];
      sums[at + 3] = 255;
    }
  }
  return { width, height, data: new Uint8ClampedArray(sums) };
}
