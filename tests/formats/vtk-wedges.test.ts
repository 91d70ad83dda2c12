import { describe, expect, test } from "vitest";
import { measureOf } from "../../core/mesh/measure";
import { vtkOrder } from "../../formats/vtk/node-order";
import { bent, polynomial, read, valueAt } from "./support/files";
import { vtu } from "./support/writers";

/** In the old order, the inner nodes of the face u = 0 run the other way along v. */
function wedgePoints(p, r, old) {
  return vtkOrder("prism", [p, p, r]).map(([i, j, k]) => {
    const isOnFace = i === 0 && j > 0 && j < p && k > 0 && k < r;
    return [i / p, (old && isOnFace ? p - j : j) / p, k / r];
  });
}

function wedges(cells, map, field, { type = 73, cellData = {} } = {}) {
  const points = cells.flatMap((own, n) => own.map(map).map(([x, y, z]) => [x + 5 * n, y, z]));
  const connectivity = cells.map((own, n) => [type, ...own.map((_, m) => n * own.length + m)]);
  return { "a.vtu": vtu({ points, cells: connectivity, pointData: { u: cells.flat().map(field) }, cellData }) };
}

const NEAR_FACE = [0.04, 0.27, 0.41];
const OLD_ORDER = expect.stringMatching(/^a\.vtu: .*third quadrilateral face backwards, as MFEM up to 4\.8/);

describe.each([true, false])("wedges in the old order: %s", (old) => {
  const warnings = old ? [OLD_ORDER] : [];

  test.each([3, 4, 5, 10])(
    "a curved one of degree %i holds a polynomial exactly",
    async (degree) => {
      const mesh = await read(wedges([wedgePoints(degree, degree, old)], bent(3), polynomial(degree)));
      expect(valueAt(mesh, bent(3)(NEAR_FACE))[0]).toBeCloseTo(polynomial(degree)(NEAR_FACE), 8);
      expect(mesh.warnings).toEqual(warnings);
    },
    120_000,
  );

  test("a face that goes three quarters round a circle is told", async () => {
    const ring = ([u, v, w]) => [(3 + u) * Math.cos(4.7 * v), (3 + u) * Math.sin(4.7 * v), w];
    const mesh = await read(wedges([wedgePoints(6, 6, old)], ring, ([, v]) => v));
    expect([valueAt(mesh, ring(NEAR_FACE))[0], mesh.warnings]).toEqual([expect.closeTo(NEAR_FACE[1], 2), warnings]);
  });

  test("degrees may differ by axis, and the triangles may turn the other way", async () => {
    const field = ([u, v, w]) => u + v ** 4 * w * w;
    const swapped = ([u, v, w]) => [v, u, w];
    const cellData = { HigherOrderDegrees: [[4, 4, 2]] };
    const mesh = await read(wedges([wedgePoints(4, 2, old)], swapped, field, { cellData }));
    expect([valueAt(mesh, swapped(NEAR_FACE))[0], mesh.warnings]).toEqual([
      expect.closeTo(field(NEAR_FACE), 12),
      warnings,
    ]);
  });

  test("Bézier wedges follow", async () => {
    const mesh = await read(
      wedges(
        [wedgePoints(3, 3, old)],
        (at) => at,
        ([, v]) => v,
        { type: 80 },
      ),
    );
    expect([measureOf(mesh), mesh.warnings]).toEqual([expect.closeTo(0.5, 12), warnings]);
    expect(mesh.nodes[3 * mesh.blocks[0].connectivity[34] + 1]).toBeCloseTo(2 / 3, 12);
  });
});

test("one folded wedge among good ones stays as it is", async () => {
  const cells = [true, false, false].map((old) => wedgePoints(3, 3, old));
  const mesh = await read(wedges(cells, (at) => at, polynomial(3)));
  expect([[...mesh.blocks[0].connectivity], mesh.warnings]).toEqual([cells.flat().map((_, n) => n), []]);
});
