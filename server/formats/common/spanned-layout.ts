import { Matrix, inverse } from "ml-matrix";
import { functionLayout, type Layout } from "../../../core/element/layout";
import type { PatchShape } from "../../../core/element/shapes";
import type { Vec3 } from "../../../core/vector";

/** Values at `points` of a function in the span of as many others, which all lie in the full space of this degree. */
export function spannedLayout(
  shape: PatchShape,
  degree: number,
  points: readonly Vec3[],
  spanAt: (at: Vec3) => number[],
): Layout {
  const weights = inverse(new Matrix(points.map(spanAt)));
  return functionLayout(shape, degree, (at) => Matrix.rowVector(spanAt(at)).mmul(weights).getRow(0), points);
}
