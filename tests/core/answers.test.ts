import { expect, test } from "vitest";
import { answering } from "../../core/analysis/answer";
import { questionSchema } from "../../core/analysis/questions";
import { seedsOnDisc } from "../../core/analysis/seeds";
import { cornerLayout } from "../../core/element/layout";
import { stoutSimplices } from "../../core/poly/slivers";
import { distance } from "../../core/vector";
import { complete, controlled, finish, shared } from "../../core/work";
import { asPolyhedra, gridMesh, withCellField, withField, withNodeField } from "../support/meshes";

const answer = (mesh, question, compared = null) =>
  complete(answering(questionSchema.parse(question), { mesh, compared }));

/** A cube of 4³ cells, with the patch 7 on its floor and on its wall x = 1. */
function cornered() {
  const cube = gridMesh({ kinds: [["hexahedron", 1]], cells: 4 });
  const nodeAt = (point) =>
    cube.nodes.findIndex((_, at) => at % 3 === 0 && distance(cube.nodes.subarray(at), point) < 1e-9) / 3;
  const squares = Array.from({ length: 16 }, (_, n) =>
    [
      [0, 0],
      [1, 0],
      [1, 1],
      [0, 1],
    ].map(([i, j]) => [((n % 4) + i) / 4, ((n >> 2) + j) / 4]),
  );
  const corners = [...squares.flat().map(([a, b]) => [a, b, 0]), ...squares.flat().map(([a, b]) => [1, a, b])];
  const faces = { shape: "quadrilateral", layout: cornerLayout("quadrilateral"), count: 32, numbers: { first: 1 } };
  const connectivity = Uint32Array.from(corners, nodeAt);
  return { ...cube, blocks: [...cube.blocks, { ...faces, connectivity, references: new Int32Array(32).fill(7) }] };
}

test("a line on a no-slip wall follows the cells behind it, around a corner and to the patch's rim", () => {
  const mesh = withCellField(cornered(), (_, block) => (block === 0 ? [1, 0.1, 1] : [0, 0, 0]), "U");
  const [{ points, end }] = answer(mesh, {
    kind: "streamlines",
    along: "U",
    on: ["2:7"],
    from: [[0.2, 0.3, 0.1]],
  }).lines;
  const expected = [
    [0.2, 0.3, 0],
    [1, 0.38, 0],
    [1, 0.48, 1],
  ];
  expect(end).toBe("boundary");
  for (const corner of expected) expect(Math.min(...points.map((point) => distance(point, corner)))).toBeLessThan(1e-6);
});

test("seeds lie on their patches or their disc, and keep apart", () => {
  const least = (points) => Math.min(...points.flatMap((a, n) => points.slice(0, n).map((b) => distance(a, b))));
  const { points } = answer(cornered(), { kind: "seeds", on: ["2:7"], count: 6 });
  expect(points.filter(([x, , z]) => Math.min(1 - x, z) < 1e-12)).toHaveLength(6);
  expect(least(points)).toBeGreaterThanOrEqual(0.5);
  const disc = seedsOnDisc([1, 2, 3], [1, 2, 5], 50);
  expect(disc.filter((point) => point[2] === 3 && distance(point, [1, 2, 3]) < 2)).toHaveLength(50);
  expect(least(disc)).toBeGreaterThan(0.4);
});

test("the difference of two runs is integrated, through derived fields too, if they share their mesh", () => {
  const cube = gridMesh({ kinds: [["hexahedron", 1]], cells: 2 });
  const [own, other] = [5, 2].map((value) => withCellField(cube, () => value));
  const question = { kind: "integral", of: "d^2", derived: [{ name: "d", expression: '"p − compared"' }] };
  expect(answer(own, question, other).integral).toEqual([expect.closeTo(9, 12)]);
  expect(() =>
    answer(
      own,
      question,
      withCellField(cornered(), () => 1),
    ),
  ).toThrow("different meshes");
});

