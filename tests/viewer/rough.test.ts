import { expect, test } from "vitest";
import { evaluateJet } from "../../core/element/bernstein";
import { invert, referenceGradients } from "../../core/element/geometry";
import { maxDegree, SHAPES } from "../../core/element/shapes";
import { ALL_EXACT } from "../../core/inexact";
import { fieldOn, geometryOf } from "../../core/mesh/elements";
import { dot } from "../../core/vector";
import { gridMesh, seeded } from "../support/meshes";
import { checkerboard, withRoughField } from "../support/rough";
import { drawn, fromAbove, useViewer, worst } from "./harness";

const harness = useViewer({ hidden: true });
const SIDE = 24;
const camera = fromAbove(0.51, 0.49, 1.05);
const slice = { camera, planes: [{ equation: [0.1, 0.05, 1, -0.33], mode: "slice" }] };

/** One straight element with a rough field, and that field's value and slope along x in float64. */
function oneElement(shape, degree, valueAt) {
  const whole = gridMesh({ kinds: [[shape, 1]] });
  const [block] = whole.blocks;
  const first = {
    ...block,
    count: 1,
    connectivity: block.connectivity.slice(0, block.layout.size),
    references: block.references.slice(0, 1),
  };
  const mesh = withRoughField({ ...whole, blocks: [first] }, degree, valueAt);
  const [geometry, field] = [geometryOf(mesh, first).read(0), fieldOn(mesh, mesh.fields[0], 0).read(0)];
  function truth(point) {
    const at = invert(geometry, point, SHAPES[shape].centre);
    const [value, ...slopes] = evaluateJet(field, at);
    const alongX = referenceGradients(shape, evaluateJet(geometry, at)).map(([x]) => x);
    return { value, slope: dot(slopes, alongX) };
  }
  return { mesh, truth };
}

/** The true range of the field on show, which its ingest has found. */
async function shownRange() {
  const [min, max] = await harness.page.evaluate(() => window.viewer.status.manifest.fields[0].ranges.magnitude);
  return max - min;
}

const SHAPES_WITH_AREA = ["triangle", "quadrilateral", "tetrahedron", "pyramid", "prism", "hexahedron"];
const viewOf = (shape) => (SHAPES[shape].dimension === 3 ? slice : { camera });

test.for(SHAPES_WITH_AREA)("any nodal values on a %s are drawn within 1e-4 of their range", async (shape) => {
  // 3 and 4 are the last degrees that some shapes have in Bernstein form.
  for (const degree of [3, 4, maxDegree(shape)]) {
    for (const valueAt of [seeded(degree), checkerboard]) {
      const { mesh, truth } = oneElement(shape, degree, valueAt);
      const pixels = await harness.picture(mesh, viewOf(shape), SIDE, SIDE);
      const error = worst(pixels, ({ point, value }) => value - truth(point).value) / (await shownRange());
      expect(error, `degree ${degree}`).toBeLessThan(1e-4);
    }
  }
});

test.for(SHAPES_WITH_AREA)("so is their gradient on a %s", async (shape) => {
  const { mesh, truth } = oneElement(shape, maxDegree(shape), seeded(5));
  const view = { ...viewOf(shape), derived: [{ name: "slope", expression: "grad(u).x" }], field: "slope" };
  const pixels = drawn(await harness.picture(mesh, view, SIDE, SIDE));
  const slopes = pixels.map(({ point }) => truth(point).slope);
  const error = Math.max(...pixels.map(({ value }, n) => Math.abs(value - slopes[n])));
  expect(error).toBeLessThan(1e-4 * (Math.max(...slopes) - Math.min(...slopes)));
});

test.for(SHAPES_WITH_AREA.slice(2))("the points of their isosurface in a %s have its value", async (shape) => {
  const { mesh, truth } = oneElement(shape, maxDegree(shape), seeded(6));
  const pixels = await harness.picture(
    mesh,
    { camera, showSurface: false, isosurfaces: { values: [0.2] } },
    SIDE,
    SIDE,
  );
  expect(worst(pixels, ({ point }) => truth(point).value - 0.2) / (await shownRange())).toBeLessThan(1e-4);
});

test("a pixel shows the first of the roots that its ray meets in noise", async () => {
  const { mesh, truth } = oneElement("hexahedron", 6, seeded(8));
  const view = { camera, showSurface: false, isosurfaces: { values: [0.8] } };
  const pixels = await harness.picture(mesh, view, SIDE, SIDE);
  const STEPS = 100;
  // A ray that only grazes the surface may miss it, so this is the first root that it clearly crosses.
  const firstRoots = pixels.map(({ aim: [x, y] }) => {
    if (Math.min(x, y, 1 - x, 1 - y) < 0.01) return -1;
    const excessAt = (step) => truth([x, y, step / STEPS]).value - 0.8;
    const side = Math.sign(excessAt(STEPS));
    for (let step = STEPS; step >= 0; step--) if (side * excessAt(step) < -0.05) return step / STEPS;
    return -1;
  });
  expect(firstRoots.filter((z) => z >= 0).length).toBeGreaterThan(200);
  expect(pixels.filter(({ point }, n) => (point?.[2] ?? -1) < firstRoots[n])).toEqual([]);
  expect(harness.inexact).toEqual(ALL_EXACT);
});
