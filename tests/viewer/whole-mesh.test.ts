// What the viewer draws from answers about the whole mesh: reconstructions and streamlines. And isosurfaces of expressions.
import { describe, expect, test } from "vitest";
import { ALL_EXACT } from "../../core/inexact";
import { asPolyhedra, gridMesh, withCellField, withField, withLid, withNodeField } from "../support/meshes";
import { drawn, fromAbove, SIZE, useViewer, worst } from "./harness";

const harness = useViewer();
const camera = fromAbove(0.5, 0.5, 0.9);
const status = () => harness.page.evaluate(() => window.viewer.status);
const SLICE = { kind: "section", equation: [0, 0, 1, -0.4] };

describe("cell-centred fields", () => {
  const linear = ([x, y, z]) => x + 2 * y + 4 * z;
  const cube = gridMesh({ kinds: [["hexahedron", 1]], cells: 4, map: (s) => s.map((x) => x ** 1.3) });
  const mesh = withCellField(withCellField(cube, linear), ([x, y]) => [-y, x, 0], "U");
  const picture = (layer, more = {}) => harness.picture(mesh, { camera, layers: [layer], ...more }, 32, 32);
  const offLinear = ({ point, value }) => value - linear(point);

  test("colour as stored or as their reconstruction, and a pick has both", async () => {
    expect(worst(await picture({ ...SLICE, field: "p" }), offLinear)).toBeGreaterThan(0.1);
    expect(worst(await picture({ ...SLICE, field: "smooth(p)" }), offLinear)).toBeLessThan(1e-4);
    const values = Object.fromEntries(
      (await harness.call("probe", [0.01, 0.01, 0.01])).values.map(({ name, value }) => [name, value]),
    );
    expect([values.p[0], values["smooth(p)"][0]]).toEqual([
      expect.closeTo(3.5 * 0.25 ** 1.3, 12),
      expect.closeTo(0.07, 9),
    ]);
  });

  test("have isolines in the field's own scale, and the legend says of what", async () => {
    const view = { camera, range: [0, 9], isolines: { mode: "over" } };
    expect(worst(await harness.picture(mesh, view, 32, 32), offLinear)).toBeLessThan(1e-4);
    expect((await status()).legend).toMatchObject({ title: "smooth(p)", min: 0, max: 9 });
  });

  test("have a curl, and isosurfaces of themselves and of expressions, from extracts too", async () => {
    const derived = [
      { name: "spin", expression: "mag(curl(U))" },
      { name: "lifted", expression: "spin * z" },
    ];
    for (harness.extractsFrom of [0, undefined]) {
      expect(worst(await picture({ ...SLICE, field: "spin" }, { derived }), ({ value }) => value - 2)).toBeLessThan(
        1e-4,
      );
      expect(worst(await picture({ kind: "isosurface", values: [3] }), ({ point }) => linear(point) - 3)).toBeLessThan(
        1e-4,
      );
      const lifted = await picture({ kind: "isosurface", of: { field: "lifted" }, values: [1] }, { derived });
      expect(worst(lifted, ({ point }) => point[2] - 0.5)).toBeLessThan(1e-4);
    }
  });
});

test.for([
  ["tetrahedron", 1],
  ["prism", 1e-4],
])(
  "the isosurface of an expression in curved cells of the shape %s is exact at each pixel",
  async ([shape, thickness]) => {
    const bend = (x) => 0.1 * x * x;
    const cells = gridMesh({ kinds: [[shape, 2]], cells: 2, map: ([x, y, z]) => [x, y, thickness * z + bend(x)] });
    const mesh = withField(cells, 2, ([x, , z]) => (z - bend(x)) / thickness);
    const derived = [
      { name: "f", expression: "exp(u) - 0.3 * sin(5 * x) * y" },
      { name: "g", expression: "x * y" },
    ];
    const view = { camera, derived, layers: [{ kind: "isosurface", of: { field: "f" }, values: [1.7], field: "u" }] };
    const heightAt = ([x, y]) => Math.log(1.7 + 0.3 * Math.sin(5 * x) * y);
    const pixels = await harness.picture(mesh, view, 32, 32);
    expect([drawn(pixels).length, harness.inexact]).toEqual([32 * 32, ALL_EXACT]);
    expect(worst(pixels, ({ aim, value }) => value - heightAt(aim))).toBeLessThan(1e-4);
    const { pick, values } = await harness.call("pickAt", 30, 40);
    expect(values.map(({ value }) => value[0]).slice(0, 2)).toEqual([
      expect.closeTo(heightAt(pick.point), 8),
      expect.closeTo(1.7, 8),
    ]);
    // A million times closer, from the side.
    const target = [0.3, 0.6, thickness * heightAt([0.3, 0.6]) + bend(0.3)];
    const near = { eye: [2, 1, 3].map((x, n) => x + target[n]), target, up: [0, 0, 1], ortho: 1e-6 };
    const closeUp = await harness.picture(null, { ...view, camera: near }, 32, 32);
    expect([drawn(closeUp).length, harness.inexact]).toEqual([32 * 32, ALL_EXACT]);
    expect(worst(closeUp, ({ point }) => point[2] - bend(point[0]) - thickness * heightAt(point))).toBeLessThan(
      1e-6 / 320,
    );
    const coloured = await harness.picture(null, { ...view, layers: [{ ...view.layers[0], field: "g" }] }, 32, 32);
    expect(worst(coloured, ({ aim: [x, y], value }) => value - x * y)).toBeLessThan(1e-4);
  },
);

