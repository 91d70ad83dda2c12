import { expect, test } from "vitest";
import { cornerLayout } from "../../core/element/layout";
import { emptyMesh, withNodeField } from "../support/meshes";
import { BARE, drawn, fromAbove, useViewer, worst } from "./harness";

const harness = useViewer();

const CELLS = 300;
const height = (x, y) => 0.3 * x + 0.002 * Math.sin(90 * x) * Math.cos(70 * y);
const places = (side) => Array.from({ length: side ** 2 }, (_, n) => [n % side, Math.floor(n / side)]);
const count = 2 * CELLS ** 2;
const corners = [0, 1, CELLS + 2, 0, CELLS + 2, CELLS + 1];
const triangles = {
  ...{ shape: "triangle", layout: cornerLayout("triangle"), count, numbers: { first: 1 } },
  references: new Int32Array(count),
  connectivity: Uint32Array.from(places(CELLS).flatMap(([i, j]) => corners.map((step) => i + j * (CELLS + 1) + step))),
};
const nodes = places(CELLS + 1).map(([i, j]) => [i / CELLS, j / CELLS, height(i / CELLS, j / CELLS)]);
const sheet = withNodeField({ ...emptyMesh(nodes), blocks: [triangles] }, ([x, y]) => x + 2 * y);

const status = () => harness.page.evaluate(() => window.viewer.status);
const offSurface = (pixels) => worst(pixels, ({ point: [x, y, z] }) => z - height(x, y));

test("a large surface can be seen and picked before any of its chunks has come, and ends exact", async () => {
  harness.previewedFrom = count;
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await harness.page.route("**/*.bin", async (route) => {
    const response = await route.fetch();
    // Only a whole chunk has the file's node numbers.
    if ((await response.body()).includes("nodeNumbers")) await released;
    await route.fulfill({ response });
  });
  const showing = harness.show(sheet, { ...BARE, camera: fromAbove() });
  const hovered = harness.page.evaluate(
    () => new Promise((resolve) => window.viewer.on("hover", (hover) => hover && resolve(hover))),
  );
  await harness.page.mouse.move(30, 40);
  const { point, value } = await hovered;
  expect(value).toBeCloseTo(point[0] + 2 * point[1], 9);
  expect((await status()).busy).toBe(true);
  release();
  await showing;
  await harness.page.unrouteAll();
  expect(offSurface(await harness.picture(null, { ...BARE, camera: fromAbove() }))).toBeLessThan(1e-4);
  expect((await status()).isCoarse).toBe(false);
});

test("beyond the budget a surface stays coarse, with a notice, and is exact where the camera goes", async () => {
  harness.previewedFrom = count;
  await harness.page.evaluate(() => window.start({ memoryBudget: 8e6 }));
  const whole = await harness.picture(sheet, { ...BARE, camera: fromAbove(0.5, 0.5, 0.9) });
  expect((await status()).isCoarse).toBe(true);
  // There are gaps where the coarse part meets the exact one.
  expect(drawn(whole).length / whole.length).toBeGreaterThan(0.95);
  expect(offSurface(whole)).toBeGreaterThan(1e-3);
  for (const [x, y] of [
    [0.1, 0.1],
    [0.9, 0.9],
  ]) {
    expect(offSurface(await harness.picture(null, { ...BARE, camera: fromAbove(x, y, 0.05) }))).toBeLessThan(1e-4);
    expect((await status()).isCoarse).toBe(false);
  }
});
