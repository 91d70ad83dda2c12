import { decode } from "fast-png";
import { mkdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { writeFlow } from "../../server/samples/flow";
import { button, card, expectAccessible } from "./actions";
import { MESH, solution } from "./bar";
import { expect, test } from "./fixtures";
import {
  addLayer,
  chooseLayer,
  colourBar,
  connection,
  difference,
  drawn,
  expectPalette,
  expectSamePicture,
  labelled,
  layers,
  pickAt,
  pickCard,
  picture,
  place,
  select,
  smoothed,
  type,
} from "./stage-actions";

async function colourAt(page, dx, dy) {
  const [x, y] = await place(page, dx, dy);
  return [...decode(await page.screenshot({ clip: { x, y, width: 1, height: 1 } })).data.slice(0, 3)];
}

test("two people build the body by pressure, a slice by velocity and a see-through surface", async ({
  owner: api,
  open,
}, testInfo) => {
  const folder = testInfo.outputPath("flow");
  mkdirSync(folder, { recursive: true });
  const files = Object.fromEntries((await writeFlow(folder)).map((path) => [basename(path), readFileSync(path)]));
  const { projectId, workspaceId } = await api.project("Layers", files);
  const small = { viewport: { width: 900, height: 460 } };
  const owner = await open(api, `/projects/${projectId}`, small);

  await test.step("its card has a picture before anyone opens it, and it opens on the body", async () => {
    await expect(card(owner, "flow").locator("img")).toHaveJSProperty("naturalWidth", 640);
    await card(owner, "flow").getByRole("link").click();
    await expect(layers(await drawn(owner))).toHaveText(["BodyCp", "Far field"]);
  });
  const editor = await drawn(await open(await api.guest(projectId, "editor"), `/workspaces/${workspaceId}`, small));

  await test.step("one colours the body while the other adds a slice", async () => {
    await Promise.all([select(owner, "Palette", "Blue-red"), addLayer(editor, "Section")]);
    await select(editor, "Colour by", "velocity");
    await expect(colourBar(owner)).toContainText([/^Cp -(1\.2\d*) to \1/, "velocity"]);
    await expect(layers(owner)).toHaveText(["BodyCp", "Far field", "Slice y = 0velocity"]);
  });

  await test.step("each undoes their own setting of one palette", async () => {
    await chooseLayer(editor, "Body");
    await select(owner, "Palette", "Turbo");
    await expectPalette(editor, "Turbo");
    await editor.getByLabel("Discrete").check();
    await expect(owner.getByLabel("Discrete")).toBeChecked();
    await button(owner, "Undo").click();
    await expectPalette(editor, "Blue-red");
    await expect(editor.getByLabel("Discrete")).toBeChecked();
  });

  await test.step("a see-through isosurface tints the body, and a pick goes through it", async () => {
    await chooseLayer(owner, "Body");
    await expectSamePicture(await drawn(owner), await drawn(editor));
    const before = await colourAt(owner, 45, 15);
    await addLayer(editor, "Isosurface");
    await type(editor, "Isovalue 1", -0.5);
    await select(editor, "Colour by", "Solid colour");
    await editor.getByLabel("Colour of the layer").fill("#00ff00");
    await labelled(editor, "slider", "Opacity").fill("0.3");
    const tinted = before.map((channel, c) => 0.7 * channel + (c === 1 ? 0.3 * 240 : 0));
    await expect.poll(async () => difference(await colourAt(owner, 45, 15), tinted)).toBeLessThan(8);
    await expectSamePicture(await drawn(owner), await drawn(editor));
    await pickAt(owner, 45, 15);
    await expect(pickCard(owner)).toContainText("(sphere)");
    await expectAccessible(owner);
  });

  await expect(connection(editor)).toHaveText("Saved");
  await editor.reload();
  await expect(layers(editor)).toHaveCount(4);
});

test("the canvas says why it is blank or stale, and a patch lights up under the pointer", async ({ owner, open }) => {
  const { workspaceId } = await owner.project("Notices", {
    "bar.mesh": MESH,
    ...Object.fromEntries([1, 2, 3, 4].map((k) => [`bar${k}.sol`, solution(k)])),
  });
  const page = await drawn(await open(owner, `/workspaces/${workspaceId}`));
  const notice = (text) => page.getByRole("status").filter({ hasText: text });

  const before = await picture(page);
  await labelled(page, "group", "Patches and regions").getByRole("checkbox").first().hover();
  await expect.poll(async () => difference(await picture(page), before)).toBeGreaterThan(5);

  await button(page, "Hide Surface").click();
  await expect(notice("No layer is visible")).toBeVisible();
  await addLayer(page, "Section");
  await type(page, "Coordinate", 7);
  await expect(notice("Slice y = 7: The plane meets no cell.")).toBeVisible();
  await button(page, "Show Surface").click();
  await drawn(page);

  await page.context().setOffline(true);
  await labelled(page, "slider", "Step").press("End");
  await expect(notice("Waiting for step 3. The picture is still of step 0.")).toBeVisible();
  await page.context().setOffline(false);
  await expect(notice("Waiting")).toHaveCount(0);
  await smoothed(page);
});
