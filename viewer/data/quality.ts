import { patchReader, type PatchSet } from "../../core/patches/patch-set";
import { jacobianBounds } from "../../core/quality/jacobian";
import type { Vec3 } from "../../core/vector";
import type { Work } from "../../core/work";

/** For each element of a chunk. */
export interface ChunkQuality {
  statuses: ReturnType<typeof jacobianBounds>["status"][];
  /** The least scaled Jacobian. */
  ratios: Float64Array;
  /** The largest size of the Jacobian determinant. */
  scales: Float64Array;
}

export function* qualityOf(set: PatchSet, planeNormal: Vec3 | null): Work<ChunkQuality> {
  const quality: ChunkQuality = {
    statuses: [],
    ratios: new Float64Array(set.count),
    scales: new Float64Array(set.count),
  };
  const geometryOf = patchReader(set);
  for (let element = 0; element < set.count; element++) {
    const { status, ratio, scale } = jacobianBounds(geometryOf(element), planeNormal);
    quality.statuses.push(status);
    quality.ratios[element] = ratio;
    quality.scales[element] = scale;
    if (!set.affine || element % 256 === 0) yield;
  }
  return quality;
}
