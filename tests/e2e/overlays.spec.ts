import { CUBE, cubeSolution } from "../server/support/meshes";
import { button, expectToFit } from "./actions";
import { expect, test } from "./fixtures";
import {
  canvas,
  colourBar,
  comment,
  comments,
  drawn,
  labelled,
  pickAt,
  pickCard,
  pin,
  place,
  select,
} from "./stage-actions";

const SERIES = {
  "cube.mesh": CUBE["cube.mesh"],
  ...Object.fromEntries(
    [1, 2, 3].map((k) => [`cube${k}.sol`, cubeSolution(([x, y, z]) => -1.234567e-12 * (k * x + y + z))]),
  ),
};

/** None of these may cover another, or reach out of the window. */
async function expectApart(page) {
  const parts = [
    canvas(page),
    colourBar(page),
    pickCard(page),
    comments(page),
    ...["Timeline", "View tools"].map((name) => labelled(page, "group", name)),
  ];
  const elements = (await Promise.all(parts.map((part) => part.filter({ visible: true }).all()))).flat();
  const boxes = await Promise.all(elements.map((element) => element.boundingBox()));
  const shared = (a, b, start, size) => Math.min(a[start] + a[size], b[start] + b[size]) - Math.max(a[start], b[start]);
  const { width, height } = page.viewportSize();
  for (const [n, box] of boxes.entries()) {
    expect(box.x + box.width <= width + 1 && box.y + box.height <= height + 1, String(elements[n])).toBe(true);
    const covered = boxes
      .slice(n + 1)
      .filter((other) => shared(box, other, "x", "width") > 1 && shared(box, other, "y", "height") > 1);
    expect(covered, String(elements[n])).toEqual([]);
  }
  const isClipped = (element) => element.scrollWidth > element.clientWidth + 1;
  expect(await labelled(page, "group", "Timeline").evaluate(isClipped)).toBe(false);
  await expectToFit(page);
}

for (const viewport of [
  { width: 1280, height: 720 },
  { width: 390, height: 780 },
]) {
  test(`at ${viewport.width} × ${viewport.height}, Compare, a series, a pick and the panels keep apart`, async ({
    owner,
    open,
  }) => {
    const { workspaceId } = await owner.project("Overlays", SERIES);
    const page = await drawn(await open(owner, `/workspaces/${workspaceId}`, { viewport }));
    await button(page, "Compare").click();
    await select(page, "At step", "Step 2");
    await page.keyboard.press("Escape");
    await expect(canvas(page).last()).toHaveAttribute("aria-busy", "false");
    await pickAt(await drawn(page));
    await expectApart(page);
    const value = pickCard(page).getByTestId("field-value").first().locator("dd");
    await expect(value).toContainText("e-12");
    expect((await value.boundingBox()).height).toBeLessThan(26);

    await comment(page, "Here");
    await expect(comments(page)).toBeVisible();
    await pickAt(await drawn(page), -20, 20);
    await expectApart(page);
  });
}

test("pins that crowd together merge, and opening a thread shows its pin", async ({ owner, open }) => {
  const { workspaceId } = await owner.project("Pins");
  const page = await drawn(await open(owner, `/workspaces/${workspaceId}`, { viewport: { width: 1280, height: 500 } }));
  await button(page, "View settings").click();
  await page.mouse.move(...(await place(page)));
  for (let turn = 0; turn < 2; turn++) await page.mouse.wheel(0, -600);
  await pickAt(await drawn(page), -560, 0);
  await comment(page, "At the very edge");
  await button(page, "View settings").click();
  await page.getByRole("list", { name: "Threads" }).getByRole("listitem").click();
  await expect(async () => {
    const [frame, { x }] = [await canvas(page).boundingBox(), await pin(page, 1).boundingBox()];
    expect(x > frame.x && x < frame.x + frame.width).toBe(true);
  }).toPass({ timeout: 60_000 });

  await button(page, "All threads").click();
  await button(page, "Rejoin").click();
  await canvas(page).press("f");
  for (const dx of [-6, -12]) {
    await pickAt(await drawn(page), dx, 60);
    await comment(page, "Crowded");
  }
  await button(page, "2 threads").click();
  await page.getByRole("button", { name: "3 Owner: Crowded" }).click();
  await expect(pin(page, 3)).toHaveAttribute("aria-current", "true");
});
