import { unitEquation } from "../../core/cuts/straddle";
import { clipPolygon } from "../../core/poly/convex";
import {
  add,
  boxCentre,
  boxCorners,
  boxDiagonal,
  dot,
  normalise,
  tangentsOf,
  type Box,
  type Vec3,
} from "../../core/vector";
import { lensOf } from "../../core/view/camera";
import type { Camera, Equation } from "../../core/view/schema";
import { roundCentre, roundWithin } from "./rounding";

export function planeThrough(point: Vec3, direction: Vec3): Equation {
  const normal = normalise(direction);
  return [...normal, 0 - dot(normal, point)];
}

/** Where a new plane goes, and near where a plane's handle is: what the camera looks at, if that is inside the mesh. */
export function anchorIn(box: Box, camera: Camera): Vec3 {
  const { target } = camera;
  const isInside = target.every(
    (x, axis) => Math.abs(x - boxCentre(box)[axis]) <= 0.49 * (box.max[axis] - box.min[axis]),
  );
  const height = lensOf(camera, 1, 1).pixel;
  return isInside
    ? (target.map((x, axis) => roundWithin(x, Math.min(10 * height, box.max[axis] - box.min[axis]))) as Vec3)
    : roundCentre(box);
}

/** A plane as its controls see it, within the mesh's box. Its centre is the point that is nearest to `middle`. */
export function placeInBox(equation: Equation, box: Box, middle = boxCentre(box)) {
  const [a, b, c, d] = unitEquation(equation);
  const normal: Vec3 = [a, b, c];
  const heights = boxCorners(box).map((corner) => dot(normal, corner));
  const centre = add(middle, normal, -dot(normal, middle) - d);
  return { normal, centre, offset: -d, low: Math.min(...heights), high: Math.max(...heights) };
}

/** Where a plane passes through the mesh's box, grown a little so that a flat mesh has one too. */
export function outlineInBox(equation: Equation, box: Box): Vec3[] {
  const { normal, centre } = placeInBox(equation, box);
  const size = boxDiagonal(box);
  const [x, y] = tangentsOf(normal);
  let outline = [add(x, y), add(y, x, -1), add([0, 0, 0], add(x, y), -1), add(x, y, -1)].map((corner) =>
    add(centre, corner, size),
  );
  for (const axis of [0, 1, 2]) {
    outline = clipPolygon(outline, (point) => point[axis] - box.max[axis] - 0.02 * size);
    outline = clipPolygon(outline, (point) => box.min[axis] - point[axis] - 0.02 * size);
  }
  return outline;
}
