// `npm run screenshots` takes the pictures of docs/collaboration.md.
import { mkdirSync, readFileSync } from "node:fs";
import { basename } from "node:path";
import { SAMPLES } from "../../server/samples";
import { button, card } from "../e2e/actions";
import { expect } from "../e2e/fixtures";
import { comment, comments, drawn, pickAt, pin, place, smoothed } from "../e2e/stage-actions";
import { test } from "./samples";

/** For the others, whose frames share the one software GPU. */
const SMALL = { viewport: { width: 900, height: 400 } };

const save = (page, name) => page.screenshot({ path: `docs/images/${name}.png` });

test("the manual's pictures", async ({ open, samples: { owner, project } }, testInfo) => {
  testInfo.setTimeout(900_000);
  const { id: projectId, workspaces, datasets } = project;
  const [sample, workspace, dataset] = [SAMPLES, workspaces, datasets].map((list) =>
    list.find(({ name }) => name === "Flow past a sphere"),
  );
  const page = await drawn(await open(owner, `/workspaces/${workspace.id}`));
  const home = page.url();
  const [colleague, editor] = [
    await owner.guest(projectId, "commenter", "Colleague"),
    await owner.guest(projectId, "editor"),
  ];
  const second = await drawn(await open(colleague, home, SMALL));
  await pickAt(second, -10, -25);
  await comment(second, "The suction peak lies **inside** this element. @Owner, is degree 4 enough here?");
  await pickAt(page, 150, -30);
  await comment(page, "Worth comparing with the next run.");
  await pin(page, 1).click();
  await page
    .getByRole("textbox", { name: "Reply" })
    .fill("I will run it on a finer mesh and upload that as a new version.");
  await button(page, "Reply").click();
  await button(page, "Rejoin").click();
  const third = await drawn(await open(editor, home, SMALL));
  await third.mouse.move(...(await place(third, -15, 50)));
  await expect(page.getByRole("img", { name: "Pointer of Editor" })).toBeVisible();
  await expect(comments(page).getByRole("article", { name: "Comment by Owner" })).toBeVisible();
  await page.mouse.move(0, 0);
  await save(await smoothed(page), "review");
  await Promise.all([second.close(), third.close()]);

  await button(page, "Share").click();
  await expect(page.getByLabel("Role of Colleague")).toBeVisible();
  await save(page, "share");
  await page.goto(`/projects/${projectId}`);

  const folder = testInfo.outputPath("run");
  mkdirSync(folder, { recursive: true });
  const files = (await sample.write(folder)).map((path) => [basename(path), readFileSync(path)]);
  await owner.upload(`/datasets/${dataset.id}/versions`, Object.fromEntries(files));
  const dark = await drawn(await open(owner, home, { colorScheme: "dark" }));
  await button(dark, "Comments 2").click();
  await expect(pin(dark, 1)).toContainText("v1");
  await save(await smoothed(dark), "versions");

  await owner.post(`/datasets/${dataset.id}/workspaces`, { name: "Weekly review" });
  await expect(card(page, sample.name)).toContainText("Weekly review");
  await page.waitForLoadState("networkidle");
  await save(page, "project");

  await page.goto("about:blank");
  await page.setContent(await (await owner.fetch("GET", `/projects/${projectId}/review?format=html`)).text());
  await save(page, "report");
});
