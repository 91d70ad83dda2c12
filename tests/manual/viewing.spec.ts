// `npm run screenshots` takes the pictures of docs/viewing.md and docs/analysis.md, and those that the samples' cards start with.
import { writeFileSync } from "node:fs";
import { button } from "../e2e/actions";
import { chooseLayer, drawn, pickAt, smoothed, unfold } from "../e2e/stage-actions";
import { until } from "../server/support/client";
import { test } from "./samples";

test("the samples' thumbnails", async ({ open, samples: { owner, project } }) => {
  const page = await open(owner, "/");
  for (const { id, name, thumbnail: shipped } of project.workspaces) {
    await page.goto(`/workspaces/${id}`);
    await until(async () => (await owner.get(`/workspaces/${id}`)).thumbnail !== shipped);
    const thumbnail = await (await owner.fetch("GET", `/workspaces/${id}/thumbnail`)).bytes();
    writeFileSync(`server/samples/thumbnails/${name.toLowerCase().replaceAll(" ", "-")}.jpg`, thumbnail);
  }
});

test("the picture of the viewer", async ({ open, samples: { owner, project } }) => {
  const { id } = project.workspaces.find(({ name }) => name === "Hybrid arch");
  const page = await drawn(await open(owner, `/workspaces/${id}`));
  await pickAt(page, -120, -40);
  await page.mouse.move(0, 0);
  await (await smoothed(page)).screenshot({ path: "docs/images/cut.png" });
});

test("the picture of the analyses", async ({ open, samples: { owner, project } }) => {
  const { id } = project.workspaces.find(({ name }) => name === "Flow past a sphere");
  const page = await open(owner, `/workspaces/${id}`);
  await button(page, "Hide Isosurface of Cp").click();
  await chooseLayer(page, "Streamlines");
  await unfold(page, "Integrals");
  await page.mouse.move(0, 0);
  await (await smoothed(page)).screenshot({ path: "docs/images/answers.png" });
});
