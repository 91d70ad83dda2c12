import { decode } from "fast-png";
import { expect, test } from "vitest";
import { gridMesh, withNodeField } from "../support/meshes";
import { drawn, fromAbove, useViewer } from "./harness";

const harness = useViewer();
const camera = fromAbove();
const inPage = (action, argument?) => harness.page.evaluate(action, argument);
const curved = gridMesh({ kinds: [["triangle", 2]], cells: 2, map: ([x, y]) => [x, y, x * x] });
const sheet = withNodeField(curved, ([x]) => x);
const screenshot = async () => [...decode(await harness.page.locator("canvas").screenshot()).data];

test("after the device is lost, the same picture comes back by itself", async () => {
  await harness.show(sheet, { camera });
  const before = await screenshot();
  expect(new Set(before).size).toBeGreaterThan(100);
  await inPage(() => {
    const drawnAgain = new Promise((resolve) => window.viewer.on("frame", resolve));
    window.gpu.devices.at(-1).destroy();
    return drawnAgain;
  });
  await harness.call("idle");
  expect(await inPage(() => [window.gpu.devices.length, window.viewer.status.error])).toEqual([2, null]);
  expect(await screenshot()).toEqual(before);
  expect((await harness.call("pickAt", 30, 40)).shape).toBe("triangle");
});

test("closing a dataset frees its buffers", async () => {
  await harness.call("open", null);
  await harness.call("idle");
  const count = () => inPage(() => window.gpu.buffers.size);
  const empty = await count();
  await harness.show(sheet, { camera, showNodes: true });
  expect(await count()).toBeGreaterThan(empty + 4);
  await harness.call("open", null);
  await harness.call("idle");
  expect(await count()).toBe(empty);
});

test("isolines, palette and range take one draw and move no data", async () => {
  await harness.show(sheet, { camera });
  await inPage(() => Object.assign(window.gpu, { draws: [], uploadedBytes: 0 }) && null);
  harness.requests.length = 0;
  await harness.show(null, { camera, isolines: { mode: "over" }, palette: { name: "turbo" }, range: [0, 2] });
  expect(await inPage(() => [window.gpu.draws, window.gpu.uploadedBytes])).toEqual([[3], 0]);
  expect(harness.requests).toEqual([]);
});

test("a series sends its geometry once, and fetches the next step ahead", async () => {
  harness.requests.length = 0;
  await harness.show(
    [1, 2, 3].map((k) => withNodeField(curved, ([x]) => k * x)),
    { camera },
  );
  const binaries = () => harness.requests.filter((name) => name.endsWith(".bin")).length;
  const chunks = await inPage(() => window.viewer.status.manifest.chunks.length);
  await expect.poll(binaries, { timeout: 30_000 }).toBe(3 * chunks);
  for (const step of [1, 2, 1, 0]) await harness.show(null, { camera, step });
  expect(binaries()).toBe(4 * chunks);
});

const large = withNodeField(gridMesh({ kinds: [["tetrahedron", 1]], cells: 24 }), ([, , z]) => z);
const sliceAt = (z) => ({ camera, planes: [{ equation: [0, 0, 1, -z], mode: "slice" }] });

async function volumeFetches(mesh, view) {
  harness.requests.length = 0;
  await harness.show(mesh, view);
  const volume = await inPage(() => window.viewer.status.manifest.chunks.filter(({ role }) => role === "volume"));
  return { volume, fetched: volume.filter(({ resource }) => harness.requests.includes(resource)) };
}

test("only the chunks that a plane or an isovalue meets are fetched", async () => {
  expect((await volumeFetches(large, { camera })).fetched).toEqual([]);
  const { volume, fetched } = await volumeFetches(null, sliceAt(0.1));
  expect(fetched).toEqual(volume.filter(({ box }) => box.min[2] < 0.1));
  expect(fetched.length).toBeLessThan(volume.length);
  const iso = await volumeFetches(large, { camera, isosurfaces: { values: [0.9] } });
  expect(iso.fetched).toEqual(volume.filter(({ box }) => box.max[2] > 0.9));
});

test("under a small budget, chunks are dropped and fetched again, and cuts that cannot fit say so", async () => {
  await inPage(() => window.start({ memoryBudget: 2.6e6 }));
  await harness.show(large, sliceAt(0.1));
  expect(drawn(await harness.picture(null, sliceAt(0.9))).length).toBe(80 * 80);
  await harness.show(null, { camera });
  expect((await volumeFetches(null, sliceAt(0.11))).fetched.length).toBeGreaterThan(0);
  const values = [0.1, 0.2, 0.3, 0.4, 0.6, 0.7, 0.8, 0.9];
  expect(await harness.tryShow(null, { camera, isosurfaces: { values } })).toMatch(/need more than 2 MB/);
  await harness.show(null, sliceAt(0.3));
});

test("the canvas, which shades only around the model, shows all that a capture does", async () => {
  const view = { camera: fromAbove(0.9, 1.3, 3) };
  const pixels = await harness.picture(
    withNodeField(gridMesh({ kinds: [["tetrahedron", 1]], cells: 2 }), ([x]) => x),
    view,
  );
  const { data, channels } = decode(await harness.page.locator("canvas").screenshot());
  expect(drawn(pixels).length).toBeGreaterThan(900);
  const differs = ({ colour }, n) => colour.some((value, c) => Math.abs(value - data[channels * n + c]) > 1);
  expect(pixels.filter(differs)).toEqual([]);
});
