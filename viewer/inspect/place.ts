import { blend } from "../../core/cuts/affine-fit";
import { evaluateJet, type Polynomial } from "../../core/element/bernstein";
import { alongRay, clampToShape, invert, positionAt, referenceGradients, type Ray } from "../../core/element/geometry";
import { quantityAt } from "../../core/element/quantity";
import { SHAPES } from "../../core/element/shapes";
import { patchReader } from "../../core/patches/patch-set";
import { add, dot, pointAt, subtract, type Vec3 } from "../../core/vector";
import { rayAt } from "../../core/view/camera";
import type { Texel } from "../gpu/texel";
import { sceneScale, type Shot } from "../passes/frame";
import { evaluatorOf } from "../scene/made-parts";
import type { Item, Part } from "../scene/scene";

/** A place on a drawn patch, in float64. */
export interface Place {
  item: Item;
  patch: number;
  at: Vec3;
  /** On the element at its full size, however much it is shrunk on the screen. */
  point: Vec3;
}

/** The ray that meets the full-size patch where the given one meets the shrunk patch. */
function unshrunk(ray: Ray, { set }: Part, patch: number, geometry: Polynomial, shrink: number): Ray {
  const centre = set.centres ? pointAt(set.centres, patch) : positionAt(geometry, SHAPES[set.shape].centre);
  return { ...ray, origin: add(centre, subtract(ray.origin, centre), 1 / (1 - shrink)) };
}

/** Newton's method along the ray, from a depth that the GPU found to within float32. */
function onIsosurface(
  { set, level }: Part,
  patch: number,
  geometry: Polynomial,
  ray: Ray,
  start: { depth: number; at: Vec3 },
  pixel: number,
): Vec3 {
  let { depth, at } = start;
  for (let iteration = 0; iteration < 4; iteration++) {
    at = invert(geometry, add(ray.origin, ray.direction, depth), at);
    const gradients = referenceGradients(set.shape, evaluateJet(geometry, at));
    if (!level || !gradients) break;
    const { field, component, value } = level;
    const jet = evaluateJet(patchReader(set, field)(patch), at);
    const here = quantityAt(jet, 0, field.components, component);
    const slopes = [1, 2, 3].map((axis) => {
      const along = jet.subarray(axis * field.components, (axis + 1) * field.components);
      return component === null ? along.reduce((sum, slope, c) => sum + slope * jet[c], 0) / here : along[component];
    });
    const step = (value - here) / dot(blend(gradients, slopes), ray.direction);
    if (!(Math.abs(step) < pixel)) break;
    depth += step;
  }
  return at;
}

/** The GPU says which patch is under a place on the picture, and about where; this finds exactly where. */
export function placeOf({ scene, view, lens }: Shot, texel: Texel, x: number, y: number): Place {
  const item = scene.items[texel.item];
  const { part } = item;
  const { patch } = texel;
  const geometry = patchReader(part.set)(patch);
  const ray = rayAt(lens, x, y);
  const depth = texel.depth / sceneScale(lens);
  let at: Vec3;
  if (part.plane) {
    const exact = -(dot(part.plane, ray.origin) + part.plane[3]) / dot(part.plane, ray.direction);
    at = invert(geometry, add(ray.origin, ray.direction, exact), texel.at);
  } else if (part.level) at = onIsosurface(part, patch, geometry, ray, { depth, at: texel.at }, lens.pixel);
  else if (part.set.shape === "point") at = [0, 0, 0];
  else {
    const sight = unshrunk(ray, part, patch, geometry, view.shrink);
    const near = add(sight.origin, sight.direction, depth / (1 - view.shrink));
    at = part.records ? invert(geometry, near, texel.at) : alongRay(geometry, sight, texel.at);
  }
  at = clampToShape(part.set.shape, at);
  return { item, patch, at, point: positionAt(geometry, at) };
}

/** The shown component or magnitude. */
export function shownValue({ scene: { quantity } }: Shot, { item, patch, at }: Place): number | null {
  const values = evaluatorOf(item.part, item)?.(patch, at);
  return values && quantity ? quantityAt(values, 0, values.length, quantity.component) : null;
}
