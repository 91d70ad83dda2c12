import { newPolynomial, type Polynomial } from "../../core/element/bernstein";
import { makeOrthogonal, usesOrthogonalBasis } from "../../core/element/orthogonal";
import type { PatchShape } from "../../core/element/shapes";
import type { PatchField } from "../../core/patches/patch-set";
import type { Component } from "../../core/element/quantity";
import { rangeOf, type Quantity } from "../../core/view/quantity";

/** How a quantity is fitted into float32: its value is `base + scale × encoded`. */
export interface Encoding {
  component: Component;
  /** Taken from each component that is uploaded. */
  shifts: number[];
  base: number;
  scale: number;
}

/** Far above any encoded value, and with a square that is still finite. */
const NOT_A_NUMBER = 1e18;

/** A range far from 0 is shifted, to keep its digits. One near 0 is not, to keep those of its smallest values. */
export function encodingOf({ field, component }: Quantity): Encoding {
  const [min, max] = rangeOf(field, component) ?? [0, 1];
  const isFar = Math.abs(min + max) / 2 > 4 * (max - min);
  const ranges = component === null ? field.ranges.components : [field.ranges.components[component]];
  const shifts = ranges.map((range) => (isFar && range ? (range[0] + range[1]) / 2 : 0));
  const reach = Math.max(...ranges.flatMap((range, c) => range?.map((end) => Math.abs(end - shifts[c])) ?? 0));
  const base = component === null ? Math.hypot(...shifts) : shifts[0];
  const scale = 2 ** Math.ceil(Math.log2(Math.max(reach, 1e-12 * Math.abs(base)) || 1));
  return { component, shifts, base, scale };
}

export const encode = ({ base, scale }: Encoding, value: number): number =>
  Math.max(-1e30, Math.min(1e30, (value - base) / scale));

export const decode = ({ base, scale }: Encoding, encoded: number): number => base + scale * encoded;

/** Writes one component of some whole polynomials as shaders/generators/jet.ts reads it, less `shift` and in units of `scale`. */
export function packCoefficients(
  { shape, degree, components, coefficients }: Polynomial,
  { component, shift, scale }: { component: number; shift: number; scale: number },
  packed: Float32Array,
  start: number,
): void {
  const entries = coefficients.length / components;
  if (!usesOrthogonalBasis(shape, degree)) {
    for (let n = 0; n < entries; n++) {
      const value = coefficients[n * components + component];
      packed[start + n] = Number.isFinite(value) ? (value - shift) / scale : NOT_A_NUMBER;
    }
    return;
  }
  const one = newPolynomial(shape, degree, 1);
  const size = one.coefficients.length;
  for (let first = 0; first < entries; first += size) {
    for (let n = 0; n < size; n++)
      one.coefficients[n] = (coefficients[(first + n) * components + component] - shift) / scale;
    makeOrthogonal(one);
    // The first is the mean, so whatever is not a number has reached it.
    if (!Number.isFinite(one.coefficients[0])) one.coefficients.fill(0)[0] = NOT_A_NUMBER;
    packed.set(one.coefficients, start + first);
  }
}

/** The shift that was taken from each component, then each component's coefficients. */
export function packField(shape: PatchShape, field: PatchField, { component, shifts, scale }: Encoding): Float32Array {
  const { degree, components, values: coefficients } = field;
  const entries = coefficients.length / components;
  const packed = new Float32Array(shifts.length * (1 + entries));
  shifts.forEach((shift, c) => {
    packed[c] = shift / scale;
    const fit = { component: component ?? c, shift, scale };
    packCoefficients({ shape, degree, components, coefficients }, fit, packed, shifts.length + c * entries);
  });
  return packed;
}
