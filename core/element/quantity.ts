/** One number taken from a field: a component, or null for the magnitude. */
export type Component = number | null;

/** A scalar has no magnitude apart from itself, and a component that a field lacks is its magnitude. */
export const resolveComponent = (component: Component, components: number): Component =>
  components === 1 ? 0 : component !== null && component < components ? component : null;

export function quantityAt(values: ArrayLike<number>, entry: number, components: number, component: Component): number {
  if (component !== null) return values[entry * components + component];
  let sum = 0;
  for (let at = entry * components; at < (entry + 1) * components; at++) sum += values[at] * values[at];
  return Math.sqrt(sum);
}

/**
 * Writes the coefficients of two scalar polynomials that enclose the quantity. For a magnitude, the upper one follows
 * from the triangle inequality and the lower one is the projection on the mean direction; both close in quadratically.
 */
export function envelope(
  coefficients: Float64Array,
  components: number,
  component: Component,
  lower: Float64Array,
  upper: Float64Array,
): void {
  const count = coefficients.length / components;
  for (let n = 0; n < count; n++) lower[n] = upper[n] = quantityAt(coefficients, n, components, component);
  if (component !== null) return;
  lower.fill(0, 0, count);
  let norm = 0;
  for (let c = 0; c < components; c++) {
    let sum = 0;
    for (let n = 0; n < count; n++) sum += coefficients[n * components + c];
    for (let n = 0; n < count; n++) lower[n] += sum * coefficients[n * components + c];
    norm += sum * sum;
  }
  norm = Math.sqrt(norm) || 1;
  for (let n = 0; n < count; n++) lower[n] /= norm;
}

let [lowerScratch, upperScratch] = [new Float64Array(0), new Float64Array(0)];

/** An interval that holds the quantity over the whole element or patch. NaN when a coefficient is. */
export function enclosure(coefficients: Float64Array, components: number, component: Component): [number, number] {
  const count = coefficients.length / components;
  if (lowerScratch.length < count) [lowerScratch, upperScratch] = [new Float64Array(count), new Float64Array(count)];
  envelope(coefficients, components, component, lowerScratch, upperScratch);
  let min = Infinity;
  let max = -Infinity;
  for (let n = 0; n < count; n++) {
    min = Math.min(min, lowerScratch[n]);
    max = Math.max(max, upperScratch[n]);
  }
  return [component === null ? Math.max(min, 0) : min, max];
}
