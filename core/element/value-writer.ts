import { memo } from "../memo";
import type { Vec3 } from "../vector";
import { binomial, type Polynomial } from "./bernstein";
import { lastColumn, lastLayer, lastRow, lattice } from "./lattice";
import { MAX_DEGREE, type PatchShape } from "./shapes";

/** The factors of a basis function: u, v and w, and what each leaves of 1. */
const FACTORS = 6;
const STRIDE = MAX_DEGREE + 1;

/** For each basis function: its constant, and where the power of each factor is in the table of powers. */
const termsOf = memo((shape: PatchShape, n: number) => {
  const terms = lattice(shape, n).map(([i, j, k]) => {
    const [columns, rows, layers] = [lastColumn(shape, n, j, k), lastRow(shape, n, k), lastLayer(shape, n)];
    const isTriangular = shape === "triangle" || shape === "prism" || shape === "tetrahedron";
    const exponents = [i, j, k, columns - i, isTriangular ? 0 : rows - j, shape === "tetrahedron" ? 0 : layers - k];
    return { constant: binomial(columns, i) * binomial(rows, j) * binomial(layers, k), exponents };
  });
  return {
    constants: Float64Array.from(terms, ({ constant }) => constant),
    places: Uint8Array.from(
      terms.flatMap(({ exponents }) => exponents.map((power, factor) => factor * STRIDE + power)),
    ),
  };
});

function factorsAt(shape: PatchShape, [u, v, w]: Vec3): number[] {
  if (shape === "tetrahedron") return [u, v, w, 1 - u - v - w, 1, 1];
  if (shape === "triangle" || shape === "prism") return [u, v, w, 1 - u - v, 1, 1 - w];
  const [a, b] = shape !== "pyramid" ? [u, v] : Math.abs(1 - w) < 1e-14 ? [0.5, 0.5] : [u / (1 - w), v / (1 - w)];
  return [a, b, w, 1 - a, 1 - b, 1 - w];
}

const powers = new Float64Array(FACTORS * STRIDE).fill(1);

/**
 * Returns a function that writes a polynomial's components at a reference point, from `start` on. It leaves out the
 * derivatives, and is many times quicker than `evaluate`.
 */
export function valueWriter({ shape, degree, components, coefficients }: Polynomial) {
  const { constants, places } = termsOf(shape, degree);
  return (at: Vec3, values: Float64Array, start: number): void => {
    const factors = factorsAt(shape, at);
    for (let factor = 0; factor < FACTORS; factor++) {
      for (let n = factor * STRIDE, end = n + degree; n < end; n++) powers[n + 1] = powers[n] * factors[factor];
    }
    values.fill(0, start, start + components);
    for (let slot = 0, n = 0, read = 0; slot < constants.length; slot++) {
      let weight = constants[slot];
      for (const end = n + FACTORS; n < end; n++) weight *= powers[places[n]];
      for (let c = 0; c < components; c++) values[start + c] += weight * coefficients[read++];
    }
  };
}
