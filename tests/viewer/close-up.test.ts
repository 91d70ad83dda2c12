// What the property test in envelope.test.ts leaves out: all that goes with a picture of an element that is too large
// for float32.
import { describe, expect, test } from "vitest";
import { ALL_EXACT } from "../../core/inexact";
import { add, distance, dot, subtract } from "../../core/vector";
import { extrudedMesh, gridMesh, withField, withNodeField } from "../support/meshes";
import { BARE, SIZE, drawn, expectOutline, fromAbove, useViewer, worst } from "./harness";

const harness = useViewer();
const H = 1e-6;
const wall = (x) => 0.4 * x * (1 - x);
/** How many layers a point is above the wall. */
const layersAt = ([x, y]) => (y - wall(x)) / H;

/** Four layers, each `H` thick, whose field counts them. */
function boundaryLayer(shape, options = {}) {
  const mesh = withField(gridMesh({ kinds: [[shape, 2]], cells: 4, ...options }), 1, ([, t]) => 4 * t);
  return { ...mesh, nodes: withNodeField(mesh, ([x, t, z]) => [x, wall(x) + 4 * H * t, z]).fields[1].atNodes };
}
const onLayer = (x = 0.3, layers = 2, height = 6 * H) => fromAbove(x, wall(x) + layers * H, height);
const slice = { equation: [0, 0, 1, -0.4], mode: "slice" };
const PIXEL = (6 * H) / SIZE;
const isDark = ({ colour }) => colour.reduce((sum, channel) => sum + channel) < 330;
const plain = { shading: "unlit", colourBy: "solid" };

describe.each([
  ["triangle", {}],
  ["hexahedron", { planes: [slice] }],
])("a layer of %s cells that are 4 million pixels long", (shape, cut) => {
  const view = { ...cut, camera: onLayer() };

  test("has its outline, and its edges where the cells meet", async () => {
    const pixels = await harness.picture(boundaryLayer(shape), { ...view, ...plain, edges: { show: true, width: 2 } });
    expectOutline(pixels, ({ aim }) => ((2 - Math.abs(layersAt(aim) - 2)) * H) / PIXEL, 0.25);
    // A triangle's diagonal is a fifth of the way across its layer here.
    const toEdge = ({ aim }) =>
      Math.min(
        ...(shape === "triangle" ? [0, 0.8] : [0]).map((at) => Math.abs(((layersAt(aim) - at + 1.5) % 1) - 0.5)),
      );
    const [on, off] = [(pixel) => toEdge(pixel) < 0.02, (pixel) => toEdge(pixel) > 0.12].map((is) =>
      drawn(pixels).filter(is),
    );
    expect([on.length > 200, on.every(isDark), off.some(isDark)]).toEqual([true, true, false]);
  });

  test("is picked at the pixel, and coloured by a formula", async () => {
    const formula = { derived: [{ name: "square", expression: "u^2" }], field: "square" };
    const pixels = await harness.picture(boundaryLayer(shape), { ...view, ...formula });
    // A pixel that is just beyond a wall has the value on the wall.
    const within = pixels.filter(({ aim }) => Math.abs(((layersAt(aim) + 8) % 1) - 0.5) < 0.48);
    expect(worst(within, ({ aim, value }) => value - layersAt(aim) ** 2)).toBeLessThan(1e-4);
    const { aim } = pixels[30 * SIZE + 70];
    const { pick, values } = await harness.call("pickAt", 70, 30);
    expect(distance(pick.point.slice(0, 2).concat(0), aim)).toBeLessThan(1e-6 * PIXEL + 1e-15);
    expect(values[0].value[0]).toBeCloseTo(layersAt(aim), 8);
  });

  test("is clipped, and leaves out a hidden region", async () => {
    const mesh = boundaryLayer(shape, { reference: ([, t]) => (t > 0.75 ? 2 : 1) });
    const planes = [...(cut.planes ?? []), { equation: [1, 0, 0, -0.3 - H], mode: "clip" }];
    const hiddenReferences = [shape === "triangle" ? "2:2" : "3:2"];
    const pixels = await harness.picture(mesh, { ...view, planes, hiddenReferences });
    const inside = ({ aim }) => Math.min(0.3 + H - aim[0], H * layersAt(aim), H * (3 - layersAt(aim))) / PIXEL;
    expectOutline(pixels, inside, 0.25);
  });
});

test("a picture of several tiles has no seam", async () => {
  const pixels = await harness.picture(boundaryLayer("quadrilateral"), { camera: onLayer(0.5, 2, H / 50) }, 2100, 8);
  expect(drawn(pixels).length).toBe(2100 * 8);
  expect(worst(pixels, ({ aim, value }) => value - layersAt(aim))).toBeLessThan(1e-5);
});

test("a curved cell holds at ten billion pixels", async () => {
  const mesh = gridMesh({ kinds: [["quadrilateral", 3]], map: ([x, y]) => [x, y + 0.3 * x ** 3, 0] });
  const pixels = await harness.picture(mesh, { camera: fromAbove(0.7, 0.3 * 0.7 ** 3, 1e-10 * SIZE) });
  expectOutline(pixels, ({ aim: [x, y] }) => (y - 0.3 * x ** 3) / 1e-10, 0.25);
  expect(harness.inexact).toEqual(ALL_EXACT);
});

