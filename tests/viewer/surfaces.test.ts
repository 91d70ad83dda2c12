import { expect, test } from "vitest";
import { meshProbe } from "../../core/mesh/probe";
import { gridMesh, isInU, polygonMesh, U_OUTLINE, withField, withNodeField } from "../support/meshes";
import { BARE, drawn, expectOutline, fromAbove, insideSquare, SIZE, useViewer, worst } from "./harness";

const harness = useViewer({ hidden: true });
const PIXEL = 1.2 / SIZE;

/** How many triangles the last draws of geometry had. A pass over the whole screen is one triangle, and is left out. */
const triangleCount = (draws = 1) =>
  harness.page.evaluate((n) => {
    const geometry = window.gpu.draws.filter((vertices) => vertices > 3);
    return geometry.slice(-n).reduce((sum, vertices) => sum + vertices / 3, 0);
  }, draws);

test("the triangle of figure 11 in Loseille and Feuillet (2018) matches its closed-form inverse", async () => {
  const map = ([u, v]) => [0.8 * v * v + 0.2 * v, 1 - u - 0.2 * v - 0.8 * u * v - 0.8 * v * v, 0];
  const solution = ([u, v], w = 1 - u - v) =>
    0.1 * v * (2 * v - 1) + 0.5 * w * (1 - 2 * w) + 4 * u * v - 4 * v * w + (4 * u * w) / 3;
  const inverse = ([x, y], root = Math.sqrt(0.04 + 3.2 * x)) => [(-2 * (x + y - 1)) / (root + 1.8), (root - 0.2) / 1.6];
  const both = gridMesh({ kinds: [["triangle", 2]], map });
  const mesh = withField(
    { ...both, blocks: [{ ...both.blocks[0], count: 1, references: Int32Array.of(1) }] },
    2,
    (_, at) => solution(at),
  );
  // Even undivided, where the paper's picture is furthest off.
  for (const level of [6, 0]) {
    const pixels = await harness.picture(mesh, { camera: fromAbove(), tessellation: { level } });
    expectOutline(pixels, ({ aim: [x, y] }) => Math.min(x, y, 1 - x - y) / PIXEL);
    expect(worst(pixels, ({ aim, value }) => value - solution(inverse(aim)))).toBeLessThan(1e-5);
  }
});

test("mixed shapes, with geometry up to degree 10, agree with float64 and leave no crack", async () => {
  const kinds = [
    ["triangle", 3],
    ["quadrilateral", 10],
    ["triangle", 10],
    ["quadrilateral", 3],
  ];
  const height = (x, y) => x * x * y - 0.8 * y ** 3 + 0.5 * x * y;
  const mesh = withField(
    gridMesh({ kinds, cells: 3, map: ([x, y]) => [x, y, height(x, y)] }),
    3,
    ([x, y]) => x ** 3 - y * y,
  );
  const pixels = await harness.picture(mesh, { camera: fromAbove() });
  expectOutline(pixels, ({ aim }) => insideSquare(aim) / PIXEL);
  expect(worst(pixels, ({ point: [x, y, z] }) => z - height(x, y))).toBeLessThan(2e-6);
  expect(worst(pixels, ({ point: [x, y], value }) => value - x ** 3 + y * y)).toBeLessThan(2e-6);
});

test("no pixel falls between curved elements, at any level or zoom", async () => {
  const map = ([x, y]) => [x + 0.06 * Math.sin(7 * y), y + 0.06 * Math.sin(6 * x), 0.3 * Math.sin(4 * x + y) * x];
  const mesh = gridMesh({
    kinds: [
      ["triangle", 3],
      ["quadrilateral", 3],
    ],
    cells: 4,
    map,
  });
  const corner = map([0.5, 0.5]);
  await harness.show(mesh, {});
  for (const [level, range] of [
    [2, 1],
    [4, 1],
    [6, 1],
    [8, 0.3],
    [6, 0.02],
    [6, 1e-4],
  ]) {
    const camera = {
      target: corner,
      eye: corner.map((x, axis) => x + range * [0.1, -0.15, 1][axis]),
      up: [0.3, 1, 0],
      fov: 20,
    };
    const pixels = await harness.picture(null, { camera, tessellation: { level } }, 256, 256);
    expect(pixels.length - drawn(pixels).length, `level ${level} from ${range}`).toBe(0);
  }
});

