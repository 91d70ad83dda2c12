import { describe, expect, test } from "vitest";
import { ALL_EXACT } from "../../core/inexact";
import { asPolyhedra, gridMesh, withCellField, withField, withNodeField } from "../support/meshes";
import { BARE, drawn, expectOutline, fromAbove, useViewer, worst } from "./harness";

const harness = useViewer();
const SIDE = 48;
const [camera, pixel] = [fromAbove(), 1.2 / SIDE];
const picture = (mesh, layer, more = {}) =>
  harness.picture(mesh, { camera, layers: [{ kind: "threshold", ...layer }], ...more }, SIDE, SIDE);
const cube = (shape, degree, cells, more = {}) => gridMesh({ kinds: [[shape, degree]], cells, ...more });
const inSquare = ([x, y]) => Math.min(x, y, 1 - x, 1 - y);

describe("of a continuous field", () => {
  // A shell between two spheres about the middle of the lid.
  const squared = ([x, y, z]) => (x - 0.5) ** 2 + (y - 0.5) ** 2 + (z - 1) ** 2;
  const radiusOf = ({ aim: [x, y] }) => Math.hypot(x - 0.5, y - 0.5);
  const heightAt = (each) => 1 - Math.sqrt(Math.max(0, 0.04 - radiusOf(each) ** 2));
  const mesh = withNodeField(cube("tetrahedron", 2, 2), squared);
  const derived = [{ name: "r", expression: "sqrt(u + 1)" }];

  test.for([
    ["stored", { min: 0.04, max: 0.16 }, undefined],
    ["derived", { of: { field: "r" }, min: Math.sqrt(1.04), max: Math.sqrt(1.16) }, undefined],
    ["derived, from extracts", { of: { field: "r" }, min: Math.sqrt(1.04), max: Math.sqrt(1.16) }, 0],
  ])("ends on its isosurfaces and on the boundary: %s", async ([, layer, extractsFrom]) => {
    harness.extractsFrom = extractsFrom;
    const pixels = await picture(mesh, layer, { derived });
    expectOutline(pixels, (each) => (0.4 - radiusOf(each)) / pixel, 0.1);
    const clear = pixels.filter((each) => Math.abs(radiusOf(each) - 0.2) > pixel / 4 && radiusOf(each) < 0.39);
    expect(worst(clear, (each) => each.point[2] - heightAt(each))).toBeLessThan(1e-4);
    expect(worst(pixels, ({ point, value }) => value - squared(point))).toBeLessThan(1e-4);
    expect(harness.inexact).toEqual(ALL_EXACT);
  });

  test("is a part of a surface mesh, also in a close-up", async () => {
    const square = withField(cube("quadrilateral", 2, 2), 2, ([x, y]) => x * x + y * y);
    const inside = ({ aim }) => Math.min(inSquare(aim), Math.hypot(aim[0], aim[1]) - 0.5);
    expectOutline(await picture(square, { min: 0.25 }), (each) => inside(each) / pixel, 0.01);
    const near = await picture(null, { min: 0.25 }, { camera: fromAbove(0.3, 0.4, 1e-3) });
    expectOutline(near, (each) => inside(each) / (1e-3 / SIDE), 0.1);
  });
});

describe("of a field that jumps", () => {
  const storey = ([x, , z]) => Math.floor(17 * z) - Math.floor(17 * x);
  const mesh = withCellField(asPolyhedra(cube("hexahedron", 1, 17)), storey);
  const stairs = ({ aim: [x], point }) => point[2] - (Math.floor(17 * x) + 1) / 17;
  const derived = [{ name: "twice", expression: "2 * p" }];

  test.for([
    [{ min: 0, max: 0 }, undefined],
    [{ max: 0 }, 0],
    [{ of: { field: "twice" }, max: 1 }, 0],
  ])("is whole cells: %j, extracts from %s", async ([layer, extractsFrom]) => {
    harness.extractsFrom = extractsFrom;
    const pixels = await picture(mesh, layer, { derived });
    expectOutline(pixels, ({ aim }) => inSquare(aim) / pixel, 0.1);
    const onTreads = pixels.filter(({ aim: [x] }) => Math.abs(17 * x - Math.round(17 * x)) > 0.03);
    expect(worst(onTreads, stairs)).toBeLessThan(1e-6);
  });

  test.for([
    ["polyhedra", mesh],
    ["quadratic cells", withCellField(cube("tetrahedron", 2, 2), storey)],
  ])("has no sheet inside it, where cells or chunks of %s meet", async ([, own]) => {
    harness.extractsFrom = undefined;
    const layer = { kind: "threshold", min: -20, colourBy: "solid", opacity: 0.5, edges: BARE.edges };
    const askew = { eye: [4, 3, 5], target: [0.5, 0.5, 0.5], up: [0, 0, 1], ortho: 0.6 };
    const pixels = await harness.picture(own, { camera: askew, layers: [layer] }, 16, 16, { background: "none" });
    expect(pixels.filter(({ alpha }) => Math.abs(alpha - 191) > 1)).toEqual([]);
  });

  test("ends on the part of a face where only one side is in the range", async () => {
    // Under z = 1/2 it is x, and above it is x + 10.
    const low = withField(cube("hexahedron", 1, 2), 1, ([x]) => x);
    const [{ values }] = low.fields[0].parts;
    const { connectivity } = low.blocks[0];
    for (let cell = 0; cell < 8; cell++) {
      const isUpper = connectivity.subarray(8 * cell, 8 * cell + 8).some((node) => low.nodes[3 * node + 2] === 1);
      for (let n = 0; isUpper && n < 8; n++) values[8 * cell + n] += 10;
    }
    const pixels = await picture(low, { max: 0.7 });
    expectOutline(pixels, ({ aim }) => Math.min(inSquare(aim), 0.7 - aim[0]) / pixel, 0.1);
    expect(worst(pixels, ({ point }) => point[2] - 0.5)).toBeLessThan(1e-6);
  });

  test("takes a gradient on linear tetrahedra as it is, cell by cell", async () => {
    const bent = withNodeField(cube("tetrahedron", 1, 2), ([x]) => Math.max(x, 3 * x - 1));
    const view = { derived: [{ name: "slope", expression: "mag(grad(u))" }] };
    const pixels = await picture(bent, { of: { field: "slope" }, field: "slope", min: 2.99 }, view);
    expectOutline(pixels, ({ aim }) => Math.min(inSquare(aim), aim[0] - 0.5) / pixel, 0.1);
    expect(worst(pixels, ({ value }) => value - 3)).toBeLessThan(1e-4);
  });

  test("takes a measure of quality, and says when no cell is in its range", async () => {
    const graded = cube("hexahedron", 1, 2, { map: ([x, y, z]) => [x ** 3, y, z] });
    const layer = { of: { field: "aspect ratio" }, field: "aspect ratio", min: 3 };
    const pixels = await picture(graded, layer);
    expectOutline(pixels, ({ aim }) => Math.min(inSquare(aim), 0.125 - aim[0]) / pixel, 0.1);
    expect(worst(pixels, ({ value }) => value - 4)).toBeLessThan(1e-4);
    expect(drawn(await picture(null, { ...layer, min: 5 }))).toEqual([]);
    const [{ note }] = await harness.page.evaluate(() => window.viewer.status.layers);
    expect(note).toBe("No cell that is left has aspect ratio in this range.");
  });
});
