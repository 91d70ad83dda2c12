import { evaluateJet, type Polynomial } from "../element/bernstein";
import { referenceGradients } from "../element/geometry";
import { bestAxis, differenceAlong, entryPoint, patchCentre, type TensorPatch } from "../element/tensor-patch";
import { add, cross, dot, length, normalise, pointAt, scale, subtract, type Vec3 } from "../vector";
import { blend } from "./affine-fit";

/** A straight stand-in for a piece of a thin cell. It places a point along the cell, and not across it. */
export interface ThinFit {
  centre: Vec3;
  at: Vec3;
  /** The reference point that is level with y is about `at + rows · (y - centre)`. */
  rows: Vec3[];
  /** Unit vectors in space: along the piece's length, its width and its thickness. */
  axes: Vec3[];
  /** The direction of its thickness on the reference shape, as long as the piece reaches from `at`. */
  across: Vec3;
  /** Whether Newton's method, started at the fit, can be trusted to find any point of the piece. */
  isNearlyStraight: boolean;
}

const transposed = (rows: Vec3[], vector: ArrayLike<number>): Vec3 => rows.map((row) => dot(row, vector)) as Vec3;

/** The unit vector that these rows stretch most, by power iteration. */
function steepest(rows: Vec3[]): Vec3 {
  let direction = normalise(rows.reduce((best, row) => (length(row) > length(best) ? row : best)));
  for (let n = 0; n < 4; n++) direction = normalise(blend(rows, normalise(transposed(rows, direction))));
  return direction;
}

/** `piece` is a part of `geometry`. Null where the cell has no volume at the piece's centre. */
export function thinFit(geometry: Polynomial, piece: TensorPatch): ThinFit | null {
  const at = patchCentre(geometry.shape, piece);
  const jet = evaluateJet(geometry, at);
  const gradients = referenceGradients(geometry.shape, jet);
  if (!gradients) return null;
  const [centre, ...tangents] = [0, 1, 2, 3].map((n) => pointAt(jet, n));
  const normal = steepest(gradients);
  const thin = normalise(transposed(gradients, normal));
  const rows = gradients.map((row, n) => add(row, blend(gradients, thin), -thin[n]));
  const wide = steepest(rows);
  // A bend out of the cell's plane counts against its width, since no piece could be straight against its thickness.
  const perWidth = length(transposed(rows, wide));
  let [error, extent, depth] = [0, 0, 0];
  for (let entry = 0; 3 * entry < piece.coefficients.length; entry++) {
    const step = subtract(entryPoint(geometry.shape, piece, entry), at);
    const bend = subtract(subtract(pointAt(piece.coefficients, entry), centre), blend(tangents, step));
    error = Math.max(error, length(transposed(rows, bend)), Math.abs(dot(normal, bend)) * perWidth);
    extent = Math.max(extent, length(add(step, thin, -dot(thin, step))));
    depth = Math.max(depth, Math.abs(dot(thin, step)));
  }
  const long = normalise(cross(wide, normal));
  const axes = [long, cross(normal, long), normal];
  return { centre, at, rows, axes, across: scale(thin, depth), isNearlyStraight: error <= 0.25 * extent };
}

/** The axis along which a thin piece is longest and bends most in space. */
export function thinAxisToHalve(piece: TensorPatch): number {
  return bestAxis(piece, (axis) => differenceAlong(piece, axis, 1) + 4 * differenceAlong(piece, axis, 2));
}
