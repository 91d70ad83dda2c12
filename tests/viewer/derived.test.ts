import { expect, test } from "vitest";
import { distance } from "../../core/vector";
import { SCALED_JACOBIAN } from "../../core/view/schema";
import { extrudedMesh, gridMesh, U_OUTLINE, withField, withNodeField } from "../support/meshes";
import { BARE, drawn, expectOutline, fromAbove, insideSquare, SIZE, useViewer, worst } from "./harness";

const harness = useViewer({ hidden: true });
const camera = fromAbove();
const PIXEL = 1.2 / SIZE;
const showing = (expression, more = {}) => ({ camera, field: "d", derived: [{ name: "d", expression }], ...more });
const legend = () => harness.page.evaluate(() => window.viewer.status.legend);
const halfway = { planes: [{ equation: [0, 0, 1, -0.4], mode: "slice" }] };

test("figure 9 of the 2021 paper: three waves on a plain cube, per pixel", async () => {
  const waves = (point) => point.reduce((sum, x) => sum + Math.sin(100 * Math.PI * x), 0);
  const view = showing("sin(100*pi*x) + sin(100*pi*y) + sin(100*pi*z)");
  await harness.show(gridMesh({ kinds: [["hexahedron", 1]] }), view);
  for (const more of [{}, { planes: [{ equation: [0.1, 0.2, 1, -0.6] }] }]) {
    const pixels = await harness.picture(null, { ...view, ...more, camera: fromAbove(0.3, 0.8, 0.07) });
    expect(worst(pixels, ({ point, value }) => value - waves(point))).toBeLessThan(1e-3);
  }
  const { min, max } = await legend();
  expect([min, max]).toEqual([expect.closeTo(-3, 1), expect.closeTo(3, 1)]);
});

test("fields, components and large offsets keep their digits; what is undefined is NaN", async () => {
  const pressure = ([x, y]) => 101325 + 0.01 * x * y;
  const sheet = gridMesh({ kinds: [["triangle", 2]], cells: 2, map: ([x, y]) => [x, y, x * x] });
  const mesh = withNodeField(withField(sheet, 2, pressure, "p"), ([x, y]) => [x - 0.5, 2 * y, 0], "u");
  const pixels = await harness.picture(mesh, showing("100*(p - 101325) + sqrt(u.x^2 + u.y^2)"));
  expect(worst(pixels, ({ point: [x, y], value }) => value - x * y - Math.hypot(x - 0.5, 2 * y))).toBeLessThan(1e-5);
  const logs = drawn(await harness.picture(null, showing("log(u.x) + (-2)^3")));
  expect(logs.filter(({ point, value }) => Number.isNaN(value) !== point[0] < 0.5)).toEqual([]);
  expect(
    worst(
      logs.filter(({ point }) => point[0] > 0.5),
      ({ point, value }) => value + 8 - Math.log(point[0] - 0.5),
    ),
  ).toBeLessThan(1e-4);
});

const stirred = ([x, y, z]) => [x + 0.5 * x * (1 - x), y, z + 0.6 * z * (1 - z)];

test("a gradient is that of the volume, on the boundary as on sections, in pictures as in picks", async () => {
  const mesh = withField(gridMesh({ kinds: [["tetrahedron", 2]], map: stirred }), 4, ([x, y, z]) => x * z + y * y, "p");
  const right = ([x, y, z]) => Math.hypot(z, 2 * y, x);
  await harness.show(mesh, {});
  for (const more of [{}, halfway, { planes: [{ equation: [0, 0, 1, -0.4], mode: "crinkle" }] }]) {
    const pixels = await harness.picture(null, showing("grad(p)", more));
    expectOutline(pixels, ({ aim }) => insideSquare(aim) / PIXEL);
    expect(worst(pixels, ({ point, value }) => value - right(point))).toBeLessThan(1e-4);
  }
  const { values } = await harness.call("probe", [0.3, 0.6, 0.8]);
  expect(distance(values[1].value, [0.8, 1.2, 0.3])).toBeLessThan(1e-10);
});

test("a derived field has isolines of the right width, and works in a polyhedron", async () => {
  const mesh = withNodeField(extrudedMesh(U_OUTLINE), ([x, y]) => x + 2 * y, "p");
  const palette = { name: "grey" };
  const view = showing("p^2 * grad(p).y", {
    ...halfway,
    ...BARE,
    palette,
    range: [-2, -1],
    isolines: { mode: "over", values: [0.5], width: 3 },
  });
  const pixels = await harness.picture(mesh, view);
  expect(worst(pixels, ({ point: [x, y], value }) => value - 2 * (x + 2 * y) ** 2)).toBeLessThan(1e-4);
  const column = drawn(pixels).filter((pixel) => pixel.column === 20);
  expect(column.reduce((ink, { colour }) => ink + (245 - colour[0]) / (245 - 18), 0) / Math.hypot(1, 0.5)).toBeCloseTo(
    3,
    0.7,
  );
  expect((await harness.call("probe", [0.1, 0.2, 0.5])).values[1].value[0]).toBeCloseTo(0.5, 8);
});

