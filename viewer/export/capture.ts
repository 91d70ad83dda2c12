import { add } from "../../core/vector";
import { rayAt } from "../../core/view/camera";
import { parseColour } from "../../core/view/palette";
import { MAX_PICTURE_PIXELS, MAX_PICTURE_SIDE } from "../../core/view/schema";
import { decode, encodingOf } from "../gpu/encoding";
import { sceneScale, type Shot } from "../passes/frame";
import type { Appearance } from "../passes/shading";
import type { Renderer, Tile } from "../renderer";
import type { Capture, CaptureOptions } from "../types";
import { annotate, hasAny } from "./annotations";

function copyValues({ scene, lens }: Shot, { rectangle, texels }: Tile, values: Float64Array): void {
  const encodings = scene.items.map(({ layer: { quantity } }) => quantity && encodingOf(quantity));
  for (let pixel = 0; texels && pixel < rectangle.width * rectangle.height; pixel++) {
    const texel = texels.at(pixel);
    if (!texel) continue;
    const column = rectangle.x + (pixel % rectangle.width);
    const row = lens.height - 1 - rectangle.y - Math.floor(pixel / rectangle.width);
    const { origin, direction } = rayAt(lens, column + 0.5 + texel.miss[0], row + 0.5 - texel.miss[1]);
    const point = add(origin, direction, texel.depth / sceneScale(lens));
    const encoding = encodings[texel.item];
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
  shown: Appearance,
  options: CaptureOptions,
): Promise<Capture> {
  const { width, height } = shot.lens;
  const isSide = (side: number) => Number.isInteger(side) && side >= 1 && side <= MAX_PICTURE_SIDE;
  if (!isSide(width) || !isSide(height) || width * height > MAX_PICTURE_PIXELS) {
    throw new Error(
      `A picture has whole sides of 1 to ${MAX_PICTURE_SIDE} pixels, and at most ${MAX_PICTURE_PIXELS / 1e6} million in all.`,
    );
  }
  const colours = new Uint8ClampedArray(4 * width * height);
  const values = options.values ? new Float64Array(4 * width * height).fill(NaN) : null;
  const { background: asked, antialias = true } = options;
  const background = asked === undefined ? shown.background : asked === "none" ? null : parseColour(asked);
  const appearance = { ...shown, background, hovered: null };
  const report = await renderer.capture(shot, appearance, { texels: values !== null, antialias }, (tile) => {
    const { x, y, width: columns, height: rows } = tile.rectangle;
    for (let row = 0; row < rows; row++) {
      colours.set(
        tile.colours.subarray(4 * row * columns, 4 * (row + 1) * columns),
        4 * ((height - 1 - y - row) * width + x),
      );
    }
    if (values) copyValues(shot, tile, values);
  });
  if (!hasAny(options, shot)) return { colours, values, ...report };
  const context = canvasOf(colours, width, height);
  annotate(context, shot, background, options);
  return { colours: context.getImageData(0, 0, width, height).data, values, ...report };
}

export const toPng = ({ colours }: Capture, width: number, height: number): Promise<Blob> =>
  canvasOf(colours, width, height).canvas.convertToBlob({ type: "image/png" });
