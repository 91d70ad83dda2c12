import { expect, test } from "vitest";
import { bindExpression } from "../../core/analysis/mesh-expression";
import { streamlineTasks, streamlineTracer } from "../../core/analysis/streamlines";
import { distance } from "../../core/vector";
import { controlled, finish } from "../../core/work";
import { extrudedMesh, gridMesh, U_OUTLINE, withField } from "../support/meshes";

const tracer = (mesh, text) => streamlineTracer(bindExpression(mesh, text, { isSmoothed: true }));
const bend = ([x, y, z]) => [x + 0.1 * y * (1 - y), y + 0.1 * x * (1 - x), z];
const cube = gridMesh({ kinds: [["tetrahedron", 1]], cells: 2 });

test.for(["tetrahedron", "pyramid", "prism", "hexahedron"])(
  "a helix through curved cells of the shape %s ends on the lid",
  (shape) => {
    const mesh = withField(gridMesh({ kinds: [[shape, 2]], cells: 2, map: bend }), 2, ([x, y]) => [
      0.5 - y,
      x - 0.5,
      0.1,
    ]);
    const { points, length, end } = tracer(mesh, "u")([0.8, 0.5, 0.1]);
    const helixAt = (z, angle = 10 * (z - 0.1)) => [0.5 + 0.3 * Math.cos(angle), 0.5 + 0.3 * Math.sin(angle), z];
    expect([end, length]).toEqual(["boundary", expect.closeTo(9 * Math.hypot(0.3, 0.1), 6)]);
    expect(Math.max(...points.map((point) => distance(point, helixAt(point[2]))))).toBeLessThan(1e-6);
    expect(points.at(-1)[2]).toBeCloseTo(1, 8);
  },
);

test("a line runs along edges, through vertices and on the boundary itself", () => {
  expect(tracer(cube, "vec(1, 1, 1)")([0, 0, 0])).toMatchObject({
    end: "boundary",
    length: expect.closeTo(Math.sqrt(3), 6),
  });
  for (const seed of [
    [0.1, 0.5, 0.5],
    [0.1, 0.3, 0],
  ])
    expect(tracer(cube, "vec(2, 0, 0)")(seed)).toMatchObject({ end: "boundary", length: expect.closeTo(0.9, 6) });
});

test("a line ends at its length, at rest, or not at all from outside, and can go backward", () => {
  const circling = tracer(cube, "vec(0.5 - y, x - 0.5, 0)");
  const { points, end } = circling([0.9, 0.5, 0.3], { length: 0.2 * Math.PI, backward: true });
  expect([end, distance(points.at(-1), [0.5, 0.1, 0.3]) < 1e-7]).toEqual(["length", true]);
  expect(circling([0.9, 0.5, 0.3])).toMatchObject({ end: "length", length: expect.closeTo(5 * Math.sqrt(3), 9) });
  expect(circling([0.5, 0.5, 0.3])).toEqual({ points: [[0.5, 0.5, 0.3]], length: 0, end: "stagnation" });
  expect(circling([2, 0, 0])).toEqual({ points: [[2, 0, 0]], length: 0, end: "outside" });

  for (const sink of [
    [0.3, 0.6, 0.2],
    [0.5, 0.5, 0.5],
  ]) {
    const line = tracer(cube, `vec(${sink}) - vec(x, y, z) + vec(${sink[1]} - y, x - ${sink[0]}, 0)`)([0.6, 0.7, 0.9]);
    expect([line.end, distance(line.points.at(-1), sink) < 1e-6]).toEqual(["stagnation", true]);
  }
});

test("a line that circles within one cell runs to its length, and gives way meanwhile", () => {
  const vortex = bindExpression(gridMesh({ kinds: [["hexahedron", 1]] }), "vec(0.5 - y, x - 0.5, 0)", {});
  let turns = 0;
  const task = streamlineTasks(vortex)([0.6, 0.5, 0.5], { length: 200 * Math.PI });
  const { points, end } = finish(controlled(task, { onProgress: () => turns++ }));
  expect([end, turns > 10, distance(points.at(-1), [0.6, 0.5, 0.5]) < 1e-2]).toEqual(["length", true, true]);
});

test("a line keeps to its layer of a curved wall that is a millionth thick", () => {
  const wall = gridMesh({ kinds: [["prism", 2]], cells: 3, map: ([x, y, z]) => [x, y, 1e-6 * z + 0.3 * x * x] });
  const { points, end } = tracer(wall, "vec(1, 0.2, 0.6 * x + 5e-7)")([0, 0.1, 2e-7]);
  expect([end, points.at(-1)[0]]).toEqual(["boundary", expect.closeTo(1, 7)]);
  expect(Math.max(...points.map(([x, , z]) => Math.abs(z - 0.3 * x * x - 2e-7 - 5e-7 * x)))).toBeLessThan(1e-11);
});

test("a line stays on a curved sheet, and stops at the notch of a concave polyhedron", () => {
  const sheet = gridMesh({ kinds: [["triangle", 2]], cells: 2, map: ([x, y]) => [x, y, x * x] });
  expect(tracer(sheet, "vec(1, 0, 0)")([0, 0.3, 0]).length).toBeCloseTo(Math.sqrt(5) / 2 + Math.asinh(2) / 4, 7);
  expect(tracer(extrudedMesh(U_OUTLINE), "vec(1, 0, 0)")([0.1, 0.6, 0.4])).toMatchObject({
    end: "boundary",
    length: expect.closeTo(0.2, 7),
  });
});

test("cell-centred velocities are followed as their reconstruction", () => {
  const mesh = withField(gridMesh({ kinds: [["hexahedron", 1]], cells: 4 }), 0, ([x, y]) => [0.5 - y, x - 0.5, 0]);
  const { points } = tracer(mesh, "u")([0.95, 0.5, 0.3], { length: 3 });
  expect(Math.max(...points.map(([x, y]) => Math.abs(Math.hypot(x - 0.5, y - 0.5) - 0.45)))).toBeLessThan(1e-7);
  expect(() => tracer(mesh, "u.x")).toThrow("a streamline needs a vector");
});
