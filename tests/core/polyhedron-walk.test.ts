// The quick ways through polyhedra, against the general ones.
import { expect, test } from "vitest";
import { integrate } from "../../core/analysis/integrate";
import { binding, bindExpression } from "../../core/analysis/mesh-expression";
import { PolyhedronWalk } from "../../core/analysis/polyhedron-walk";
import { streamlineTasks, streamlineTracer } from "../../core/analysis/streamlines";
import { groupBy } from "../../core/groups";
import { distance } from "../../core/vector";
import { complete } from "../../core/work";
import { polyhedralGrid, withCellField, withNodeField } from "../support/meshes";

const grid = polyhedralGrid(7, ([x, y, z]) => [
  x + 0.3 * Math.sin(6 * y) * x * (1 - x),
  y,
  z + 0.4 * x * y * z * (1 - z),
]);
const swirl = ([x, y, z]) => [0.5 - y + 0.2 * Math.sin(4 * z), x - 0.5, 0.05 + 0.1 * x * y];

test("a helix is followed from cell to cell, with no search, to 1e-8", () => {
  const expression = bindExpression(
    withNodeField(grid, ([x, y]) => [0.5 - y, x - 0.5, 0.02]),
    "u",
  );
  const { points, length } = streamlineTracer(expression)([0.8, 0.5, 0.1], { length: 6 });
  const onHelix = (z) => [0.5 + 0.3 * Math.cos((z - 0.1) / 0.02), 0.5 + 0.3 * Math.sin((z - 0.1) / 0.02), z];
  expect(Math.max(...points.map((point) => distance(point, onHelix(point[2]))))).toBeLessThan(1e-8);
  expect([length, points.at(-1)[2]]).toEqual([6, 0.1 + 0.12 / Math.hypot(0.3, 0.02)].map((x) => expect.closeTo(x, 7)));
  const walked = PolyhedronWalk.of(expression, 0, []).from(3 + 7 * 1, [0.5, 0.2, 0.05], 1, 6, 1e5);
  expect(walked.length).toBeGreaterThan(5.8);
});

test.for([false, true])("lines and what they carry end as by the general way, backward: %s", (backward) => {
  const mesh = withCellField(grid, swirl);
  const trace = (along, isOnDemand) => {
    const [vector, carried] = [along, "p"].map((text) =>
      complete(binding(mesh, text, { isSmoothed: true, isOnDemand })),
    );
    return complete(streamlineTasks(vector, { carried })([0.6, 0.3, 0.5], { backward }));
  };
  // A positive factor changes no line, and takes the general way.
  const [quick, general] = [trace("p", true), trace("p * (2 + x * x)", false)];
  expect([quick.end, quick.values.length]).toEqual(["boundary", quick.points.length]);
  expect(quick.length).toBeCloseTo(general.length, 6);
  expect(distance(quick.points.at(-1), general.points.at(-1))).toBeLessThan(1e-6);
  const middle = quick.points.length >> 1;
  expect(distance(quick.values[middle], swirl(quick.points[middle]))).toBeLessThan(0.02);
});

test("a force from flat triangles is that of quadrature, whichever way the faces turn", () => {
  const cells = grid.blocks[0];
  const uses = groupBy([...cells.cells.items], (face) => face);
  const loops = [...uses].flatMap(([face, { length }]) => {
    const loop = [...cells.faces.items.subarray(4 * face, 4 * face + 4)];
    return length > 1 ? [] : face % 3 ? loop : loop.reverse();
  });
  const count = loops.length / 4;
  const polygons = { starts: Uint32Array.from({ length: count + 1 }, (_, n) => 4 * n), items: Uint32Array.from(loops) };
  const walls = { shape: "polygon", count, numbers: { first: 1 }, references: new Int32Array(count), polygons };
  const mesh = withCellField({ ...grid, blocks: [cells, walls] }, ([x, y, z]) => 2 * x - y + 3 * z);
  const [quick, general] = ["p * normal", "p * normal * (1 + 0 * x)"].map((text) =>
    integrate(bindExpression(mesh, text, { hasNormal: true }), { boundary: true }),
  );
  expect([...quick.integral, quick.measure]).toEqual([2, -1, 3, 6].map((x) => expect.closeTo(x, 10)));
  expect(quick.integral).toEqual(general.integral.map((x) => expect.closeTo(x, 10)));
});
