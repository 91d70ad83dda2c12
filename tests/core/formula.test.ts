import fc from "fast-check";
import { expect, test } from "vitest";
import { formulaEvaluator } from "../../core/formula/evaluate";
import { FUNCTIONS } from "../../core/formula/functions";
import { parseFormula, resolveFormulas } from "../../core/formula/parse";
import { FormulaError } from "../../core/formula/tokens";
import { formulaCode } from "../../shaders/generators/formula";

const STORED = [
  { name: "p", componentNames: ["x"] },
  { name: "wind speed", componentNames: ["x", "y", "z"] },
];
const { fields } = resolveFormulas(STORED, [{ name: "u", expression: '"wind speed"' }]);

const linear = (components, values) => ({ degree: 1, components, pooled: false, values: Float64Array.from(values) });
const corners = [0, 0, 0, 2, 0, 0, 0, 2, 0, 0, 0, 2];

/** On a tetrahedron where p = 1 + 2x - y and u = (y, 3z, x). */
function valueOf(expression, [x, y, z] = [0.3, 0.5, 0.7]) {
  const formula = {
    nodes: parseFormula(expression, fields).nodes,
    host: { shape: "tetrahedron", degree: 1, count: 1, index: null },
    rest: linear(3, corners),
    inputs: new Map([linear(1, [1, 5, -1, 1]), linear(3, [0, 0, 0, 0, 0, 2, 2, 0, 0, 0, 6, 0])].entries()),
  };
  return formulaEvaluator(formula)(0, [x / 2, y / 2, z / 2]);
}

test.for([
  ["1 + 2*3 - 4/8", [6.5]],
  ["-2^2 + 2^3^2 + 2**-1", [508.5]],
  ["1.5D+1 − .5e1 × 2", [5]],
  ["p - sin(100*pi*x)", [1.1]],
  ["sqrt(u.x^2 + u[2]^2)", [Math.hypot(0.5, 2.1)]],
  ['2 * "wind speed" - vec(x, 0, 1)', [0.7, 4.2, -0.4]],
  ["grad(p * z)", [1.4, -0.7, 1.1]],
  ["curl(u)", [-3, -1, -1]],
  ["div(u * x) + dot(u, cross(u, grad(p)))", [0.5]],
  ["log(-p) * 0", [NaN]],
  ["1 / (x - x)", [NaN]],
])("%s", ([expression, values]) => {
  expect(valueOf(expression)).toEqual(values.map((value) => (Number.isNaN(value) ? NaN : expect.closeTo(value, 12))));
});

test("the gradient of every function agrees with a difference quotient", () => {
  const ofVectors = ["vec", "dot", "cross", "grad", "div", "curl", "qcriterion", "lambda2", "vonmises", "principal"];
  const scalar = [...FUNCTIONS].filter(([name]) => !ofVectors.includes(name));
  for (const [name, { arity }] of scalar) {
    const expression = `${name}(${["x * p / 2", "y + x / (1 + x)"].slice(0, arity).join(", ")})`;
    const [before, after] = [-1e-6, 1e-6].map((step) => valueOf(expression, [0.3 + step, 0.5, 0.7])[0]);
    expect(valueOf(`grad(${expression}).x`)[0], name).toBeCloseTo((after - before) / 2e-6, 6);
  }
});

test.for([
  ["p + ", 5, "found the end"],
  ["2 p", 3, "expected an operator"],
  ["sin(p", 6, 'expected ")"'],
  ["p + q", 5, 'no field "q": choose from x, y, z, p, "wind speed", u'],
  ["1 + u.w", 7, "choose x, y, z"],
  ["p.x", 2, "a scalar has no components"],
  ["1 + grad(u)", 5, "it needs a scalar"],
  ["div(grad(p))", 1, "a derivative of a derivative"],
  ["constructor(p)", 1, "there is no function"],
  ["p; }", 2, '";" has no meaning'],
  ['p + "wind', 5, "never closed"],
  ["(".repeat(60), 41, "nested more than 40 deep"],
])("the fault in %s is at column %i", ([expression, column, words]) => {
  const error = resolveFormulas(STORED, [
    { name: "u", expression: '"wind speed"' },
    { name: "d", expression },
  ]).errors.get("d");
  expect(error).toMatchObject({ column, reason: expect.stringContaining(words) });
});

test("any text gives a tree or a located error, and none of it reaches the shader", () => {
  const hostile = "}; fn evil() { //";
  const pieces = [
    `"${hostile}"`,
    "x",
    "1e99",
    "2",
    "+",
    "-",
    "*",
    "/",
    "^",
    "(",
    ")",
    "sin(",
    "grad(",
    ".x",
    ",",
    "evil",
    " ",
  ];
  const layout = {
    shape: "triangle",
    degree: 1,
    origin: [0, 0, 0],
    inputs: [{ slot: 0, component: 0, degree: 1, base: 0, scale: 1 }],
    base: 0,
    scale: 1,
  };
  let parsed = 0;
  fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 6 }), (words) => {
      const text = words.join("");
      const { fields: all, errors } = resolveFormulas(
        [{ name: hostile, componentNames: ["x"] }],
        [{ name: "d", expression: text }],
      );
      if (errors.has("d")) {
        expect(errors.get("d")).toBeInstanceOf(FormulaError);
        expect(errors.get("d").column).toBeLessThanOrEqual(text.length + 1);
      } else expect(formulaCode(all.get("d").nodes[0], layout), String(++parsed)).not.toMatch(/evil|Infinity|NaN/);
    }),
    { seed: 1, numRuns: 3000 },
  );
  expect(parsed).toBeGreaterThan(50);
});
