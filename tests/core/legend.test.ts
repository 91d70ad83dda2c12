import { expect, test } from "vitest";
import { newLayer } from "../../core/view/layers";
import { legendsOf } from "../../core/view/legend";
import { scaleSchema } from "../../core/view/scale-schema";
import { legendTicks } from "../../core/view/ticks";
import { seeded } from "../support/meshes";

function colouring(name, range, settings = {}) {
  const spans = [{ range, smallestPositive: range[0] }];
  return {
    layer: newLayer({ id: name, kind: "surface", field: name, ...settings }),
    quantity: { field: { name, componentNames: [name] }, slot: 1, component: 0 },
    spans: { step: spans, series: spans },
  };
}
const legendOf = (range, scale = {}, settings = {}) =>
  legendsOf([scaleSchema.parse({ field: "p", ...scale })], [colouring("p", range, settings)])[0];
const labels = (legend, letters = 60) => legendTicks(legend, letters).map(({ label }) => label);

test("a continuous scale keeps the true bounds, and has round ticks", () => {
  const legend = legendOf([-0.37, 2.253]);
  expect(legend).toMatchObject({ min: -0.37, max: 2.253 });
  expect(labels(legend)).toEqual(["0", "0.5", "1", "1.5", "2"]);
  expect(labels(legend, 12)).toEqual(["0", "1", "2"]);
  expect(labels(legendOf([101325.01, 101325.06]), 40)).toEqual(["101325.02", "101325.04", "101325.06"]);
  expect(labels(legendOf([2e-4, 30], { palette: { logarithmic: true } }))).toEqual(["0.001", "0.01", "0.1", "1", "10"]);
});

test("a diverging palette has its middle at 0, unless the range is typed or has one sign", () => {
  const palette = { name: "blue-red" };
  expect(legendOf([-430, 210], { palette })).toMatchObject({ min: -430, max: 430 });
  expect(legendOf([-430, 210], { palette, range: [-1, 3] })).toMatchObject({ min: -1, max: 3 });
  expect(legendOf([2, 5], { palette })).toMatchObject({ min: 2, max: 5 });
});

test("bands hold the whole range, and each tick is a round number on a border", () => {
  const random = seeded(4);
  for (let round = 0; round < 300; round++) {
    const [size, bands] = [10 ** (6 * random()), 2 + (round % 19)];
    const low = size * 3 * random();
    const isFilled = round % 2 === 1;
    const legend = isFilled
      ? legendOf([low, low + size], {}, { isolines: { mode: "bands", count: bands - 1 } })
      : legendOf([low, low + size], { palette: { bands } });
    expect(legend.min <= low && legend.max >= low + size).toBe(true);
    const ticks = legendTicks(legend, 60);
    expect(ticks.length).toBeGreaterThan(1);
    for (const { fraction, label } of ticks) {
      expect(fraction * bands).toBeCloseTo(Math.round(fraction * bands), 6);
      expect((Number(label) - legend.min) / (legend.max - legend.min)).toBeCloseTo(fraction, 9);
    }
  }
});

test("layers in one field share a legend that spans the visible ones", () => {
  const colourings = [
    colouring("p", [0, 1]),
    colouring("U", [5, 6]),
    colouring("p", [-2, 0]),
    colouring("p", [0, 9], { visible: false }),
  ];
  const [first, other, second] = legendsOf([], colourings);
  expect(second).toBe(first);
  expect([first, other]).toMatchObject([
    { min: -2, max: 1 },
    { min: 5, max: 6 },
  ]);
});
