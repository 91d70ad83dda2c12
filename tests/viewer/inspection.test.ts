import { expect, test } from "vitest";
import { add, distance } from "../../core/vector";
import { lensOf, projectPoint } from "../../core/view/camera";
import { extrudedMesh, gridMesh, U_OUTLINE, withField, withNodeField } from "../support/meshes";
import { BARE, drawn, fromAbove, SIZE, useViewer } from "./harness";

const harness = useViewer();
const camera = fromAbove();
/** The canvas pixel over a point of the plane z = 0, and the exact place under that pixel's centre. */
const pixelOver = (x, y) => [Math.floor(SIZE / 2 + (x - 0.5) * 80), Math.floor(SIZE / 2 - (y - 0.5) * 80)];
const under = ([column, row]) => [0.5 + (column + 0.5 - SIZE / 2) / 80, 0.5 - (row + 0.5 - SIZE / 2) / 80];
const pickOver = (x, y) => harness.call("pickAt", ...pixelOver(x, y));

const pressure = ([x, y]) => 101325 + 1e-3 * x * x * y;
const sheet = gridMesh({
  kinds: [["quadrilateral", 2]],
  cells: 2,
  map: ([x, y]) => [x, y, x * x - y * x],
  reference: ([x]) => (x < 0.5 ? 4 : 9),
});
sheet.blocks[0].numbers = Float64Array.of(40, 7, 5e9, 12);
sheet.nodeNumbers = Float64Array.from({ length: 25 }, (_, n) => 1000 - 3 * n);
sheet.referenceNames = [{ dimension: 2, reference: 9, name: "outlet" }];
const surface = withNodeField(withField(sheet, 2, pressure, "p"), ([x, y]) => [x, y, 2], "wind");

test("a pick gives the file's numbers, the reference, and every field in float64", async () => {
  await harness.show(surface, { camera });
  const picked = await pickOver(0.8, 0.3);
  const [x, y] = under(pixelOver(0.8, 0.3));
  expect(picked).toMatchObject({
    shape: "quadrilateral",
    degree: 2,
    pick: { number: 7 },
    reference: { reference: 9, name: "outlet", count: 2 },
  });
  expect(distance(picked.pick.point, [x, y, x * x - y * x])).toBeLessThan(1e-12);
  expect(picked.values[0].value[0]).toBeCloseTo(pressure([x, y]), 10);
  expect(distance(picked.values[1].value, [x, y, 2])).toBeLessThan(1e-12);
  expect(picked.vertices.map(({ number }) => number)).toEqual(
    [...sheet.blocks[0].connectivity.subarray(9, 18)].map((n) => 1000 - 3 * n),
  );
  expect(distance(picked.vertices[4].point, [0.75, 0.25, 0.375])).toBeLessThan(1e-12);
  expect(await harness.call("inspect", picked.pick)).toEqual(picked);
  expect(await harness.call("pickAt", 1, 1)).toBeNull();
});

test("a click beside a vertex picks it, and a shrunk element is picked where it shows", async () => {
  await harness.show(surface, { camera });
  const { pick } = await pickOver(0.49, 0.49);
  expect(pick).toMatchObject({ vertex: 1000 - 3 * 8, number: 40 });
  expect(distance(pick.point, [0.5, 0.5, 0])).toBeLessThan(1e-9);
  await harness.show(null, { camera, shrink: 0.5 });
  expect((await pickOver(0.3, 0.25)).pick.point[0]).toBeCloseTo(0.25 + 2 * (under(pixelOver(0.3, 0.25))[0] - 0.25), 10);
});

test("elements and vertices are found by the file's own numbers, and by a point", async () => {
  await harness.show(surface, { camera });
  expect((await harness.call("findElement", 0, 5e9)).pick.point.slice(0, 2)).toEqual([0.25, 0.75]);
  expect(await harness.call("findElement", 0, 8)).toBeNull();
  expect(distance((await harness.call("findVertex", 994)).pick.point, [0.5, 0, 0.25])).toBeLessThan(1e-9);
  expect(await harness.call("findVertex", 995)).toBeNull();
  expect((await harness.call("probe", [0.9, 0.9, 0])).pick.number).toBe(12);
  expect(await harness.call("probe", [0.9, 0.9, 0.01])).toBeNull();
});

test("the visible range, what hides a point, and the value under the cursor", async () => {
  await harness.show(surface, { camera: fromAbove(0.5, 0.5, 0.48), field: "wind", component: 0 });
  const [min, max] = await harness.call("visibleRange");
  expect(min).toBeCloseTo(0.2625, 10);
  expect(max).toBeCloseTo(0.7375, 10);
  expect(
    await harness.call("occluded", [
      [0.6, 0.4, 0.12],
      [0.6, 0.4, -0.3],
      [9, 9, -9],
    ]),
  ).toEqual([false, true, false]);
  await harness.page.evaluate(() => window.viewer.on("hover", (hover) => (window.hover = hover)));
  await harness.page.mouse.move(58, 40);
  await expect
    .poll(() => harness.page.evaluate(() => window.hover?.value), { timeout: 30_000 })
    .toBeCloseTo(0.5525, 10);
});

