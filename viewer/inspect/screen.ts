import { SHAPES } from "../../core/element/shapes";
import { boxDiagonal, boxOf, distance, type Vec3 } from "../../core/vector";
import { projectPoint } from "../../core/view/camera";
import { onCopy } from "../../core/view/copies";
import { titleOf } from "../../core/view/quantity";
import type { Rectangle } from "../gpu/targets";
import { sceneScale, type Shot } from "../passes/frame";
import type { Renderer } from "../renderer";
import { settingsOf, type Item } from "../scene/scene";
import type { Inspection } from "../types";
import { placeOf, shownValue, type Place } from "./place";

// Questions about the picture on the canvas, answered from its texels.

/** In CSS pixels. */
const VERTEX_SNAP = 7;
const OCCLUSION_SLACK = 8;

/** `x` and `y` are in device pixels from the top left. */
function pixelAt({ lens: { width, height } }: Shot, x: number, y: number): Rectangle | null {
  const isInside = x >= 0 && x < width && y >= 0 && y < height;
  return isInside ? { x: Math.floor(x), y: height - 1 - Math.floor(y), width: 1, height: 1 } : null;
}

/** `x` and `y` are in CSS pixels. */
export async function placeAt(renderer: Renderer, x: number, y: number): Promise<{ shot: Shot; place: Place } | null> {
  const read = await renderer.read((shot) => [pixelAt(shot, x * shot.pixelRatio, y * shot.pixelRatio)]);
  const texel = read?.texels[0]?.at(0);
  if (!read || !texel) return null;
  const { shot } = read;
  const [column, row] = [x, y].map((css) => Math.floor(css * shot.pixelRatio) + 0.5);
  return { shot, place: placeOf(shot, texel, column, row) };
}

/** The vertex that a click was meant for, if any: a corner, or any node while they are shown. */
export function vertexNear(
  { view, lens, pixelRatio }: Shot,
  { layer, copy }: Item,
  { pick, vertices }: Inspection,
): Inspection["vertices"][0] | undefined {
  const { shape, nodePoints } = layer.step.manifest.blocks[pick.block];
  const settings = settingsOf(view, layer);
  const showNodes = "showNodes" in settings && settings.showNodes;
  const isCorner = (n: number) =>
    shape === "polygon" ||
    shape === "polyhedron" ||
    SHAPES[shape].corners.some((corner) => distance(corner, nodePoints[n]) < 1e-9);
  const pixel = (projectPoint(lens, onCopy(copy, pick.point))?.pixel ?? 0) * pixelRatio;
  // A small element must stay pickable between its vertices.
  const size = showNodes || shape === "point" ? Infinity : boxDiagonal(boxOf(vertices.flatMap(({ point }) => point)));
  const reach = Math.min(VERTEX_SNAP * pixel, 0.12 * size);
  return vertices
    .filter(({ point }, n) => (showNodes || isCorner(n)) && distance(point, pick.point) <= reach)
    .sort((a, b) => distance(a.point, pick.point) - distance(b.point, pick.point))[0];
}

export async function occluded(renderer: Renderer, points: Vec3[]): Promise<boolean[]> {
  const read = await renderer.read((shot) =>
    points.map((point) => projectPoint(shot.lens, point)).map((seen) => seen && pixelAt(shot, seen.x, seen.y)),
  );
  return points.map((point, n) => {
    const [texel, seen] = [read?.texels[n]?.at(0), read && projectPoint(read.shot.lens, point)];
    if (!read || !texel || !seen) return false;
    return texel.depth / sceneScale(read.shot.lens) < seen.depth - OCCLUSION_SLACK * read.shot.pixelRatio * seen.pixel;
  });
}

/** The pixels say where the extremes are; their values are then taken from the float64 data. */
export async function visibleRange(renderer: Renderer, title: string): Promise<[number, number] | null> {
  const read = await renderer.read(({ lens: { width, height } }) => [{ x: 0, y: 0, width, height }]);
  const texels = read?.texels[0];
  if (!read || !texels) return null;
  const { width, height } = read.shot.lens;
  // Values of different datasets are encoded differently, and cannot be ranked here.
  const { items } = read.shot.scene;
  const first = items.find(({ layer: { quantity } }) => quantity && titleOf(quantity) === title)?.layer;
  const isCounted = items.map(
    ({ layer: { quantity, step } }) => step === first?.step && quantity && titleOf(quantity) === title,
  );
  let [lowest, highest, min, max] = [-1, -1, Infinity, -Infinity];
  for (let pixel = 0; pixel < width * height; pixel++) {
    const value = texels.valueAt(pixel);
    if (!(value < min || value > max) || !isCounted[texels.at(pixel)?.item ?? -1]) continue;
    if (value < min) [lowest, min] = [pixel, value];
    if (value > max) [highest, max] = [pixel, value];
  }
  const [low, high] = [lowest, highest].map((pixel) => {
    const texel = pixel < 0 ? null : texels.at(pixel);
    const [x, y] = [(pixel % width) + 0.5, height - Math.floor(pixel / width) - 0.5];
    return texel && shownValue(placeOf(read.shot, texel, x, y));
  });
  return low === null || high === null ? null : [Math.min(low, high), Math.max(low, high)];
}
