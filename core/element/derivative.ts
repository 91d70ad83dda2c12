// Derivatives of a polynomial as polynomials of the same degree, made from differences of its coefficients.
import { memo } from "../memo";
import { add, type Vec3 } from "../vector";
import { newPolynomial, type Polynomial } from "./bernstein";
import { lattice, latticeSlot } from "./lattice";
import { SHAPES, type PatchShape } from "./shapes";
import { toTensor } from "./tensor-patch";

/** A pyramid's derivatives are not in its own space. They are polynomials on the cube that collapses to it. */
export const derivativeShape = (shape: PatchShape): PatchShape => (shape === "pyramid" ? "hexahedron" : shape);

/** The same function on `derivativeShape`. */
export const onDerivativeShape = (polynomial: Polynomial): Polynomial =>
  polynomial.shape === "pyramid"
    ? { ...polynomial, shape: "hexahedron", coefficients: toTensor(polynomial).coefficients }
    : polynomial;

/** The derivative's coefficient at `point` gains `weight` × the difference along `axis` that starts at `from`. */
interface Term {
  point: Vec3;
  from: Vec3;
  axis: number;
  weight: number;
}

const moved = (point: Vec3, axis: number, by: number): Vec3 => add(point, [0, 0, 0].with(axis, by));

/** Every shape but the pyramid is a product of simplices. These are the axes of the one that has `axis`. */
function simplexAxes(shape: PatchShape, axis: number): number[] {
  if (shape === "tetrahedron") return [0, 1, 2];
  return (shape === "triangle" || shape === "prism") && axis < 2 ? [0, 1] : [axis];
}

/** The differences along an axis, which have one degree less, raised to the degree again. */
function termsAlong(shape: PatchShape, degree: number, axis: number): Term[] {
  const axes = simplexAxes(shape, axis);
  return lattice(shape, degree)
    .flatMap((point) => [
      { point, from: point, axis, weight: axes.reduce((rest, other) => rest - point[other], degree) },
      ...axes.map((other) => ({ point, from: moved(point, other, -1), axis, weight: point[other] })),
    ])
    .filter(({ weight }) => weight > 0);
}

/** With (a, b) = (u, v) / (1 - w): ∂u = ∂a / (1 - w), ∂v = ∂b / (1 - w), and ∂w gains (a ∂a + b ∂b) / (1 - w). */
function pyramidTerms(degree: number, axis: number): Term[] {
  const onCube = (along: number) => termsAlong("hexahedron", degree, along);
  // The top layer is the apex, where the differences along a and b are 0.
  const overHeight = (terms: Term[]) =>
    terms.flatMap((term) => {
      const { point, weight } = term;
      const [, , k] = point;
      return k < degree
        ? [term, { ...term, point: moved(point, 2, 1), weight: (weight * (k + 1)) / (degree - k) }]
        : [];
    });
  if (axis < 2) return overHeight(onCube(axis));
  // Raising the degree multiplies by (1 - a) + a, and the terms that start a step back are those of a.
  const timesCoordinate = [0, 1].flatMap((along) =>
    onCube(along).filter(({ point, from }) => from[along] < point[along]),
  );
  return [...onCube(2), ...overHeight(timesCoordinate)];
}

/** Four numbers for each term: the slot that gains, the two slots of the difference, and the weight. */
const stencil = memo((shape: PatchShape, degree: number, along: number): Float64Array => {
  const slotOf = (point: Vec3) => latticeSlot(derivativeShape(shape), degree, point);
  const terms = shape === "pyramid" ? pyramidTerms(degree, along) : termsAlong(shape, degree, along);
  return Float64Array.from(
    terms.flatMap(({ point, from, axis, weight }) => [
      slotOf(point),
      slotOf(moved(from, axis, 1)),
      slotOf(from),
      weight,
    ]),
  );
});

/** The derivative along each of some directions in reference coordinates, on `derivativeShape`. */
export function derivativesAlong(polynomial: Polynomial, directions: Vec3[]): Polynomial[] {
  const { shape, degree, components, coefficients } = onDerivativeShape(polynomial);
  return directions.map((direction) => {
    const derivative = newPolynomial(shape, degree, components);
    for (let axis = 0; axis < SHAPES[shape].dimension; axis++) {
      if (direction[axis] === 0) continue;
      const terms = stencil(polynomial.shape, degree, axis);
      for (let at = 0; at < terms.length; at += 4) {
        const slot = terms[at] * components;
        const to = terms[at + 1] * components;
        const from = terms[at + 2] * components;
        const weight = terms[at + 3] * direction[axis];
        for (let c = 0; c < components; c++) {
          derivative.coefficients[slot + c] += weight * (coefficients[to + c] - coefficients[from + c]);
        }
      }
    }
    return derivative;
  });
}
