import { expect, test } from "vitest";
import { paletteColour, parseColour } from "../../core/view/palette";
import { paletteSchema } from "../../core/view/scale-schema";
import { gridMesh, withField } from "../support/meshes";
import { drawn, fromAbove, offBy, SIZE, useViewer, worst } from "./harness";

const harness = useViewer({ hidden: true });
const flat = { edges: { show: false } };
const unlit = (layers, more = {}) => ({ camera: fromAbove(), shading: "unlit", layers, ...more });
const statusOf = (key) => harness.page.evaluate((name) => window.viewer.status[name], key);

const pressure = ([x, y]) => x * x - y;
const speed = ([x, y, z]) => 10 + x * y + z * z;
/** A bent cube whose halves, below and above x = 0.5, are the regions 1 and 2. Its top is z = 1 + 0.2xy. */
const bent = gridMesh({
  kinds: [["hexahedron", 2]],
  cells: 2,
  map: ([x, y, z]) => [x, y, z + 0.2 * x * y],
  reference: ([x]) => (x < 0.5 ? 1 : 2),
});
const mesh = withField(withField(bent, 2, pressure, "p"), 4, speed, "speed");
const wall = { id: "wall", kind: "surface", field: "p", references: ["3:1"], ...flat };
const slice = { id: "slice", kind: "section", field: "speed", equation: [0, 0, 1, -0.6], ...flat };
const scales = [
  { field: "p", palette: { name: "inferno" }, range: [-1, 1] },
  { field: "speed", palette: { name: "cividis" }, range: [10, 12] },
];
const colourOn = ({ palette, range: [min, max] }, value) =>
  paletteColour(paletteSchema.parse(palette), (value - min) / (max - min));
const halves = (pixels) => [
  drawn(pixels).filter(({ aim }) => aim[0] < 0.5),
  drawn(pixels).filter(({ aim }) => aim[0] > 0.5),
];

test("a wall and a slice behind it each have their own field, palette and range", async () => {
  const [left, right] = halves(await harness.picture(mesh, unlit([wall, slice], { scales })));
  expect(worst(left, ({ point: [x, y, z] }) => z - 1 - 0.2 * x * y)).toBeLessThan(1e-5);
  expect(worst(left, ({ aim, value }) => value - pressure(aim))).toBeLessThan(1e-5);
  expect(worst(left, ({ aim, colour }) => offBy(colour, colourOn(scales[0], pressure(aim))))).toBeLessThan(4);
  const speedAt = ({ aim: [x, y] }) => speed([x, y, 0.6]);
  expect(worst(right, (pixel) => pixel.value - speedAt(pixel))).toBeLessThan(1e-5);
  expect(worst(right, (pixel) => offBy(pixel.colour, colourOn(scales[1], speedAt(pixel))))).toBeLessThan(4);
  expect(await statusOf("legends")).toMatchObject([
    { title: "p", min: -1, max: 1 },
    { title: "speed", min: 10, max: 12 },
  ]);
});

test("a plane clips only the layers that name it, and a hidden layer has no legend", async () => {
  const knife = { id: "knife", kind: "section", mode: "clip", equation: [0, 1, 0, -0.5] };
  const layers = [{ ...wall, clippedBy: [] }, { ...slice, clippedBy: ["knife"] }, knife];
  const [left, right] = halves(await harness.picture(null, unlit(layers)));
  expect(Math.max(...left.map(({ aim }) => aim[1]))).toBeGreaterThan(0.98);
  expect(Math.max(...right.map(({ aim }) => aim[1]))).toBeCloseTo(0.5 - 0.6 / SIZE, 6);
  await harness.picture(null, unlit([{ ...wall, visible: false }, slice]));
  expect(await statusOf("legends")).toMatchObject([{ title: "speed" }]);
});

test("the range and the box of the visible layers leave out what is hidden", async () => {
  await harness.picture(null, unlit([wall]));
  expect(await harness.call("layersRange")).toEqual([expect.closeTo(-1, 6), expect.closeTo(0.25, 6)]);
  const { min, max } = await harness.call("visibleBox");
  expect([...min, ...max]).toEqual([0, 0, 0, 0.5, 1, 1.1].map((x) => expect.closeTo(x, 6)));
});

test("an isosurface of one field is coloured by another, and stays when that changes", async () => {
  const iso = { kind: "isosurface", of: { field: "speed" }, values: [10.8], ...flat };
  for (const [field, valueAt] of Object.entries({ p: pressure, speed })) {
    const pixels = await harness.picture(null, unlit([{ ...iso, field }]));
    expect(worst(pixels, ({ point }) => speed(point) - 10.8)).toBeLessThan(1e-5);
    expect(worst(pixels, ({ point, value }) => value - valueAt(point))).toBeLessThan(1e-5);
  }
});

