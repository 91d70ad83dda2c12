import { memo } from "../memo";
import { add, scale, subtract, type Vec3 } from "../vector";
import type { Polynomial } from "./bernstein";
import { SHAPES, faceShape, type PatchShape } from "./shapes";

/** The highest j in layer k of a shape's lattice. */
export function lastRow(shape: PatchShape, degree: number, k: number): number {
  if (SHAPES[shape].dimension < 2) return 0;
  return shape === "tetrahedron" || shape === "pyramid" ? degree - k : degree;
}

/** The highest i in row j of layer k. */
export function lastColumn(shape: PatchShape, degree: number, j: number, k: number): number {
  if (shape === "point") return 0;
  const narrows = shape === "triangle" || shape === "prism" || shape === "tetrahedron";
  return (shape === "tetrahedron" || shape === "pyramid" ? degree - k : degree) - (narrows ? j : 0);
}

export const lastLayer = (shape: PatchShape, degree: number): number => (SHAPES[shape].dimension === 3 ? degree : 0);

/** The points (i, j, k) that name Bernstein coefficients, in storage order: i runs fastest. */
export const lattice = memo((shape: PatchShape, degree: number): readonly Vec3[] => {
  const points: Vec3[] = [];
  for (let k = 0; k <= lastLayer(shape, degree); k++) {
    for (let j = 0; j <= lastRow(shape, degree, k); j++) {
      for (let i = 0; i <= lastColumn(shape, degree, j, k); i++) points.push([i, j, k]);
    }
  }
  return points;
});

export const coefficientCount = (shape: PatchShape, degree: number): number => lattice(shape, degree).length;

const slotsByPoint = memo(
  (shape: PatchShape, degree: number) => new Map(lattice(shape, degree).map((point, slot) => [point.join(), slot])),
);

/** Where a lattice point is stored, or -1 when the shape has no such point. */
export const latticeSlot = (shape: PatchShape, degree: number, point: ArrayLike<number>): number =>
  slotsByPoint(shape, degree).get(`${point[0]},${point[1]},${point[2]}`) ?? -1;

/** The equally spaced reference points of a degree, in storage order. Degree 0 has the centre. */
export const latticePoints = (shape: PatchShape, degree: number): Vec3[] =>
  degree === 0 ? [SHAPES[shape].centre] : lattice(shape, degree).map((point) => scale(point, 1 / degree));

export const cornerSlots = memo((shape: PatchShape, degree: number): readonly number[] =>
  SHAPES[shape].corners.map((corner) => latticeSlot(shape, degree, scale(corner, degree))),
);

/** Reference coordinates in an element of the point (u, v) on the edge or face with these corners. */
export function onSide(shape: PatchShape, corners: readonly number[], u: number, v: number, size = 1): Vec3 {
  const [first, second, last] = [0, 1, corners.length - 1].map((n) => SHAPES[shape].corners[corners[n]]);
  return add(add(scale(first, size), subtract(second, first), u), subtract(last, first), v);
}

/** A polynomial restricted to an edge or face has a subset of its coefficients: these, in the side's own order. */
export const sideSlots = memo((shape: PatchShape, degree: number, corners: readonly number[]): readonly number[] =>
  lattice(corners.length === 2 ? "edge" : faceShape(corners), degree).map(([i, j]) =>
    latticeSlot(shape, degree, onSide(shape, corners, i, j, degree)),
  ),
);

/** Writes the coefficients of a polynomial's restriction to a side into `target`, from `at` on. */
export function copySide(
  { shape, degree, components, coefficients }: Polynomial,
  corners: readonly number[],
  target: Float64Array,
  at: number,
): void {
  for (const slot of sideSlots(shape, degree, corners)) {
    for (let c = 0; c < components; c++) target[at++] = coefficients[slot * components + c];
  }
}

/** The control point that a node is, in a file that lists control points. */
export const slotOfNode = (shape: PatchShape, degree: number, point: Vec3): number =>
  latticeSlot(
    shape,
    degree,
    point.map((x) => Math.round(x * degree) + 0),
  );

/** The coefficients at the far ends of the three reference axes. The first stands in for an axis that the shape lacks. */
export const axisEnds = memo((shape: PatchShape, degree: number): readonly number[] =>
  [0, 1, 2].map((axis) => Math.max(0, latticeSlot(shape, degree, [0, 0, 0].with(axis, degree)))),
);