test("a shared task that one asker calls off is finished by the next, from where it was", () => {
  const steps = [];
  const run = shared(
    (function* () {
      for (const step of [0, 1, 2]) yield steps.push(step) / 3;
      return "done";
    })(),
  );
  const abort = new AbortController();
  expect(() => finish(controlled(run(), { signal: abort.signal, onProgress: () => abort.abort() }))).toThrow("aborted");
  expect([complete(run()), complete(run()), steps]).toEqual(["done", "done", [0, 1, 2]]);
});

test("the extremes of an expression are found between samples, and at a polyhedron's node", () => {
  const bump = "exp(-((x - 0.41)^2 + (y - 0.73)^2 + (z - 0.27)^2))";
  const { min, max } = answer(gridMesh({ kinds: [["prism", 2]], cells: 2 }), { kind: "extremes", of: bump });
  expect([max.value, ...max.pick.point]).toEqual([1, 0.41, 0.73, 0.27].map((x) => expect.closeTo(x, 5)));
  expect(min.pick.point).toEqual([1, 0, 1].map((x) => expect.closeTo(x, 9)));

  const boxes = withNodeField(asPolyhedra(gridMesh({ kinds: [["hexahedron", 1]], cells: 3 })), ([x, y]) => [x, -2 * y]);
  const found = answer(boxes, { kind: "extremes", of: "u * z", component: 1 });
  expect([found.min.value, found.min.pick.point[2]]).toEqual([expect.closeTo(-2, 3), expect.closeTo(1, 3)]);
  expect(answer(boxes, { kind: "extremes", of: "sqrt(-1 - x)" })).toMatchObject({ min: null, max: null });
});

test.for(["tetrahedron", "hexahedron"])(
  "a plane meets the wall of curved cells of the shape %s in one loop",
  (shape) => {
    const lifted = ([x, y, z]) => [x, y, z + 0.3 * x * x];
    const mesh = withField(gridMesh({ kinds: [[shape, 2]], cells: 2, map: lifted }), 2, ([x, y]) => x * y);
    // The second lies along edges.
    for (const slice of [
      [0.2, 1, 0, -0.43],
      [0, 1, 0, -0.5],
    ]) {
      const { curves } = answer(mesh, { kind: "wall", of: "u + z", slice });
      expect(curves).toHaveLength(1);
      const [{ points, values }] = curves;
      expect(distance(points[0], points.at(-1))).toBeLessThan(1e-9);
      const errors = points.flatMap(([x, y, z], n) => [
        slice[0] * x + y + slice[3],
        Math.min(x, 1 - x, z - 0.3 * x * x, 1 + 0.3 * x * x - z),
        values[n][0] - x * y - z,
      ]);
      expect(Math.max(...errors.map(Math.abs))).toBeLessThan(1e-11);
      expect(Math.max(...points.slice(1).map((point, n) => distance(point, points[n])))).toBeLessThan(0.12);
    }
  },
);

test("a curve on a patch has that patch's values, and the outline of a planar mesh needs no plane", () => {
  const mesh = withCellField(cornered(), ([x], block) => 10 * block + x);
  const [curve, ...others] = answer(mesh, { kind: "wall", of: "p", on: ["2:7"], slice: [0, 1, 0, -0.3] }).curves;
  expect(others).toEqual([]);
  expect([...new Set(curve.values.flat())].sort()).toEqual([10.125, 10.375, 10.625, 10.875, 11]);

  const [outline] = answer(gridMesh({ kinds: [["triangle", 1]], cells: 2 }), { kind: "wall", of: "x" }).curves;
  expect(outline.points).toHaveLength(9);
  expect(() => answer(mesh, { kind: "wall", of: "p" })).toThrow("needs a plane");
});

test("a sliver is told from the other simplices of its own cell", () => {
  expect(stoutSimplices([1, 1e-4, 0.5, 1e-4, 2e-4], [0, 0, 0, 1, 1])).toEqual([0, 2, 3, 4]);
});
