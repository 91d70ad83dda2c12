import { lattice } from "../../core/element/lattice";
import type { Layout } from "../../core/element/layout";
import type { PatchShape } from "../../core/element/shapes";
import { memo } from "../../core/memo";
import type { Vec3 } from "../../core/vector";
import { spannedLayout } from "./spanned-layout";

/** The node counts of the quadratic elements that have an extra node in each triangular face and in the volume. */
export const BUBBLE_NODES: Partial<Record<PatchShape, number>> = { triangle: 7, tetrahedron: 15, prism: 21 };

const quadratics = (shape: PatchShape, [u, v, w]: Vec3) =>
  lattice(shape, 2).map(([i, j, k]) => u ** i * v ** j * w ** k);

function spanAt(shape: PatchShape, at: Vec3): number[] {
  const [u, v, w] = at;
  if (shape === "tetrahedron") {
    const rest = 1 - u - v - w;
    return [...quadratics(shape, at), u * v * w, u * v * rest, u * w * rest, v * w * rest, u * v * w * rest];
  }
  const triangle = [...quadratics("triangle", at), u * v * (1 - u - v)];
  return shape === "triangle" ? triangle : [0, 1, 2].flatMap((k) => triangle.map((x) => x * w ** k));
}

export const bubbleLayout = memo((shape: PatchShape, points: readonly Vec3[]): Layout =>
  spannedLayout(shape, shape === "tetrahedron" ? 4 : 3, points, (at) => spanAt(shape, at)),
);
