import { decode } from "fast-png";
import { CUBE, cubeSolution } from "../server/support/meshes";
import { button, expectAccessible } from "./actions";
import { expect, test } from "./fixtures";
import { canvas, difference, drawn } from "./stage-actions";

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
  await owner.getByLabel("Compare with").selectOption({ label: "cube, v1" });
  await owner.keyboard.press("Escape");
  const compared = (page) => page.getByRole("region", { name: "Compared version" });
  await expect(compared(viewer)).toContainText("cube, v1");
  // Its own values end at 7.
  await expect(compared(viewer).getByRole("figure", { name: "Colour bar" })).toContainText("100");
  await expect(async () => expect(difference(...(await centres(viewer)))).toBeGreaterThan(10)).toPass({
    timeout: 60_000,
  });
  await expectAccessible(owner);

  // In one colour the two are the same cube, so they must look alike from wherever either is turned.
  await owner.getByRole("combobox", { name: "Field" }).selectOption({ label: "Colour by reference" });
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
  await owner.getByLabel("Compare with").selectOption({ label: "Nothing" });
  await expect(compared(viewer)).toHaveCount(0);
});