test("a silhouette is within a pixel, also when the element spans a million of them", async () => {
  const mesh = gridMesh({
    kinds: [["quadrilateral", 3]],
    map: ([x, y]) => [x, y, 0.9 - (x - 0.43) ** 2 - (y - 0.61) ** 2],
  });
  await harness.show(mesh, {});
  for (const ortho of [0.3, 1e-4]) {
    const z = 0.9 - (0.55 - 0.43) ** 2;
    const camera = { eye: [0.55, -3, z], target: [0.55, 0.61, z], up: [0, 0, 1], ortho };
    const pixels = await harness.picture(null, { camera });
    expectOutline(pixels, ({ aim: [x, , height] }) => (0.9 - (x - 0.43) ** 2 - height) / (ortho / SIZE));
    expect(await triangleCount()).toBeLessThan(3000);
  }
});

test("at an outline and on faces seen edge on, a pixel's point and its value belong together", async () => {
  const height = (x, y) => 0.3 * x * y * (1 - x) + 0.4 * y * (1 - y);
  const valueAt = ([x, y, z]) => x - y + 5 * z;
  const mesh = gridMesh({ kinds: [["triangle", 3]], cells: 8, map: ([x, y]) => [x, y, height(x, y)] });
  const camera = { eye: [3, 1.6, 0.5], target: [0.5, 0.5, 0.1], up: [0, 0, 1], fov: 22 };
  const pixels = await harness.picture(withField(mesh, 3, valueAt), { camera }, 256, 64);
  // A texel places its point to a thousandth of a pixel, which is 2e-5 here.
  expect(worst(pixels, ({ point: [x, y, z] }) => z - height(x, y))).toBeLessThan(2e-5);
  expect(worst(pixels, ({ point, value }) => value - valueAt(point))).toBeLessThan(1e-4);
});

test("straight elements are not divided, whatever their degree, and the level divides the others", async () => {
  const view = (level) => ({ camera: fromAbove(), tessellation: { level } });
  await harness.picture(
    gridMesh({ kinds: [["quadrilateral", 3]], cells: 2, map: ([x, y]) => [x + 0.1 * y, y, x] }),
    view(8),
  );
  expect(await triangleCount()).toBe(8);
  for (const map of [([x, y]) => [x, y, x * y], ([x, y]) => [x * (1 - 0.5 * y), y, 0]]) {
    await harness.show(gridMesh({ kinds: [["quadrilateral", 1]], map }), {});
    const counts = [];
    for (const level of [0, 3, 6]) counts.push((await harness.picture(null, view(level))) && (await triangleCount()));
    expect(counts[0]).toBe(2);
    expect(counts[1]).toBeGreaterThan(2);
    expect(counts[2]).toBeGreaterThan(3 * counts[1]);
  }
});

test("a face that bulges between straight edges is divided too", async () => {
  const bump = (x, y) => 8 * x * y * (1 - x) * (1 - y);
  const mesh = gridMesh({ kinds: [["quadrilateral", 3]], map: ([x, y]) => [x, y, bump(x, y)] });
  const pixels = await harness.picture(mesh, {
    camera: { eye: [0.5, -3, 0.3], target: [0.5, 0, 0.3], up: [0, 0, 1], ortho: 1.2 },
  });
  expectOutline(pixels, ({ aim: [x, , z] }) => Math.min(z, (bump(x, 0.5) - z) / 2.3) / PIXEL);
});

test("a tiny element far from the origin and from the mesh's centre keeps its digits", async () => {
  const stretch = (t) => (t < 0.6 ? 2e-5 * t : 1000);
  const mesh = gridMesh({ kinds: [["triangle", 1]], cells: 2, map: ([x, y]) => [4.2e6 + stretch(x), stretch(y), 0] });
  const pressure = ([x, y]) => 101325 + Math.min(0.01, 500 * (x - 4.2e6 + y));
  const pixels = await harness.picture(withNodeField(mesh, pressure), {
    camera: fromAbove(4.2e6 + 5e-6, 5e-6, 0.9e-5),
  });
  expect(drawn(pixels).length).toBe(SIZE * SIZE);
  expect(worst(pixels, ({ aim, value }) => value - pressure(aim))).toBeLessThan(1e-6);
});

