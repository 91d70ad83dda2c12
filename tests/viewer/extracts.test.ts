import { expect, test } from "vitest";
import { distance } from "../../core/vector";
import { asPolyhedra, gridMesh, withField, withNodeField } from "../support/meshes";
import { drawn, fromAbove, SIZE, useViewer, worst } from "./harness";

const harness = useViewer();
const PLANE = [0.3, -0.2, 1, -0.6];
const cut = (mode, more = {}) => ({ camera: fromAbove(), planes: [{ equation: PLANE, mode }], ...more });
const level = (value, more = {}) => ({
  camera: fromAbove(),
  showSurface: false,
  isosurfaces: { values: [value], ...more },
});
const linear = ([x, y, z]) => 0.2 * x - 0.1 * y + z;
const stirred = ([x, y, z]) => [x + 0.5 * x * (1 - x), y - 0.4 * y * (1 - y), z + 0.6 * z * (1 - z)];
const cube = (shape, degree, cells, more = {}) => gridMesh({ kinds: [[shape, degree]], cells, ...more });

/** Three chunks. The file numbers its elements backwards. */
function tetrahedra(shift = 0) {
  const mesh = cube("tetrahedron", 1, 19, { map: stirred, reference: ([x]) => (x < 0.5 ? 1 : 2) });
  const [block] = mesh.blocks;
  const numbers = Float64Array.from({ length: block.count }, (_, n) => 3 * (block.count - n));
  const withScalar = withNodeField({ ...mesh, blocks: [{ ...block, numbers }] }, (point) => linear(point) + shift);
  return withNodeField(withScalar, ([x, y, z]) => [x, y, 2 * z], "v");
}

/** Two chunks. */
const polyhedra = () => withNodeField(asPolyhedra(cube("hexahedron", 1, 17)), linear);

/** Pictures from whole chunks, then from extracts, and what the latter asked for. */
async function bothWays(mesh, views) {
  const pictures = [];
  for (const extractsFrom of [undefined, 0]) {
    harness.extractsFrom = extractsFrom;
    await harness.show(mesh, views[0]);
    harness.requests.length = 0;
    const made = [];
    for (const view of views) made.push(await harness.picture(null, view));
    pictures.push(made);
  }
  pictures[1].forEach((pixels, n) => {
    const other = (pixel) => pictures[0][n][pixel.row * SIZE + pixel.column];
    expect(drawn(pixels).length).toBe(drawn(pictures[0][n]).length);
    expect(worst(pixels, (pixel) => distance(pixel.point, other(pixel).point))).toBeLessThan(2e-5);
    expect(worst(pixels, (pixel) => pixel.value - other(pixel).value)).toBeLessThan(2e-5);
  });
  return harness.requests.filter((name) => name.startsWith("extract?"));
}

test.for([
  ["linear tetrahedra", tetrahedra],
  ["curved prisms", () => withField(cube("prism", 2, 3, { map: stirred }), 3, ([x, y, z]) => z + 0.2 * x * y)],
  ["polyhedra", polyhedra],
])("extracts of %s give the pictures that whole chunks give", async ([, make]) => {
  const asked = await bothWays(make(), [cut("slice"), cut("crinkle"), cut("cap"), level(0.55)]);
  expect(asked.length).toBeGreaterThan(0);
});

test("so do a magnitude's level, a derived field, and a plane that meets boxes and no cell", async () => {
  const derived = { derived: [{ name: "w", expression: "u * u + x" }], field: "w" };
  const asked = await bothWays(tetrahedra(), [level(1.5, { field: "v" }), cut("slice", derived)]);
  expect(asked.some((name) => /geometry=\w+\.bin,/.test(name))).toBe(true);

  const corners = cube("tetrahedron", 1, 3, { keep: ([x]) => x < 0.3 || x > 0.7 });
  const between = { camera: fromAbove(), planes: [{ equation: [1, 0, 0.1, -0.55], mode: "slice" }] };
  expect(drawn(await harness.picture(withNodeField(corners, linear), between))).toEqual([]);
});

test("a warp is cut in the page, where alone it is known", async () => {
  expect(await bothWays(tetrahedra(), [cut("slice", { warp: { field: "v", factor: 0.1 } })])).toEqual([]);
});

test("a pick on an extract names the file's element and vertices", async () => {
  const picks = [];
  for (const extractsFrom of [undefined, 0]) {
    harness.extractsFrom = extractsFrom;
    await harness.show(tetrahedra(), cut("slice"));
    picks.push(await harness.call("pickAt", 30, 61));
  }
  expect(picks[1]).toEqual(picks[0]);
  expect(picks[1].values[0].value[0]).toBeCloseTo(linear(picks[1].pick.point), 12);
});

test("the steps of a series share the geometry of an extract", async () => {
  harness.extractsFrom = 0;
  const first = tetrahedra();
  harness.requests.length = 0;
  await harness.show([first, { ...first, fields: tetrahedra(1).fields }], cut("slice"));
  const pixels = await harness.picture(null, cut("slice", { step: 1 }));
  expect(worst(pixels, ({ point, value }) => value - linear(point) - 1)).toBeLessThan(1e-5);
  const chunks = harness.requests.filter((name) => !name.endsWith(".json"));
  expect(chunks.map((name) => name.includes("&field=")).sort()).toEqual([false, true, true]);
});
