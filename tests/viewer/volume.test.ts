import { expect, test } from "vitest";
import { cornerLayout } from "../../core/element/layout";
import { add, distance, dot } from "../../core/vector";
import { extrudedMesh, gridMesh, isInU, seeded, U_OUTLINE, withField, withNodeField } from "../support/meshes";
import { BARE, drawn, expectOutline, fromAbove, insideSquare, SIZE, useViewer, worst } from "./harness";

const harness = useViewer({ hidden: true });
const PIXEL = 1.2 / SIZE;
const atHeight = (z, mode = "slice") => ({ camera: fromAbove(), planes: [{ equation: [0, 0, 1, -z], mode }] });
const fillsSquare = (pixels) => expectOutline(pixels, ({ aim }) => insideSquare(aim) / PIXEL, 0.01);
const linear = ([x, y, z]) => 1 + x - 2 * y + 3 * z;
const cube = (shape, degree, cells, more = {}) => gridMesh({ kinds: [[shape, degree]], cells, ...more });

/** Bends the inside of the cube and keeps its sides flat. */
const stirred = ([x, y, z]) => [x + 0.5 * x * (1 - x), y - 0.4 * y * (1 - y), z + 0.6 * z * (1 - z)];

test.for(["tetrahedron", "pyramid", "prism", "hexahedron"])(
  "a section of curved %s cells has no gap and the true values",
  async (shape) => {
    const field = ([x, y, z]) => x * y - z * z + x;
    const mesh = withField(cube(shape, 2, 2, { map: stirred }), 4, field);
    const pixels = await harness.picture(mesh, {
      camera: fromAbove(),
      planes: [{ equation: [0.3, -0.2, 1, -0.6], mode: "slice" }],
    });
    fillsSquare(pixels);
    expect(worst(pixels, ({ point }) => dot([0.3, -0.2, 1], point) - 0.6)).toBeLessThan(1e-6);
    expect(worst(pixels, ({ point, value }) => value - field(point))).toBeLessThan(1e-5);
  },
);

const withTop = (top) => withField(cube("hexahedron", 2, 1, { map: ([x, y, z]) => [x, y, z * top(x, y)] }), 4, linear);

test("a plane that cuts a bulging face and no edge", async () => {
  const top = (x, y) => 1 + 8 * x * (1 - x) * y * (1 - y);
  const pixels = await harness.picture(withTop(top), atHeight(1.3));
  expectOutline(pixels, ({ aim }) => (insideSquare(aim) > 0 ? top(...aim) - 1.3 : -1) / PIXEL, 0.02);
  expect(worst(pixels, ({ point, value }) => value - linear(point))).toBeLessThan(1e-5);
  expect(drawn(await harness.picture(null, { ...atHeight(1.3, "crinkle"), showSurface: false })).length).toBe(80 * 80);
  // The control points reach 3, but the cell only 1.5.
  expect(drawn(await harness.picture(null, { ...atHeight(1.6, "crinkle"), showSurface: false }))).toEqual([]);
});

test("a plane that meets one cell twice", async () => {
  const top = (x) => 0.4 + 3 * (x - 0.5) ** 2;
  const pixels = await harness.picture(withTop(top), atHeight(0.6));
  expectOutline(pixels, ({ aim }) => Math.min(insideSquare(aim), top(aim[0]) - 0.6) / PIXEL, 0.02);
  expect(new Set(drawn(pixels).map(({ point }) => point[0] > 0.5)).size).toBe(2);
});

test.for([
  ["tetrahedron", 1],
  ["hexahedron", 2],
])("a plane on the faces of %s cells shows one side of a jump, and the boundary too", async ([shape, degree]) => {
  const base = cube(shape, degree, 2, {
    map: ([x, y, z]) => (degree > 1 ? [...stirred([x, y, z]).slice(0, 2), z] : [x, y, z]),
  });
  const mesh = withField(base, 0, ([, , z]) => (z < 0.5 ? 1 : 2));
  await harness.show(mesh, {});
  for (const [equation, value] of [
    [[0, 0, 1, -0.5], 1],
    [[0, 0, -1, 0.5], 2],
    [[0, 0, 1, 0], 1],
    [[0, 0, 1, -1], 2],
  ]) {
    const pixels = await harness.picture(null, {
      camera: fromAbove(),
      shading: "unlit",
      planes: [{ equation, mode: "slice" }],
    });
    fillsSquare(pixels);
    expect(new Set(drawn(pixels).map((pixel) => pixel.value))).toEqual(new Set([value]));
    // The face that lies in the plane is no outline.
    const commonest = Math.max(
      ...Object.values(
        drawn(pixels).reduce((seen, { colour }) => ({ ...seen, [colour]: (seen[colour] ?? 0) + 1 }), {}),
      ),
    );
    expect(commonest).toBeGreaterThan(0.75 * 80 * 80);
  }
});

