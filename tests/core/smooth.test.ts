import { expect, test } from "vitest";
import { centroidsOf } from "../../core/analysis/centroids";
import { expressionProbe } from "../../core/analysis/expression-probe";
import { bindExpression } from "../../core/analysis/mesh-expression";
import { smoothing } from "../../core/analysis/smooth";
import { complete } from "../../core/work";
import { cornerLayout } from "../../core/element/layout";
import { dot, pointAt } from "../../core/vector";
import { openSeries } from "../../formats/open";
import { writeHoneycomb } from "../../server/samples/honeycomb";
import { folderWith } from "../formats/support/files";
import { gridMesh, withCellField, withField } from "../support/meshes";

function worstAtNodes(mesh, valueAt) {
  const { atNodes } = complete(smoothing(mesh, withCellField(mesh, valueAt).fields.at(-1)));
  return Math.max(...atNodes.map((value, node) => Math.abs(value - valueAt(pointAt(mesh.nodes, node)))));
}
const probe = (mesh, text, point) => expressionProbe(bindExpression(mesh, text))(point).value;
const linear = (point) => 3 + dot([2, -1, 0.5], point);
const graded = ([x, y, z]) => [x ** 1.5 + 0.2 * y * z, y ** 2 + 0.1 * x, z * (1 + 0.3 * x)];

test("the centre of mass of a trapezium is not the mean of its corners", () => {
  const mesh = gridMesh({ kinds: [["quadrilateral", 1]], map: ([x, y]) => [x, y * (1 + x), 0] });
  expect(centroidsOf(mesh, mesh.blocks[0])(0)).toEqual([5 / 9, 7 / 9, 0].map((x) => expect.closeTo(x, 12)));
});

test.for(["triangle", "quadrilateral", "tetrahedron", "pyramid", "prism", "hexahedron"])(
  "a linear field on graded cells of the shape %s comes back at every node, corners too",
  (shape) => expect(worstAtNodes(gridMesh({ kinds: [[shape, 1]], cells: 4, map: graded }), linear)).toBeLessThan(1e-11),
);

test("so it does on concave polyhedra, and across a slanted layer that is a millionth thick", async () => {
  const honeycomb = await (await openSeries(await writeHoneycomb(folderWith({})))).steps[0].load();
  expect(worstAtNodes(honeycomb, linear)).toBeLessThan(1e-10);
  const layer = gridMesh({ kinds: [["hexahedron", 1]], cells: 4, map: ([x, y, z]) => [x, y, 0.7 * x + 1e-6 * z] });
  expect(worstAtNodes(layer, ([x, y, z]) => y + (z - 0.7 * x) * 1e6)).toBeLessThan(1e-8);
});

test("a mesh that is one cell thick has no gradient across it", () => {
  const slab = withCellField(gridMesh({ kinds: [["hexahedron", 1]], cells: 4, keep: ([, , z]) => z < 0.25 }), linear);
  expect(probe(slab, "grad(p)", [0.1, 0.9, 0.2])).toEqual([2, -1, 0].map((x) => expect.closeTo(x, 10)));
});

test("a probe has the cell's own value, and derivatives are those of the reconstruction", () => {
  const mesh = withCellField(gridMesh({ kinds: [["hexahedron", 1]], cells: 2 }), linear);
  const point = [0.1, 0.6, 0.3];
  expect(probe(mesh, "vec(p, smooth(p), grad(p * p).x)", point)).toEqual(
    [linear([0.25, 0.75, 0.25]), linear(point), 4 * linear(point)].map((x) => expect.closeTo(x, 10)),
  );
  expect(bindExpression(mesh, "2 * p").smoothedNames).toEqual([]);
  expect(bindExpression(mesh, "mag(grad(p))").smoothedNames).toEqual(["p"]);
  expect(
    probe(
      withField(mesh, 2, ([x]) => x * x),
      "smooth(u)",
      point,
    ),
  ).toEqual([expect.closeTo(0.01, 12)]);
});

test("a patch's own values hold on it, whatever the cells beside it have", () => {
  const cells = gridMesh({ kinds: [["hexahedron", 1]], cells: 4 });
  const [{ connectivity }] = cells.blocks;
  const floor = {
    ...{ shape: "quadrilateral", layout: cornerLayout("quadrilateral"), count: 16, numbers: { first: 1 } },
    connectivity: Uint32Array.from({ length: 64 }, (_, n) => connectivity[8 * (n >> 2) + [0, 1, 3, 2][n % 4]]),
    references: new Int32Array(16),
  };
  for (const onFloor of [() => 0, ([x]) => x]) {
    const mesh = withCellField({ ...cells, blocks: [...cells.blocks, floor] }, (point, block) =>
      block ? onFloor(point) : 9,
    );
    expect(probe(mesh, "smooth(p)", [0.4, 0.6, 0])).toEqual([expect.closeTo(onFloor([0.4]), 10)]);
  }
});
