import { add } from "../core/vector";
import { rayAt } from "../core/view/camera";
import { legendOf } from "../core/view/legend";
import { formatColour } from "../core/view/palette";
import { MAX_PICTURE_PIXELS, MAX_PICTURE_SIDE } from "../core/view/schema";
import { paintColourBar } from "./colour-bar";
import { decode, encodingOf } from "./gpu/encoding";
import { sceneScale, type Shot } from "./passes/frame";
import type { Look } from "./passes/shading";
import type { Renderer, Tile } from "./renderer";
import type { Capture } from "./types";

function copyValues({ scene, lens }: Shot, { rectangle, texels }: Tile, values: Float64Array): void {
  const encoding = scene.quantity && encodingOf(scene.quantity);
  for (let pixel = 0; texels && pixel < rectangle.width * rectangle.height; pixel++) {
    const texel = texels.at(pixel);
    if (!texel) continue;
    const column = rectangle.x + (pixel % rectangle.width);
    const row = lens.height - 1 - rectangle.y - Math.floor(pixel / rectangle.width);
    const { origin, direction } = rayAt(lens, column + 0.5, row + 0.5);
    const point = add(origin, direction, texel.depth / sceneScale(lens));
    values.set([...point, encoding ? decode(encoding, texel.value) : NaN], 4 * (row * lens.width + column));
  }
}

function canvasOf(colours: Capture["colours"], width: number, height: number): OffscreenCanvasRenderingContext2D {
  const context = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error(`This browser cannot hold a picture of ${width} × ${height} pixels.`);
  context.putImageData(new ImageData(colours, width, height), 0, 0);
  return context;
}

export async function capture(
  renderer: Renderer,
  shot: Shot,
  look: Look,
  wants: { values?: boolean; colourBar?: boolean },
): Promise<Capture> {
  const { width, height } = shot.lens;
  const isSide = (side: number) => Number.isInteger(side) && side >= 1 && side <= MAX_PICTURE_SIDE;
  if (!isSide(width) || !isSide(height) || width * height > MAX_PICTURE_PIXELS) {
    throw new Error(
      `A picture has whole sides of 1 to ${MAX_PICTURE_SIDE} pixels, and at most ${MAX_PICTURE_PIXELS / 1e6} million in all.`,
    );
  }
  const colours = new Uint8ClampedArray(4 * width * height);
  const values = wants.values ? new Float64Array(4 * width * height).fill(NaN) : null;
  const inexact = await renderer.capture(shot, look, values !== null, (tile) => {
    const { x, y, width: columns, height: rows } = tile.rectangle;
    for (let row = 0; row < rows; row++) {
      colours.set(
        tile.colours.subarray(4 * row * columns, 4 * (row + 1) * columns),
        4 * ((height - 1 - y - row) * width + x),
      );
    }
    if (values) copyValues(shot, tile, values);
  });
  const { scene, view } = shot;
  if (!wants.colourBar || !scene.quantity || view.colourBy !== "field") return { colours, values, inexact };
  const context = canvasOf(colours, width, height);
  const isDark = look.background[0] + look.background[1] + look.background[2] < 1.5;
  paintColourBar(context, view, legendOf(view, scene.index, scene.quantity), formatColour(look.background), isDark);
  return { colours: context.getImageData(0, 0, width, height).data, values, inexact };
}

export const toPng = ({ colours }: Capture, width: number, height: number): Promise<Blob> =>
  canvasOf(colours, width, height).canvas.convertToBlob({ type: "image/png" });
