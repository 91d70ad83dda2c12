import { memo } from "../memo";
import { cross, dot, length, mix, pointAt, roundingAt, type Vec3 } from "../vector";
import { basisJets, combine, type Polynomial } from "./bernstein";
import { SHAPES, type PatchShape } from "./shapes";

/** A cell is thin when it is this many times longer than it is thick. */
const THIN_RATIO = 50;
/** Of a cell's length: a thickness below this is the rounding of its Jacobian. */
const FLAT = 1e-13;

/** Two places that no symmetry singles out, since a folded cell has no thickness at some. */
const probesOf = memo((shape: PatchShape, degree: number) => {
  const { centre, corners } = SHAPES[shape];
  return [0, 2].map((n) => basisJets(shape, degree, mix(mix(centre, corners[n], 0.13), corners[1], 0.07)));
});

/** The least width and the greatest length that the edges of a parallelepiped give it, or a parallelogram's. */
function extentsOf(a: Vec3, b: Vec3, c: Vec3 | null): [thickness: number, length: number] {
  const longest = Math.max(length(a), length(b), c ? length(c) : 0);
  const base = cross(a, b);
  if (!c) return [length(base) / longest, longest];
  return [Math.abs(dot(base, c)) / Math.max(length(base), length(cross(b, c)), length(cross(c, a))), longest];
}

/** Of a 2D or 3D element. A flat one has no area or volume, as far as its coordinates can tell. */
export function proportionsOf(geometry: Polynomial): "flat" | "thin" | "stout" {
  const { shape, degree, coefficients } = geometry;
  const rounding = roundingAt(pointAt(coefficients, 0));
  for (const probe of probesOf(shape, degree)) {
    const jet = combine(geometry, probe);
    const third = SHAPES[shape].dimension === 3 ? pointAt(jet, 3) : null;
    const [thickness, longest] = extentsOf(pointAt(jet, 1), pointAt(jet, 2), third);
    if (thickness > FLAT * longest + rounding) return longest > THIN_RATIO * thickness ? "thin" : "stout";
  }
  return "flat";
}
