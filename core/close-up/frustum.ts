import { dot, length, subtract, type Vec3 } from "../vector";
import type { Lens } from "../view/camera";
import type { Equation } from "../view/schema";

// The camera's space has its origin at the target, the axes right, up and forward, and a pixel at the target as its unit.

/** What one picture, or one tile of it, can show. */
export interface Frustum {
  lens: Lens;
  /** A pixel at depth z is `1 + z × convergence` large, and nothing nearer shows than where that is `near`. */
  convergence: number;
  near: number;
  /** In the camera's space, with unit normals. What can show is on the positive side of each. */
  sides: Equation[];
}

export function inCameraSpace({ target, right, up, forward, pixel }: Lens, point: ArrayLike<number>): Vec3 {
  const offset = subtract(point, target);
  return [dot(offset, right) / pixel, dot(offset, up) / pixel, dot(offset, forward) / pixel];
}

/** `low` and `high` are the corners of what is drawn, in pixels from the line of sight. */
export function frustumOf(lens: Lens, low: number[], high: number[], near: number): Frustum {
  const convergence = lens.convergence * lens.pixel;
  const sides: Equation[] = [
    [1, 0, -low[0] * convergence, -low[0]],
    [-1, 0, high[0] * convergence, high[0]],
    [0, 1, -low[1] * convergence, -low[1]],
    [0, -1, high[1] * convergence, high[1]],
  ];
  if (convergence > 0) sides.push([0, 0, convergence, 1 - near]);
  return { lens, convergence, near, sides: sides.map((side) => side.map((x) => x / length(side)) as Equation) };
}

export const pixelSizeAt = ({ convergence, near }: Frustum, depth: number): number =>
  Math.max(near, 1 + depth * convergence);
