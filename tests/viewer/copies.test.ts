import { expect, test } from "vitest";
import { ALL_EXACT } from "../../core/inexact";
import { gridMesh, withField } from "../support/meshes";
import { expectOutline, fromAbove, SIZE, useViewer, worst } from "./harness";

const harness = useViewer();
const bowl = ([x, y, z]) => [x + 0.1, y + 0.1, z + 0.2 * x * x];
const mesh = withField(gridMesh({ kinds: [["prism", 2]], cells: 2, map: bowl }), 2, ([x, y]) => x + 2 * y * y);
const within = ([x, y]) => Math.min(x - 0.1, y - 0.1, 1.1 - x, 1.1 - y);
const valueAt = ([x, y]) => x + 2 * y * y;
const MIRRORED = { mirrors: [[2, 0, 0, 0]] };

test.for([
  ["surface", {}, ([x]) => 1 + 0.2 * (x - 0.1) ** 2],
  ["section", { equation: [0.1, 0, 1, -0.6] }, ([x]) => 0.6 - 0.1 * x],
])("the mirror image of a %s is drawn exactly, and picked", async ([kind, settings, heightAt]) => {
  const view = { camera: fromAbove(0, 0.6, 2.4), layers: [{ kind, ...settings }], copies: MIRRORED };
  const pixels = await harness.picture(mesh, view);
  const original = ([x, y]) => [Math.abs(x), y];
  expectOutline(pixels, ({ aim }) => within(original(aim)) / (2.4 / SIZE), 0.2);
  expect(worst(pixels, ({ point }) => point[2] - heightAt(original(point)))).toBeLessThan(1e-4);
  expect(worst(pixels, ({ point, value }) => value - valueAt(original(point)))).toBeLessThan(3e-4);
  const [left, right] = [await harness.call("pickAt", 20, 41), await harness.call("pickAt", SIZE - 21, 41)];
  expect([left.pick.copy, right.pick.copy]).toEqual([1, undefined]);
  expect(left.pick.point).toEqual(right.pick.point.map((x) => expect.closeTo(x, 10)));
});

test("some sectors of a turn are drawn, also in a close-up, and the box takes them in", async () => {
  const copies = { rotation: { centre: [0, 0, 7], axis: [0, 0, 3], sectors: 4, count: 3 } };
  const original = ([x, y]) => (x > 0 ? [x, y] : y > 0 ? [y, -x] : [-x, -y]);
  const pixels = await harness.picture(mesh, { camera: fromAbove(0, 0, 2.4), copies });
  expectOutline(pixels, ({ aim }) => within(original(aim)) / (2.4 / SIZE), 0.2);
  expect(worst(pixels, ({ point, value }) => value - valueAt(original(point)))).toBeLessThan(3e-4);
  const { min, max } = await harness.call("visibleBox");
  expect([min[0], min[1], max[0], max[1]]).toEqual([-1.1, -1.1, 1.1, 1.1].map((x) => expect.closeTo(x, 9)));

  const near = await harness.picture(null, { camera: fromAbove(-0.1, 0.4, 1e-7), copies }, 32, 32);
  expectOutline(near, ({ aim }) => within(original(aim)) / (1e-7 / 32), 0.2);
  expect(harness.inexact).toEqual(ALL_EXACT);
});

test("an element is uncovered from inside the volume", async () => {
  await harness.show(mesh, {});
  const { pick } = await harness.call("probe", [0.3, 0.2, 0.2]);
  const pixels = await harness.picture(null, { camera: fromAbove(0.6, 0.6), uncovered: pick });
  const { point, value } = pixels.find(({ aim: [x, y] }) => Math.hypot(x - 0.3, y - 0.2) < 0.01);
  expect([point[2], value]).toEqual([
    expect.closeTo(0.5 + 0.2 * (point[0] - 0.1) ** 2, 4),
    expect.closeTo(valueAt(point), 3),
  ]);
});
