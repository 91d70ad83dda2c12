import { lattice } from "../../core/element/lattice";
import { LayoutError, type Layout } from "../../core/element/layout";
import type { PatchShape } from "../../core/element/shapes";
import { memo } from "../../core/memo";
import type { Vec3 } from "../../core/vector";
import { referencePoints } from "./node-order";
import { spannedLayout } from "./spanned-layout";

/** The powers of u, v and w that span the element, as Gmsh chooses them. At degree 2 all programs agree. */
function exponentsOf(shape: PatchShape, degree: number, tuples: readonly Vec3[]): readonly Vec3[] {
  if (shape === "triangle" || shape === "tetrahedron") return tuples;
  if (shape === "pyramid" && degree > 2) throw new LayoutError("no program defines incomplete pyramids above degree 2");
  return lattice(shape, degree).filter(([i, j, k]) => {
    if (shape === "pyramid") return i + j < 4;
    if (shape !== "prism") return [i, j, k].filter((power) => power > 1).length <= 1;
    return k > 1 ? i + j <= 1 : i === 0 || j === 0 || i + j === degree;
  });
}

/** u^i v^j w^k on an element that is centred wherever it is a product of segments, and its like on the pyramid. */
export function centredMonomial(shape: PatchShape, [i, j, k]: Vec3, [u, v, w]: Vec3): number {
  if (shape === "triangle" || shape === "tetrahedron") return u ** i * v ** j * w ** k;
  if (shape === "prism") return u ** i * v ** j * (2 * w - 1) ** k;
  if (shape !== "pyramid") return (2 * u - 1) ** i * (2 * v - 1) ** j * (2 * w - 1) ** k;
  const height = 1 - w;
  const [a, b] = height < 1e-14 ? [0, 0] : [(2 * u) / height - 1, (2 * v) / height - 1];
  return a ** i * b ** j * height ** Math.max(i, j) * w ** k;
}

/** An element with nodes on its corners and edges only; `tuples` gives their lattice points. */
export const serendipityLayout = memo((shape: PatchShape, degree: number, tuples: readonly Vec3[]): Layout => {
  const exponents = exponentsOf(shape, degree, tuples);
  const spanAt = (at: Vec3) => exponents.map((powers) => centredMonomial(shape, powers, at));
  return spannedLayout(shape, degree, referencePoints(tuples, degree), spanAt);
});
