import { add, cross, dot, length, normalise, scale, type Vec3 } from "../../core/vector";

/** By rows. */
export type Matrix = [Vec3, Vec3, Vec3];

const AXES: Matrix = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
/** For each component of a full tensor, where a symmetric one stores it; and the other way round. */
const SYMMETRIC_PLACES = [0, 1, 2, 1, 3, 4, 2, 4, 5];
const FULL_PLACES = [0, 1, 2, 4, 5, 8];

/** I - k·n·nᵀ: with k = 1 it projects on the plane of the unit normal n, and with k = 2 it mirrors in that plane. */
export const lessNormal = (normal: Vec3, k: number): Matrix =>
  AXES.map((axis, row) => add(axis, normal, -k * normal[row])) as Matrix;

/** The rotation about the unit vector `axis` that turns `from` towards `to`. */
export function rotationAbout(axis: Vec3, from: Vec3, to: Vec3): Matrix {
  const angle = Math.atan2(dot(axis, cross(from, to)), dot(from, to) - dot(from, axis) * dot(to, axis));
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return AXES.map((unit, row) =>
    add(add(scale(unit, cos), cross(unit, axis), sin), axis, (1 - cos) * axis[row]),
  ) as Matrix;
}

/** The shortest rotation from one unit vector to another. They must not be opposite. */
export function rotationBetween(from: Vec3, to: Vec3): Matrix {
  const axis = cross(from, to);
  return length(axis) === 0 ? AXES : rotationAbout(normalise(axis), from, to);
}

/** M·v for each vector and M·T·Mᵀ for each tensor. Scalars are given back as they are. */
export function transformed(values: Float64Array, components: number, matrixOf: (n: number) => Matrix): Float64Array {
  if (components === 1) return values;
  const result = new Float64Array(values.length);
  for (let n = 0, at = 0; at < values.length; n++, at += components) {
    const matrix = matrixOf(n);
    for (let c = 0; c < components; c++) {
      const place = components === 6 ? FULL_PLACES[c] : c;
      if (components === 3) for (let k = 0; k < 3; k++) result[at + c] += matrix[c][k] * values[at + k];
      else {
        const [left, right] = [matrix[Math.floor(place / 3)], matrix[place % 3]];
        for (let k = 0; k < 9; k++)
          result[at + c] +=
            left[Math.floor(k / 3)] * right[k % 3] * values[at + (components === 6 ? SYMMETRIC_PLACES[k] : k)];
      }
    }
  }
  return result;
}
