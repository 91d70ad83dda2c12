import { LuDecomposition, Matrix } from "ml-matrix";
import { memo } from "../memo";
import { distance, scale, type Vec3 } from "../vector";
import { basisValues, elevation } from "./bernstein";
import { gridConversion } from "./grid-conversion";
import { coefficientCount, lattice, latticePoints, latticeSlot } from "./lattice";
import { maxDegree, SHAPES, type PatchShape } from "./shapes";

/** How the values that a file lists for one element become Bernstein coefficients. */
export interface Layout {
  shape: PatchShape;
  degree: number;
  /** Values listed for each element. */
  size: number;
  /** Where each value sits on the reference shape. Empty for a modal basis. */
  points: readonly Vec3[];
  /** For each corner of the shape, the value that sits on it, or -1. */
  corners: readonly number[];
  /** When the values are the coefficients in another order: the value that each coefficient is. */
  order?: readonly number[];
  /** Both arrays hold one element, with the components of an entry together. */
  convert(values: Float64Array, components: number, coefficients: Float64Array): void;
}

/** A node set that defines no polynomial. A reader catches it to add the file and the place. */
export class LayoutError extends Error {}

/** Runs `build`. A `LayoutError` is replaced by that of `blame`, which knows the file and the place. */
export function located<Result>(blame: (cause: string) => Error, build: () => Result): Result {
  try {
    return build();
  } catch (error) {
    throw error instanceof LayoutError ? blame(error.message) : error;
  }
}

function expectDegree(shape: PatchShape, degree: number): void {
  if (degree > maxDegree(shape))
    throw new LayoutError(`degree ${degree} is above the limit of ${maxDegree(shape)} for a ${shape}`);
}

function describe(shape: PatchShape, degree: number, points: readonly Vec3[]) {
  expectDegree(shape, degree);
  const corners = SHAPES[shape].corners.map((corner) => points.findIndex((point) => distance(point, corner) < 1e-9));
  return { shape, degree, size: points.length, points, corners };
}

function expectFullSet(shape: PatchShape, degree: number, count: number): void {
  expectDegree(shape, degree);
  const needed = coefficientCount(shape, degree);
  if (count !== needed) throw new LayoutError(`a ${shape} of degree ${degree} has ${needed} nodes, not ${count}`);
}

/** The values are Bernstein coefficients already; `tuples` gives the lattice point (i, j, k) of each. */
export function bernsteinLayout(shape: PatchShape, degree: number, tuples: readonly Vec3[]): Layout {
  expectFullSet(shape, degree, tuples.length);
  const points = degree === 0 ? [SHAPES[shape].centre] : tuples.map((tuple) => scale(tuple, 1 / degree));
  const description = describe(shape, degree, points);
  const order = new Array<number>(tuples.length).fill(-1);
  tuples.forEach((tuple, n) => {
    const slot = latticeSlot(shape, degree, tuple);
    if (slot < 0 || order[slot] >= 0) throw new LayoutError(`node ${n + 1} is repeated or is not on the ${shape}`);
    order[slot] = n;
  });
  const convert: Layout["convert"] = (values, components, coefficients) => {
    for (let slot = 0, at = 0; slot < order.length; slot++) {
      for (let c = 0; c < components; c++) coefficients[at++] = values[order[slot] * components + c];
    }
  };
  return { ...description, order, convert };
}

/** One value for the whole element. */
export const constantLayout = memo((shape: PatchShape) => bernsteinLayout(shape, 0, [[0, 0, 0]]));

/** One value at each corner, in the order of `SHAPES`. */
export const cornerLayout = memo((shape: PatchShape) => bernsteinLayout(shape, 1, SHAPES[shape].corners));

function invertedVandermonde(shape: PatchShape, degree: number, points: readonly Vec3[]): Matrix {
  const lu = new LuDecomposition(points.map((point) => Array.from(basisValues(shape, degree, point))));
  const inverse = lu.isSingular() ? null : lu.solve(Matrix.eye(points.length));
  if (!inverse || !(inverse.norm("max") < 1e12)) {
    throw new LayoutError(`these ${points.length} nodes do not define a polynomial of degree ${degree} on a ${shape}`);
  }
  return inverse;
}

/** `reproducesConstants` lets it work on differences, which keeps the digits of a mesh far from the origin. */
function matrixConversion(matrix: Matrix, reproducesConstants: boolean): Layout["convert"] {
  const { rows, columns } = matrix;
  // A coefficient on a side does not depend on the nodes off it, but for dust from rounding. Most are on a side.
  const entries = matrix.to2DArray().map((row) => [...row.entries()].filter(([, weight]) => Math.abs(weight) >= 1e-13));
  let count = 0;
  const ends = Uint32Array.from(entries, ({ length }) => (count += length));
  const [sources, weights] = [
    Uint16Array.from(entries.flat(), ([n]) => n),
    Float64Array.from(entries.flat(), ([, x]) => x),
  ];
  const shifted = new Float64Array(columns);
  return (values, components, coefficients) => {
    for (let c = 0; c < components; c++) {
      const base = reproducesConstants ? values[c] : 0;
      // One value that is not finite leaves no polynomial at all.
      let zero = 0;
      for (let n = 0; n < columns; n++) zero += 0 * (shifted[n] = values[n * components + c] - base);
      for (let row = 0, at = 0; row < rows; row++) {
        let sum = zero;
        for (const end = ends[row]; at < end; at++) sum += weights[at] * shifted[sources[at]];
        coefficients[row * components + c] = base + sum;
      }
    }
  };
}

