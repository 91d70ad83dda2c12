import type { Manifest } from "../../dataset/manifest";
import { AXES, subtract, unitVector, type Vec3 } from "../../vector";

/** A mesh is nearly flat when its thickness is at most this fraction of its width. */
const NEARLY_FLAT = 0.02;

/** The direction from which a planar, one-cell-thick or nearly flat mesh is seen face on. Null for any other. */
export function faceOnDirection({ planeNormal, slabNormal, box }: Manifest): Vec3 | null {
  if (planeNormal) return planeNormal;
  const size = subtract(box.max, box.min);
  const [thinnest, middle] = AXES.toSorted((a, b) => size[a] - size[b]);
  const normal = slabNormal ?? (size[thinnest] < NEARLY_FLAT * size[middle] ? unitVector(thinnest) : null);
  // From -y, x runs to the right while z is up.
  return normal?.[1] === 1 ? [0, -1, 0] : normal;
}

/** The axes that lie across a face-on view. Null when its direction is oblique. */
export function axesAcross(direction: Vec3): number[] | null {
  const axes = AXES.filter((axis) => Math.abs(direction[axis]) < 1e-6);
  return axes.length === 2 ? axes : null;
}