test("an isosurface is counted as not exact where its expression is undefined", async () => {
  const mesh = withField(gridMesh({ kinds: [["hexahedron", 2]] }), 2, ([x]) => x);
  const view = {
    camera,
    derived: [{ name: "f", expression: "sqrt(u - 0.3)" }],
    showSurface: false,
    isosurfaces: { field: "f", values: [0.6] },
  };
  await harness.picture(mesh, view, 16, 16);
  expect(harness.inexact).toEqual({ ...ALL_EXACT, capped: 1 });
});

describe("streamlines", () => {
  const swirl = withField(
    gridMesh({ kinds: [["tetrahedron", 1]], cells: 2 }),
    1,
    ([x, y]) => [0.5 - y, x - 0.5, 0.05],
    "U",
  );
  const mesh = withField(swirl, 1, ([x]) => x, "p");
  const lines = {
    kind: "streamlines",
    vector: "U",
    field: "p",
    from: [0.7, 0.5, 0.4],
    to: [0.9, 0.5, 0.4],
    count: 2,
    width: 3,
  };
  const offCircles = ({ point: [x, y] }) => Math.abs(Math.abs(Math.hypot(x - 0.5, y - 0.5) - 0.3) - 0.1);
  const pixel = 0.9 / SIZE;

  test("are drawn where the flow goes, in any field, and a pick gives the cell", async () => {
    const pixels = await harness.picture(mesh, { camera, layers: [lines] });
    expect(drawn(pixels).length).toBeGreaterThan((2.5 * 2 * Math.PI * 0.6) / pixel);
    expect(worst(pixels, offCircles)).toBeLessThan(1.7 * pixel);
    expect(worst(pixels, ({ point, value }) => value - point[0])).toBeLessThan(2 * pixel);
    const { column, row } = drawn(pixels)[40];
    expect((await harness.call("pickAt", column, row)).shape).toBe("tetrahedron");
  });

  test("stay in the plane of a section, and show on it", async () => {
    const layers = [
      { ...SLICE, id: "cut", field: "U", component: 2 },
      { ...lines, confinedTo: "cut", tubes: false },
    ];
    const onLines = (await harness.picture(mesh, { camera, layers })).filter(({ value }) => value > 0.06);
    expect(onLines.length).toBeGreaterThan((2.5 * 2 * Math.PI * 0.6) / pixel);
    expect(worst(onLines, ({ point }) => point[2] - 0.4)).toBeLessThan(1e-5);
  });

  test("say why there are none", async () => {
    await harness.show(mesh, {
      camera,
      layers: [
        { ...lines, seeds: "point", from: [2, 0, 0] },
        { ...lines, vector: "p" },
      ],
    });
    expect((await status()).layers.map(({ note }) => note)).toEqual([
      "No seed is in the mesh where the flow moves.",
      "There is no vector field “p”.",
    ]);
  });
});

test.for([
  ["hexahedra", (cells) => cells],
  ["polyhedra", (cells) => asPolyhedra(cells)],
  ["both", (cells) => asPolyhedra(cells, 22)],
])("a gradient on a wall of %s is that of the cell behind it, in a pick and as a colour", async ([, convert]) => {
  const cells = withLid(convert(gridMesh({ kinds: [["hexahedron", 1]], cells: 3 })), 3);
  // Linear in each cell, and steeper in the top layer.
  const mesh = withNodeField(cells, ([x, , z]) => x + Math.max(z, 4 * z - 2));
  const derived = [{ name: "g", expression: "grad(u)" }];
  await harness.show(mesh, { camera, derived });
  const { reference, values } = await harness.call("pickAt", 40, 30);
  expect([reference.reference, values[1].value]).toEqual([7, [1, 0, 4].map((x) => expect.closeTo(x, 9))]);
  for (const layer of [{ kind: "surface" }, { kind: "section", equation: [0, 0, 1, -0.9], mode: "crinkle" }]) {
    const pixels = await harness.picture(null, { camera, derived, layers: [{ ...layer, field: "g" }] }, 32, 32);
    expect(pixels.filter(({ value }) => !(Math.abs(value - Math.sqrt(17)) < 1e-4))).toEqual([]);
  }
});