/** Null unless the nodes are a full grid, which converts one axis at a time. */
function gridConversionOf(shape: PatchShape, degree: number, points: readonly Vec3[]): Layout["convert"] | null {
  if (shape !== "quadrilateral" && shape !== "hexahedron") return null;
  const near = (a: number) => (b: number) => Math.abs(a - b) < 1e-12;
  const axes = Array.from({ length: SHAPES[shape].dimension }, (_, axis) =>
    points.reduce<number[]>((seen, point) => (seen.some(near(point[axis])) ? seen : [...seen, point[axis]]), []),
  );
  if (axes.some((stations) => stations.length !== degree + 1)) return null;
  const tuples = points.map((point) => axes.map((stations, axis) => stations.findIndex(near(point[axis]))));
  if (new Set(tuples.map(String)).size !== points.length) return null;
  return gridConversion(tuples, axes.map(fromStations));
}

/** The matrix that takes a curve's values at these parameters to its Bernstein coefficients. */
const fromStations = (stations: number[]): Matrix =>
  invertedVandermonde(
    "edge",
    stations.length - 1,
    stations.map((t): Vec3 => [t, 0, 0]),
  );

/** A quadrilateral or hexahedron with its own degree on each axis: equally spaced values, or Bernstein coefficients. */
export function anisotropicLayout(
  shape: PatchShape,
  degrees: number[],
  tuples: readonly Vec3[],
  bezier: boolean,
): Layout {
  const degree = Math.max(...degrees);
  const points = tuples.map((tuple) => tuple.map((n, axis) => n / (degrees[axis] ?? 1)) as Vec3);
  const description = describe(shape, degree, points);
  const matrices = degrees.map((own) => {
    const raise = Matrix.from1DArray(degree + 1, own + 1, elevation(own, degree));
    return bezier ? raise : raise.mmul(fromStations(Array.from({ length: own + 1 }, (_, n) => n / own)));
  });
  return { ...description, convert: gridConversion(tuples, matrices) };
}

/** Past this many coefficients, a dense matrix takes minutes to make and loses most of its digits. */
const MAX_DENSE_SIZE = 1331;

function expectDenseSize(shape: PatchShape, degree: number): void {
  if (coefficientCount(shape, degree) > MAX_DENSE_SIZE)
    throw new LayoutError(`above degree 10, the values of a ${shape} must sit on a grid of nodes`);
}

/** The values are those of the polynomial at these reference points, which may have any order and spacing. */
export const lagrangeLayout = memo((shape: PatchShape, degree: number, points: readonly Vec3[]): Layout => {
  expectFullSet(shape, degree, points.length);
  if (degree === 0) return constantLayout(shape);
  const description = describe(shape, degree, points);
  if (degree === 1 && description.corners.every((n) => n >= 0)) {
    const tuples = points.map(([u, v, w]): Vec3 => [Math.round(u), Math.round(v), Math.round(w)]);
    return bernsteinLayout(shape, 1, tuples);
  }
  const onGrid = gridConversionOf(shape, degree, points);
  if (!onGrid) expectDenseSize(shape, degree);
  return { ...description, convert: onGrid ?? matrixConversion(invertedVandermonde(shape, degree, points), true) };
});

/** The values sit on the equally spaced nodes, in the storage order of `lattice`. */
export const latticeLayout = memo((shape: PatchShape, degree: number) =>
  lagrangeLayout(shape, degree, latticePoints(shape, degree)),
);

/**
 * The values weigh any functions that lie in the full space of this degree: a serendipity element's shape functions, or
 * a modal basis. `functionsAt` gives all of them at a reference point; `points` says where the nodes are, if any.
 */
export function functionLayout(
  shape: PatchShape,
  degree: number,
  functionsAt: (at: Vec3) => ArrayLike<number>,
  points: readonly Vec3[] = [],
): Layout {
  const description = describe(shape, degree, points);
  expectDenseSize(shape, degree);
  const samples = latticePoints(shape, degree).map((at) => Array.from(functionsAt(at)));
  const size = samples[0].length;
  const matrix = new Float64Array(lattice(shape, degree).length * size);
  latticeLayout(shape, degree).convert(Float64Array.from(samples.flat()), size, matrix);
  const sumsToOne = samples.every((row) => Math.abs(row.reduce((sum, x) => sum + x, 0) - 1) < 1e-9);
  const convert = matrixConversion(Matrix.from1DArray(samples.length, size, matrix), sumsToOne);
  return { ...description, size, convert };
}
