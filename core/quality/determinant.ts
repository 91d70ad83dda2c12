import { binomial, type Polynomial } from "../element/bernstein";
import { SHAPES } from "../element/shapes";
import { toTensor, type TensorPatch } from "../element/tensor-patch";
import { memo } from "../memo";
import type { Vec3 } from "../vector";

/** A scalar polynomial on the cube in the basis tⁱ(1 - t)ⁿ⁻ⁱ, where a product is a convolution. */
interface Scaled {
  sides: Vec3;
  terms: Float64Array;
}

const binomials = memo((a: number, b: number, c: number) =>
  Float64Array.from(
    { length: a * b * c },
    (_, n) =>
      binomial(a - 1, n % a) * binomial(b - 1, Math.floor(n / a) % b) * binomial(c - 1, Math.floor(n / (a * b))),
  ),
);

/**
 * One component's derivative along a cube axis, divided by 1 - t for each axis in `collapsed`. In this basis such a
 * division only drops the last term, which the collapse has made 0.
 */
function tangent({ sides, coefficients }: TensorPatch, axis: number, component: number, collapsed: number[]): Scaled {
  const full = sides.with(axis, sides[axis] - 1) as Vec3;
  const kept = full.map((side, n) => side - Number(collapsed.includes(n))) as Vec3;
  const weights = binomials(...full);
  const step = 3 * [1, sides[0], sides[0] * sides[1]][axis];
  const terms = new Float64Array(kept[0] * kept[1] * kept[2]);
  for (let k = 0, at = 0; k < kept[2]; k++) {
    for (let j = 0; j < kept[1]; j++) {
      for (let i = 0; i < kept[0]; i++) {
        const from = 3 * (i + sides[0] * (j + sides[1] * k)) + component;
        terms[at++] =
          full[axis] * (coefficients[from + step] - coefficients[from]) * weights[i + full[0] * (j + full[1] * k)];
      }
    }
  }
  return { sides: kept, terms };
}

/** The sum of `k × a × b` over some products, whose factors all have the degrees of the first. */
function sumOfProducts(products: [k: number, a: Scaled, b: Scaled][]): Scaled {
  const [[, first, second]] = products;
  const sides = first.sides.map((side, axis) => side + second.sides[axis] - 1) as Vec3;
  const placesOf = ({ sides: [a, b], terms }: Scaled) =>
    Uint32Array.from(
      terms,
      (_, n) => (n % a) + sides[0] * ((Math.floor(n / a) % b) + sides[1] * Math.floor(n / (a * b))),
    );
  const [left, right] = [placesOf(first), placesOf(second)];
  const terms = new Float64Array(sides[0] * sides[1] * sides[2]);
  for (const [k, a, b] of products) {
    for (let m = 0; m < left.length; m++) {
      const factor = k * a.terms[m];
      for (let n = 0; n < right.length; n++) terms[left[m] + right[n]] += factor * b.terms[n];
    }
  }
  return { sides, terms };
}

/** The axes by whose 1 - t each tangent shrinks as the cube collapses to the shape. */
const COLLAPSES = {
  triangle: [[1], [], []],
  prism: [[1], [], []],
  tetrahedron: [[1, 2], [2], []],
  pyramid: [[2], [2], []],
};

/**
 * The Jacobian determinant in Bernstein form on the collapsed cube, where it is a polynomial even for a pyramid. That of
 * a surface is its area element along `normal`, and that of a curve its speed along `normal`.
 */
export function determinantOf(geometry: Polynomial, normal: Vec3): TensorPatch {
  const { dimension } = SHAPES[geometry.shape];
  const patch = toTensor({ ...geometry, coefficients: geometry.coefficients.map((x, n, all) => x - all[n % 3]) });
  const collapses = COLLAPSES[geometry.shape as keyof typeof COLLAPSES] ?? [[], [], []];
  const [a, b, c] = collapses
    .slice(0, dimension)
    .map((axes, axis) => [0, 1, 2].map((n) => tangent(patch, axis, n, axes)));
  const across = (n: number) =>
    sumOfProducts([
      [1, a[(n + 1) % 3], b[(n + 2) % 3]],
      [-1, a[(n + 2) % 3], b[(n + 1) % 3]],
    ]);
  const one: Scaled = { sides: [1, 1, 1], terms: Float64Array.of(1) };
  const { sides, terms } = sumOfProducts(
    [0, 1, 2].map((n) => [
      dimension === 3 ? 1 : normal[n],
      dimension === 1 ? a[n] : across(n),
      dimension === 3 ? c[n] : one,
    ]),
  );
  const weights = binomials(...sides);
  return { ...patch, sides, components: 1, coefficients: terms.map((term, n) => term / weights[n]) };
}