test("an inverted cell and a flat one do not disturb the rest", async () => {
  const good = cube("hexahedron", 2, 2, { map: stirred });
  const first = good.nodes.length / 3;
  const twisted = [
    [0, 0, 0],
    [0.2, 0.2, 0],
    [0.2, 0, 0],
    [0, 0.2, 0],
    [0, 0, 1],
    [0.2, 0, 1],
    [0.2, 0.2, 1],
    [0, 0.2, 1],
  ];
  const odd = [...twisted, ...twisted.map(([x, , z]) => [x, 0.6, z])].map((point) => add(point, [1.2, 0, 0]));
  const block = {
    shape: "hexahedron",
    layout: cornerLayout("hexahedron"),
    count: 2,
    numbers: { first: 1 },
    references: new Int32Array(2),
  };
  const blocks = [...good.blocks, { ...block, connectivity: Uint32Array.from(odd, (_, n) => first + n) }];
  const mesh = withField({ ...good, nodes: Float64Array.from([...good.nodes, ...odd.flat()]), blocks }, 4, linear);
  const pixels = await harness.picture(mesh, { ...atHeight(0.4), camera: fromAbove(0.5, 0.5, 2) });
  const isOdd = ({ aim: [x, y] }) => x > 1.19 && x < 1.41 && y > -0.01 && y < 0.61;
  expectOutline(
    pixels.filter((pixel) => !isOdd(pixel)),
    ({ aim }) => insideSquare(aim),
    1e-3,
  );
  expect(worst(pixels, ({ point, value }) => value - linear(point))).toBeLessThan(1e-4);
});

test("the four modes: clip only, crinkle, cap and slice", async () => {
  await harness.show(withNodeField(cube("tetrahedron", 1, 2), linear), {});
  const heights = async (view) =>
    new Set(drawn(await harness.picture(null, view)).map(({ point }) => point[2].toFixed(4).replace("-", "")));
  expect(await heights(atHeight(0.3, "clip"))).toEqual(new Set(["0.0000"]));
  expect(await heights(atHeight(0.3, "crinkle"))).toEqual(new Set(["0.5000"]));
  expect(await heights(atHeight(0.3, "cap"))).toEqual(new Set(["0.3000"]));
  const fromBelow = { camera: { ...fromAbove(), eye: [0.5, 0.5, -5] } };
  expect(await heights({ ...atHeight(0.3, "cap"), ...fromBelow })).toEqual(new Set(["0.0000"]));
  expect(await heights({ ...atHeight(0.3, "slice"), ...fromBelow })).toEqual(new Set(["0.3000"]));
  expect(await heights({ camera: fromAbove(), planes: [{ equation: [0, 0, 1, -0.3], enabled: false }] })).toEqual(
    new Set(["1.0000"]),
  );
  const shrunk = drawn(await harness.picture(null, { ...atHeight(0.3, "crinkle"), showSurface: false, shrink: 0.5 }));
  expect(shrunk.length).toBeGreaterThan(500);
  expect(shrunk.length).toBeLessThan(0.75 * 80 * 80);
});

test("six capping planes leave a closed box", async () => {
  const planes = [0, 1, 2].flatMap((axis) =>
    [1, -1].map((sign) => ({ equation: [0, 0, 0, sign > 0 ? -0.8 : 0.15].with(axis, sign) })),
  );
  const camera = { eye: [2, -1.5, 1.9], target: [0.5, 0.5, 0.5], up: [0, 0, 1] };
  const pixels = await harness.picture(withNodeField(cube("tetrahedron", 1, 2), linear), { camera, planes });
  const entry = ({ aim, direction }) => {
    const ends = [0, 1, 2].map((axis) => [0.15, 0.8].map((wall) => (wall - aim[axis]) / direction[axis]));
    return [Math.max(...ends.map((pair) => Math.min(...pair))), Math.min(...ends.map((pair) => Math.max(...pair)))];
  };
  expectOutline(pixels, (pixel) => (entry(pixel)[1] - entry(pixel)[0]) / PIXEL, 0.1);
  expect(
    worst(pixels, (pixel) => distance(pixel.point, add(pixel.aim, pixel.direction, entry(pixel)[0]))),
  ).toBeLessThan(0.1 * PIXEL);
});

