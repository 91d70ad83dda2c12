// In a fine mesh the cells are nearly straight, and one fit of each bounds its section and its isosurface.
import { expect, test } from "vitest";
import { ALL_EXACT } from "../../core/inexact";
import { add, cross, distance, dot, length, normalise, subtract } from "../../core/vector";
import { gridMesh, withField } from "../support/meshes";
import { BARE, expectOutline, useViewer, worst } from "./harness";

const harness = useViewer({ hidden: true });

const map = ([x, y, z]) => [x + 0.1 * y * y, y + 0.1 * x * z, z + 0.1 * x * x];
/** Large, so that its distance is nearly linear in a cell. */
const [CENTRE, RADIUS] = [[0.5, 0.55, -0.6], 1.2];
const squared = (point) => distance(point, CENTRE) ** 2;
const TOP = add(CENTRE, [0, 0, RADIUS]);

test.for([
  ["tetrahedron", 2],
  ["tetrahedron", 4],
  ["pyramid", 2],
  ["prism", 2],
  ["hexahedron", 2],
])("a sphere and a section in %s cells of degree %i have no hole, from above and edge on", async ([shape, degree]) => {
  const mesh = withField(gridMesh({ kinds: [[shape, degree]], cells: 6, map }), 4, squared);
  const isosurface = { ...BARE, showSurface: false, isosurfaces: { values: [RADIUS ** 2] } };
  await harness.show(mesh, isosurface);
  for (const [from, ortho] of [
    [[0.2, 0.3, 1], 0.5],
    [[1, 0.4, 0.02], 0.1],
    [[0.3, 1, 0.2], 0.01],
  ]) {
    const camera = { eye: add(TOP, from, 3), target: TOP, up: [0, 0.1, 1], ortho };
    const pixels = await harness.picture(null, { ...isosurface, camera }, 64, 64);
    const towards = normalise(from);
    const missOf = ({ aim }) => length(cross(subtract(aim, CENTRE), towards));
    const hitOf = (pixel) =>
      add(
        pixel.aim,
        towards,
        dot(subtract(CENTRE, pixel.aim), towards) + Math.sqrt(Math.max(0, RADIUS ** 2 - missOf(pixel) ** 2)),
      );
    const within = pixels.filter((pixel) => distance(hitOf(pixel), TOP) < 0.35);
    expectOutline(within, (pixel) => (RADIUS - missOf(pixel)) / (ortho / 64), 0.25);
    expect(worst(within, ({ point }) => squared(point) - RADIUS ** 2)).toBeLessThan(1e-5);
    // The near side of the sphere, and not the far one.
    expect(worst(within, ({ point }) => Math.min(0, dot(subtract(point, CENTRE), towards)))).toBeLessThan(0.02);
    expect(harness.inexact).toEqual(ALL_EXACT);
  }

  const camera = { eye: [1.5, 1.2, 2.5], target: [0.55, 0.5, 0.5], up: [0, 0, 1], fov: 10 };
  const section = { ...BARE, camera, showSurface: false, planes: [{ equation: [0.2, 0.1, 1, -0.66] }] };
  const pixels = await harness.picture(null, section, 128, 128);
  expect(pixels.filter(({ point }) => !point)).toEqual([]);
  expect(worst(pixels, ({ point, value }) => value - squared(point))).toBeLessThan(1e-5);
});