const height = ([x, y, z]) => z + 0.2 * x * y;
const block = withField(
  gridMesh({ kinds: [["hexahedron", 2]], cells: 2, map: ([x, y, z]) => [x, y, z + 0.3 * z * (1 - z)] }),
  2,
  height,
);

test.for([
  ["the boundary", {}, 8, () => 1],
  ["a section", { planes: [{ equation: [0, 0, 1, -0.3] }] }, 4, () => 0.3],
  ["a crinkle cut", { planes: [{ equation: [0, 0, 1, -0.3], mode: "crinkle" }] }, 4, () => 0.575],
  ["an isosurface", { showSurface: false, isosurfaces: { values: [0.4] } }, 4, (x, y) => 0.4 - 0.2 * x * y],
])("a pick on %s gives the volume element", async ([, view, number, zAt]) => {
  await harness.show(block, { camera, ...view });
  const { shape, pick, vertices, values } = await pickOver(0.8, 0.7);
  const [x, y] = under(pixelOver(0.8, 0.7));
  expect([shape, pick.number, vertices.length]).toEqual(["hexahedron", number, 27]);
  expect(distance(pick.point, [x, y, zAt(x, y)])).toBeLessThan(1e-10);
  expect(values[0].value[0]).toBeCloseTo(height(pick.point), 10);
});

test("a pick lights the whole polyhedron, and lists its faces", async () => {
  const view = { ...BARE, camera, colourBy: "solid", planes: [{ equation: [0, 0, 1, -0.5] }] };
  await harness.show(
    withNodeField(extrudedMesh(U_OUTLINE), ([x, y, z]) => x + y + z),
    view,
  );
  const { shape, faces, pick, values } = await pickOver(0.15, 0.6);
  expect([shape, faces.length, faces[2]]).toEqual(["polyhedron", 10, [1, 2, 10, 9]]);
  expect(values[0].value[0]).toBeCloseTo(pick.point[0] + pick.point[1] + 0.5, 9);
  const lit = await harness.picture(null, { ...view, picks: { someone: { ...pick, colour: "#ff0000" } } });
  expect(drawn(lit).every(({ colour: [red, green] }) => red > green + 40)).toBe(true);
});

const cameraNow = () => harness.page.evaluate(() => window.viewer.camera);
const placeOf = async (point) => projectPoint(lensOf(await cameraNow(), SIZE, SIZE), point);

async function drag(from, to, button = "left") {
  await harness.page.mouse.move(...from);
  await harness.page.mouse.down({ button });
  await harness.page.mouse.move(...to, { steps: 2 });
  await harness.page.mouse.up({ button });
}

test("a planar mesh opens face on", async () => {
  await harness.show(gridMesh({ kinds: [["triangle", 1]], map: ([x, y]) => [x, -0.6 * y, 0.8 * y] }), {});
  const { eye, target, ortho } = await cameraNow();
  expect(distance(add(target, [0, 0.8, 0.6], distance(eye, target)), eye)).toBeLessThan(1e-9);
  expect(ortho).toBeGreaterThan(1);
});

test("the mouse orbits over the pole, pans, zooms to the cursor and sets the pivot", async () => {
  const start = { eye: [0.5, 0.5, 3], target: [0.5, 0.5, -1], up: [0, 1, 0] };
  await harness.show(surface, { camera: start });
  const { point } = (await harness.call("pickAt", 60, 35)).pick;
  await harness.page.evaluate(() => window.viewer.on("hover", (hover) => (window.hover = hover)));
  await harness.page.mouse.move(60, 35);
  await harness.page.waitForFunction(() => window.hover?.x === 60);
  const before = await placeOf(point);
  await harness.page.mouse.wheel(0, -300);
  await expect.poll(async () => (await placeOf(point)).pixel / before.pixel).toBeCloseTo(Math.exp(-0.5));
  expect(await placeOf(point)).toMatchObject({ x: expect.closeTo(before.x, 6), y: expect.closeTo(before.y, 6) });

  await harness.call("idle");
  await harness.page.mouse.dblclick(60, 35);
  await expect.poll(async () => distance((await cameraNow()).target, point), { timeout: 30_000 }).toBeLessThan(1e-9);
  await drag([40, 40], [50, 20], "right");
  expect(await placeOf(point)).toMatchObject({ x: expect.closeTo(58, 6), y: expect.closeTo(28, 6) });
  await drag([40, 5], [40, 5 + (Math.PI * SIZE) / 4]);
  const { eye, target, up } = await cameraNow();
  expect([eye[2] < target[2], up[1]]).toEqual([true, expect.closeTo(-1, 2)]);
});

test("two fingers zoom", async () => {
  await harness.show(surface, { camera });
  const session = await harness.page.context().newCDPSession(harness.page);
  const touch = (type, gap) =>
    session.send("Input.dispatchTouchEvent", {
      type,
      touchPoints: gap ? [-1, 1].map((k, id) => ({ id, x: 48 + k * gap, y: 48 })) : [],
    });
  await touch("touchStart", 15);
  await touch("touchMove", 30);
  await touch("touchEnd", 0);
  await expect.poll(async () => (await cameraNow()).ortho).toBeCloseTo(0.6);
});
