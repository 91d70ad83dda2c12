// What spares the GPU while something moves must leave no trace in the picture that follows.
import { expect, test } from "vitest";
import { gridMesh, withNodeField } from "../support/meshes";
import { SIZE, useViewer } from "./harness";

const harness = useViewer();

const CELLS = 110;
const sheet = withNodeField(
  gridMesh({ kinds: [["triangle", 1]], cells: CELLS, map: ([x, y]) => [x, y, 0.5 + 0.2 * Math.sin(5 * x) * y] }),
  ([x, y]) => x * y,
);
const cube = withNodeField(gridMesh({ kinds: [["tetrahedron", 1]], cells: 2 }), ([x, , z]) => x * z);
const camera = { eye: [2.2, 1.4, 1.9], target: [0.5, 0.5, 0.5], up: [0, 0, 1] };

const takeDraws = () => harness.page.evaluate(() => window.gpu.draws.splice(0).reduce((sum, count) => sum + count, 0));
const onCanvas = () => harness.page.locator("canvas").screenshot();

test("a plane that moves is drawn over the kept texels of a large surface, with the same picture", async () => {
  const dataset = await harness.store(cube);
  const at = (x) => ({
    camera,
    layers: [
      { id: "sheet", kind: "surface" },
      { id: "cut", kind: "section", dataset, equation: [1, 0, 0, -x], mode: "slice" },
    ],
  });
  await harness.show(sheet, at(0.2));
  await harness.show(null, at(0.4));
  await takeDraws();
  await harness.show(null, at(0.7));
  expect(await takeDraws()).toBeLessThan(1000);
  const kept = await onCanvas();
  await harness.show(sheet, at(0.7));
  expect(await takeDraws()).toBeGreaterThan(6 * CELLS ** 2);
  expect((await onCanvas()).equals(kept)).toBe(true);
});

test("a slow picture is drafted while the camera moves, and is exact once it rests", async () => {
  await harness.show(sheet, { camera });
  const { page } = harness;
  const width = () => page.evaluate(() => document.querySelector("canvas").width);
  // The canvas then takes its size from its pixels.
  await page.evaluate(() => Object.assign(document.querySelector("canvas").style, { width: "", height: "" }));
  async function drag(x) {
    await page.evaluate(() => {
      // Any graphics card is to count as slow.
      window.viewer.renderer.fillMs = 1000;
      window.framed = new Promise((resolve) => window.viewer.on("frame", resolve));
    });
    await takeDraws();
    await page.mouse.move(x, 48);
    await page.evaluate(() => window.framed);
  }
  await page.mouse.move(48, 48);
  await page.mouse.down();
  await drag(60);
  expect([await width(), await page.evaluate(() => window.viewer.status.busy)]).toEqual([SIZE / 2, true]);
  expect(await takeDraws()).toBeLessThan(CELLS ** 2);
  expect((await page.locator("canvas").boundingBox()).width).toBe(SIZE);
  await harness.call("idle");
  expect(await width()).toBe(SIZE);

  await drag(70);
  expect((await harness.call("pickAt", 48, 48)).shape).toBe("triangle");
  expect(await width()).toBe(SIZE);
  await drag(80);
  await page.mouse.up();
  await harness.call("idle");
  expect(await takeDraws()).toBeGreaterThan(6 * CELLS ** 2);
});