test("a magnitude is taken after interpolation, and a component is that component", async () => {
  const wind = ([x, y]) => [2 * x - 1, y - 0.5, 0.1];
  const mesh = withNodeField(gridMesh({ kinds: [["triangle", 1]] }), wind);
  const magnitudes = await harness.picture(mesh, { camera: fromAbove() });
  expect(worst(magnitudes, ({ point, value }) => value - Math.hypot(...wind(point)))).toBeLessThan(1e-6);
  const components = await harness.picture(null, { camera: fromAbove(), component: 1 });
  expect(worst(components, ({ point, value }) => value - wind(point)[1])).toBeLessThan(1e-6);

  const stress = ([x, y]) => [1e6 + x, -2e6, 3e5 + y, 0, 1, x];
  const tensors = await harness.picture(withNodeField(gridMesh({ kinds: [["triangle", 1]] }), stress), {
    camera: fromAbove(),
  });
  expect(worst(tensors, ({ point, value }) => value - Math.hypot(...stress(point)))).toBeLessThan(1e-5);
});

test("a curved edge element shows its own field along its true curve", async () => {
  const curve = ([t]) => [t, 0.5 + 0.4 * Math.sin(6 * t), 0];
  const mesh = withField(gridMesh({ kinds: [["edge", 10]], map: curve }), 7, ([x]) => (2 * x - 1) ** 7);
  const pixels = await harness.picture(mesh, { camera: fromAbove() });
  const slope = (x) => Math.hypot(1, 2.4 * Math.cos(6 * x));
  expectOutline(
    pixels,
    ({ aim: [x, y] }) =>
      Math.min(1.5 - Math.abs(y - curve([x])[1]) / slope(x) / PIXEL, Math.min(x, 1 - x) / PIXEL + 0.4),
    1.1,
  );
  const [steep, mild] = [0.9, 0.3].map((x) =>
    drawn(pixels).find(({ aim }) => Math.abs(aim[0] - x) < 0.02 && Math.abs(aim[1] - curve(aim)[1]) < 0.3 * PIXEL),
  );
  for (const { aim, value } of [steep, mild]) expect(value).toBeCloseTo((2 * aim[0] - 1) ** 7, 1);
  expect(steep.value).toBeGreaterThan(0.1);
});

test("a concave polygon is filled exactly, and only its true edges are drawn", async () => {
  const mesh = withNodeField(polygonMesh(U_OUTLINE), ([x, y]) => x - 2 * y);
  const view = { camera: fromAbove(0.501, 0.501), colourBy: "solid", shading: "unlit" };
  const pixels = await harness.picture(mesh, view);
  expect(pixels.filter(({ aim, point }) => isInU(aim) !== Boolean(point))).toEqual([]);
  expect(worst(pixels, ({ point, value }) => value - meshProbe(mesh)(point).value[0])).toBeLessThan(1e-6);
  const isNearEdge = ({ aim: [x, y] }) =>
    [-1, 1].some(
      (k) => !isInU([x + 1.5 * k * PIXEL, y + 1.5 * PIXEL]) || !isInU([x + 1.5 * k * PIXEL, y - 1.5 * PIXEL]),
    );
  const inked = drawn(pixels).filter(({ colour }) => colour[0] < 160);
  expect(inked.length).toBeGreaterThan(100);
  expect(inked.filter((pixel) => !isNearEdge(pixel))).toEqual([]);
});

test("shrink scales each element about its centre, with its whole field", async () => {
  const mesh = withNodeField(gridMesh({ kinds: [["quadrilateral", 1]] }), ([x]) => x);
  const pixels = await harness.picture(mesh, { camera: fromAbove(), shrink: 0.5, ...BARE });
  expectOutline(pixels, ({ aim }) => (insideSquare(aim) - 0.25) / PIXEL);
  expect(worst(pixels, ({ point: [x], value }) => value - (2 * x - 0.5))).toBeLessThan(1e-6);
});

test("a picture larger than one tile has no seam", async () => {
  const mesh = withNodeField(gridMesh({ kinds: [["quadrilateral", 1]], map: ([x, y]) => [x, y, x * y] }), ([x]) => x);
  const camera = { eye: [0.5, 0.5, 3], target: [0.5, 0.5, 0], up: [0, 1, 0], fov: 0.02 };
  const pixels = await harness.picture(mesh, { camera }, 2200, 3);
  expect(drawn(pixels).length).toBe(pixels.length);
  expect(worst(pixels, ({ point: [x, y, z], value }) => Math.abs(value - x) + Math.abs(z - x * y))).toBeLessThan(2e-6);
});
