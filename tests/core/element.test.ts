import { describe, expect, test } from "vitest";
import { evaluate, evaluateJet, newPolynomial } from "../../core/element/bernstein";
import { extremes } from "../../core/element/extremes";
import { locate, positionAt } from "../../core/element/geometry";
import { copySide, latticePoints, onSide } from "../../core/element/lattice";
import { lagrangeLayout, LayoutError } from "../../core/element/layout";
import { faceShape, PATCH_SHAPES, SHAPES } from "../../core/element/shapes";
import { collapse, halve, toTensor } from "../../core/element/tensor-patch";
import { geometryOf } from "../../core/mesh/elements";
import { fieldRange } from "../../core/mesh/field-summary";
import { measureOf } from "../../core/mesh/measure";
import { meshProbe } from "../../core/mesh/probe";
import { distance } from "../../core/vector";
import { gridMesh, seeded, withField, withNodeField } from "../support/meshes";

const random = seeded(3);
const inside = (shape) =>
  collapse(
    shape,
    [0, 1, 2].map((axis) => (axis < SHAPES[shape].dimension ? 0.5 + 0.45 * random() : 0)),
  );

function anyPolynomial(shape, degree) {
  const polynomial = newPolynomial(shape, degree, 1);
  return { ...polynomial, coefficients: polynomial.coefficients.map(random) };
}

describe.for(PATCH_SHAPES.slice(1))("a %s", (shape) => {
  const { dimension, faces } = SHAPES[shape];

  test("takes any polynomial from its values at unevenly spaced nodes, in any order", () => {
    const uneven = (t) => t + 0.1 * t * (1 - t) * (2 * t - 1);
    for (const degree of [1, 3, shape === "pyramid" || shape === "prism" ? 6 : 10]) {
      const polynomial = anyPolynomial(shape, degree);
      const points = latticePoints(shape, degree)
        .map((at) => at.map(uneven))
        .reverse();
      const fitted = newPolynomial(shape, degree, 1);
      lagrangeLayout(shape, degree, points).convert(
        Float64Array.from(points, (at) => evaluate(polynomial, at)[0]),
        1,
        fitted.coefficients,
      );
      const at = inside(shape);
      expect(evaluate(fitted, at)[0]).toBeCloseTo(evaluate(polynomial, at)[0], 10);
    }
  });

  test("has derivatives that agree with differences", () => {
    const [polynomial, at] = [anyPolynomial(shape, 4), inside(shape)];
    for (let axis = 0; axis < dimension; axis++) {
      const [before, after] = [-1e-6, 1e-6].map((step) => evaluate(polynomial, at.with(axis, at[axis] + step))[0]);
      expect(evaluateJet(polynomial, at)[axis + 1]).toBeCloseTo((after - before) / 2e-6, 7);
    }
  });

  test("is the same on the collapsed cube, after halving, and on its faces", () => {
    const polynomial = anyPolynomial(shape, 3);
    const [, upper] = halve(toTensor(polynomial, 5), 0);
    const cube = ["edge", "quadrilateral", "hexahedron"][dimension - 1];
    const at = inside(cube);
    const lifted = evaluate({ shape: cube, degree: 5, components: 1, coefficients: upper.coefficients }, at)[0];
    expect(lifted).toBeCloseTo(evaluate(polynomial, collapse(shape, at.with(0, (1 + at[0]) / 2)))[0], 12);
    for (const loop of faces) {
      const side = newPolynomial(faceShape(loop), 3, 1);
      copySide(polynomial, loop, side.coefficients, 0);
      expect(evaluate(side, [0.2, 0.3, 0])[0]).toBeCloseTo(evaluate(polynomial, onSide(shape, loop, 0.2, 0.3))[0], 12);
    }
  });

  test("has the measure, the true extremes and the probed values of a closed form", () => {
    const map = (s) => s.map((t) => 1e6 + t + 0.5 * t * t);
    const bowl = (point) =>
      3 -
      distance(
        point,
        [0.7, dimension > 1 ? 0.4 : 0, dimension > 2 ? 0.9 : 0].map((x) => x + 1e6),
      ) **
        2;
    const mesh = withField(gridMesh({ kinds: [[shape, 2]], cells: 2, map }), 4, bowl);
    expect(measureOf(mesh)).toBeCloseTo(1.5 ** dimension, 7);
    expect(fieldRange(mesh, mesh.fields[0], 0)[1]).toBeCloseTo(3, 7);
    const point = map([0, 1, 2].map((axis) => (axis < dimension ? 0.5 + 0.5 * random() : 0)));
    expect(meshProbe(mesh)(point).value[0]).toBeCloseTo(bowl(point), 7);
    expect(meshProbe(mesh)(map([1.001, 0, 0]))).toBeNull();
  });
});

test("nodes that define no polynomial are refused", () => {
  const collinear = [0, 0.2, 0.4, 0.6, 0.8, 1].map((t) => [t, 0, 0]);
  expect(() => lagrangeLayout("triangle", 2, collinear)).toThrow(LayoutError);
  expect(() => lagrangeLayout("triangle", 2, collinear.slice(1))).toThrow("has 6 nodes, not 5");
});

test("extremes lie between the nodes, and NaN elements are left out", () => {
  const cubic = { shape: "edge", degree: 3, components: 1, coefficients: Float64Array.of(0, 1, -1, 0) };
  const broken = { ...cubic, coefficients: Float64Array.of(9, NaN, 9, 9) };
  const [min, max] = extremes([{ count: 2, read: (n) => [broken, cubic][n] }], 0);
  expect([min, max]).toEqual([expect.closeTo(-Math.sqrt(3) / 6, 9), expect.closeTo(Math.sqrt(3) / 6, 9)]);
});

test("the least magnitude of a linear vector field can be inside an element", () => {
  const mesh = withNodeField(gridMesh({ kinds: [["triangle", 1]] }), ([x, y]) => [x - 0.3, y - 0.2, 0.1]);
  expect(fieldRange(mesh, mesh.fields[0], null)).toEqual([
    expect.closeTo(0.1, 7),
    expect.closeTo(Math.hypot(0.7, 0.8, 0.1), 12),
  ]);
});

test("a point is found in a cell bent through three quarters of a turn", () => {
  const map = ([u, v, w]) => [(1 + 0.2 * v) * Math.cos(4.7 * u), (1 + 0.2 * v) * Math.sin(4.7 * u), w];
  const mesh = gridMesh({ kinds: [["hexahedron", 6]], map });
  const geometry = geometryOf(mesh, mesh.blocks[0]).read(0);
  for (const at of [
    [0.01, 0.5, 0.5],
    [0.99, 0.9, 0.1],
  ])
    expect(distance(locate(geometry, positionAt(geometry, at)).at, at)).toBeLessThan(1e-10);
  expect(locate(geometry, [0, 0, 0.5])).toBeNull();
});
