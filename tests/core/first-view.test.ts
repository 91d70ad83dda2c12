import { describe, expect, test } from "vitest";
import { boxCorners, normalise, subtract } from "../../core/vector";
import { lensOf, projectPoint } from "../../core/view/camera";
import { firstStep, firstView } from "../../core/view/first-view";
import { viewSchema } from "../../core/view/schema";
import { gridMesh, seriesOf, withNodeField } from "../support/meshes";
import { stored, withBoundary } from "../support/stored";

const HEXAHEDRA = [["hexahedron", 1]];
const cube = (options = {}) => gridMesh({ kinds: HEXAHEDRA, cells: 2, ...options });
const withFields = (mesh, fields) =>
  Object.entries(fields).reduce((sum, [name, valueAt]) => withNodeField(sum, valueAt, name), mesh);
const rising = ([x, y, z]) => x + y + z;
const FLOW = { U: ([x, y]) => [x, y, 0], k: rising, p: rising };
const near = (numbers) => numbers.map((x) => expect.closeTo(x, 9));
const directionOf = ({ eye, target }) => normalise(subtract(eye, target));

async function opened(mesh, format = "test") {
  const { index, manifestOf } = await stored({ ...seriesOf(mesh), format });
  const manifest = manifestOf(index);
  return { ...viewSchema.parse(firstView(index, manifest)), manifest, index };
}

const sideOf = (point) => ["left", "right", "front", "back", "floor", "roof"].find((_, n) => point[n >> 1] === n % 2);
const isMiddle = (x) => Math.abs(x - 0.5) < 0.1;

/** The unit cube, less the cells that `isBody` picks. The body has a nose and a tail. */
const tunnel = (isBody, patchAt = (point) => sideOf(point) ?? (point[0] < 0.5 ? "nose" : "tail")) =>
  withBoundary(cube({ cells: 7, keep: (centre) => !isBody(centre) }), patchAt);
const floating = (centre) => centre.every(isMiddle);

describe("the manifest", () => {
  test("has the references' groups and boxes from its first publication", async () => {
    const mesh = tunnel(floating, (point) => sideOf(point) ?? ["car", "vehicles"]);
    const { published, manifestOf } = await stored(seriesOf(mesh));
    const { references, digest } = manifestOf(published[0]);
    expect(digest).toBeNull();
    expect(references.find(({ name }) => name === "car")).toMatchObject({
      groups: ["vehicles"],
      box: { min: near([3 / 7, 3 / 7, 3 / 7]), max: near([4 / 7, 4 / 7, 4 / 7]) },
    });
  });

  const layer = (degree, map) => gridMesh({ kinds: [["hexahedron", degree]], cells: 3, keep: ([, y]) => y < 0.3, map });
  test.each([
    ["one layer of cells", layer(1), [0, 1, 0]],
    ["one layer of curved cells", layer(2, ([x, y, z]) => [x + z * z, y, z]), [0, 1, 0]],
    ["a wedge", layer(1, ([x, y, z]) => [x, 0.04 * z * (6 * y - 1), z]), [0, 1, 0]],
    ["a cube", cube(), undefined],
    ["a bar", cube({ keep: ([, y, z]) => y < 0.5 && z < 0.5 }), undefined],
    ["one cell", cube({ cells: 1 }), undefined],
  ])("says whether %s is a slab", async (_, mesh, normal) => {
    expect((await opened(mesh)).manifest.slabNormal).toEqual(normal);
  });
});

describe("the step", () => {
  const stepOf = async (format, times, valueAt = (point, step) => step + rising(point)) => {
    const steps = times.map((time, n) => ({ time, load: async () => withNodeField(cube(), (at) => valueAt(at, n)) }));
    return firstStep((await stored({ format, steps })).index);
  };

  test("is the last of a run that converges or starts from rest, and else the first", async () => {
    expect(await stepOf("OpenFOAM", [0, 0.1, 0.2])).toBe(2);
    expect(await stepOf("VTK", [0, 500, 1000])).toBe(2);
    expect(await stepOf("VTK", [0, 0.1, 0.2], (point, step) => step * rising(point))).toBe(2);
    expect(await stepOf("VTK", [0, 0.1, 0.2])).toBe(0);
    expect(await stepOf("VTK", [0, 1, 2])).toBe(0);
    expect(await stepOf("VTK", [null, null])).toBe(0);
  });

  test("is never one without values", async () => {
    expect(await stepOf("OpenFOAM", [0, 1, 2], (point, step) => (step === 2 ? NaN : rising(point)))).toBe(1);
  });
});

