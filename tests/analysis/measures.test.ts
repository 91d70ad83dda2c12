import { expect, test } from "vitest";
import { withMeasures } from "../../core/quality/measure-mesh";
import { surveying } from "../../core/quality/survey";
import { complete } from "../../core/work";
import { U_OUTLINE, asPolyhedra, extrudedMesh, gridMesh, withLid } from "../support/meshes";

const measuresOf = (mesh) => complete(surveying(mesh)).measures;
const largest = (mesh) => Object.values(measuresOf(mesh)).map(({ worst }) => worst[0].value);
const near = (numbers) => numbers.map((x) => expect.closeTo(x, 9));
const grid = (shape, map, cells = 3) => gridMesh({ kinds: [[shape, 1]], cells, map });

test("sheared cells have the closed forms, as hexahedra and as polyhedra, far from the origin too", () => {
  const mesh = grid("hexahedron", ([x, y, z]) => [1e3 + x + 0.5 * y, y, z]);
  // A boundary face is missed by half a side times the shear, and reaches half a side.
  const expected = near([(Math.atan(0.5) * 180) / Math.PI, 0.5, 1.5]);
  for (const own of [mesh, asPolyhedra(mesh), asPolyhedra(mesh, 10)]) expect(largest(own)).toEqual(expected);
  expect(largest(grid("quadrilateral", ([x, y]) => [x + 0.5 * y, y, 0]))).toEqual(
    near([(Math.atan(0.5) * 180) / Math.PI, 0.5, 1.25]),
  );
});

test("linear tetrahedra are told apart, and the worst has its place", () => {
  const squeezed = grid("tetrahedron", ([x, y, z]) => [x, y, z === 0 ? 0.33 : z]);
  const { "aspect ratio": ratio, "non-orthogonality": angle } = measuresOf(squeezed);
  expect(ratio.worst[0].value).toBeGreaterThan(20 * largest(grid("tetrahedron", (s) => s))[2]);
  expect(ratio.worst[0].point[2]).toBeLessThan(1 / 3);
  // The centre of a face is on a wall of the reference shape.
  const { at } = angle.worst[0];
  expect(Math.min(...at, 1 - at[0] - at[1] - at[2])).toBeCloseTo(0, 7);
  expect(angle.poor).toBeGreaterThan(0);
  expect(angle.histogram.reduce((sum, count) => sum + count)).toBe(162);
});

test("a case that is one cell thick is judged in its plane", () => {
  const slab = gridMesh({
    kinds: [["hexahedron", 1]],
    cells: 3,
    keep: ([, , z]) => z < 0.3,
    map: ([x, y, z]) => [2 * x, y, 1e-3 * z],
  });
  expect(largest(slab)[2]).toBeCloseTo(2, 9);
});

test("a concave cell has its true volume", () => {
  // The U has the area 0.72, and shadows of 1.7, 1 and 0.72, each counted from both sides.
  expect(largest(extrudedMesh(U_OUTLINE))[2]).toBeCloseTo(1.7 / 0.72, 9);
});

test("a face has the measures of the cell behind it", () => {
  const mesh = withLid(
    grid("hexahedron", ([x, y, z]) => [x, y, z === 0.5 ? 0.9 : z], 2),
    2,
  );
  const { parts } = complete(withMeasures(mesh)).fields.find(({ name }) => name === "aspect ratio");
  expect([...parts[1].values]).toEqual(near([5, 5, 5, 5]));
});