test("no crack opens between an oversized cell and a smaller one", async () => {
  // The first column of cells is 100 times as long as the second.
  const map = ([s, t]) => [s <= 0.5 ? 2 * s : 1 + (s - 0.5) / 50, t / 100, 0];
  const bent = (s) => add(map(s), [0.002 * Math.sin(6 * s[1]), 0, 0]);
  const mesh = gridMesh({ kinds: [["quadrilateral", 2]], cells: 2, map: bent });
  const camera = { ...fromAbove(1.002, 0.0025, 0.003), up: [0.3, 1, 0] };
  expect(drawn(await harness.picture(mesh, { camera }, 400, 400)).length).toBe(400 * 400);
});

test("a shrunk cell ends where it should", async () => {
  const mesh = gridMesh({ kinds: [["quadrilateral", 1]] });
  const pixels = await harness.picture(mesh, { shrink: 0.2, camera: fromAbove(0.9, 0.1, 6 * H) });
  expectOutline(pixels, ({ aim: [x, y] }) => Math.min(0.9 - x, y - 0.1) / PIXEL, 0.3);
});

test("a curve, and a node on it, are at their places", async () => {
  const mesh = gridMesh({ kinds: [["edge", 3]], map: ([x]) => [x, wall(x), 0] });
  const camera = fromAbove(2 / 3 + H / 100, wall(2 / 3), H / 10);
  const pixel = H / 10 / SIZE;
  const across = ({ aim }) => Math.abs(aim[1] - wall(aim[0])) / pixel;
  expectOutline(await harness.picture(mesh, { camera }), (seen) => 0.75 - across(seen), 0.15);
  const fromNode = ({ aim }) => distance(aim, [2 / 3, wall(2 / 3), 0]) / pixel;
  const marked = await harness.picture(mesh, { camera, showNodes: true });
  expectOutline(marked, (seen) => Math.max(0.75 - across(seen), 3.5 - fromNode(seen)), 0.15);
});

test("a section of a polyhedron has its outline", async () => {
  const outline = [
    [0, 0],
    [1, 0.2],
    [0.8, 1],
    [0.1, 0.7],
  ];
  const pixels = await harness.picture(extrudedMesh(outline), { planes: [slice], camera: fromAbove(0.6, 0.12, 6 * H) });
  expectOutline(pixels, ({ aim: [x, y] }) => (y - 0.2 * x) / PIXEL, 0.25);
});

test("a plane on a wall between two layers shows the one on the side that is kept", async () => {
  const grid = gridMesh({ kinds: [["hexahedron", 2]], cells: 2, map: ([x, y, z]) => [x + 0.1 * y * y, y, 2 * H * z] });
  const mesh = withField(grid, 0, ([, , z]) => Math.floor(z / H));
  for (const height of [0.5, H]) {
    for (const sign of [1, -1]) {
      const planes = [{ equation: [0, 0, sign, -sign * H], mode: "slice" }];
      const pixels = await harness.picture(mesh, { ...BARE, planes, camera: fromAbove(0.525, 0.5, height) });
      expect(new Set(pixels.map(({ value }) => value))).toEqual(new Set([sign > 0 ? 0 : 1]));
    }
  }
});

test("without perspective, the nearest of some sheets shows, in a domain a billion times their spacing", async () => {
  const layer = boundaryLayer("hexahedron");
  const mesh = { ...layer, nodes: Float64Array.from([...layer.nodes, 1000, 1000, 1000]) };
  const target = [0.3, wall(0.3) + 2 * H, 0.4];
  for (const [side, nearest] of [
    [1, 3],
    [-1, 1],
  ]) {
    const camera = { target, eye: add(target, [0.2, 1, 0.3], side), up: [0, 0, 1], ortho: 6 * H };
    const pixels = await harness.picture(mesh, { camera, showSurface: false, isosurfaces: { values: [1, 2, 3] } });
    expect(drawn(pixels).length).toBe(SIZE * SIZE);
    expect(worst(pixels, ({ value }) => value - nearest)).toBeLessThan(1e-4);
    expect(worst(pixels, ({ point }) => layersAt(point) - nearest)).toBeLessThan(1e-3);
  }
});

test("a floor that runs from under the eye to the horizon is whole", async () => {
  const mesh = withNodeField(gridMesh({ kinds: [["quadrilateral", 1]] }), ([x]) => x);
  const [eye, target] = [
    [0.4, 0.5, H],
    [0.4 + 10 * H, 0.5, 0],
  ];
  const pixels = await harness.picture(mesh, { camera: { eye, target, up: [0, 0, 1], ortho: null } });
  const landing = ({ aim, direction }) => (direction[2] < 0 ? add(aim, direction, -aim[2] / direction[2]) : null);
  expect(
    pixels.filter((pixel) => Boolean(pixel.point) !== Boolean(landing(pixel)) && Math.abs(pixel.direction[2]) > 2e-3),
  ).toEqual([]);
  const below = pixels.filter(({ direction }) => direction[2] < -2e-3);
  expect(
    worst(below, (pixel) => dot(subtract(pixel.point, eye), [1, 0, 0]) / (landing(pixel)[0] - eye[0]) - 1),
  ).toBeLessThan(1e-4);
});
