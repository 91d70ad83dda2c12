import { readFileSync } from "node:fs";
import { button, choose, expectAccessible } from "./actions";
import { MESH, solution } from "./bar";
import { expect, test } from "./fixtures";
import {
  addLayer,
  colourBar,
  drawn,
  expectSamePicture,
  labelled,
  layers,
  pickAt,
  pickCard,
  picture,
  select,
  type,
  unfold,
} from "./stage-actions";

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

test("a threshold and a mirror image are shared, and measured across", async ({ owner, open }) => {
  const { projectId, workspaceId } = await owner.project("Halves", files);
  const page = await drawn(await open(owner, `/workspaces/${workspaceId}`, small));
  const other = await drawn(await open(await owner.guest(projectId, "editor"), `/workspaces/${workspaceId}`, small));
  const before = await picture(page);
  await addLayer(page, "Threshold");
  await type(page, "At least", 1.5);
  await expect(layers(other)).toContainText(["Surface", "Threshold of p"]);
  await expectSamePicture(page, other, before);
  await expectAccessible(page);

  await labelled(page, "tab", "Scene").click();
  await page.getByLabel("Mirror across y").check();
  await button(page, "Units").click();
  await type(page, "Unit of length", "mm");
  await type(page, "Unit of p", "kPa");
  await expect(colourBar(other)).toContainText("p [kPa]");
  await expectAccessible(page);

  // From above, the bar and its image fill a square of side 2.
  await unfold(page, "Measure");
  await button(page, "Look along z").click();
  await button(page, "Measure the layers").click();
  await expect(labelled(page, "status", "Size of the visible layers")).toContainText("× 2 × 1 mm");
  await button(await drawn(page), "Add a distance").click();
  await pickAt(page, 40, -50);
  await pickAt(page, 40, 49);
  await expect(pickCard(page)).toContainText("Copy");
  await expect(labelled(page, "group", "Distance 1")).toContainText(/Δx \S+, Δy -0\.\d+, Δz/);
  await expect(other.getByTestId("measurement")).toHaveText(/^0\.\d+ mm$/);
  await page.getByLabel("Scale bar", { exact: true }).check();
  await expect(other.getByRole("img", { name: /^Scale bar: [\d.]+ mm/ })).toBeVisible();
  await expectAccessible(page);
});

test("a plot along a wall has several fields, is seen by a follower, and points into the model", async ({
  owner,
  open,
}) => {
  const { projectId, workspaceId } = await owner.project("Wall", files);
  const roomy = { viewport: { width: 1100, height: 600 } };
  const page = await drawn(await open(owner, `/workspaces/${workspaceId}`, roomy));
  const other = await open(await owner.guest(projectId, "viewer"), `/workspaces/${workspaceId}`, roomy);
  await addLayer(page, "Section");
  await unfold(page, "Plot along a line or a wall");
  await button(page, "Plot along a wall").click();
  await button(page, "Plot another field").click();
  const chart = labelled(other, "figure", "Plot along the wall");
  await expect(chart.locator("figcaption span")).toHaveText([/p left axis/, /wind magnitude right axis/]);
  await chart.hover();
  await expect(other.getByTestId("plotted-point")).toBeVisible();
  await expect(labelled(other, "status", "At the cursor")).toContainText(" at ");
  await expectAccessible(page);

  const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Save the curves as CSV").click()]);
  const [headings, ...rows] = readFileSync(await download.path(), "utf8")
    .trim()
    .split("\n");
  expect(headings).toBe("distance,x,y,z,curve,p,wind.x,wind.y,wind.z");
  const ofP = rows.map((row) => row.split(",")).filter((row) => row[5] !== "");
  expect(ofP.length).toBeGreaterThan(8);
  for (const [, x, y, z, , p] of ofP.map((row) => row.map(Number))) expect(p).toBeCloseTo(x + y * z, 9);
  await button(page, "Close the plot").click();
  await expect(chart).toHaveCount(0);
});

test("the worst cell is uncovered, and an expression's maximum is found", async ({ owner, open }) => {
  const stretched = { ...files, "bar.mesh": MESH.replaceAll(/^2 (\d \d 0)$/gm, "6 $1") };
  const { workspaceId } = await owner.project("Worst", stretched);
  const page = await drawn(await open(owner, `/workspaces/${workspaceId}`, small));
  await unfold(page, "Quality");
  await select(page, "Measure", "Aspect ratio");
  await expect(labelled(page, "status", "Aspect ratio")).toHaveText("At most 5, mean 3. 0 cells above 1000.");
  await button(page, "Go to the worst").click();
  await expect(page.getByText("Hexahedron 2 is uncovered.")).toBeVisible();
  await expect(page.getByTestId("uncovered-point")).toBeInViewport();
  await expect(pickCard(page)).toContainText("3.5");
  await expectAccessible(page);
  await button(page, "Show all again").click();
  await button(page, "Clear the pick").click();
  await page.getByLabel("Colour by the aspect ratio").check();
  await expect(colourBar(page)).toContainText("aspect ratio 1 to 5");

  await button(page, "Add a field").click();
  await type(page, "Expression", "7 - (x - 2.25)^2 - y - z");
  await expect(colourBar(page)).toContainText("2.25");
  await unfold(page, "Probes and extremes");
  await button(page, "Go to maximum").click();
  await expect(pickCard(page)).toContainText(/Pointx 2\.(25|2499)/);
});
