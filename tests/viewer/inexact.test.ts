import { expect, test } from "vitest";
import { ALL_EXACT, inexactNotice } from "../../core/inexact";
import { gridMesh, seeded, withNodeField } from "../support/meshes";
import { drawn, fromAbove, useViewer } from "./harness";

const harness = useViewer();
const onCanvas = () => harness.page.evaluate(() => window.viewer.status.inexact);
const slice = { camera: fromAbove(), planes: [{ equation: [0, 0, 1, -0.3], mode: "slice" }] };
/** The second of two rows of cells has no height. */
const squashed = ([x, y, z]) => [x, Math.min(y, 0.5), z];
const byRow = ([, y]) => (y > 0.5 ? 2 : 1);

test.for([
  ["triangle", 1, 4],
  ["quadrilateral", 2, 2],
  ["tetrahedron", 1, 12],
  ["hexahedron", 1, 2],
  ["prism", 2, 4],
])("flat cells of a %s mesh of degree %i are counted, unless they are hidden", async ([shape, degree, flat]) => {
  const isPlanar = shape === "triangle" || shape === "quadrilateral";
  const mesh = gridMesh({ kinds: [[shape, degree]], cells: 2, map: squashed, reference: byRow });
  const view = isPlanar ? { camera: fromAbove() } : slice;
  expect(drawn(await harness.picture(mesh, view)).length).toBe(80 * 40);
  expect([harness.inexact, await onCanvas()]).toEqual([0, 1].map(() => ({ ...ALL_EXACT, flat })));
  await harness.show(null, { ...view, hiddenReferences: [isPlanar ? "2:2" : "3:2"] });
  expect(await onCanvas()).toEqual(ALL_EXACT);
});

test("so are those that an isosurface meets", async () => {
  const mesh = withNodeField(
    gridMesh({ kinds: [["hexahedron", 2]], cells: 2, map: squashed }),
    ([x, , z]) => z + 0.1 * x * x,
  );
  await harness.show(mesh, { camera: fromAbove(), showSurface: false, isosurfaces: { values: [0.3] } });
  expect(await onCanvas()).toEqual({ ...ALL_EXACT, flat: 2 });
});

test("a tangled cell, in which Newton's method does not converge, is counted", async () => {
  const random = seeded(3);
  const map = (s) => s.map((x) => x + 0.12 * random());
  await harness.picture(gridMesh({ kinds: [["hexahedron", 4]], map }), slice);
  expect(harness.inexact).toEqual({ ...ALL_EXACT, unsolved: 1 });
});

test("an element whose tessellation reaches its limit is counted, and not at a coarser level", async () => {
  const random = seeded(4);
  const mesh = gridMesh({ kinds: [["triangle", 8]], map: ([x, y]) => [x, y, 0.05 * random()], keep: () => true });
  const counts = [];
  for (const level of [8, 2]) {
    await harness.picture(mesh, { camera: fromAbove(0.5, 0.5, 1), tessellation: { level } }, 400, 400);
    counts.push(harness.inexact);
  }
  expect(counts).toEqual([{ ...ALL_EXACT, capped: 2 }, ALL_EXACT]);
});

test("an isosurface that a close-up cannot follow is counted, and left to its own pass", async () => {
  // The field only touches the isovalue, so no piece is ever nearly linear.
  const mesh = withNodeField(gridMesh({ kinds: [["hexahedron", 2]] }), ([x, , z]) => (z - 0.3 - 0.2 * x) ** 2);
  await harness.show(mesh, { camera: fromAbove(0.5, 0.5, 1e-3), showSurface: false, isosurfaces: { values: [0] } });
  expect(await onCanvas()).toEqual({ ...ALL_EXACT, capped: 1 });
});

test("the notice gives the total and each cause", () => {
  expect([ALL_EXACT, { ...ALL_EXACT, flat: 1 }, { flat: 2, unsolved: 3, capped: 1 }].map(inexactNotice)).toEqual([
    null,
    "1 element is not drawn exactly: 1 is flat.",
    "6 elements are not drawn exactly: 2 are flat; Newton's method does not converge in 3; subdivision reaches its limit in 1.",
  ]);
});
