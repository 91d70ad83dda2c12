import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { CUBE, cubeSolution } from "../server/support/meshes";
import { button, choose, clipboard, expectAccessible, expectToFit } from "./actions";
import { expect, test } from "./fixtures";
import {
  canvas,
  comment,
  comments,
  connection,
  drawn,
  expectPalette,
  palette,
  pickAt,
  pickCard,
  pin,
} from "./stage-actions";

const listed = (page) => page.getByRole("list", { name: "Threads" }).getByRole("listitem");

test("an owner, a commenter and a viewer discuss an element across two runs", async ({
  owner: api,
  open,
  browser,
}, testInfo) => {
  const { projectId, datasetId, workspaceId } = await api.project("Threads");
  const path = `/workspaces/${workspaceId}`;
  const owner = await drawn(await open(api, path));
  const commenter = await drawn(await open(await api.guest(projectId, "commenter"), path, { colorScheme: "dark" }));
  const viewer = await drawn(await open(await api.guest(projectId, "viewer"), path));

  await test.step("a thread is written by keyboard, and records what was seen", async () => {
    await canvas(owner).press("z");
    await palette(commenter).selectOption({ label: "Inferno" });
    await canvas(commenter).press("z");
    await drawn(commenter);
    await commenter.keyboard.press("Enter");
    await expect(pickCard(commenter).getByRole("heading")).toHaveText("Quadrilateral 2");
    await commenter.keyboard.press("c");
    await expect(commenter.getByRole("textbox", { name: "Comment" })).toBeFocused();
    await commenter.keyboard.type("**Steep** <img src=x> here, @ow");
    await expect(commenter.getByRole("option", { name: "Owner" })).toBeVisible();
    await expectAccessible(commenter);
    await commenter.keyboard.press("Enter");
    await commenter.keyboard.press("Control+Enter");
    await expect(listed(commenter)).toHaveCount(1);

    const [{ anchor, view }] = await api.get(`/datasets/${datasetId}/threads`);
    const [x, y, z] = anchor.pick.point;
    expect(anchor).toMatchObject({
      step: 0,
      pick: { shape: "quadrilateral", number: 2 },
      value: [expect.closeTo(x + 2 * y + 4 * z, 10)],
    });
    expect(anchor.pick.at.slice(0, 2)).toEqual([expect.closeTo(x, 10), expect.closeTo(y, 10)]);
    expect(view.scales[0].palette.name).toBe("inferno");
  });

  await test.step("its pin dims behind the model", async () => {
    await expect(pin(viewer, 1)).toHaveCSS("opacity", "1");
    await canvas(owner).press("Shift+Z");
    await expect(pin(viewer, 1)).toHaveCSS("opacity", "0.35");
  });

  await test.step("the mention leads from the inbox to the thread, and its view comes back", async () => {
    await button(owner, "Inbox, 1 unread").click();
    await expectAccessible(owner);
    await owner.getByRole("link", { name: "Commenter mentioned you in #1" }).click();
    await expectPalette(owner, "Inferno");
    await expect(pin(await drawn(owner), 1)).toHaveCSS("opacity", "1");
    await expect(button(owner, "Inbox")).toBeVisible();
    await expectPalette(viewer, "Viridis");

    const first = comments(owner).getByRole("article");
    await expect(first.locator("p")).toHaveText("Steep <img src=x> here, @Owner");
    await expect(first.locator("p strong, p mark, p img")).toHaveText(["Steep", "@Owner"]);
    await expect(button(owner, "Show the view of this thread").locator("img")).toHaveJSProperty("naturalWidth", 640);
    await expectAccessible(owner);
    await expectToFit(owner);
  });

  await test.step("a viewer reads it by its link, and sees replies, edits and deletions", async () => {
    await button(owner, "Copy a link to this thread").click();
    await viewer.goto(await clipboard(owner));
    const texts = comments(viewer).getByRole("article").locator("p");
    await expect(texts).toHaveCount(1);
    await expect(comments(viewer).getByRole("button", { name: /Reply|Resolve|Comment actions/ })).toHaveCount(0);

    for (const text of ["Agreed", "Never mind"]) {
      await owner.getByRole("textbox", { name: "Reply" }).fill(text);
      await button(owner, "Reply").click();
      await expect(texts.last()).toHaveText(text);
    }
    const act = async (text, item) => {
      await button(
        owner.getByRole("article", { name: "Comment by Owner" }).filter({ hasText: text }),
        "Comment actions",
      ).click();
      await owner.getByRole("menuitem", { name: item }).click();
    };
    await act("Agreed", "Edit");
    await expect(owner.getByRole("textbox", { name: "Edit the comment" })).toBeFocused();
    await owner.getByRole("textbox", { name: "Edit the comment" }).fill("Agreed, I will refine it");
    await button(owner, "Save").click();
    await act("Never mind", "Delete");
    await button(owner, "Delete").click();
    await expect(texts).toHaveText([/^Steep/, "Agreed, I will refine it"]);
    await expect(button(commenter, "Inbox, 1 unread")).toBeVisible();
  });

  await test.step("threads are resolved, filtered, searched and reopened", async () => {
    await button(owner, "Resolve").click();
    await expect(pin(commenter, 1)).toHaveCount(0);
    await commenter.getByLabel("Which threads").selectOption("Resolved");
    await commenter.getByLabel("Search threads").fill("coarsen");
    await expect(commenter.getByText("No thread matches")).toBeVisible();
    await commenter.getByLabel("Search threads").fill("refine");
    await expectAccessible(commenter);
    await listed(commenter).click();
    await button(commenter, "Reopen").click();
    await expect(button(owner, "Resolve")).toBeVisible();
  });

  await test.step("on a new run the pin stands at the same point, marked, and opens its own version", async () => {
    await button(viewer, "Rejoin").click();
    await button(viewer, "All threads").click();
    await drawn(viewer);
    const corner = () => pin(viewer, 1).evaluate((element) => element.style.translate);
    await expect(pin(viewer, 1)).toHaveCSS("opacity", "0.35");
    const before = await corner();
    await api.upload(`/datasets/${datasetId}/versions`, { ...CUBE, "cube.sol": cubeSolution(([x]) => 100 * x) });
    await expect(pin(viewer, 1)).toHaveAccessibleName("Thread 1 by Commenter, from version 1");
    await expect(viewer.getByRole("figure", { name: "Colour bar" })).toContainText("100");
    await expect.poll(corner).toBe(before);

    await pin(viewer, 1).click();
    await expect(viewer.getByLabel("Version").locator("option:checked")).toHaveText("v1");
    await expect(viewer.getByRole("figure", { name: "Colour bar" })).not.toContainText("100");
  });

  await test.step("the report opens from the disk with its picture", async () => {
    await button(viewer, "All threads").click();
    const exported = async (item) => {
      const download = viewer.waitForEvent("download");
      await choose(viewer, "Export", item);
      const path = testInfo.outputPath((await download).suggestedFilename());
      await (await download).saveAs(path);
      return path;
    };
    expect(readFileSync(await exported("Threads as CSV"), "utf8")).toContain('"Agreed, I will refine it"');
    const report = await browser.newPage({ offline: true });
    await report.goto(pathToFileURL(await exported("Review report")).href);
    await expect(report.getByRole("img", { name: "The view of thread 1" })).toHaveJSProperty("naturalWidth", 640);
    await expectAccessible(report);
    await report.close();
  });
});

