import type { ArrowLayout } from "../../core/patches/arrows";
import { boxDiagonal, type Box, type Vec3 } from "../../core/vector";
import { lensOf } from "../../core/view/camera";
import type { LayerOf } from "../../core/view/layer-schema";
import type { Camera } from "../../core/view/schema";

/** The camera's target and the height that it frames, so coarsely that arrows stay where they are in a small move. */
export function roughFraming(camera: Camera | null): { centre: Vec3; height: number } | null {
  if (!camera) return null;
  const height = 2 ** Math.round(Math.log2(lensOf({ ...camera, aspect: undefined }, 1, 1).pixel));
  return { centre: camera.target.map((x) => (Math.round((2 * x) / height) * height) / 2) as Vec3, height };
}

export function arrowLayout({ density, refine }: LayerOf<"arrows">, box: Box, camera: Camera | null): ArrowLayout {
  const framing = refine ? roughFraming(camera) : null;
  if (!framing || framing.height >= boxDiagonal(box)) return { spacing: boxDiagonal(box) / density, focus: null };
  // A picture is wider than it is high, and `density` counts along its diagonal.
  const reach = Math.min(boxDiagonal(box), 2 * framing.height);
  return { spacing: reach / density, focus: { centre: framing.centre, radius: 1.25 * reach } };
}
