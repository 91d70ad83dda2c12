import { describe, expect, test } from "vitest";
import { integrate } from "../../core/analysis/integrate";
import { bindExpression } from "../../core/analysis/mesh-expression";
import { cornerLayout } from "../../core/element/layout";
import { extrudedMesh, gridMesh, polygonMesh, seeded, U_OUTLINE, withField, withNodeField } from "../support/meshes";

const over = (mesh, text, domain = {}) => integrate(bindExpression(mesh, text, { hasNormal: true }), domain);
const near = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));

/** It keeps volumes, and takes the plane x = c to itself. */
const bend = ([x, y, z]) => [x, y + 0.3 * x * x, z + 0.2 * x * y];

describe.for(["tetrahedron", "pyramid", "prism", "hexahedron"])("on curved cells of the shape %s", (shape) => {
  const mesh = withField(gridMesh({ kinds: [[shape, 2]], cells: 2, map: bend }), 2, ([x, y]) => x * x + y);

  test("a volume integral is exact", () => {
    expect(over(mesh, "vec(1, u, x^5)")).toMatchObject({ integral: near([1, 1 / 3 + 0.6, 1 / 6], 12), error: 0 });
    expect(over(mesh, "exp(3 * x)").integral).toEqual(near([(Math.exp(3) - 1) / 3]));
  });

  test("a pressure on the boundary pushes as its gradient does, and the gradient there is the cell's", () => {
    expect(over(mesh, "u * normal", { boundary: true }).integral).toEqual(near([1, 1, 0]));
    expect(over(mesh, "dot(grad(u), normal)", { boundary: true }).integral).toEqual(near([2], 7));
  });

  test("a section is counted once, also where it lies on faces, whichever way it faces", () => {
    for (const [sign, x] of [
      [1, 0.3],
      [1, 0.5],
      [-2, 0.5],
    ]) {
      const { integral } = over(mesh, "vec(1, u, normal.x)", { slice: [sign, 0, 0, -sign * x] });
      expect(integral).toEqual(near([1, 1.3 * x * x + 0.5, Math.sign(sign)]));
    }
  });

  test("a plane that cuts only a bulge finds its disc", () => {
    const dome = gridMesh({ kinds: [[shape, 2]], map: ([x, y, z]) => [x, y, z - (x - 0.45) ** 2 - (y - 0.55) ** 2] });
    expect(over(dome, "1", { slice: [0, 0, 1, -0.96] }).measure).toBeCloseTo(0.04 * Math.PI, 8);
  });
});

test("a thin curved layer far from the origin keeps its digits", () => {
  const layer = gridMesh({
    kinds: [["prism", 2]],
    cells: 2,
    map: ([x, y, z]) => [1000 + x, y, 1e-6 * z + 0.3 * x * x],
  });
  expect(over(layer, "1").measure / 1e-6).toBeCloseTo(1, 6);
  expect(over(layer, "1", { slice: [0, 1, 0, -0.3] }).measure / 1e-6).toBeCloseTo(1, 6);
  expect(over(layer, "1", { slice: [0, 0, 1, -0.1] }).measure / (1e-6 / (0.6 * Math.sqrt(1 / 3)))).toBeCloseTo(1, 4);
});

test.for(["triangle", "quadrilateral"])("a sheet of the shape %s has an area, a rim and a section", (shape) => {
  const sheet = gridMesh({ kinds: [[shape, 2]], cells: 2, map: ([x, y]) => [x, y, x * x] });
  const arc = Math.sqrt(5) / 2 + Math.asinh(2) / 4;
  expect(over(sheet, "normal")).toMatchObject({ measure: expect.closeTo(arc, 9), integral: near([-1, 0, 1]) });
  expect(over(sheet, "y * normal.y", { boundary: true })).toMatchObject({
    measure: expect.closeTo(2 + 2 * arc, 9),
    integral: near([arc]),
  });
  expect(over(sheet, "1", { slice: [0, 1, 0, -0.3] }).measure).toBeCloseTo(arc, 9);
  expect(over(sheet, "y", { slice: [0, 0, 1, -0.36] }).integral).toEqual(near([0.5]));
});

test("a polyhedron whose warped faces turn some triangles to its centre still has a closed boundary", () => {
  const random = seeded(11);
  for (let round = 0; round < 20; round++) {
    const straight = extrudedMesh(U_OUTLINE);
    const mesh = { ...straight, nodes: straight.nodes.map((x, n) => (n % 3 === 2 ? 0.1 : 1) * x + 0.06 * random()) };
    const { integral } = over(mesh, "vec(normal.x + normal.y, normal.z, z * normal.z)", { boundary: true });
    expect(integral).toEqual(near([0, 0, over(mesh, "1").measure], 12));
  }
});

