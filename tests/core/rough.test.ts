import { expect, test } from "vitest";
import { evaluate, newPolynomial } from "../../core/element/bernstein";
import { boundedExtremes, extremePlace, extremes } from "../../core/element/extremes";
import { placeAbove } from "../../core/element/kernel-bound";
import { latticeLayout } from "../../core/element/layout";
import { enclosure, quantityAt } from "../../core/element/quantity";
import { PATCH_SHAPES } from "../../core/element/shapes";
import { halve, longestAxis, tensorCorners, toTensor } from "../../core/element/tensor-patch";
import { boundsOf, narrowedTo } from "../../core/ingest/chunk-field";
import { fieldOn } from "../../core/mesh/elements";
import { gridMesh, seeded } from "../support/meshes";
import { checkerboard, withRoughField } from "../support/rough";

function sourceOf(cells, degree, valueAt) {
  const mesh = withRoughField(gridMesh({ kinds: [["hexahedron", 1]], cells }), degree, valueAt);
  return fieldOn(mesh, mesh.fields[0], 0);
}

test("the maximum of noise over many elements is the highest of each one's own", () => {
  const source = sourceOf(6, 7, seeded(3));
  const own = Array.from({ length: source.count }, (_, element) =>
    extremePlace({ count: 1, read: () => source.read(element) }, 0, 1),
  );
  const highest = Math.max(...own.map(({ value }) => value));
  expect(extremes([source], 0)[1]).toBeCloseTo(highest, 6);
  const { element, at, value } = extremePlace(source, 0, 1);
  expect(value).toBeCloseTo(highest, 6);
  expect(evaluate(source.read(element), at)[0]).toBeCloseTo(value, 8);
});

test("a checkerboard of degree 15 is a product of Chebyshev polynomials, whose extremes are 1", () => {
  const [min, max] = extremes([sourceOf(1, 15, checkerboard)], 0);
  expect(Math.max(Math.abs(min + 1), Math.abs(max - 1)) / 2).toBeLessThan(1e-4);
});

/** Noise at the nodes, on a mean of `mean` in each component. */
function noisy(shape, degree, components, mean, random) {
  const polynomial = newPolynomial(shape, degree, components);
  const values = polynomial.coefficients.map(() => mean + random());
  latticeLayout(shape, degree).convert(values, components, polynomial.coefficients);
  return polynomial;
}

/** The highest of `sign` × the quantity, to 1e-5, by subdivision alone. */
function subdivided(polynomial, component, sign) {
  let best = -Infinity;
  for (const open = [toTensor(polynomial)]; open.length > 0;) {
    const patch = open.pop();
    const { coefficients, components } = patch;
    for (const corner of tensorCorners(patch)) {
      best = Math.max(best, sign * quantityAt(coefficients, corner, components, component));
    }
    const bound = sign * enclosure(coefficients, components, component)[sign > 0 ? 1 : 0];
    if (bound > best + 1e-5) open.push(...halve(patch, longestAxis(patch)));
  }
  return best;
}

test.for(PATCH_SHAPES.slice(1))("noise on a %s has the extremes that subdivision finds, tightly bounded", (shape) => {
  const random = seeded(9);
  for (const degree of [3, 4]) {
    const polynomial = noisy(shape, degree, 3, 5, random);
    const source = { count: 1, read: () => polynomial };
    for (const component of [1, null]) {
      const [min, max] = [-subdivided(polynomial, component, -1), subdivided(polynomial, component, 1)];
      expect(extremes([source], component)).toEqual([expect.closeTo(min, 4), expect.closeTo(max, 4)]);
      for (const [sign, highest] of [
        [1, max],
        [-1, -min],
      ]) {
        const isProven = (limit) => placeAbove(toTensor(polynomial), component, sign, limit) === null;
        expect([highest - 1e-9, highest + 0.1 * (max - min)].map(isProven)).toEqual([false, true]);
      }
    }
  }
});

test("no value of a curve of any degree is above a limit that its control values prove", () => {
  const random = seeded(4);
  for (let round = 0; round < 300; round++) {
    const polynomial = noisy("edge", 1 + (round % 15), 1, 0, random);
    expect(placeAbove(toTensor(polynomial), 0, 1, subdivided(polynomial, 0, 1) - 1e-9)).not.toBeNull();
  }
});

test("the magnitude of noise in three components reaches 0, at the place that is given", () => {
  const polynomial = noisy("hexahedron", 6, 3, 0, seeded(2));
  const { at, value } = extremePlace({ count: 1, read: () => polynomial }, null, -1);
  expect(Math.max(value, Math.hypot(...evaluate(polynomial, at)))).toBeLessThan(1e-7);
});

test("a chunk of noise is given bounds that hold its values, and little more", () => {
  const source = sourceOf(1, 7, seeded(8));
  const { range, bounds } = boundedExtremes([source], 0);
  const loose = boundsOf(source.read(0).coefficients, 1);
  const [[low, high]] = narrowedTo(loose, [bounds, bounds]);
  const [min, max] = range;
  expect(loose[0][1] - loose[0][0]).toBeGreaterThan(100 * (max - min));
  expect([low < min, high > max, high - low < 1.3 * (max - min)]).toEqual([true, true, true]);
});
