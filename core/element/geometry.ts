import { memo } from "../memo";
import {
  add,
  boxDiagonal,
  boxOf,
  cross,
  distance,
  dot,
  dualBasis,
  length,
  normalise,
  pointAt,
  subtract,
  tangentsOf,
  type Vec3,
} from "../vector";
import { evaluateJet, type Polynomial } from "./bernstein";
import { axisEnds, latticePoints } from "./lattice";
import { SHAPES, insideMargin, type PatchShape } from "./shapes";
import { halve, longestAxis, patchCentre, toTensor, type TensorPatch } from "./tensor-patch";

/** A point this near an element, as a fraction of the element's size, is on it. */
export const ON_ELEMENT = 1e-6;

export const positionAt = (geometry: Polynomial, at: Vec3): Vec3 => pointAt(evaluateJet(geometry, at), 0);

/** The gradients in space of u, v and w; unit normals stand in for the directions that a curve or surface lacks. */
export function referenceGradients(shape: PatchShape, jet: Float64Array): [Vec3, Vec3, Vec3] | null {
  const [du, dv, dw] = [pointAt(jet, 1), pointAt(jet, 2), pointAt(jet, 3)];
  const { dimension } = SHAPES[shape];
  if (dimension === 3) return dualBasis(du, dv, dw);
  return dimension === 2 ? dualBasis(du, dv, normalise(cross(du, dv))) : dualBasis(du, ...tangentsOf(normalise(du)));
}

/** Newton's method for the reference point whose image is nearest to `point`. It may end outside the shape. */
export function invert(geometry: Polynomial, point: Vec3, start: Vec3): Vec3 {
  const { dimension } = SHAPES[geometry.shape];
  let at = start;
  for (let iteration = 0; iteration < 30; iteration++) {
    const jet = evaluateJet(geometry, at);
    const gradients = referenceGradients(geometry.shape, jet);
    if (!gradients) break;
    const miss = subtract(point, jet);
    const step = gradients.map((gradient, axis) => (axis < dimension ? dot(gradient, miss) : 0));
    const size = length(step);
    at = add(at, step, Math.min(1, 0.5 / size));
    if (size < 1e-13) break;
  }
  return at;
}

/** A point of the reference shape close to `at`, which is itself when it is inside. */
export function clampToShape(shape: PatchShape, at: Vec3): Vec3 {
  let clamped = at;
  for (let round = 0; round < 20 && insideMargin(shape, clamped) < 0; round++) {
    for (const wall of SHAPES[shape].walls) {
      const depth = dot(wall, clamped) + wall[3];
      if (depth < 0) clamped = add(clamped, wall, -depth / dot(wall, wall));
    }
  }
  return clamped;
}

export interface Location {
  at: Vec3;
  /** From the element to the point; 0, to rounding, inside a cell. */
  gap: number;
}

/** Where a point is in an element, or null. Subdivision finds the starts that Newton's method needs in a bent one. */
export function locate(geometry: Polynomial, point: Vec3): Location | null {
  const { shape } = geometry;
  // Relative to the point, so that a mesh far from the origin loses no digits in the iteration.
  const local = { ...geometry, coefficients: geometry.coefficients.map((x, n) => x - point[n % 3]) };
  const reach = ON_ELEMENT * boxDiagonal(boxOf(local.coefficients)) + 4e-16 * length(point);

  function search(patch: TensorPatch, depth: number): Location | null {
    const { min, max } = boxOf(patch.coefficients);
    if (min.some((x) => x > reach) || max.some((x) => x < -reach)) return null;
    if (depth % 3 === 0) {
      const at = clampToShape(shape, invert(local, [0, 0, 0], patchCentre(shape, patch)));
      const gap = length(positionAt(local, at));
      if (gap <= reach && insideMargin(shape, at) > -1e-6) return { at, gap };
    }
    if (depth === 6 || (depth === 0 && isAffine(geometry))) return null;
    const [lower, upper] = halve(patch, longestAxis(patch));
    return search(lower, depth + 1) ?? search(upper, depth + 1);
  }
  return search(toTensor(local), 0);
}

const equallySpaced = memo(latticePoints);

/** Whether a polynomial is of degree 1 in the reference coordinates, to well within what float32 could show. */
export function isAffine({ shape, degree, components, coefficients: c }: Polynomial): boolean {
  if (degree === 0 || c.length === (SHAPES[shape].dimension + 1) * components) return true;
  const [points, ends] = [equallySpaced(shape, degree), axisEnds(shape, degree)];
  let [span, error] = [0, 0];
  for (let n = 0; n < components; n++) {
    const base = c[n];
    const du = c[ends[0] * components + n] - base;
    const dv = c[ends[1] * components + n] - base;
    const dw = c[ends[2] * components + n] - base;
    span = Math.max(span, Math.abs(du), Math.abs(dv), Math.abs(dw));
    for (let slot = 0; slot < points.length; slot++) {
      const point = points[slot];
      const straight = point[0] * du + point[1] * dv + point[2] * dw;
      error = Math.max(error, Math.abs(c[slot * components + n] - base - straight) - 1e-15 * Math.abs(base));
    }
  }
  return error <= 1e-9 * span;
}

export interface Ray {
  origin: Vec3;
  direction: Vec3;
}

/** The reference point, near `start`, where a curve or surface comes closest to a line of sight. */
export function alongRay(geometry: Polynomial, { origin, direction }: Ray, start: Vec3): Vec3 {
  // Seen along the ray, the patch is flat and the ray is a point.
  const [right, up] = tangentsOf(normalise(direction));
  const seen = new Float64Array(geometry.coefficients.length);
  for (let n = 0; n < seen.length / 3; n++) {
    const offset = subtract(pointAt(geometry.coefficients, n), origin);
    seen.set([dot(offset, right), dot(offset, up)], 3 * n);
  }
  const at = invert({ ...geometry, coefficients: seen }, [0, 0, 0], start);
  return distance(at, start) < 0.25 ? at : start;
}