test("a section shows isolines and the outline of each cell", async () => {
  const mesh = withField(cube("hexahedron", 2, 2, { map: stirred }), 4, ([, y]) => y);
  const view = {
    ...atHeight(0.3),
    shading: "unlit",
    palette: { name: "grey" },
    range: [-20, 1],
    isolines: { mode: "over", values: [0.8], width: 3 },
    edges: { width: 3 },
  };
  const dark = drawn(await harness.picture(mesh, view)).filter(
    ({ colour, aim }) => colour[0] < 120 && insideSquare(aim) > 0.03,
  );
  const lines = [({ aim }) => aim[0] - 0.625, ({ aim }) => aim[1] - 0.4, ({ aim }) => aim[1] - 0.8];
  for (const line of lines)
    expect(dark.filter((pixel) => Math.abs(line(pixel)) < 2 * PIXEL).length).toBeGreaterThan(140);
  expect(dark.filter((pixel) => lines.every((line) => Math.abs(line(pixel)) > 2 * PIXEL))).toEqual([]);
});

const radiusSquared = (point) => distance(point, [0.5, 0.5, 0.5]) ** 2;
const offAxis = ({ aim }) => Math.hypot(aim[0] - 0.5, aim[1] - 0.5);

test.for(["tetrahedron", "hexahedron"])(
  "isosurfaces in curved %s cells: first root, several values, another field, clipped",
  async (shape) => {
    const mesh = withField(withField(cube(shape, 2, 2, { map: stirred }), 4, radiusSquared, "r2"), 4, linear, "colour");
    const view = {
      camera: fromAbove(),
      showSurface: false,
      field: "colour",
      isosurfaces: { field: "r2", values: [0.04, 0.16] },
    };
    const pixels = await harness.picture(mesh, view);
    expectOutline(pixels, (pixel) => (0.4 - offAxis(pixel)) / PIXEL, 0.1);
    expect(worst(pixels, ({ point }) => radiusSquared(point) - 0.16)).toBeLessThan(1e-5);
    expect(drawn(pixels).filter(({ point }) => point[2] < 0.5)).toEqual([]);
    expect(worst(pixels, ({ point, value }) => value - linear(point))).toBeLessThan(1e-5);

    const opened = drawn(
      await harness.picture(null, { ...view, planes: [{ equation: [0, 0, 1, -0.6], mode: "clip" }] }),
    );
    const rightRadius = (pixel) => (offAxis(pixel) < 0.2 ? 0.04 : 0.16);
    expect(
      worst(
        opened.filter((pixel) => Math.abs(offAxis(pixel) - 0.2) > 0.1 * PIXEL),
        (pixel) => radiusSquared(pixel.point) - rightRadius(pixel),
      ),
    ).toBeLessThan(1e-5);
    expect(Math.max(...opened.map(({ point }) => point[2]))).toBeLessThan(0.601);
  },
);

test("an isosurface of a magnitude can lie wholly inside one linear cell, and is shaded by its gradient", async () => {
  const mesh = withNodeField(cube("hexahedron", 1, 1), (point) => add(point, [0.5, 0.5, 0.5], -1));
  const pixels = await harness.picture(mesh, {
    camera: fromAbove(),
    showSurface: false,
    colourBy: "solid",
    isosurfaces: { values: [0.3] },
  });
  expectOutline(pixels, (pixel) => (0.3 - offAxis(pixel)) / PIXEL, 0.1);
  expect(worst(pixels, ({ point }) => radiusSquared(point) - 0.09)).toBeLessThan(1e-5);
  const lightOn = ({ point }) => Math.max(0, Math.min(1, dot(add(point, [0.5, 0.5, 0.5], -1), [-0.25, 0.35, 1]) / 0.3));
  const matte = drawn(pixels).filter(({ aim }) => aim[0] > 0.55);
  const shadowOn = (pixel, dark = 1 - lightOn(pixel)) => (dark * (1 + dark)) / 2;
  expect(worst(matte, (pixel) => pixel.colour[0] - 255 * 0.66 * (1 - shadowOn(pixel) / 2))).toBeLessThan(2);
});