test("a wireframe has its edges alone, in the layer's colour, and hides nothing", async () => {
  const wires = { kind: "surface", wireframe: true, colourBy: "solid", colour: "#ff0000", edges: { width: 2 } };
  const pixels = drawn(await harness.picture(null, unlit([wires, slice])));
  const toEdge = ({ aim }) =>
    (Math.min(...aim.slice(0, 2).map((x) => Math.abs(x - Math.round(2 * x) / 2))) * SIZE) / 1.2;
  const isRed = ({ colour }) => offBy(colour, [1, 0, 0]) < 1;
  expect(pixels.filter((pixel) => toEdge(pixel) < 0.9 && !isRed(pixel))).toEqual([]);
  expect(
    worst(
      pixels.filter((pixel) => toEdge(pixel) > 1.1),
      ({ point }) => point[2] - 0.6,
    ),
  ).toBeLessThan(1e-6);
});

test("a layer that draws nothing says why", async () => {
  const layers = [
    { ...wall, references: ["no such patch"] },
    { ...slice, equation: [0, 0, 1, -7] },
    { kind: "isosurface", of: { field: "p" }, values: [9] },
    { kind: "arrows", vector: "wind" },
  ];
  expect(drawn(await harness.picture(null, unlit(layers)))).toEqual([]);
  expect((await statusOf("layers")).map(({ note }) => note)).toEqual([
    "None of the patches or regions that it shows is there.",
    "The plane meets no cell.",
    "Its values are outside the range of p at this step.",
    "There is no vector field “wind”.",
  ]);
});

test("a layer of another dataset is drawn and picked in its own mesh", async () => {
  const dataset = await harness.store(gridMesh({ kinds: [["triangle", 1]], map: ([x, y]) => [x / 2, y, 2] }));
  const lid = { kind: "surface", dataset, colourBy: "solid", colour: "#20c040", ...flat };
  const [left, right] = halves(await harness.picture(mesh, unlit([slice, lid])));
  expect(worst(left, ({ point }) => point[2] - 2)).toBeLessThan(1e-6);
  expect(worst(left, ({ colour }) => offBy(colour, parseColour(lid.colour)))).toBeLessThan(1);
  expect(worst(right, ({ point }) => point[2] - 0.6)).toBeLessThan(1e-6);
});

test("arrows take a colour, and keep their number on the screen as the camera closes in", async () => {
  const windy = withField(gridMesh({ kinds: [["quadrilateral", 1]] }), 1, () => [1, 0.5, 0], "wind");
  const sheet = { kind: "surface", colourBy: "solid", colour: "#ffffff", ...flat };
  const arrows = { kind: "arrows", vector: "wind", colour: "#0000ff", density: 8, size: 0.7 };
  await harness.show(windy, {});
  /** How often a row of pixels enters an arrow, over all rows. */
  async function crossings(height, refine) {
    const pixels = await harness.picture(
      null,
      unlit([sheet, { ...arrows, refine }], { camera: fromAbove(0.5, 0.5, height) }),
    );
    const isArrow = pixels.map(({ colour }) => offBy(colour, [0, 0, 1]) < 1);
    return isArrow.filter((is, n) => is && !isArrow[n - 1]).length;
  }
  const [far, near, unrefined] = [
    await crossings(0.8, true),
    await crossings(0.05, true),
    await crossings(0.05, false),
  ];
  expect(far).toBeGreaterThan(50);
  expect(near / far).toBeGreaterThan(0.5);
  expect(near / far).toBeLessThan(2);
  expect(unrefined).toBeLessThan(near / 2);
});

test("light leaves the legend's orange orange, and a plain face apart from the background", async () => {
  const ball = gridMesh({
    kinds: [["quadrilateral", 6]],
    cells: 4,
    map: ([u, v], [a, b] = [2 * Math.PI * u, Math.PI * (0.02 + 0.96 * v)]) =>
      [Math.cos(a) * Math.sin(b), Math.cos(b), Math.sin(a) * Math.sin(b)].map((x) => 0.5 + x / 2),
  });
  const palette = { name: "custom", stops: [0, 1].map((at) => ({ at, colour: "#ff8000" })) };
  const orange = drawn(
    await harness.picture(
      withField(ball, 1, ([x]) => x),
      { camera: fromAbove(), palette, ...flat },
    ),
  );
  expect(Math.min(...orange.map(({ colour }) => colour[0]))).toBeGreaterThanOrEqual(178);
  const plain = await harness.picture(null, { camera: fromAbove(), colourBy: "solid", ...flat });
  const [background] = plain[0].colour;
  expect(Math.min(...drawn(plain).map(({ colour }) => background - colour[0]))).toBeGreaterThan(30);
});
