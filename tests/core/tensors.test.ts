import { expect, test } from "vitest";
import { expressionProbe } from "../../core/analysis/expression-probe";
import { bindExpression } from "../../core/analysis/mesh-expression";
import { gridMesh, withNodeField } from "../support/meshes";

const cube = gridMesh({ kinds: [["hexahedron", 1]] });
const valueOf = (text, mesh = cube) => expressionProbe(bindExpression(mesh, text))([0.3, 0.4, 0.5]).value;
const near = (values, digits = 10) => values.map((value) => expect.closeTo(value, digits));

function stressed(components) {
  const mesh = withNodeField(cube, () => Object.values(components), "s");
  return { ...mesh, fields: [{ ...mesh.fields[0], componentNames: Object.keys(components) }] };
}

test("a rotation is a vortex, a shear is none, and a strain is the opposite", () => {
  const both = (flow) => valueOf(`vec(qcriterion(${flow}), lambda2(${flow}), 0)`).slice(0, 2);
  expect(both("vec(-3 * y, 3 * x, 0)")).toEqual(near([9, -9], 6));
  expect(both("vec(5 * y, 0, 0)")).toEqual(near([0, 0]));
  expect(both("vec(x, 2 * y, -3 * z)")).toEqual(near([-7, 4]));
});

test("principal and von Mises stresses go by the components' names, in any order", () => {
  const [openFoam, vtk] = [
    { xx: 2, xy: 1, xz: 0, yy: 2, yz: 0, zz: -4 },
    { XX: 2, YY: 2, ZZ: -4, XY: 1, YZ: 0, XZ: 0 },
  ].map(stressed);
  for (const mesh of [openFoam, vtk]) {
    expect(valueOf("principal(-s / 2)", mesh)).toEqual(near([2, -0.5, -1.5]));
    expect(valueOf("vonmises(s)", mesh)).toEqual(near([Math.sqrt((4 + 25 + 49) / 2)]));
  }
  expect(valueOf("principal(s)", stressed({ xx: 7, xy: 0, yy: 3 }))).toEqual(near([7, 3, 0]));
  expect(valueOf("principal(s)", stressed({ xx: 5, yy: 5, zz: 5, xy: 0 }))).toEqual(near([5, 5, 5]));
  expect(() => valueOf("vonmises(vec(x, y, z))")).toThrow("it needs a tensor whose components are named");
});
