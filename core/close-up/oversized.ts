import { patchReader, type PatchSet } from "../patches/patch-set";
import { boxCentre, boxDiagonal, boxOf, dot, pointAt, type Box, type Vec3 } from "../vector";
import { inSlices, type Work } from "../work";
import { inCameraSpace, pixelSizeAt, type Frustum } from "./frustum";

/** In pixels. Float32 places a point of an element this large to a few thousandths of a pixel. */
const LARGEST = 2 ** 14;
/** Of an element's size: more than the passes ever draw beyond its walls. */
const SPILL = 1e-3;

/** The centre and the diagonal of each patch's box, and the longest diagonal. */
const boundsBySet = new WeakMap<PatchSet, { balls: Float64Array; longest: number }>();

function* boundsOf(set: PatchSet): Work<{ balls: Float64Array; longest: number }> {
  const known = boundsBySet.get(set);
  if (known) return known;
  const [geometryOf, bounds] = [patchReader(set), { balls: new Float64Array(4 * set.count), longest: 0 }];
  yield* inSlices(set.count, 2048, (patch) => {
    const box = boxOf(geometryOf(patch).coefficients);
    bounds.balls.set(boxCentre(box), 4 * patch);
    bounds.longest = Math.max(bounds.longest, (bounds.balls[4 * patch + 3] = boxDiagonal(box)));
  });
  boundsBySet.set(set, bounds);
  return bounds;
}

/** Whether something of this size can be oversized and in view, if it lies within `radius` of these points' hull. */
function mayBeOversized(frustum: Frustum, points: Vec3[], radius: number, size: number): boolean {
  const nearest = points.reduce((least, point) => Math.min(least, point[2]), Infinity) - radius;
  const isBeyond = (side: number[]) => points.every((point) => dot(side, point) + side[3] < -radius - SPILL * size);
  return size > LARGEST * pixelSizeAt(frustum, nearest) && !frustum.sides.some(isBeyond);
}

/**
 * The patches that may be in view and are too many pixels wide for float32. `box` holds them all. With `isShrunk`, each
 * is drawn somewhere between itself and its centre.
 */
export function* oversizedIn(set: PatchSet, box: Box, frustum: Frustum, isShrunk: boolean): Work<number[]> {
  const { lens } = frustum;
  const [middle, span] = [inCameraSpace(lens, boxCentre(box)), boxDiagonal(box) / lens.pixel];
  if (!mayBeOversized(frustum, [middle], span / 2, span)) return [];
  const { balls, longest } = yield* boundsOf(set);
  const least = LARGEST * pixelSizeAt(frustum, middle[2] - span) * lens.pixel;
  if (longest <= least) return [];
  const [geometryOf, found] = [patchReader(set), [] as number[]];
  yield* inSlices(set.count, 4096, (patch) => {
    if (balls[4 * patch + 3] <= least) return;
    const size = balls[4 * patch + 3] / lens.pixel;
    const centre = inCameraSpace(lens, [balls[4 * patch], balls[4 * patch + 1], balls[4 * patch + 2]]);
    if (!(isShrunk && set.centres) && !mayBeOversized(frustum, [centre], size / 2, size)) return;
    const { coefficients } = geometryOf(patch);
    const points = Array.from({ length: coefficients.length / 3 }, (_, n) => pointAt(coefficients, n));
    if (isShrunk && set.centres) points.push(pointAt(set.centres, patch));
    const seen = points.map((point) => inCameraSpace(lens, point));
    if (mayBeOversized(frustum, seen, 0, size)) found.push(patch);
  });
  return found;
}
