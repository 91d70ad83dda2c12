import { memo } from "../memo";
import type { Vec3 } from "../vector";
import { coefficientCount, lastColumn, lastLayer, lastRow, lattice } from "./lattice";
import type { PatchShape } from "./shapes";

export function binomial(n: number, k: number): number {
  let result = 1;
  for (let m = 1; m <= k; m++) result = (result * (n - k + m)) / m;
  return result;
}

const power = (x: number, n: number): number => (n <= 0 ? 1 : x ** n);

/** The Bernstein polynomial i of degree n on [0, 1], and its derivative. */
function line(n: number, i: number, t: number): [number, number] {
  const c = binomial(n, i);
  const s = 1 - t;
  return [
    c * power(t, i) * power(s, n - i),
    c * (i * power(t, i - 1) * power(s, n - i) - (n - i) * power(t, i) * power(s, n - i - 1)),
  ];
}

type Jet = [value: number, du: number, dv: number, dw: number];

function simplex(n: number, i: number, j: number, k: number, u: number, v: number, w: number): Jet {
  const l = n - i - j - k;
  const rest = 1 - u - v - w;
  const c = binomial(n, i) * binomial(n - i, j) * binomial(n - i - j, k);
  const [U, V, W, R] = [power(u, i), power(v, j), power(w, k), power(rest, l)];
  const fall = c * U * V * W * l * power(rest, l - 1);
  return [
    c * U * V * W * R,
    c * i * power(u, i - 1) * V * W * R - fall,
    c * j * power(v, j - 1) * U * W * R - fall,
    c * k * power(w, k - 1) * U * V * R - fall,
  ];
}

/** The rational basis B(i, n-k; a) B(j, n-k; b) B(k, n; w), where (a, b) = (u, v) / (1 - w). */
function pyramid(n: number, i: number, j: number, k: number, u: number, v: number, w: number): Jet {
  const height = 1 - w;
  const [a, b] = Math.abs(height) < 1e-14 ? [0.5, 0.5] : [u / height, v / height];
  const [A, dA] = line(n - k, i, a);
  const [B, dB] = line(n - k, j, b);
  const [C, dC] = line(n, k, w);
  // C / (1 - w), written so that it stays finite at the apex.
  const reduced = binomial(n, k) * power(w, k) * power(height, n - k - 1);
  const [du, dv] = [dA * B * reduced, A * dB * reduced];
  return [A * B * C, du, dv, A * B * dC + a * du + b * dv];
}

function basisJet(shape: PatchShape, n: number, [i, j, k]: Vec3, at: ArrayLike<number>): Jet {
  const [u, v, w] = [at[0], at[1], at[2]];
  if (shape === "tetrahedron") return simplex(n, i, j, k, u, v, w);
  if (shape === "pyramid") return pyramid(n, i, j, k, u, v, w);
  const [C, dC] = line(lastLayer(shape, n), k, w);
  if (shape === "triangle" || shape === "prism") {
    const [T, dTu, dTv] = simplex(n, i, j, 0, u, v, 0);
    return [T * C, dTu * C, dTv * C, T * dC];
  }
  const [A, dA] = line(lastColumn(shape, n, 0, 0), i, u);
  const [B, dB] = line(lastRow(shape, n, 0), j, v);
  return [A * B * C, dA * B * C, A * dB * C, A * B * dC];
}

/** For each coefficient in storage order: its basis function at a reference point, then the three derivatives. */
export function basisJets(shape: PatchShape, degree: number, at: ArrayLike<number>): Float64Array {
  const points = lattice(shape, degree);
  const jets = new Float64Array(4 * points.length);
  points.forEach((point, slot) => jets.set(basisJet(shape, degree, point, at), 4 * slot));
  return jets;
}

export const basisValues = (shape: PatchShape, degree: number, at: ArrayLike<number>): Float64Array =>
  basisJets(shape, degree, at).filter((_, n) => n % 4 === 0);

/** A polynomial on a reference shape in Bernstein form. The components of one coefficient lie together. */
export interface Polynomial {
  shape: PatchShape;
  degree: number;
  components: number;
  coefficients: Float64Array;
}

export const newPolynomial = (shape: PatchShape, degree: number, components: number): Polynomial => ({
  shape,
  degree,
  components,
  coefficients: new Float64Array(coefficientCount(shape, degree) * components),
});

/** The value of each component, then their derivatives along u, v and w, from `basisJets`. */
export function combine({ components, coefficients }: Polynomial, jets: Float64Array): Float64Array {
  const result = new Float64Array(4 * components);
  for (let c = 0; c < components; c++) {
    // Summing differences keeps the digits of a small variation on a large offset.
    const base = coefficients[c];
    let [value, du, dv, dw] = [0, 0, 0, 0];
    for (let slot = 0, at = c; at < coefficients.length; slot += 4, at += components) {
      const x = coefficients[at] - base;
      value += x * jets[slot];
      du += x * jets[slot + 1];
      dv += x * jets[slot + 2];
      dw += x * jets[slot + 3];
    }
    result[c] = base + value;
    result[components + c] = du;
    result[2 * components + c] = dv;
    result[3 * components + c] = dw;
  }
  return result;
}

export const evaluateJet = (polynomial: Polynomial, at: ArrayLike<number>): Float64Array =>
  combine(polynomial, basisJets(polynomial.shape, polynomial.degree, at));

export const evaluate = (polynomial: Polynomial, at: ArrayLike<number>): number[] =>
  Array.from(evaluateJet(polynomial, at).subarray(0, polynomial.components));

/** The (to + 1) × (from + 1) matrix, by rows, that rewrites a curve's coefficients in a higher degree. */
export const elevation = memo((from: number, to: number): Float64Array => {
  const matrix = new Float64Array((to + 1) * (from + 1));
  for (let row = 0; row <= to; row++) {
    for (let i = Math.max(0, row - to + from); i <= Math.min(from, row); i++) {
      matrix[row * (from + 1) + i] = (binomial(from, i) * binomial(to - from, row - i)) / binomial(to, row);
    }
  }
  return matrix;
});
