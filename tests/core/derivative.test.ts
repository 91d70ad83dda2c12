import { expect, test } from "vitest";
import { evaluate, evaluateJet, newPolynomial } from "../../core/element/bernstein";
import { derivativesAlong } from "../../core/element/derivative";
import { PATCH_SHAPES, SHAPES } from "../../core/element/shapes";
import { collapse } from "../../core/element/tensor-patch";
import { dot } from "../../core/vector";
import { seeded } from "../support/meshes";

test.for(PATCH_SHAPES.slice(1))("a derivative on a %s is a polynomial with the values of the jet", (shape) => {
  const random = seeded(5);
  const vector = (draw) => [0, 1, 2].map((axis) => (axis < SHAPES[shape].dimension ? draw() : 0));
  for (const degree of [0, 1, 2, 3, 6]) {
    const polynomial = newPolynomial(shape, degree, 2);
    polynomial.coefficients = polynomial.coefficients.map(random);
    const [direction, onCube] = [vector(random), vector(() => 0.5 + 0.5 * random())];
    const at = collapse(shape, onCube);
    const jet = evaluateJet(polynomial, at);
    const [derivative] = derivativesAlong(polynomial, [direction]);
    expect(evaluate(derivative, shape === "pyramid" ? onCube : at)).toEqual(
      [0, 1].map((c) => expect.closeTo(dot(direction, [jet[2 + c], jet[4 + c], jet[6 + c]]), 11)),
    );
  }
});
