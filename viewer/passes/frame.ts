import { boxCentre, boxDiagonal, dot, subtract, type Vec3 } from "../../core/vector";
import type { Lens } from "../../core/view/camera";
import type { LayeredView } from "../../core/view/layers";
import { FRAME } from "../../shaders/uniforms";
import type { Rectangle } from "../gpu/targets";
import type { Scene } from "../scene/scene";

/** One picture: what is seen, from where, and how. */
export interface Shot {
  scene: Scene;
  view: LayeredView;
  /** In device pixels. */
  lens: Lens;
  pixelRatio: number;
  /** Whether it only stands in for the exact picture while the camera moves. */
  isDraft?: true;
}

/** The near plane, as a fraction of the distance to the target. */
export const NEAR = 1e-3;
/** In pixels, at tessellation level 0; the default level gives an eighth of a pixel. */
const COARSEST_TOLERANCE = 8;

/** In pixels: the deepest model that one orthographic depth buffer orders well, and where a second one ends. */
const DEEPEST = 2 ** 19;
const FOCUS_DEPTH = 2 ** 14;

/** In pixels: how far sub-triangles may be from the true patch. */
export const toleranceOf = ({ tessellation: { level } }: LayeredView): number =>
  level === 0 ? 1e20 : COARSEST_TOLERANCE / 2 ** level;

/** Scene units in one unit of the file: a power of two, so that scaling rounds nothing. */
export const sceneScale = ({ pixel, height }: Lens): number => 2 ** -Math.round(Math.log2(pixel * height));

/** Positions are uploaded relative to this point. */
export const originOf = ({ manifest }: Scene): Vec3 => boxCentre(manifest.box);

/** The nearest and the farthest depth that is drawn. */
export type DepthRange = [near: number, far: number];

/**
 * What to draw, one after the other, each over the last. An orthographic depth buffer is finest at its far end. So in a
 * model that is too many pixels deep for it, all up to a little behind the target is drawn again.
 */
export function depthRanges({ scene, lens }: Shot): DepthRange[] {
  if (lens.convergence > 0) return [[(NEAR - 1) / lens.convergence, 1e20 / sceneScale(lens)]];
  // Without perspective nothing is behind the eye. Curved elements can bulge beyond the box of their nodes.
  const middle = dot(subtract(boxCentre(scene.box), lens.target), lens.forward);
  const reach = boxDiagonal(scene.box) + lens.pixel * lens.height;
  const [near, far, focus] = [middle - reach, middle + reach, FOCUS_DEPTH * lens.pixel];
  const isDeep = far - near > DEEPEST * lens.pixel && near < focus && focus < far && !scene.manifest.planeNormal;
  return (isDeep ? [far, focus] : [far]).map((end) => [near, end]);
}

/** By columns, from the scene to a tile's clip space. After the division by w, z is the shaders' `depthBufferValue`. */
function projection({ lens }: Shot, tile: Rectangle, [near, far]: DepthRange): number[] {
  const scale = sceneScale(lens);
  const row = (axis: Vec3, factor: number, constant: number) => [...axis.map((x) => (x * factor) / scale), constant];
  const w = row(lens.forward, lens.convergence, 1);
  const across = (axis: Vec3, size: number, centre: number) =>
    row(axis, 2 / (lens.pixel * size), 0).map((x, n) => x + ((2 * centre) / size - 1) * w[n]);
  const rows = [
    across(lens.right, tile.width, lens.width / 2 - tile.x),
    across(lens.up, tile.height, lens.height / 2 - tile.y),
    lens.convergence > 0 ? [0, 0, 0, NEAR] : row(lens.forward, -1 / (far - near), far / (far - near)),
    w,
  ];
  return w.flatMap((_, column) => rows.map((entries) => entries[column]));
}

/** For one tile of the picture. */
export function frameUniforms(
  shot: Shot,
  tile: Rectangle,
  [near, far]: DepthRange,
  hasPrevious: boolean,
): Float32Array {
  const { scene, view, lens, pixelRatio } = shot;
  const { right, up, forward } = lens;
  const scale = sceneScale(lens);
  const anchor = subtract(lens.target, originOf(scene));
  const anchorHigh = anchor.map(Math.fround);
  return FRAME.write({
    ...{ anchorHigh, anchorLow: subtract(anchor, anchorHigh), scale, right, up, forward, pixelRatio },
    convergence: lens.convergence / scale,
    pixel: lens.pixel * scale,
    nearDepth: near * scale,
    farDepth: far * scale,
    viewport: [tile.width, tile.height],
    centre: [lens.width / 2 - tile.x, lens.height / 2 - tile.y],
    tolerance: toleranceOf(view),
    faceted: Number(view.shading === "flat"),
    zero: 0,
    projection: projection(shot, tile, [near, far]),
    planes: scene.planes.flatMap(([a, b, c, d]) => [a, b, c, (dot([a, b, c], lens.target) + d) * scale]),
    hasPrevious: Number(hasPrevious),
  });
}
