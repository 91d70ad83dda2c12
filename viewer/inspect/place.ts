import { blend } from "../../core/cuts/affine-fit";
import { evaluateJet, type Polynomial } from "../../core/element/bernstein";
import {
  clampToShape,
  nearestPoint,
  noiseOf,
  positionAt,
  referenceGradients,
  type Ray,
} from "../../core/element/geometry";
import { leastResidual } from "../../core/element/newton";
import { quantityAt } from "../../core/element/quantity";
import { alongRay, seenAlong } from "../../core/element/rays";
import { SHAPES } from "../../core/element/shapes";
import { formulaEvaluator } from "../../core/formula/evaluate";
import { patchReader, type PatchSet } from "../../core/patches/patch-set";
import {
  AXES,
  add,
  boxDiagonal,
  boxOf,
  distance,
  dot,
  length,
  pointAt,
  subtract,
  unitVector,
  type Vec3,
} from "../../core/vector";
import { rayAt } from "../../core/view/camera";
import { lensOnOriginal, onCopy } from "../../core/view/copies";
import { shrinkOf } from "../../core/view/layers";
import type { Texel } from "../gpu/texel";
import { sceneScale, type Shot } from "../passes/frame";
import { evaluatorOf } from "../scene/part-cache";
import { settingsOf, type Item, type Part } from "../scene/scene";

/** Of an element's size: more than the GPU's depth can be off, even for a ray that runs along a thin cell. */
const DEPTH_ERROR = 1e-3;

/** A place on a drawn patch, in float64. */
export interface Place {
  item: Item;
  patch: number;
  at: Vec3;
  /** On the original element at its full size, however it is shrunk or copied on the screen. */
  point: Vec3;
}

/** The ray that meets the full-size patch where the given one meets the shrunk patch. */
function unshrunk(ray: Ray, { set }: Part, patch: number, geometry: Polynomial, shrink: number): Ray {
  const centre = set.centres ? pointAt(set.centres, patch) : positionAt(geometry, SHAPES[set.shape].centre);
  return { ...ray, origin: add(centre, subtract(ray.origin, centre), 1 / (1 - shrink)) };
}

/** Returns the function that gives the height over an isovalue, and its derivatives along u, v and w. */
function heightOver({ field, formula, component, value }: NonNullable<Part["level"]>, set: PatchSet, patch: number) {
  if (formula) {
    const valuesAt = formulaEvaluator(formula);
    const quantity = (at: Vec3) => quantityAt(valuesAt(patch, at), 0, formula.nodes.length, component);
    const slope = (at: Vec3, axis: number) => (quantity(add(at, unitVector(axis), 1e-6)) - quantity(at)) / 1e-6;
    return (at: Vec3) => [quantity(at) - value, ...AXES.map((axis) => slope(at, axis))];
  }
  const values = patchReader(set, field)(patch);
  return (at: Vec3): number[] => {
    const jet = evaluateJet(values, at);
    const here = quantityAt(jet, 0, field.components, component);
    const slopes = [1, 2, 3].map((axis) => {
      const along = jet.subarray(axis * field.components, (axis + 1) * field.components);
      return component === null ? along.reduce((sum, slope, c) => sum + slope * jet[c], 0) / here : along[component];
    });
    return [here - value, ...slopes];
  };
}

/** Where a ray meets an isosurface, from the reference point at a depth that the GPU found to within float32. */
function onIsosurface(
  { set, level }: Part,
  patch: number,
  geometry: Polynomial,
  ray: Ray,
  start: Vec3,
  pixel: number,
): Vec3 {
  const gradients = referenceGradients(set.shape, evaluateJet(geometry, start));
  if (!level || !gradients) return start;
  const [heightAt, seen] = [heightOver(level, set, patch), seenAlong(geometry, ray)];
  const steepness = length(blend(gradients, heightAt(start).slice(1)));
  if (!(steepness > 0)) return start;
  // Two residuals are the distance from the ray, and the third is that from the isosurface.
  function jetAt(at: Vec3): Float64Array {
    const jet = evaluateJet(seen, at);
    heightAt(at).forEach((height, n) => (jet[3 * n + 2] = height / steepness));
    return jet;
  }
  const { at, residual } = leastResidual(SHAPES[set.shape], jetAt, start, noiseOf(geometry));
  // A ray that grazes the surface can have no root here, or only one that is far from what the pixel shows.
  const slack = pixel + DEPTH_ERROR * boxDiagonal(boxOf(geometry.coefficients));
  const isNear = distance(positionAt(geometry, at), positionAt(geometry, start)) < slack;
  return isNear && length(residual) < pixel ? clampToShape(set.shape, at) : start;
}

/** The GPU says which patch is under a place on the picture, and about where; this finds exactly where. */
export function placeOf({ scene, view, lens }: Shot, texel: Texel, x: number, y: number): Place {
  const item = scene.items[texel.item];
  const { part } = item;
  const { patch } = texel;
  const geometry = patchReader(part.set)(patch);
  const ray = rayAt(lensOnOriginal(item.copy, lens), x, y);
  const depth = texel.depth / sceneScale(lens);
  let at: Vec3;
  if (part.plane) {
    const exact = -(dot(part.plane, ray.origin) + part.plane[3]) / dot(part.plane, ray.direction);
    at = nearestPoint(geometry, add(ray.origin, ray.direction, exact), texel.at);
  } else if (part.level) {
    const start = nearestPoint(geometry, add(ray.origin, ray.direction, depth), texel.at);
    at = onIsosurface(part, patch, geometry, ray, start, lens.pixel);
  } else if (part.set.shape === "point") at = [0, 0, 0];
  else {
    const shrink = shrinkOf(settingsOf(view, item.layer));
    const sight = unshrunk(ray, part, patch, geometry, shrink);
    const near = add(sight.origin, sight.direction, depth / (1 - shrink));
    at = part.records ? nearestPoint(geometry, near, texel.at) : alongRay(geometry, sight, texel.at);
  }
  at = clampToShape(part.set.shape, at);
  return { item, patch, at, point: positionAt(geometry, at) };
}

export const drawnAt = ({ item, point }: Place): Vec3 => onCopy(item.copy, point);

/** The shown component or magnitude. */
export function shownValue({ item, patch, at }: Omit<Place, "point">): number | null {
  const { quantity } = item.layer;
  const values = evaluatorOf(item.part, item)?.(patch, at);
  return values && quantity ? quantityAt(values, 0, values.length, quantity.component) : null;
}
