import { button, choose, clipboard, expectAccessible, expectToFit, giveName } from "./actions";
import { expect, test } from "./fixtures";
import {
  canvas,
  connection,
  drawn,
  expectPalette,
  expectSamePicture,
  orbit,
  palette,
  pickAt,
  pickCard,
  place,
} from "./stage-actions";

test("an owner, an editor and a viewer share a view, step out, follow and undo", async ({ owner: api, open }) => {
  const { projectId, workspaceId } = await api.project("Live");
  const path = `/workspaces/${workspaceId}`;
  const owner = await drawn(await open(api, path));
  const editor = await drawn(await open(await api.guest(projectId, "editor"), path));
  const viewer = await drawn(await open(await api.guest(projectId, "viewer"), path));
  const everyone = [owner, editor, viewer];
  const setPalette = (page, label) => palette(page).selectOption({ label });

  await test.step("a drag shows while it lasts", async () => {
    const before = await expectSamePicture(owner, viewer);
    await editor.mouse.move(...(await place(editor, -150, 180)));
    await editor.mouse.down();
    await editor.mouse.move(...(await place(editor, -50, 200)), { steps: 3 });
    await expectSamePicture(viewer, editor, before);
    await expect(button(editor, "Undo")).toBeDisabled();
    await editor.mouse.up();
    await expect(button(editor, "Undo")).toBeEnabled();
  });

  await test.step("a viewer's pointer and pick show to the others, in the viewer's colour", async () => {
    await pickAt(viewer, 20, 10);
    await expect(button(viewer, "Comment")).toHaveCount(0);
    const [x, y] = await place(owner, 20, 10);
    const box = () => owner.getByRole("img", { name: "Pointer of Viewer" }).boundingBox();
    await expect.poll(() => box().then((at) => Math.hypot(at.x + 3 - x, at.y + 3 - y))).toBeLessThan(3);
    const colour = await button(owner, "Follow Viewer").evaluate((element) => element.style.color);
    await expect(button(owner, await pickCard(viewer).getByRole("heading").innerText())).toHaveCSS(
      "background-color",
      colour,
    );
    await button(viewer, "Clear the pick").click();
  });

  await test.step("a viewer's change is theirs alone, and can be followed", async () => {
    await setPalette(viewer, "Grey");
    await expect(viewer.getByText("Looking around alone")).toBeVisible();
    await expect(button(viewer, "Make this the shared view")).toHaveCount(0);
    await setPalette(owner, "Plasma");
    await expectPalette(editor, "Plasma");
    await expectPalette(viewer, "Grey");

    await button(owner, "Follow Viewer").click();
    await expect(owner.getByText("Following Viewer")).toBeVisible();
    const before = await expectSamePicture(owner, viewer);
    await orbit(viewer, 100, 40);
    await expectSamePicture(owner, viewer, before);
    await button(owner, "Stop").click();
    await button(viewer, "Rejoin").click();
    for (const page of everyone) await expectPalette(page, "Plasma");
  });

  await test.step("undo takes back only one's own change", async () => {
    await editor.getByLabel("Reversed").check();
    await expect(owner.getByLabel("Reversed")).toBeChecked();
    await owner.getByRole("combobox", { name: "Range" }).selectOption({ label: "Typed" });
    const range = viewer.getByRole("combobox", { name: "Range" }).locator("option:checked");
    await expect(range).toHaveText("Typed");
    await editor.keyboard.press("Control+z");
    await expect(viewer.getByLabel("Reversed")).not.toBeChecked();
    await expect(range).toHaveText("Typed");
    await button(editor, "Redo").click();
    await expect(viewer.getByLabel("Reversed")).toBeChecked();
  });

  await test.step("a presenter calls everyone", async () => {
    await button(editor, "Look around alone").click();
    await setPalette(editor, "Turbo");
    await button(editor, "Call everyone to follow you").click();
    for (const page of [owner, viewer]) {
      await expect(page.getByText("Following Editor")).toBeVisible();
      await expectPalette(page, "Turbo");
      await button(page, "Stop").click();
      await expectPalette(page, "Plasma");
    }
    await button(editor, "Make this the shared view").click();
    await expectPalette(viewer, "Turbo");
  });

  await test.step("a saved view has a link", async () => {
    await button(owner, "Saved views").click();
    await owner.getByLabel("Name of the view").fill("From the side");
    await owner.keyboard.press("Enter");
    await button(owner, "Copy its link").click();
    await expectAccessible(owner);
    const link = await clipboard(owner);
    await owner.keyboard.press("Escape");
    await setPalette(owner, "Cividis");
    await expect(connection(owner)).toHaveText("Saved");
    await viewer.goto(link);
    await expectPalette(viewer, "Turbo");
    await button(viewer, "Rejoin").click();
    await expectPalette(viewer, "Cividis");
  });

  await test.step("a tablet frames the model as a wide window does", async () => {
    await viewer.setViewportSize({ width: 768, height: 1024 });
    await owner.setViewportSize({ width: 1280, height: 720 });
    await canvas(owner).press("z");
    await canvas(owner).press("f");
    await drawn(owner);
    await owner.mouse.move(...(await place(owner, 220, 0)));
    const [wide, narrow] = [await canvas(owner).boundingBox(), await canvas(viewer).boundingBox()];
    // With the same vertical angle, this part of the model would be beyond the tablet's edge.
    expect((220 * narrow.height) / wide.height).toBeGreaterThan(narrow.width / 2);
    await expect(async () => {
      const { x } = await viewer.getByRole("img", { name: "Pointer of Owner" }).boundingBox();
      expect((x - narrow.x) / narrow.width).toBeGreaterThan(0.7);
      expect((x - narrow.x) / narrow.width).toBeLessThan(1);
    }).toPass({ timeout: 60_000 });
    for (const page of [owner, viewer]) await expectToFit(page);
    await expectAccessible(viewer);
  });

  await test.step("a new role, and a revoked link, take hold at once", async () => {
    await button(owner, "Share").click();
    await owner.getByLabel("Role of Editor").selectOption("commenter");
    await expect(button(editor, "Call everyone to follow you")).toHaveCount(0);
    await button(owner.getByRole("listitem").filter({ hasText: "Viewer · never expires" }), "Revoke").click();
    await expect(viewer.getByText("Your access has ended")).toBeVisible();
    await button(owner, "Close").click();
    await expect(button(owner, "Follow Viewer")).toHaveCount(0);
  });

  await test.step("another workspace has a view of its own", async () => {
    await choose(owner, "Workspace actions", "New workspace from this view");
    await giveName(owner, "Second room");
    await expect(owner.getByRole("heading", { name: "Second room" })).toBeVisible();
    await expectPalette(owner, "Cividis");
    await setPalette(owner, "Rainbow");
    await expect(connection(owner)).toHaveText("Saved");
    await expect(button(editor, "Follow Owner")).toHaveCount(0);
    await expectPalette(editor, "Cividis");
  });

  await expect.poll(async () => (await api.get(`/projects/${projectId}`)).workspaces[1].thumbnail).not.toBeNull();
  await owner.goto("/");
  await expect(owner.getByRole("article", { name: "Live" }).locator("img")).toHaveJSProperty("naturalWidth", 640);
});
