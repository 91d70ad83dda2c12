import { basisValues } from "../../core/element/bernstein";
import { coefficientCount } from "../../core/element/lattice";
import type { Layout } from "../../core/element/layout";
import type { Vec3 } from "../../core/vector";

/** Gives a function that takes one element's values in this layout and writes its polynomial's values at `points`. */
export function sampler(layout: Layout, components: number, points: readonly Vec3[]) {
  const weights = points.map((at) => basisValues(layout.shape, layout.degree, at));
  const coefficients = new Float64Array(coefficientCount(layout.shape, layout.degree) * components);
  return (values: Float64Array, target: Float64Array, at: number): void => {
    layout.convert(values, components, coefficients);
    for (const row of weights) {
      for (let c = 0; c < components; c++) {
        let sum = 0;
        for (let n = 0; n < row.length; n++) sum += row[n] * (coefficients[n * components + c] - coefficients[c]);
        target[at++] = coefficients[c] + sum;
      }
    }
  };
}