test("concave polygons and polyhedra are integrated with their own shapes", () => {
  const area = 1 - 0.4 * 0.7;
  for (const mesh of [polygonMesh(U_OUTLINE), extrudedMesh(U_OUTLINE)].map((each) =>
    withNodeField(each, ([x, y]) => x + 2 * y),
  )) {
    expect(over(mesh, "vec(1, x, grad(u).y)").integral).toEqual(near([area, area / 2, 2 * area]));
    expect(over(mesh, "u * normal", { boundary: true }).integral).toEqual(near([area, 2 * area, 0]));
    expect(over(mesh, "1", { slice: [0, 1, 0, -0.5] }).measure).toBeCloseTo(0.6, 9);
  }
});

describe("with patches", () => {
  // Two cubes of side 0.5 along x. The faces are at x = 0, listed inside out, at x = 1, and between the cubes.
  const cells = gridMesh({
    kinds: [["hexahedron", 1]],
    cells: 2,
    keep: ([, y, z]) => y < 0.5 && z < 0.5,
    reference: ([x]) => (x < 0.5 ? 1 : 2),
  });
  const nodeAt = (point) =>
    [...Array(cells.nodes.length / 3).keys()].find((n) => point.every((x, axis) => cells.nodes[3 * n + axis] === x));
  const faceAt = (x) =>
    [
      [0, 0],
      [0.5, 0],
      [0.5, 0.5],
      [0, 0.5],
    ].map((yz) => nodeAt([x, ...yz]));
  const faces = {
    ...{ shape: "quadrilateral", layout: cornerLayout("quadrilateral"), count: 3, numbers: { first: 1 } },
    ...{ connectivity: Uint32Array.from([0, 1, 0.5].flatMap(faceAt)), references: Int32Array.of(1, 2, 3) },
  };
  const parts = [
    [10, 20],
    [5, NaN, 7],
  ].map((values, block) => ({ block, layout: null, values: Float64Array.from(values) }));
  const mesh = {
    ...cells,
    blocks: [...cells.blocks, faces],
    fields: [{ name: "p", components: 1, parts }],
    referenceNames: ["end.in", "end.out", "fan"].map((name, n) => ({
      dimension: 2,
      reference: n + 1,
      name,
      groups: n < 2 ? ["ends"] : [],
    })),
  };

  test("a patch has its own value, or else its cell's, and a normal that leaves the cell", () => {
    for (const on of [["ends"], ["end.*"], ["2:1", "end.out", "ends"]])
      expect(over(mesh, "p * normal", { on })).toMatchObject({
        measure: expect.closeTo(0.5, 12),
        integral: near([(20 - 5) / 4, 0, 0]),
      });
    expect(over(mesh, "p * normal.x", { on: ["fan"] }).mean).toEqual(near([7]));
  });

  test("regions, the boundary and sections take cells as stored", () => {
    expect(over(mesh, "p", { on: ["3:2"] }).integral).toEqual(near([20 / 8]));
    expect(over(mesh, "p", { boundary: true }).integral).toEqual(near([5 / 4 + 10 + 25]));
    expect(over(mesh, "p", { boundary: true, on: ["3:1"] }).measure).toBeCloseTo(1.25, 12);
    expect(over(mesh, "p", { slice: [0, 1, 0, -0.2], on: ["3:1"] }).mean).toEqual(near([10]));
  });

  test("a field that only a patch has is integrated on it", () => {
    const own = {
      name: "q",
      components: 1,
      parts: [{ block: 1, layout: faces.layout, values: Float64Array.of(0, 4, 4, 0, ...Array(8).fill(0)) }],
    };
    expect(over({ ...mesh, fields: [own] }, "q * normal.x", { on: ["end.in"] }).mean).toEqual(near([-2]));
  });

  test("what cannot be answered is refused with its cause", () => {
    expect(() => over(mesh, "p", { on: ["wing"] })).toThrow(
      'no patch, region or group is called "wing": there are ends, 3:1',
    );
    expect(() => over(mesh, "p", { on: ["fan", "3:1"] })).toThrow("no common measure");
    expect(() => over(mesh, "p * normal")).toThrow("the normal needs a surface");
    expect(() => over(mesh, "div(normal)", { boundary: true })).toThrow("a derivative of the normal");
  });
});

test("a part where the expression is undefined is left out and told, and so is the error at a kink", () => {
  const mesh = gridMesh({ kinds: [["hexahedron", 1]], cells: 2 });
  expect(over(mesh, "1 + 0 * sqrt(x - 0.5)")).toMatchObject({
    measure: expect.closeTo(0.5, 12),
    undefinedMeasure: expect.closeTo(0.5, 12),
  });
  const { integral, error } = over(gridMesh({ kinds: [["quadrilateral", 1]] }), "sign(x + y - 0.7777)");
  expect(error).toBeGreaterThan(1e-6);
  expect(integral[0]).toBeCloseTo(1 - 0.7777 ** 2, 3);
});
