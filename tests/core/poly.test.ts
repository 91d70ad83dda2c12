import fc from "fast-check";
import { expect, test } from "vitest";
import { measureOf } from "../../core/mesh/measure";
import { meshProbe } from "../../core/mesh/probe";
import { warningsOf } from "../../core/mesh/warnings";
import { blendValues, locateInCell, splitCell } from "../../core/poly/cell";
import { loopsOf } from "../../core/poly/loops";
import { starSplit } from "../../core/poly/star-split";
import { polygonNormal, triangulate } from "../../core/poly/triangulate";
import { cross, distance, dot, pointAt, subtract } from "../../core/vector";
import { emptyMesh, extrudedMesh, listsOf, polygonMesh, U_OUTLINE, withNodeField } from "../support/meshes";

const lifted = (outline) => outline.map(([x, y]) => [x, y, 0]);
const trianglesOf = (loop) => {
  const corners = triangulate(loop);
  return Array.from({ length: corners.length / 3 }, (_, n) => corners.slice(3 * n, 3 * n + 3));
};
const areasOf = (loop) => trianglesOf(loop).map((triangle) => polygonNormal(triangle.map((n) => loop[n]))[2] / 2);
const stars = fc
  .array(fc.integer({ min: 2, max: 10 }), { minLength: 4, maxLength: 14 })
  .map((radii) =>
    radii.map((r, n) => [
      r * Math.cos((2 * Math.PI * n) / radii.length) + 3,
      r * Math.sin((2 * Math.PI * n) / radii.length),
    ]),
  );

test("a convex polygon is a fan, and one with a concave vertex a fan from it", () => {
  const apexOf = (outline) =>
    outline.findIndex((_, n) => trianglesOf(lifted(outline)).every((triangle) => triangle.includes(n)));
  expect(
    apexOf([
      [0, 0],
      [2, -1],
      [3, 1],
      [2, 3],
      [0.5, 2],
    ]),
  ).toBe(0);
  expect(
    apexOf([
      [0, 0],
      [4, 0],
      [4, 4],
      [2, 0.5],
      [0.1, 4],
    ]),
  ).toBe(3);
  expect(apexOf(U_OUTLINE)).toBe(-1);
});

test("a vertex on a straight side gets no flat triangle", () => {
  const areas = areasOf(
    lifted([
      [0, 0],
      [1, 0],
      [2, 0],
      [2, 1],
      [2, 2],
      [0, 2],
    ]),
  );
  expect([areas.length, Math.min(...areas) > 0.1]).toEqual([4, true]);
});

test("triangles fill a polygon with no added vertex, alike from any start and in either direction", () => {
  fc.assert(
    fc.property(stars, fc.nat(20), (outline, start) => {
      const loop = lifted(outline);
      const areas = areasOf(loop);
      expect(areas.length).toBe(loop.length - 2);
      expect(Math.min(...areas)).toBeGreaterThan(0);
      expect(areas.reduce((sum, area) => sum + area)).toBeCloseTo(polygonNormal(loop)[2] / 2, 9);
      const other = loop.map((_, n) => loop.at((start - n) % loop.length));
      const named = (points) =>
        trianglesOf(points)
          .map((triangle) =>
            triangle
              .map((n) => points[n].join())
              .sort()
              .join(" "),
          )
          .sort();
      expect(named(other)).toEqual(named(loop));
    }),
    { seed: 5, numRuns: 200 },
  );
});

test("a polygon that crosses itself still has triangles, and a warning", () => {
  const bowTie = [
    [0, 0],
    [1, 1],
    [1, 0],
    [0, 1],
  ];
  expect(trianglesOf(lifted(bowTie)).length).toBe(2);
  expect(warningsOf(polygonMesh(bowTie))).toEqual([expect.stringContaining("polygon 1 crosses itself")]);
  expect(warningsOf(polygonMesh(U_OUTLINE))).toEqual([]);
});

