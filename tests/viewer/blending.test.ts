// Transparency and anti-aliasing, against their closed forms.
import { expect, test } from "vitest";
import { mix } from "../../core/vector";
import { parseColour } from "../../core/view/palette";
import { gridMesh, withField } from "../support/meshes";
import { BARE, drawn, fromAbove, offBy, SIZE, useViewer, worst } from "./harness";

const harness = useViewer();
const PIXEL = 1.2 / SIZE;
const unlit = (layers) => ({ camera: fromAbove(), shading: "unlit", layers });
const solid = (colour, opacity) => ({ colourBy: "solid", colour, opacity, edges: { show: false } });
const picture = (mesh, view, options = {}) =>
  harness.picture(mesh, view, SIZE, SIZE, { background: "#ffffff", ...options });

/** Each sheet is its height and its layer. */
const blended = (sheets, background = [1, 1, 1]) =>
  sheets
    .toSorted(([a], [b]) => a - b)
    .reduce((under, [, { colour, opacity }]) => mix(under, parseColour(colour), opacity), background);

const radius = ([x, y, z]) => Math.hypot(x - 0.5, y - 0.5, z - 0.5);
const cube = withField(gridMesh({ kinds: [["hexahedron", 1]], cells: 2 }), 2, (point) => radius(point) ** 2);
const ball = { kind: "isosurface", values: [0.16], ...solid("#ff0000", 0.4) };
const ramp = { kind: "section", equation: [-0.9, 0, 1, -0.05], ...solid("#0000ff", 0.6) };
const box = { kind: "surface", ...solid("#00a000", 0.2) };

/** The sheets under a pixel. Null where two are too close to be told apart, or an outline is. */
function sheetsAt({ aim: [x, y] }, layers) {
  const [offAxis, height] = [radius([x, y, 0.5]), 0.05 + 0.9 * x];
  const half = Math.sqrt(0.16 - offAxis ** 2);
  if (Math.abs(offAxis - 0.4) < PIXEL || Math.abs(Math.abs(height - 0.5) - half) < 2 * PIXEL) return null;
  const heights = { isosurface: half > 0 ? [0.5 - half, 0.5 + half] : [], section: [height], surface: [0, 1] };
  return Math.min(x, y, 1 - x, 1 - y) < 0 ? [] : layers.flatMap((layer) => heights[layer.kind].map((z) => [z, layer]));
}

function worstBlend(pixels, layers) {
  const errors = pixels.flatMap((pixel) =>
    [sheetsAt(pixel, layers)].filter(Boolean).map((sheets) => offBy(pixel.colour, blended(sheets))),
  );
  expect(errors.length).toBeGreaterThan(8000);
  return Math.max(...errors);
}

test("a sphere, a plane through it and a box around both blend by depth, in any order of the layers", async () => {
  await harness.show(cube, {});
  for (const layers of [
    [ball, ramp, box],
    [box, ramp, ball],
    [{ ...ramp, opacity: 1 }, box, ball],
  ])
    expect(worstBlend(await picture(null, unlit(layers)), layers)).toBeLessThan(1.5);
});

test("with no background, a picture has the sheets' own colour and their joint opacity", async () => {
  const pixels = await picture(null, unlit([box]), { background: "none" });
  const middle = pixels[(SIZE * SIZE + SIZE) / 2 + 5];
  expect(pixels[0].alpha).toBe(0);
  expect(Math.abs(middle.alpha - 255 * (1 - 0.8 ** 2))).toBeLessThan(1);
  expect(offBy(middle.colour, parseColour(box.colour))).toBeLessThan(2.5);
});

test("a pick goes through a faint sheet to what is behind it, and stops at a dense or a lone one", async () => {
  async function pickedHeight(layers) {
    await harness.show(cube, unlit(layers));
    return (await harness.call("pickAt", SIZE / 2 + 8.5, SIZE / 2 + 8.5)).pick.point[2];
  }
  const opaque = { ...ramp, opacity: 1 };
  expect(await pickedHeight([box, opaque])).toBeCloseTo(0.05 + 0.9 * (0.5 + 8.5 * PIXEL), 9);
  expect(await pickedHeight([{ ...box, opacity: 0.7 }, opaque])).toBeCloseTo(1, 9);
  expect(await pickedHeight([box])).toBeCloseTo(1, 9);
});

test("curved see-through elements blend once at their seams, and twice where the sheet folds over", async () => {
  // x = (2u - 1)², so each pixel has two sheets.
  const kinds = ["triangle", "quadrilateral"].map((shape) => [shape, 2]);
  const folded = gridMesh({ kinds, cells: 3, map: ([u, v]) => [(2 * u - 1) ** 2, v, u + 0.3 * v * v] });
  const sheet = { kind: "surface", ...solid("#000000", 0.5) };
  const inside = drawn(await picture(folded, unlit([sheet]))).filter(({ aim }) => aim[0] > 2 * PIXEL);
  expect(worst(inside, ({ colour }) => offBy(colour, [0.25, 0.25, 0.25]))).toBeLessThan(1);
});

test("an anti-aliased outline has each pixel's share of the area, and values stay those of the centres", async () => {
  const slanted = withField(
    gridMesh({ kinds: [["quadrilateral", 1]], map: ([x, y]) => [x * (0.6 + 0.17 * y), y, 0] }),
    2,
    ([x]) => x,
  );
  const view = unlit([{ kind: "surface", ...solid("#000000", 1) }]);
  const [rough, smooth] = [await picture(slanted, view), await picture(null, view, { antialias: true })];
  expect(smooth.map(({ value }) => value)).toEqual(rough.map(({ value }) => value));

  function area({ aim: [x, y] }) {
    const rows = Array.from({ length: 32 }, (_, n) => y + ((n + 0.5) / 32 - 0.5) * PIXEL);
    return rows.reduce((sum, row) => sum + Math.max(0, Math.min(1, (0.6 + 0.17 * row - x) / PIXEL + 0.5)), 0) / 32;
  }
  const errors = (pixels) =>
    pixels
      .filter(({ aim: [x, y] }) => x > 0.3 && y > 0.05 && y < 0.95)
      .map((pixel) => Math.abs(1 - pixel.colour[0] / 255 - area(pixel)));
  expect(Math.max(...errors(rough))).toBeGreaterThan(0.4);
  // A little more than the share of one of the seven samples.
  expect(Math.max(...errors(smooth))).toBeLessThan(0.17);
});

test("the edges of a mesh that is as fine as the pixels make no moiré", async () => {
  const dense = gridMesh({ kinds: [["quadrilateral", 1]], cells: 74 });
  const view = { ...BARE, camera: fromAbove(0.5, 0.5, 0.9), edges: { show: true } };
  const reds = (await picture(dense, view, { antialias: true })).map(({ colour }) => colour[0]);
  expect(Math.max(...reds) - Math.min(...reds)).toBeLessThan(4);
});
