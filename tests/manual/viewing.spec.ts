// `npm run screenshots` takes the pictures of docs/viewing.md and docs/analysis.md, and those that the samples' cards start with.
import { writeFileSync } from "node:fs";
import { button, expect } from "../e2e/actions";
import { addLayer, chooseLayer, drawn, labelled, pickAt, select, smoothed, type, unfold } from "../e2e/stage-actions";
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

const opened = async (open, { owner, project }, wanted) =>
  drawn(await open(owner, `/workspaces/${project.workspaces.find(({ name }) => name === wanted).id}`));

async function save(page, name) {
  await page.mouse.move(0, 0);
  await (await smoothed(page)).screenshot({ path: `docs/images/${name}.png` });
}

test("the picture of a plot", async ({ open, samples }) => {
  const page = await opened(open, samples, "Flow past a sphere");
  await unfold(page, "Plot along a line or a wall");
  await button(page, "Plot along a wall").click();
  await button(page, "Plot another field").click();
  await expect(labelled(page, "region", "Plot")).toHaveAttribute("aria-busy", "false");
  await smoothed(page);
  await labelled(page, "figure", "Plot along the wall").hover({ position: { x: 300, y: 110 } });
  await page.screenshot({ path: "docs/images/plot.png" });
  await button(page, "Close the plot").click();
});

test("the picture of a threshold", async ({ open, samples }) => {
  const page = await opened(open, samples, "Flow past a sphere");
  for (const name of ["Isosurface of Cp", "Slice y = 0"]) await button(page, `Hide ${name}`).click();
  await addLayer(page, "Threshold");
  await select(page, "Of", "velocity");
  await select(page, "Colour by", "velocity");
  await labelled(page, "checkbox", "At least").uncheck();
  await labelled(page, "checkbox", "At most").check();
  await type(page, "At most", 0.6);
  await save(page, "threshold");
});

test("the picture of a mirror image and a measurement", async ({ open, samples }) => {
  const page = await opened(open, samples, "Hybrid arch");
  await labelled(page, "tab", "Scene").click();
  await page.getByLabel("Mirror across y").check();
  await type(page, "Mirror at y", 0);
  await button(await drawn(page), "Look along z").click();
  await unfold(page, "Measure");
  await page.getByLabel("Scale bar", { exact: true }).check();
  await button(await drawn(page), "Add a distance").click();
  await pickAt(page, -40, -170);
  await pickAt(page, -40, 170);
  await expect(page.getByTestId("measurement")).toBeVisible();
  await button(page, "Clear the pick").click();
  await save(page, "measure");
});

test("the picture of the worst cell", async ({ open, samples }) => {
  const page = await opened(open, samples, "Honeycomb");
  await unfold(page, "Quality");
  await select(page, "Measure", "Skewness");
  await page.getByLabel("Colour by the skewness").check();
  await button(page, "Go to the worst").click();
  await button(page, "Derived fields").click();
  await button(page, "Clear the pick").click();
  await save(page, "quality");
});
