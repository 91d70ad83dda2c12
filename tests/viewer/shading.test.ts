import { expect, test } from "vitest";
import { paletteColour, parseColour, referenceColour } from "../../core/view/palette";
import { viewSchema } from "../../core/view/schema";
import { gridMesh, withField, withNodeField } from "../support/meshes";
import { BARE, drawn, fromAbove, offBy, SIZE, useViewer, worst } from "./harness";

const harness = useViewer({ hidden: true });
const square = (cells = 1, reference?) => gridMesh({ kinds: [["quadrilateral", 1]], cells, reference });
const ramp = withField(square(), 2, ([x]) => x);
const WHITE = { name: "custom", stops: [0, 1].map((at) => ({ at, colour: "#ffffff" })) };

/** The pixels' worth of ink in each row, on white, where a full pixel of it has this much red left. */
function inkPerRow(pixels, red) {
  const rows = new Array(SIZE).fill(0);
  for (const { row, colour } of drawn(pixels)) rows[row] += (255 - colour[0]) / (255 - red);
  return rows;
}

test("isolines keep their width in pixels at any zoom and gradient, and are anti-aliased", async () => {
  await harness.show(
    withField(square(), 2, ([x, y]) => (x + 0.2 * y) ** 2),
    {},
  );
  for (const [width, height] of [
    [1.5, 0.8],
    [1.5, 0.001],
    [4, 0.8],
    [4, 0.001],
  ]) {
    const isolines = { mode: "over", values: [0.36], width };
    const pixels = await harness.picture(null, {
      ...BARE,
      camera: fromAbove(0.5, 0.5, height),
      palette: WHITE,
      isolines,
    });
    for (const ink of inkPerRow(pixels, 0.07 * 255))
      expect(Math.abs(ink / Math.hypot(1, 0.2) - width)).toBeLessThan(0.1);
    expect(new Set(pixels.map(({ colour }) => colour[0])).size).toBeGreaterThan(4);
  }
});

test("element edges keep their width too", async () => {
  await harness.show(
    withField(square(2), 2, () => 1),
    {},
  );
  for (const height of [0.3, 0.001]) {
    const view = {
      shading: "unlit",
      palette: WHITE,
      edges: { width: 3 },
      camera: fromAbove(0.5 + height / 300, 0.25, height),
    };
    for (const ink of inkPerRow(await harness.picture(null, view), 255 - 0.75 * 0.93 * 255))
      expect(ink).toBeCloseTo(3, 1);
  }
});

test("a constant patch at the isovalue, and a jump across it, draw no isoline", async () => {
  const mesh = withField(square(2), 2, ([x], _, element) => (element === 0 ? 0.3 : element % 2 ? 1 + x : -x));
  const isolines = { mode: "over", values: [0.3, 0.7] };
  const pixels = await harness.picture(mesh, { ...BARE, camera: fromAbove(), palette: WHITE, isolines });
  expect(worst(pixels, ({ colour }) => 255 - colour[0])).toBe(0);
});

test("a count of isolines is spread over the range: alone, or between filled bands", async () => {
  const { palette } = viewSchema.parse({ palette: { name: "turbo" } });
  const view = (mode) => ({ ...BARE, palette, camera: fromAbove(), isolines: { mode, count: 3, width: 3 } });
  const nearLine = ({ value }) => [0.25, 0.5, 0.75].find((level) => Math.abs(value - level) < 0.03);
  const bands = (await harness.picture(ramp, view("bands"))).filter((pixel) => !nearLine(pixel));
  expect(
    worst(bands, ({ colour, value }) => offBy(colour, paletteColour(palette, (Math.floor(4 * value) + 0.5) / 4))),
  ).toBeLessThan(3);
  const alone = drawn(await harness.picture(null, view("alone")));
  expect(new Set(alone.filter((pixel) => !nearLine(pixel)).map(({ colour }) => colour.join())).size).toBe(1);
  const centres = alone.filter((pixel) => Math.abs(pixel.value - nearLine(pixel)) < 0.01);
  expect(worst(centres, (pixel) => offBy(pixel.colour, paletteColour(palette, nearLine(pixel))))).toBeLessThan(3);
});

