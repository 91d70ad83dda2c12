export type Vec3 = [number, number, number];
type Triple = ArrayLike<number>;

export const AXES = [0, 1, 2];
export const unitVector = (axis: number): Vec3 => [Number(axis === 0), Number(axis === 1), Number(axis === 2)];

export const dot = (a: Triple, b: Triple): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const add = (a: Triple, b: Triple, k = 1): Vec3 => [a[0] + k * b[0], a[1] + k * b[1], a[2] + k * b[2]];
export const subtract = (a: Triple, b: Triple): Vec3 => [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
export const scale = (a: Triple, k: number): Vec3 => [k * a[0], k * a[1], k * a[2]];
export const length = (a: Triple): number => Math.sqrt(dot(a, a));
export const distance = (a: Triple, b: Triple): number => length(subtract(a, b));
export const mix = (a: Triple, b: Triple, t: number): Vec3 => add(a, subtract(b, a), t);
export const normalise = (a: Triple): Vec3 => scale(a, 1 / (length(a) || 1));
export const pointAt = (xyz: Triple, index: number): Vec3 => [xyz[3 * index], xyz[3 * index + 1], xyz[3 * index + 2]];

export const cross = (a: Triple, b: Triple): Vec3 => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

/** Two unit vectors that make a right-handed frame with the unit vector `normal`. */
export function tangentsOf(normal: Triple): [Vec3, Vec3] {
  const first = normalise(cross(Math.abs(normal[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0], normal));
  return [first, cross(normal, first)];
}

/** The rows of the inverse of the matrix with these columns, or null when it is singular. */
export function dualBasis(a: Triple, b: Triple, c: Triple): [Vec3, Vec3, Vec3] | null {
  const bc = cross(b, c);
  const determinant = dot(a, bc);
  if (!(Math.abs(determinant) > 1e-14 * length(a) * length(b) * length(c))) return null;
  return [scale(bc, 1 / determinant), scale(cross(c, a), 1 / determinant), scale(cross(a, b), 1 / determinant)];
}

export interface Box {
  min: Vec3;
  max: Vec3;
}

export function boxOf(xyz: Triple): Box {
  const min: Vec3 = [Infinity, Infinity, Infinity];
  const max: Vec3 = [-Infinity, -Infinity, -Infinity];
  for (let at = 0; at < xyz.length; at += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const x = xyz[at + axis];
      if (x < min[axis]) min[axis] = x;
      if (x > max[axis]) max[axis] = x;
    }
  }
  return { min, max };
}

export const boxCentre = (box: Box): Vec3 => mix(box.min, box.max, 0.5);
export const boxDiagonal = (box: Box): number => distance(box.min, box.max);

export const boxCorners = ({ min, max }: Box): Vec3[] =>
  Array.from({ length: 8 }, (_, n) => [(n & 1 ? max : min)[0], (n & 2 ? max : min)[1], (n & 4 ? max : min)[2]]);

/** How far the rounding of coordinates can move a point. */
export const roundingAt = (point: Triple): number => 4e-16 * length(point);

/** Whether a point is in a box grown by a fraction of its diagonal, and by the rounding of the coordinates. */
export function isNearBox(point: Vec3, box: Box, fraction: number): boolean {
  const reach = fraction * boxDiagonal(box) + roundingAt(point);
  return point.every((x, axis) => x >= box.min[axis] - reach && x <= box.max[axis] + reach);
}
