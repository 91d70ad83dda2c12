import { lattice } from "../../../core/element/lattice";
import type { Layout } from "../../../core/element/layout";
import type { PatchShape } from "../../../core/element/shapes";
import { memo } from "../../../core/memo";
import type { Vec3 } from "../../../core/vector";
import { referencePoints } from "./node-order";
import { spannedLayout } from "./spanned-layout";

/** Legendre's polynomial moved to [0, 1]: it spans what powers span, and stays well conditioned at degree 10. */
function legendre(degree: number, t: number): number {
  let [previous, current] = [0, 1];
  for (let n = 0; n < degree; n++) {
    [previous, current] = [current, ((2 * n + 1) * (2 * t - 1) * current - n * previous) / (n + 1)];
  }
  return current;
}

/** An element with nodes on its corners and edges only; `tuples` gives their lattice points. */
export const serendipityLayout = memo((shape: PatchShape, degree: number, tuples: readonly Vec3[]): Layout => {
  const exponents = lattice(shape, degree).filter((powers) => powers.filter((power) => power > 1).length <= 1);
  return spannedLayout(shape, degree, referencePoints(tuples, degree), (at) =>
    exponents.map(([i, j, k]) => legendre(i, at[0]) * legendre(j, at[1]) * legendre(k, at[2])),
  );
});
