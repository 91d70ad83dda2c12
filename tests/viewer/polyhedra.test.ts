import { expect, test } from "vitest";
import { meshProbe } from "../../core/mesh/probe";
import { add, dot } from "../../core/vector";
import { polyhedralGrid, withCellField } from "../support/meshes";
import { BARE, drawn, useViewer } from "./harness";

const harness = useViewer();

/** Its faces are warped, and its cells of very different sizes. */
const map = ([x, y, z]) => [x + 0.05 * Math.sin(9 * y + 5 * z) * x * (1 - x), y ** 3, z + 0.1 * x * y * z * (1 - z)];
const numbered = (mesh) => withCellField(mesh, ([x, y, z]) => Math.round(997 * x + 331 * y + 113 * z));

test.for([
  ["askew", map, [0.2, 0.3, 1, -0.7]],
  ["through nodes and edges", (s) => s, [1, 1, 0, -1]],
  ["along faces", (s) => s, [0, 0, 1, -0.5]],
  ["along the boundary, with every cell beyond it", (s) => s, [0, 0, 1, 0]],
])("every pixel of a section %s shows the polyhedron that holds its centre", async ([, bend, equation]) => {
  const mesh = numbered(polyhedralGrid(6, bend));
  const camera = { eye: [1.31, 1.73, 2.2], target: [0.5, 0.5, 0.4], up: [0, 0, 1] };
  const pixels = await harness.picture(mesh, { ...BARE, camera, showSurface: false, planes: [{ equation }] }, 160, 160);
  const probe = meshProbe(mesh);
  // Of two cells with a face on the plane, the one on the side that is kept shows.
  const side = equation[3] === 0 ? 1e-9 : -1e-9;
  const wrong = pixels.filter(({ aim, direction, value }) => {
    const point = add(aim, direction, -(dot(equation, aim) + equation[3]) / dot(equation, direction));
    const isNearBoundary = [0, 1].some((axis) => Math.min(Math.abs(point[axis]), Math.abs(point[axis] - 1)) < 1e-4);
    return !isNearBoundary && !Object.is(Math.round(value), probe(add(point, equation, side))?.value[0] ?? NaN);
  });
  expect(wrong.map(({ column, row }) => [column, row])).toEqual([]);
  expect(drawn(pixels).length).toBeGreaterThan(3000);
});

test("a section of cell values takes a few triangles for each cell, and a pick there names the cell", async () => {
  const mesh = numbered(polyhedralGrid(6, (s) => s));
  const camera = { eye: [0.4, 0.6, 5], target: [0.4, 0.6, 0], up: [0, 1, 0], ortho: 2 };
  await harness.show(mesh, { ...BARE, camera, showSurface: false, planes: [{ equation: [0, 0, 1, -0.43] }] });
  expect((await harness.page.evaluate(() => window.gpu.draws)).at(-2)).toBe(36 * 2 * 3);
  const { pick } = await harness.call("pickAt", 48, 48);
  expect(pick.number).toBe(meshProbe(mesh)([0.41, 0.59, 0.43]).element.number);
  expect(pick.point[2]).toBeCloseTo(0.43, 12);
});