test("what is done offline arrives once, even if the tab is closed or an answer is lost", async ({
  server,
  owner: api,
  open,
}) => {
  const { projectId, datasetId, workspaceId } = await api.project("Offline");
  const path = `/workspaces/${workspaceId}`;
  const owner = await drawn(await open(api, path));
  const commenter = await drawn(await open(await api.guest(projectId, "commenter"), path));
  for (const page of [owner, commenter]) await pickAt(page, 20, 10);
  await expect(connection(commenter)).toHaveText("Saved");

  await server.kill();
  await palette(owner).selectOption({ label: "Turbo" });
  await expect(connection(owner)).toHaveText("Offline, changes waiting");
  await comment(owner, "From the open tab");
  await comment(commenter, "From the closed tab");
  await expect(comments(commenter)).toContainText("waiting to be sent");
  await commenter.close();

  let sent = 0;
  await owner.route("**/workspaces/*/threads", async (route) => {
    const response = await route.fetch().catch(() => null);
    if (response?.ok() && ++sent > 1) await route.fulfill({ response });
    else await route.abort();
  });
  await server.start();
  await expect(connection(owner)).toHaveText("Saved");
  expect(sent).toBe(2);

  const reopened = await commenter.context().newPage();
  await reopened.goto(path);
  await expectPalette(reopened, "Turbo");
  await expect(listed(owner)).toHaveText([/From the closed tab/, /From the open tab/]);
  expect(await api.get(`/datasets/${datasetId}/threads`)).toHaveLength(2);
});
