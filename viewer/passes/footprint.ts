import { boxCorners, boxOf } from "../../core/vector";
import { projectPoint } from "../../core/view/camera";
import { onCopy } from "../../core/view/copies";
import { passOf } from "../../shaders/passes/geometry";
import type { Rectangle } from "../gpu/targets";
import type { Shot } from "./frame";

/** In pixels: covers are grown a little, and vertices are rounded. */
const MARGIN = 3;

/** A rectangle outside which a shot is all background. Null when that could be anywhere, or nowhere. */
export function footprintOf({ scene: { items }, lens }: Shot): Rectangle | null {
  if (items.some(({ part }) => passOf(part.pass).hasWidth)) return null;
  const pixels: number[] = [];
  for (const corner of items.flatMap(({ part, copy }) => boxCorners(part.box).map((point) => onCopy(copy, point)))) {
    const seen = projectPoint(lens, corner);
    if (!seen) return null;
    pixels.push(seen.x, lens.height - seen.y, 0);
  }
  const { min, max } = boxOf(pixels);
  const [x, y] = min.map((low) => Math.max(0, Math.floor(low) - MARGIN));
  const width = Math.min(lens.width, Math.ceil(max[0]) + MARGIN) - x;
  const height = Math.min(lens.height, Math.ceil(max[1]) + MARGIN) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : null;
}