test.for([
  [{}],
  [{ name: "rainbow", reversed: true }],
  [{ name: "turbo", bands: 5 }],
  [
    {
      name: "custom",
      stops: [
        { at: 0.8, colour: "#00ff00" },
        { at: 0.2, colour: "#ff0000" },
      ],
    },
  ],
])("the palette %j colours a typed range", async ([chosen]) => {
  const { palette } = viewSchema.parse({ palette: chosen });
  const pixels = await harness.picture(ramp, { ...BARE, camera: fromAbove(), palette, range: [0.1, 0.7] });
  expect(worst(pixels, ({ colour, value }) => offBy(colour, paletteColour(palette, (value - 0.1) / 0.6)))).toBeLessThan(
    4,
  );
});

test("NaN has its own colour, as have values at or below 0 on a logarithmic scale", async () => {
  const mesh = withField(square(2), 2, ([x], _, element) => (element === 3 ? NaN : 100 * x - 20));
  const view = {
    ...BARE,
    camera: fromAbove(),
    range: [0.1, 100],
    palette: { name: "grey", logarithmic: true, nanColour: "#00ff00" },
  };
  const { palette } = viewSchema.parse(view);
  const pixels = await harness.picture(mesh, view);
  const right = (value) => (value > 0 ? paletteColour(palette, Math.log10(10 * value) / 3) : [0, 1, 0]);
  expect(worst(pixels, ({ colour, value }) => offBy(colour, right(value)))).toBeLessThan(2);
  expect(drawn(pixels).filter(({ value }) => Number.isNaN(value)).length).toBe(40 * 40);
});

test("references have their own colours, and can be hidden", async () => {
  const mesh = square(2, ([x]) => (x < 0.5 ? 7 : -3));
  const pixels = await harness.picture(mesh, { ...BARE, camera: fromAbove(), colourBy: "reference" });
  expect(
    worst(pixels, ({ colour, point }) => offBy(colour, parseColour(referenceColour(point[0] < 0.5 ? 1 : 0)))),
  ).toBeLessThan(2);
  const rest = drawn(await harness.picture(null, { camera: fromAbove(), hiddenReferences: ["2:7"] }));
  expect(rest.length).toBe(40 * 80);
  expect(rest.every(({ point }) => point[0] > 0.5)).toBe(true);
});

const dome = gridMesh({ kinds: [["quadrilateral", 2]], map: ([x, y]) => [x, y, -2 * (x - 0.5) ** 2 - (y - 0.5) ** 2] });

test("normals come from the patch, except in flat shading", async () => {
  await harness.show(dome, {});
  const shades = {};
  for (const shading of ["phong", "flat", "toon", "unlit"]) {
    const pixels = await harness.picture(null, { ...BARE, shading, camera: fromAbove(), tessellation: { level: 0 } });
    shades[shading] = new Set(drawn(pixels).map(({ colour }) => colour[0])).size;
  }
  expect(shades.phong).toBeGreaterThan(80);
  expect(shades).toMatchObject({ flat: 1, unlit: 1 });
  expect(shades.toon).toBeGreaterThan(1);
  expect(shades.toon).toBeLessThan(6);
});

test("nodes lie on the element and control points off it; sub-triangles show on request", async () => {
  const camera = { eye: [0.5, -4, -0.1], target: [0.5, 0, -0.1], up: [0, 0, 1], ortho: 2 };
  const top = (pixels) => Math.max(...drawn(pixels).map(({ aim }) => aim[2]));
  const radius = 2 / SIZE;
  expect(top(await harness.picture(dome, { camera, showNodes: true })) / radius).toBeCloseTo(3, -0.3);
  expect((top(await harness.picture(null, { camera, showControlPoints: true })) - 0.75) / radius).toBeCloseTo(2, -0.3);
  const lighter = async (show) =>
    drawn(await harness.picture(null, { ...BARE, camera: fromAbove(), tessellation: { level: 2, show } })).filter(
      ({ colour }) => colour[0] > 210,
    );
  expect(await lighter(false)).toEqual([]);
  expect((await lighter(true)).length).toBeGreaterThan(300);
});

test("a series has the range of its step, of all steps, or a typed one that stays", async () => {
  const base = square();
  const steps = [1, 3].map((top) => withNodeField(base, ([x]) => top * x));
  const rangeAt = async (mesh, view) => {
    await harness.show(mesh, view);
    return harness.page.evaluate(() => [window.viewer.status.legend.min, window.viewer.status.legend.max]);
  };
  expect(await rangeAt(steps, {})).toEqual([0, 1]);
  expect(await rangeAt(null, { step: 1 })).toEqual([0, 3]);
  expect(await rangeAt(null, { step: 0, range: "series" })).toEqual([0, 3]);
  expect(await rangeAt(null, { step: 1, range: [-1, 2] })).toEqual([-1, 2]);
});
