import { readFileSync } from "node:fs";
import { button, choose, expectAccessible } from "./actions";
import { MESH, solution } from "./bar";
import { expect, test } from "./fixtures";
import { addLayer, drawn, expectSamePicture, labelled, layers, picture, select, type, unfold } from "./stage-actions";

const small = { viewport: { width: 900, height: 480 } };
const files = { "bar.mesh": MESH, "bar1.sol": solution(1), "bar2.sol": solution(2) };

test("a force is pinned for everyone, follows the step, and is plotted and saved", async ({ owner, open }) => {
  const { projectId, workspaceId } = await owner.project("Forces", files);
  const page = await drawn(await open(owner, `/workspaces/${workspaceId}`, small));
  const other = await open(await owner.guest(projectId, "viewer"), `/workspaces/${workspaceId}`, small);
  const pinned = (window) => labelled(window, "figure", "Pinned integral").locator("output span");

  // The integral of grad(x + yz) over the bar.
  await unfold(page, "Integrals");
  await choose(page, "Add an integral", "Pressure force");
  await button(page, "Pin Pressure force").click();
  await expect(pinned(other)).toHaveText(["2", "1", "1"]);
  await labelled(page, "slider", "Step").press("End");
  await expect(pinned(other)).toHaveText(["4", "2", "2"]);

  await page.getByLabel("Plot over the steps").check();
  await expect(labelled(page, "figure", "Pressure force over the steps")).toBeVisible();
  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Save as CSV").click()]);
  const rows = readFileSync(await download.path(), "utf8")
    .trim()
    .split("\n");
  expect(rows.map((row) => Math.round(Number(row.split(",")[4])))).toEqual([NaN, 2, 4]);
  await expectAccessible(page);

  await type(page, "Integrand", "p * nromal");
  await expect(labelled(page, "group", "Pressure force")).toContainText('there is no field "nromal"');
});

test("streamlines appear for everyone, and follow a seed that is dragged", async ({ owner, open }) => {
  const { projectId, workspaceId } = await owner.project("Lines", files);
  const page = await drawn(await open(owner, `/workspaces/${workspaceId}`, small));
  const other = await drawn(await open(await owner.guest(projectId, "editor"), `/workspaces/${workspaceId}`, small));
  const before = await picture(page);
  await addLayer(page, "Streamlines");
  await expect(layers(other)).toContainText(["Surface", "Streamlines of wind"]);
  await select(page, "Seeds on", "A disc");
  await expectAccessible(page);

  const centre = labelled(page, "textbox", "The centre, z");
  const start = await centre.inputValue();
  const { x, y } = await page.getByTestId("seeds-from").boundingBox();
  await page.mouse.move(x + 8, y + 8);
  await page.mouse.down();
  await page.mouse.move(x + 8, y - 50, { steps: 3 });
  await page.mouse.up();
  await expect(centre).not.toHaveValue(start);
  await layers(page).first().getByRole("button").first().click();
  await expectSamePicture(page, other, before);
  await expect(layers(other).last().getByRole("img", { includeHidden: true, name: /./ })).toHaveCount(0);
});