test("the scaled Jacobian is drawn per pixel, and the filter keeps only the poor cells", async () => {
  // Along x the cells have the derivatives 1.5 to 1, and 1 to 0.5.
  const mesh = gridMesh({ kinds: [["hexahedron", 2]], cells: 2, map: ([x, y, z]) => [x + 0.5 * x * (1 - x), y, z] });
  const slopeAt = (x) => Math.sqrt(2.25 - 2 * x);
  await harness.show(mesh, {});
  for (const more of [{}, halfway]) {
    const pixels = await harness.picture(null, { camera, field: SCALED_JACOBIAN, ...more });
    expect(worst(pixels, ({ point: [x], value }) => value - slopeAt(x) / (x < 0.625 ? 1.5 : 1))).toBeLessThan(1e-4);
  }
  const poor = await harness.picture(null, { camera, field: SCALED_JACOBIAN, quality: { below: 0.6 } });
  expectOutline(poor, ({ aim }) => Math.min(insideSquare(aim), aim[0] - 0.625) / PIXEL);
  expect(worst(poor, ({ point: [x], value }) => value - slopeAt(x))).toBeLessThan(1e-4);
});

test("a scalar lifts a planar mesh, and a vector warps a volume, at the field's full degree", async () => {
  const hill = ([x, y]) => x ** 3 * (1 - y * y);
  const flat = withNodeField(withField(gridMesh({ kinds: [["triangle", 1]] }), 5, hill, "h"), ([x]) => x, "c");
  const lifted = await harness.picture(flat, { camera, field: "c", warp: { field: "h", factor: 0.5 } });
  expect(
    worst(lifted, ({ point, value }) => Math.abs(point[2] - 0.5 * hill(point)) + Math.abs(value - point[0])),
  ).toBeLessThan(1e-5);
  expect((await harness.call("findElement", 0, 1)).vertices.map(({ number }) => number)).toEqual([1, 2, 3]);

  const block = withField(gridMesh({ kinds: [["hexahedron", 1]] }), 2, ([, y]) => [y * (1 - y), 0, 0], "u");
  const cut = await harness.picture(block, showing("x", { ...halfway, warp: { field: "u", factor: 0.3 } }));
  const restOf = ([x, y]) => [x - 0.3 * y * (1 - y), y];
  expectOutline(cut, ({ aim }) => insideSquare(restOf(aim)) / PIXEL, 0.05);
  expect(worst(cut, ({ point, value }) => value - restOf(point)[0])).toBeLessThan(1e-5);
});

test("values at the vertices warp a polyhedron", async () => {
  const mesh = withNodeField(extrudedMesh(U_OUTLINE), ([x]) => [0, 0, x]);
  const pixels = await harness.picture(mesh, { camera, warp: { field: "u", factor: 2 } });
  expect(worst(pixels, ({ point: [x, , z] }) => z - 1 - 2 * x)).toBeLessThan(1e-5);
});

test.for([
  ["a surface", "triangle", {}],
  ["a section", "tetrahedron", halfway],
])("arrows on %s point along the field and grow with it", async ([, shape, more]) => {
  const mesh = withNodeField(gridMesh({ kinds: [[shape, 1]], cells: 3 }), ([x]) => [0, x < 0.5 ? 0 : 1, 0]);
  const view = { ...BARE, ...more, camera, colourBy: "solid", arrows: { field: "u", density: 6, size: 0.7 } };
  const inked = drawn(await harness.picture(mesh, view, 192, 192)).filter(({ colour }) => colour[0] < 60);
  expect(inked.length).toBeGreaterThan(200);
  expect(inked.filter(({ aim }) => aim[0] < 0.31)).toEqual([]);
  const places = new Set(inked.map(({ column, row }) => `${column} ${row}`));
  const continues = (right, down) =>
    inked.filter(({ column, row }) => places.has(`${column + right} ${row + down}`)).length;
  expect(continues(0, 8)).toBeGreaterThan(10 * continues(8, 0));
});

test("two runs on one mesh share a scale, and their difference is exact", async () => {
  const mesh = gridMesh({ kinds: [["quadrilateral", 1]], cells: 2 });
  const before = withField(mesh, 2, ([x]) => 1e6 * x * x + 5);
  const after = withField(mesh, 3, ([x, y]) => 1e6 * x * x + 1e-3 * y * (1 - y) * (1 + y));
  await harness.show(before, {});
  await harness.compareWithShown();
  await harness.show(after, {});
  expect(await legend()).toMatchObject({ min: expect.closeTo(0, 6), max: expect.closeTo(1e6 + 5, 6) });
  const pixels = await harness.picture(null, { camera, field: "u − compared" });
  expect(worst(pixels, ({ point: [, y], value }) => value + 5 - 1e-3 * y * (1 - y * y))).toBeLessThan(2e-8);
  expect((await legend()).max).toBeCloseTo(-5 + 2e-3 / Math.sqrt(27), 7);

  await harness.show(
    withField(gridMesh({ kinds: [["quadrilateral", 1]], cells: 3 }), 1, () => 1),
    {},
  );
  expect(await harness.page.evaluate(() => window.viewer.status.manifest.fields.length)).toBe(1);
  await harness.call("compareWith", null);
});

test("runs of different degrees, stored in different chunks, still have a difference", async () => {
  const mesh = gridMesh({ kinds: [["quadrilateral", 1]], cells: 50 });
  await harness.show(
    withNodeField(mesh, ([x, y]) => x * y),
    {},
  );
  await harness.compareWithShown();
  await harness.show(
    withField(mesh, 10, ([x, y]) => x * y + y * y),
    {},
  );
  expect(await harness.page.evaluate(() => window.viewer.status.manifest.chunks.length)).toBeGreaterThan(1);
  const pixels = await harness.picture(null, { camera, field: "u − compared" });
  expect(worst(pixels, ({ point: [, y], value }) => value - y * y)).toBeLessThan(1e-4);
  await harness.call("compareWith", null);
});
