import { evaluateJet, type Polynomial } from "../element/bernstein";
import { isAffine } from "../element/geometry";
import { axisEnds } from "../element/lattice";
import { enclosure } from "../element/quantity";
import { SHAPES } from "../element/shapes";
import { bestAxis, differenceAlong, entryPoint, halve, tensorCorners, type TensorPatch } from "../element/tensor-patch";
import { cross, dot, length, normalise, pointAt, subtract, type Vec3 } from "../vector";
import { determinantOf } from "./determinant";

export interface JacobianBounds {
  /** Proven positive everywhere, proven 0 or less somewhere, or neither within the work allowed. */
  status: "valid" | "invalid" | "undecided";
  /** The least determinant over `scale`: 1 for an affine element, and -1 at worst. */
  ratio: number;
  /** The largest size of the determinant. */
  scale: number;
  /** The reference point at which it is least. */
  at: Vec3;
}

/** Of the determinant's largest size. */
const TOLERANCE = 1e-4;
const ZERO = 1e-12;
/** Of the product of an affine element's edges. */
const FLAT = 1e-15;
const MAX_HALVINGS = 2000;

/** The direction along which the determinant of a curve or surface is taken: the mesh's normal if it is planar, else the element's own at its centre. */
export function jacobianNormal(geometry: Polynomial, planeNormal: Vec3 | null): Vec3 {
  const { dimension, centre } = SHAPES[geometry.shape];
  if (dimension === 3) return [0, 0, 0];
  if (dimension === 2 && planeNormal) return planeNormal;
  const jet = evaluateJet(geometry, centre);
  return normalise(dimension === 2 ? cross(pointAt(jet, 1), pointAt(jet, 2)) : pointAt(jet, 1));
}

/** From a geometry's value and derivatives at a point. */
export function determinantAt(dimension: number, jet: Float64Array, normal: Vec3): number {
  if (dimension < 2) return dot(pointAt(jet, 1), normal);
  return dot(cross(pointAt(jet, 1), pointAt(jet, 2)), dimension === 2 ? normal : pointAt(jet, 3));
}

/** The least of `sign` × a polynomial: a value that it takes, the piece and corner where, and one that it stays above. */
function least(whole: TensorPatch, sign: 1 | -1, isEnough: (attained: number, proven: number) => boolean) {
  let [attained, place]: [number, [TensorPatch, number]] = [Infinity, [whole, 0]];
  const assess = (patch: TensorPatch) => {
    for (const corner of tensorCorners(patch))
      if (sign * patch.coefficients[corner] < attained)
        [attained, place] = [sign * patch.coefficients[corner], [patch, corner]];
    return { patch, bound: sign * enclosure(patch.coefficients, 1, 0)[sign > 0 ? 0 : 1] };
  };
  // The piece with the lowest bound is last, and is the one to halve.
  const open = [assess(whole)];
  for (let halvings = 0; ; halvings++) {
    const { patch, bound } = open.pop() as (typeof open)[0];
    if (halvings === MAX_HALVINGS || isEnough(attained, bound)) return { attained, place, proven: bound };
    for (const half of halve(
      patch,
      bestAxis(patch, (axis) => differenceAlong(patch, axis, 2)),
    ).map(assess)) {
      open.splice(open.findLastIndex((other) => other.bound >= half.bound) + 1, 0, half);
    }
  }
}

/** Nearly all of a large mesh is affine, and then the tangents are the edges from the first corner. */
function affineBounds({ shape, degree, coefficients }: Polynomial, planeNormal: Vec3 | null): JacobianBounds {
  const { dimension, centre: at } = SHAPES[shape];
  const [a, b, c] = axisEnds(shape, degree).map((slot) => subtract(pointAt(coefficients, slot), coefficients));
  const area = cross(a, b);
  const across = dimension === 3 ? c : (planeNormal ?? normalise(area));
  const determinant = dimension === 1 ? length(a) : dot(area, across);
  // Rounding leaves a flat element a speck of either sign.
  const zero = dimension === 1 ? 0 : FLAT * length(a) * length(b) * length(across);
  const ratio = Math.abs(determinant) > zero ? Math.sign(determinant) : 0;
  return { status: ratio > 0 ? "valid" : "invalid", ratio, scale: Math.abs(determinant), at };
}

/** Bounds the Jacobian determinant by its Bernstein coefficients, halving the element until its sign is proven. */
export function jacobianBounds(geometry: Polynomial, planeNormal: Vec3 | null): JacobianBounds {
  if (geometry.shape === "point") return { status: "valid", ratio: 1, scale: 1, at: [0, 0, 0] };
  if (isAffine(geometry)) return affineBounds(geometry, planeNormal);
  const normal = jacobianNormal(geometry, planeNormal);
  const patch = determinantOf(geometry, normal);
  const size = Math.max(...tensorCorners(patch).map((corner) => Math.abs(patch.coefficients[corner])));
  const isClose = (attained: number, proven: number) =>
    attained - proven <= TOLERANCE * Math.max(size, Math.abs(attained));
  const max = -least(patch, -1, isClose).attained;
  const zero = ZERO * Math.max(size, max);
  const { attained, place, proven } = least(
    patch,
    1,
    (low, bound) => isClose(low, bound) && (bound > zero || low <= zero),
  );
  const scale = Math.max(max, -attained);
  return {
    status: proven > zero ? "valid" : attained <= zero ? "invalid" : "undecided",
    ratio: attained / scale || 0,
    scale,
    at: entryPoint(geometry.shape, ...place),
  };
}
