import type { Polynomial } from "../element/bernstein";
import { entryPoint, type TensorPatch } from "../element/tensor-patch";
import { Struct } from "../struct";
import { boxOf, dot, pointAt, subtract } from "../vector";
import { affineFit, axisToHalve } from "./affine-fit";
import { BOX_MEMBERS, MAX_LOOSENESS, slabOf, type BoxPlan, type Level } from "./iso-boxes";
import { thinAxisToHalve, thinFit } from "./thin-fit";

/** Its third axis runs across the cell. */
export const THIN_BOX = new Struct("Box", {
  ...BOX_MEMBERS,
  /** The change of the reference point along the first two axes, and across the cell. */
  steps: "mat2x3f",
  across: "vec3f",
});

/**
 * Plans the box of a piece of a thin cell. The field is to be nearly linear on the reference shape: in space
 * it never is, since its layers bend by many times their thickness.
 */
export function thinBox(geometry: Polynomial, place: TensorPatch, values: TensorPatch, level: Level): BoxPlan {
  const { shape } = geometry;
  const fit = thinFit(geometry, place);
  const reference = { ...place, coefficients: new Float64Array(place.coefficients.length) };
  const count = place.coefficients.length / 3;
  for (let entry = 0; entry < count; entry++) reference.coefficients.set(entryPoint(shape, place, entry), 3 * entry);
  const straight = affineFit(shape, reference);
  const isStraight = fit?.isNearlyStraight ?? false;
  return {
    isStraight,
    isLinear: straight !== null && slabOf(reference, values, straight, level).looseness < MAX_LOOSENESS,
    axis: () => (isStraight ? axisToHalve([reference, values]) : thinAxisToHalve(place)),
    addTo(records, element) {
      if (!fit) return;
      const offsets = Array.from({ length: count }, (_, n) => subtract(pointAt(place.coefficients, n), fit.centre));
      const { min, max } = boxOf(offsets.flatMap((offset) => fit.axes.map((axis) => dot(axis, offset))));
      // Float32 places the box to some 1e-7 of its length, which can be more than its thickness.
      const margins = min.map((low, n) => 0.01 * (max[n] - low) + 1e-4 * (max[0] - min[0]));
      const size = max[0] - min[0] + margins[0];
      records.add(THIN_BOX, {
        ...{ centre: fit.centre, element, at: fit.at, across: fit.across },
        rows: fit.axes.flat().map((x) => x / size),
        low: min.map((low, n) => (low - margins[n]) / size),
        high: max.map((high, n) => (high + margins[n]) / size),
        steps: fit.axes.slice(0, 2).flatMap((axis) => fit.rows.map((row) => size * dot(row, axis))),
      });
    },
  };
}
