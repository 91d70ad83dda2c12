import { LuDecomposition, Matrix } from "ml-matrix";
import { LayoutError, functionLayout, type Layout } from "../../core/element/layout";
import type { PatchShape } from "../../core/element/shapes";
import type { Vec3 } from "../../core/vector";

/** Values at `points` of a function in the span of as many others, which all lie in the full space of this degree. */
export function spannedLayout(
  shape: PatchShape,
  degree: number,
  points: readonly Vec3[],
  spanAt: (at: Vec3) => number[],
): Layout {
  const lu = new LuDecomposition(points.map(spanAt));
  const weights = lu.isSingular() ? null : lu.solve(Matrix.eye(points.length));
  if (!weights || !(weights.norm("max") < 1e14))
    throw new LayoutError(`these nodes do not define a field on a ${shape}`);
  return functionLayout(shape, degree, (at) => Matrix.rowVector(spanAt(at)).mmul(weights).getRow(0), points);
}