test("a polyhedron is split about a point that sees all of it, whichever way its faces turn, or not at all", () => {
  const outcomes = new Set();
  const holds = (outline, flips) => {
    const { nodes: xyz, blocks } = extrudedMesh(outline);
    const loops = loopsOf(blocks[0], 0).map((loop, n) => ((flips >> n) & 1 ? loop.toReversed() : loop));
    const star = starSplit({ faces: listsOf(loops), cells: listsOf([loops.map((_, n) => n)]) }, xyz, 0);
    outcomes.add(star ? star.blend.every(([, weight]) => weight === star.blend[0][1]) : null);
    if (!star) return;
    const corners = star.triangles.map((node) => subtract(pointAt(xyz, node), star.centre));
    const volumes = corners.flatMap((a, n) => (n % 3 ? [] : dot(a, cross(corners[n + 1], corners[n + 2])) / 6));
    expect(Math.min(...volumes, ...star.blend.map(([, weight]) => weight))).toBeGreaterThan(0);
    expect(volumes.reduce((sum, volume) => sum + volume)).toBeCloseTo(polygonNormal(lifted(outline))[2] / 2, 9);
    expect(distance(blendValues(star.blend, xyz, 3), star.centre)).toBeLessThan(1e-12);
  };
  fc.assert(fc.property(stars, fc.nat(2 ** 16), holds), { seed: 5, numRuns: 150 });
  holds(U_OUTLINE, 0);
  expect(outcomes).toEqual(new Set([true, false, null]));
});

test("concave polyhedra have the right volume, and reproduce a linear field", () => {
  const linear = ([x, y, z]) => 2 - x + 3 * y + 5 * z;
  fc.assert(
    fc.property(stars, (outline) => {
      const mesh = withNodeField(extrudedMesh(outline), linear);
      expect(measureOf(mesh)).toBeCloseTo(polygonNormal(lifted(outline))[2] / 2, 6);
      const [[x, y]] = outline;
      for (const point of [
        [3.1, 0.2, 0.3],
        [3 + 0.9 * (x - 3), y, 0.8],
      ])
        expect(meshProbe(mesh)(point).value[0]).toBeCloseTo(linear(point), 7);
    }),
    { seed: 9, numRuns: 25 },
  );
  expect(meshProbe(extrudedMesh(U_OUTLINE))([0.5, 0.6, 0.5])).toBeNull();
});

test("where warped faces pass through each other, the sliver between them is the neighbour's", () => {
  // Two hexahedra, one on the other. The diagonal of the face between them sags through the lower one's bottom.
  const square = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ];
  const heights = [
    [0, 0.2, 0, 0.2],
    [0.1, 0.9, 0.1, 0.9],
    [2, 2, 2, 2],
  ];
  // The least vertex of a face is the apex of its fan: the last for the bottom, and the first for the others.
  const nodes = heights.flatMap((level, k) =>
    square.map(([x, y], n) => [x - (k === 0 && n === 3 ? 0.01 : 0), y, level[n]]),
  );
  const ring = (k) => [0, 1, 2, 3].map((n) => 4 * k + n);
  const sides = (k) => ring(k).map((node, n) => [node, ring(k)[(n + 1) % 4], ring(k + 1)[(n + 1) % 4], node + 4]);
  const block = {
    shape: "polyhedron",
    count: 2,
    numbers: { first: 1 },
    references: new Int32Array(2),
    faces: listsOf([ring(0), ring(1), ring(2), ...sides(0), ...sides(1)]),
    cells: listsOf([
      [0, 1, 3, 4, 5, 6],
      [1, 2, 7, 8, 9, 10],
    ]),
  };
  const { nodes: xyz } = emptyMesh(nodes);
  const holders = (point) => [0, 1].filter((cell) => locateInCell(splitCell(block, xyz, cell), point));
  expect(
    [
      [0.5, 0.5, 0.15],
      [0.5, 0.5, 0.3],
      [0.9, 0.1, 0.5],
      [0.5, 0.5, 0.05],
    ].map(holders),
  ).toEqual([[1], [1], [0], []]);
});