test("a concave polyhedron is cut, crinkled and contoured with a linear field exact", async () => {
  const base = withNodeField(extrudedMesh(U_OUTLINE), linear);
  const mesh = {
    ...base,
    fields: [
      ...base.fields,
      { name: "cell", components: 1, parts: [{ block: 0, layout: null, values: Float64Array.of(7) }] },
    ],
  };
  const camera = fromAbove(0.501, 0.501);
  const iso = { isosurfaces: { values: [2] }, showSurface: false };
  await harness.show(mesh, {});
  for (const view of [atHeight(0.4), atHeight(0.4, "cap"), atHeight(0.4, "crinkle"), iso]) {
    const pixels = await harness.picture(null, { ...view, camera });
    const isReached = ({ aim }) => view !== iso || (linear(aim) < 2 && linear(aim) + 3 > 2);
    expect(pixels.filter((pixel) => (isInU(pixel.aim) && isReached(pixel)) !== Boolean(pixel.point))).toEqual([]);
    expect(worst(pixels, ({ point, value }) => value - linear(point))).toBeLessThan(1e-5);
    expect(
      worst(
        await harness.picture(null, {
          ...view,
          camera,
          field: "cell",
          isosurfaces: { ...view.isosurfaces, field: "u" },
        }),
        ({ value }) => value - 7,
      ),
    ).toBe(0);
  }
});

test("hiding a region shows the face of the one behind it", async () => {
  const mesh = withField(cube("tetrahedron", 1, 2, { reference: ([, , z]) => (z < 0.5 ? 1 : 2) }), 0, ([, , z]) =>
    z < 0.5 ? 1 : 2,
  );
  const pixels = await harness.picture(mesh, { ...BARE, camera: fromAbove(), hiddenReferences: ["3:2"] });
  fillsSquare(pixels);
  expect(worst(pixels, ({ point, value }) => Math.abs(point[2] - 0.5) + Math.abs(value - 1))).toBeLessThan(1e-6);
});

test("a file's faces with no solution take the volume's, however they turn", async () => {
  const field = ([x, y, z]) => x ** 3 - x * y * y + z;
  const cells = withField(cube("hexahedron", 1, 2), 4, field);
  const nodeAt = (x, y) =>
    Array.from({ length: 27 }, (_, n) => n).find((n) => distance(cells.nodes.subarray(3 * n), [x, y, 1]) === 0);
  const loops = [
    [0, 0],
    [0.5, 0],
    [0, 0.5],
  ].map(([x, y], n) => {
    const loop = [nodeAt(x, y), nodeAt(x + 0.5, y), nodeAt(x + 0.5, y + 0.5), nodeAt(x, y + 0.5)];
    return [loop, [...loop.slice(1), loop[0]], loop.toReversed()][n];
  });
  const faces = {
    shape: "quadrilateral",
    layout: cornerLayout("quadrilateral"),
    count: 3,
    numbers: { first: 1 },
    references: Int32Array.of(5, 5, 5),
    connectivity: Uint32Array.from(loops.flat()),
  };
  const pixels = await harness.picture({ ...cells, blocks: [...cells.blocks, faces] }, { camera: fromAbove() });
  fillsSquare(pixels);
  expect(worst(pixels, ({ point, value }) => Math.abs(value - field(point)) + Math.abs(point[2] - 1))).toBeLessThan(
    1e-5,
  );
});

test("facets leave no crack and keep their values, also as slivers beside the vertices", async () => {
  const random = seeded(7);
  await harness.show(withNodeField(cube("tetrahedron", 1, 6), linear), {});
  for (let round = 0; round < 8; round++) {
    const normal = [0.3 * random(), 0.3 * random(), 1];
    const offset = dot(normal, add([0.5, 0.5, 0.5], normal, round === 0 ? 0 : 10 ** -round));
    const planes = [{ equation: [...normal, -offset], mode: "slice" }];
    const pixels = await harness.picture(null, { camera: fromAbove(), planes });
    expectOutline(pixels, ({ aim }) => (insideSquare(aim) * SIZE) / 1.2, 0.05);
    expect(worst(pixels, ({ point }) => dot(normal, point) - offset)).toBeLessThan(1e-5);
    expect(worst(pixels, ({ point, value }) => value - linear(point))).toBeLessThan(1e-5);
  }
});

test("a crinkle cut keeps the faces that hiding a region lays bare", async () => {
  const regions = withNodeField(cube("tetrahedron", 1, 4, { reference: ([x]) => (x < 0.5 ? 1 : 2) }), linear);
  const pixels = await harness.picture(regions, {
    camera: { eye: [5, 0.5, 0.5], target: [0, 0.5, 0.5], up: [0, 0, 1], ortho: 1.2 },
    planes: [{ equation: [0, 0, 1, -0.6], mode: "crinkle" }],
    showSurface: false,
    hiddenReferences: ["3:2"],
  });
  expect(drawn(pixels).length).toBe(80 * 20);
  expect(worst(pixels, ({ point }) => point[0] - 0.5)).toBeLessThan(1e-6);
});
