import type { Polynomial } from "../element/bernstein";
import { cross, dot, length, pointAt, subtract } from "../vector";

/** Of the mean size of a cell's simplices. */
const SLIVER = 0.1;

/** In proportion to the area or the volume. */
export function simplexSize({ shape, coefficients }: Polynomial): number {
  const [a, b, c] = [1, 2, 3].map((corner) => subtract(pointAt(coefficients, corner), coefficients));
  return shape === "triangle" ? length(cross(a, b)) : Math.abs(dot(cross(a, b), c));
}

/**
 * Which simplices of some cells are not slivers. Splitting a cell can leave slivers, in which a gradient is thousands of
 * times that around it. That says nothing of the field, so ranges and extremes pass over them.
 */
export function stoutSimplices(sizes: number[], cells: ArrayLike<number> = sizes.map(() => 0)): number[] {
  const totals = new Map<number, { size: number; count: number }>();
  sizes.forEach((own, n) => {
    const { size = 0, count = 0 } = totals.get(cells[n]) ?? {};
    totals.set(cells[n], { size: size + own, count: count + 1 });
  });
  return [...sizes.keys()].filter((n) => {
    const { size = 0, count = 0 } = totals.get(cells[n]) ?? {};
    return sizes[n] * count >= SLIVER * size;
  });
}
