import { decode } from "fast-png";
import { readFileSync } from "node:fs";
import { CUBE, cubeSolution } from "../server/support/meshes";
import { button, expectAccessible } from "./actions";
import { expect, test } from "./fixtures";
import {
  canvas,
  colourBar,
  difference,
  drawn,
  labelled,
  pickAt,
  pickCard,
  select,
  type,
  unfold,
} from "./stage-actions";

async function centres(page) {
  const pictures = [];
  for (const side of await canvas(page).all()) {
    const { x, y, width, height } = await side.boundingBox();
    const clip = { x: Math.round(x + width / 2) - 60, y: Math.round(y + height / 2) - 60, width: 120, height: 120 };
    pictures.push(decode(await page.screenshot({ clip })).data);
  }
  return pictures;
}

test("two versions stand side by side, with one camera and one colour range, for everyone", async ({
  owner: api,
  open,
}) => {
  const { projectId, datasetId, workspaceId } = await api.project("Compared");
  await api.upload(`/datasets/${datasetId}/versions`, { ...CUBE, "cube.sol": cubeSolution(([x]) => 100 * x) });
  const owner = await drawn(await open(api, `/workspaces/${workspaceId}`));
  const viewer = await open(await api.guest(projectId, "viewer"), `/workspaces/${workspaceId}`);

  await button(owner, "Compare").click();
  await select(owner, "Run", "cube, v1");
  await owner.keyboard.press("Escape");
  const compared = (page) => page.getByRole("region", { name: "Second pane" });
  await expect(compared(viewer)).toContainText("cube, v1");
  // Its own values end at 7.
  await expect(colourBar(viewer)).toContainText("0 to 100");
  await expect(async () => expect(difference(...(await centres(viewer)))).toBeGreaterThan(10)).toPass({
    timeout: 60_000,
  });
  await expectAccessible(owner);

  // In one colour the two are the same cube, so they must look alike from wherever either is turned.
  await select(owner, "Colour by", "Patch or region");
  let before;
  await expect(async () => expect(difference(...(before = await centres(viewer)))).toBeLessThan(2)).toPass({
    timeout: 60_000,
  });
  const { x, y } = await canvas(compared(owner)).boundingBox();
  await owner.mouse.move(x + 100, y + 200);
  await owner.mouse.down();
  await owner.mouse.move(x + 220, y + 260, { steps: 3 });
  await owner.mouse.up();
  await expect(async () => {
    const [left, right] = await centres(viewer);
    expect(difference(left, before[0])).toBeGreaterThan(5);
    expect(difference(left, right)).toBeLessThan(2);
  }).toPass({ timeout: 60_000 });

  await viewer.reload();
  await expect(compared(viewer)).toBeVisible();
  await button(owner, "Compare").click();
  await button(owner, "Stop comparing").click();
  await expect(compared(viewer)).toHaveCount(0);
});

test("two steps or two fields share a range, a derived one too, and both panes are in values and pictures", async ({
  owner,
  open,
}) => {
  const { workspaceId } = await owner.project("Steps", {
    "cube.mesh": CUBE["cube.mesh"],
    "cube1.sol": cubeSolution(([x]) => x),
    "cube2.sol": cubeSolution(([x]) => 3 * x),
  });
  const page = await drawn(await open(owner, `/workspaces/${workspaceId}`));
  const field = await colourBar(page).locator("b").innerText();
  await unfold(page, "Derived fields");
  await button(page, "Add a field").click();
  await type(page, "Expression", `2 * "${field}"`);
  await expect(colourBar(page)).toContainText("0 to 2");
  await button(page, "Compare").click();
  await select(page, "At step", "Step 1");
  await page.keyboard.press("Escape");
  await expect(colourBar(page)).toContainText("0 to 6");
  await expect(labelled(page, "region", "Second pane")).toContainText("Step 1");
  await expect(async () => expect(difference(...(await centres(page)))).toBeGreaterThan(10)).toPass({
    timeout: 60_000,
  });

  await unfold(page, "Plot along a line or a wall");
  await page.getByLabel("Show a line").check();
  // The cube is hollow, so the line must lie in its lid.
  for (const end of ["Start", "End"]) await type(page, `${end}, z`, 1);
  await expect(labelled(page, "figure", "Plot along the line").locator("figcaption span")).toHaveText([
    /Step 0/,
    /Step 1/,
  ]);
  await button(page, "Close the plot").click();

  await pickAt(await drawn(page));
  const values = pickCard(page).getByTestId("field-value").locator("dd");
  await expect(values).toHaveCount(4);
  const [first, ...others] = (await values.allInnerTexts()).map(Number);
  expect(others.map((value) => value / first)).toEqual([2, 3, 6].map((ratio) => expect.closeTo(ratio, 4)));

  await button(page, "Save a picture").click();
  await page.getByLabel("Width in pixels").fill("400");
  await page.getByLabel("Height in pixels").fill("300");
  await select(page, "Background", "None: transparent");
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Save PNG").click()]);
  const { data } = decode(readFileSync(await download.path()));
  const [left, gap, right] = [100, 198, 300].map((column) => [...data.subarray(4 * (400 * 150 + column)).slice(0, 4)]);
  expect([left[3], gap[3], right[3]]).toEqual([255, 0, 255]);
  expect(difference(left, right)).toBeGreaterThan(10);

  await button(page, "Compare").click();
  await select(page, "At step", "The same step");
  await select(page, "In field", field);
  await expect(colourBar(page)).toContainText(["0 to 2", "0 to 2"]);
});
