import { expect, test } from "vitest";
import { SHAPES } from "../../core/element/shapes";
import { resolveFormulas } from "../../core/formula/parse";
import { measureOf } from "../../core/mesh/measure";
import { cross, dot, pointAt, subtract } from "../../core/vector";
import { integrate } from "../../core/analysis/integrate";
import { bindExpression } from "../../core/analysis/mesh-expression";
import { viewSchema } from "../../core/view/schema";
import { openSeries } from "../../formats/open";
import { SAMPLES } from "../../server/samples";
import { pressureCoefficient } from "../../server/samples/flow";
import { waveField } from "../../server/samples/hybrid";
import { sphereField } from "../../server/samples/sphere";
import { census, fieldNamed, folderWith, valueAt } from "./support/files";

const [sphere, arch, honeycomb, cube, flow] = await Promise.all(
  SAMPLES.map(async (sample) => (await openSeries(await sample.write(folderWith({})))).steps[0].load()),
);

test("every sample has a valid view, named references and no warning", () => {
  for (const { view } of SAMPLES) expect(viewSchema.safeParse(view).error).toBeUndefined();
  for (const mesh of [sphere, arch, honeycomb, flow])
    expect([mesh.warnings, mesh.referenceNames.length > 2]).toEqual([[], true]);
});

test("the sphere is round and carries its field", () => {
  expect([census(sphere), sphere.fields.map(({ name, parts }) => `${name} ${parts[0].layout.degree}`)]).toEqual([
    ["80 triangle 3"],
    ["u 6", "wind 6"],
  ]);
  expect(measureOf(sphere) / (4 * Math.PI)).toBeCloseTo(1, 2);
  const node = pointAt(sphere.nodes, 4);
  expect(valueAt(sphere, node)[0]).toBeCloseTo(sphereField(node), 9);
});

test("the arch is conforming and the right way out", () => {
  const uses = new Map();
  for (const { shape, count, layout, connectivity } of arch.blocks) {
    for (let element = 0; element < count; element++) {
      const corners = layout.corners.map((corner) => connectivity[element * layout.size + corner]);
      const axes = [
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ].map((unit) => SHAPES[shape].corners.findIndex((corner) => `${corner}` === `${unit}`));
      const [a, b, c] = axes.map((n) => subtract(pointAt(arch.nodes, corners[n]), pointAt(arch.nodes, corners[0])));
      expect(dot(cross(a, b), c)).toBeGreaterThan(0);
      for (const key of SHAPES[shape].faces.map((face) => `${face.map((n) => corners[n]).sort()}`))
        uses.set(key, (uses.get(key) ?? 0) + 1);
    }
  }
  // The box of 7 by 4 by 3 cubes has 122 squares outside; 16 are split by prisms and 26 by tetrahedra.
  expect([...uses.values()].filter((count) => count === 1)).toHaveLength(122 + 16 + 26);
  expect(valueAt(arch, [0, 1.3, 0.1])[0]).toBeCloseTo(waveField([0, 1.3, 0.1]), 1);
});

test("the honeycomb has concave cells, whose volumes add up", () => {
  const [{ values }] = fieldNamed(honeycomb, "cell volume").parts;
  expect(values.reduce((sum, volume) => sum + volume)).toBeCloseTo(measureOf(honeycomb), 10);
  expect(new Set(honeycomb.blocks[1].references)).toEqual(new Set([1, 2]));
  expect(fieldNamed(honeycomb, "temperature").atNodes).toHaveLength(honeycomb.nodes.length / 3);
});

test("the cube has no field but the one that its view derives", () => {
  const { fields, errors } = resolveFormulas([], SAMPLES[3].view.derived);
  expect([census(cube), cube.fields, [...fields.keys()], errors.size]).toEqual([["1 hexahedron 1"], [], ["waves"], 0]);
});

test("the flow fills a box but for a sphere, and stagnates in front of it", () => {
  expect(census(flow).sort()).toEqual(["108 quadrilateral 3", "216 hexahedron 3"]);
  expect(measureOf(flow)).toBeCloseTo(216 - Math.PI / 6, 2);
  expect(pressureCoefficient([-0.5, 0, 0])).toBe(1);
  const drag = integrate(bindExpression(flow, "Cp * normal.x", { hasNormal: true }), { on: ["sphere"] });
  expect(drag.integral).toEqual([expect.closeTo((1.1 * Math.PI) / 12, 3)]);
  expect(valueAt(flow, [0, 0, 0.6])[0]).toBeCloseTo(1 - (1 + 0.5 / 1.2 ** 3) ** 2, 2);
});