describe("a body in a flow", () => {
  test("is framed, in pressure, with the far field hidden", async () => {
    const { layers, camera, home, upAxis, manifest } = await opened(withFields(tunnel(floating), FLOW));
    const keys = manifest.references
      .filter(({ name }) => name === "nose" || name === "tail")
      .map(({ reference }) => `2:${reference}`);
    expect(layers).toMatchObject([
      { id: "surface", name: "Body", field: "p", references: keys, visible: true },
      { id: "far-field", visible: false, opacity: 0.2, colourBy: "solid", hiddenReferences: keys },
    ]);
    expect([home, upAxis]).toEqual([camera, "z"]);
    const body = boxCorners({ min: [3 / 7, 3 / 7, 3 / 7], max: [4 / 7, 4 / 7, 4 / 7] });
    const heights = body.map((corner) => projectPoint(lensOf(camera, 100, 100), corner).y);
    expect(Math.min(...heights)).toBeGreaterThan(0);
    expect(Math.max(...heights)).toBeLessThan(100);
    expect(Math.max(...heights) - Math.min(...heights)).toBeGreaterThan(60);
  });

  test("goes by its group's name, and stands upright on its floor", async () => {
    const patchAt = (point) =>
      point[1] === 0 ? ["road", "wall"] : (sideOf(point) ?? [point[0] < 0.5 ? "nose" : "tail", "wall", "car"]);
    const mesh = tunnel(([x, y, z]) => isMiddle(x) && y < 0.1 && isMiddle(z), patchAt);
    const { layers, upAxis } = await opened(mesh, "OpenFOAM");
    expect([layers[0].references, upAxis]).toEqual([["car"], "y"]);
  });

  test("is seen from outside when it is half a model", async () => {
    const { camera, upAxis } = await opened(
      withFields(
        tunnel(([x, y, z]) => isMiddle(x) && y < 0.1 && isMiddle(z)),
        FLOW,
      ),
    );
    expect(directionOf(camera)[1]).toBeGreaterThan(0.5);
    expect(upAxis).toBe("z");
  });

  test("may reach from wall to wall, which in a solid is a hole", async () => {
    const drilled = tunnel(([x, , z]) => isMiddle(x) && isMiddle(z));
    expect((await opened(withFields(drilled, FLOW))).layers).toHaveLength(2);
    expect((await opened(withFields(drilled, { T: rising }))).layers).toHaveLength(1);
  });

  test("is found in a C-shaped far field, which has one flat side", async () => {
    const patchAt = (point) => (point[0] === 1 ? "outlet" : sideOf(point) ? "inlet" : "wing");
    const mesh = withFields(tunnel(floating, patchAt), FLOW);
    const longer = { ...mesh, nodes: mesh.nodes.map((x, at) => (at % 3 === 0 ? 1.5 * x : x)) };
    expect((await opened(longer)).layers[0].name).toBe("Body");
  });

  test("is not looked for in a manifest without boxes", async () => {
    const { index, manifest } = await opened(withFields(tunnel(floating), FLOW));
    for (const reference of manifest.references) delete reference.box;
    expect(firstView(index, manifest)).toMatchObject({ camera: null, layers: [{ name: "" }] });
  });
});

describe("the whole mesh is shown", () => {
  const elbow = (patchAt) => withBoundary(cube({ cells: 6, keep: ([x, y]) => x < 0.5 || y < 0.5 }), patchAt);
  const isPort = ([x, y, z]) => x === 0.5 && y > 0.7 && y < 0.8 && z > 0.5 && z < 0.6;
  test.each([
    ["of a cube", withFields(cube(), { u: rising, v: rising }), "u"],
    ["of a solid with a cavity", withFields(tunnel(floating), { displacement: (point) => point }), "displacement"],
    [
      "of a duct",
      withFields(
        elbow((point) => (isPort(point) ? "port" : "duct")),
        FLOW,
      ),
      "U",
    ],
    [
      "of a vessel with walls",
      withFields(
        tunnel(floating, (at) => [sideOf(at) ? "tank" : "stirrer", "wall"]),
        FLOW,
      ),
      "p",
    ],
    ["with no field", cube(), null],
  ])("%s", async (_, mesh, field) => {
    expect(await opened(mesh)).toMatchObject({
      step: 0,
      camera: null,
      upAxis: "z",
      layers: [{ id: "surface", name: "", references: null, field, edges: { show: true } }],
    });
  });
});

describe("a flat mesh", () => {
  test("that is one cell thick is face on, in velocity", async () => {
    const slab = cube({ cells: 3, keep: ([, , z]) => z < 0.3 });
    const { camera, upAxis, layers } = await opened(withFields(slab, { p: rising, U: FLOW.U }));
    expect([directionOf(camera), upAxis, layers[0].field]).toEqual([near([0, 0, 1]), "y", "U"]);
    expect(camera.ortho).toBeGreaterThan(1);
  });

  test("that is a thin plate is face on", async () => {
    const { camera, upAxis } = await opened(cube({ map: ([x, y, z]) => [x, 0.01 * y, z] }));
    expect([directionOf(camera), upAxis]).toEqual([near([0, -1, 0]), "z"]);
  });

  test("that is planar is left to the viewer, unless it has a small body", async () => {
    const isHole = ([x, y]) => Math.hypot(x - 0.5, y - 0.5) < 0.01;
    const square = (keep) =>
      withFields(
        withBoundary(
          gridMesh({ kinds: [["quadrilateral", 1]], cells: 21, keep }),
          ([x, y]) => sideOf([x, y]) ?? "foil",
        ),
        FLOW,
      );
    expect(await opened(square(() => true))).toMatchObject({ camera: null, upAxis: "y" });
    const { camera, layers } = await opened(square((centre) => !isHole(centre)));
    expect([camera.target, layers.length, layers[0].references]).toEqual([near([0.5, 0.5, 0]), 1, null]);
    expect(camera.ortho).toBeGreaterThan(2 / 21);
    expect(camera.ortho).toBeLessThan(4 / 21);
  });

  test("has no edges when it is dense", async () => {
    const { layers } = await opened(gridMesh({ kinds: [["triangle", 1]], cells: 101 }));
    expect(layers[0].edges.show).toBe(false);
  });
});

test("the field is the first that is no numbering, and varies where it is seen", async () => {
  const fieldOf = async (fields) => (await opened(withFields(cube(), fields))).layers[0].field;
  const whole = ([x]) => 2 * x;
  const bubble = (point) => Number(point.every(isMiddle));
  expect(await fieldOf({ mpi_rank: whole, cellID: whole, g: () => 9.8, bubble, T: rising })).toBe("T");
  expect(await fieldOf({ g: () => 9.8, bubble })).toBe("bubble");
  expect(await fieldOf({ "refractive index": ([x]) => 1.3 + x, T: rising })).toBe("refractive index");
  expect(await fieldOf({ rank: whole, g: () => 9.8 })).toBe("g");
});
