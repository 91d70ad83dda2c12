import { readFileSync } from "node:fs";
import { ALL_FORMATS, BufferSource, Input } from "mediabunny";
import { button, expectAccessible } from "./actions";
import { expect, test } from "./fixtures";
import { drawn, expectPalette, labelled, pickCard, type, unfold } from "./stage-actions";

// Two quadratic triangles on the unit square. The second has a mid-node so far in that it folds.
const MESH = `MeshVersionFormatted 2\nDimension 2\nVertices 9
0 0 0\n1 0 0\n1 1 0\n0 1 0\n.5 0 0\n1 .5 0\n.5 .5 0\n.5 1 0\n.35 .5 0\nTrianglesP2 2\n1 2 3 5 6 7 1\n1 3 4 7 8 9 2\nEnd\n`;
// At step n, u is n·x on the first triangle and -1 on the second.
const solution = (n) =>
  `MeshVersionFormatted 2\nDimension 2\nTime ${n}\nHOSolAtTrianglesP2 2\n1 1\n1 3\n0 ${n} ${n}\n-1 -1 -1\nEnd\n`;
const FILES = { "a.mesh": MESH, "u1.sol": solution(1), "u2.sol": solution(2), "u3.sol": solution(3) };

async function saved(page, name) {
  const [download] = await Promise.all([
    page.waitForEvent("download", { timeout: 120_000 }),
    button(page, name).click(),
  ]);
  return readFileSync(await download.path());
}

test("a reviewer checks validity, probes, plots and records", async ({ owner: api, open }) => {
  const { projectId, workspaceId } = await api.project("Analysis", FILES);
  const page = await drawn(await open(api, `/workspaces/${workspaceId}`));

  await test.step("the maximum is picked", async () => {
    await unfold(page, "Probes and extremes");
    await button(page, "Go to maximum").click();
    await expect(pickCard(page)).toContainText("Triangle 1");
  });

  await test.step("a probe is shared, and followed over time", async () => {
    await button(page, "Pin the pick").click();
    await type(page, "P1, x", 0.75);
    await type(page, "P1, y", 0.25);
    const colleague = await drawn(await open(await api.guest(projectId, "viewer"), `/workspaces/${workspaceId}`));
    await expect(colleague.getByTestId("probe-mark")).toHaveText("P1");
    await colleague.close();
    await expect(page.getByRole("group", { name: "Probe P1" }).getByRole("status")).toHaveText("0.75");
    await page.getByRole("checkbox", { name: "Plot over time" }).check();
    await expect(page.getByRole("figure", { name: "Probes over time" }).locator("canvas")).toBeVisible();
    const rows = String(await saved(page, "Save all steps as CSV"))
      .trim()
      .split("\n")
      .slice(1);
    expect(rows.map((row) => Number(row.split(",").at(-1)))).toEqual(
      [0.75, 1.5, 2.25].map((u) => expect.closeTo(u, 12)),
    );
  });

  await test.step("a line jumps between the triangles", async () => {
    await (await unfold(page, "Plot along a line or a wall")).getByRole("checkbox", { name: "Show a line" }).check();
    const rows = String(await saved(page, "Save the line as CSV"))
      .trim()
      .split("\n")
      .slice(1);
    const onDiagonal = rows.map((row) => row.split(",").map(Number)).filter(([, x]) => Math.abs(x - 0.5) < 1e-5);
    expect(onDiagonal.map((row) => row.at(-1))).toEqual([expect.closeTo(-1, 5), expect.closeTo(0.5, 5)]);
  });

  await test.step("the folded triangle heads the worst", async () => {
    const quality = await unfold(page, "Quality");
    await expect(quality.getByRole("status", { name: "Validity" })).toHaveText("1 valid, 1 invalid, 0 undecided");
    await quality.getByRole("button", { name: /^Triangle 2/ }).click();
    await expect(pickCard(page)).toContainText("Triangle 2");
    await quality.getByRole("checkbox", { name: "Only the poor elements" }).check();
    await expect(quality.getByRole("slider", { name: "Below" })).toHaveValue("0.5");
    await expectAccessible(page);
  });

  await test.step("the series becomes a video", async () => {
    await button(page, "Save a picture").click();
    await page.getByText("Video", { exact: true }).click();
    await page.getByLabel("Video width").fill("95");
    await page.getByLabel("Video height").fill("64");
    const source = new BufferSource(await saved(page, "Save video"));
    const track = await new Input({ source, formats: ALL_FORMATS }).getPrimaryVideoTrack();
    expect([track.displayWidth, track.displayHeight, (await track.computePacketStats()).packetCount]).toEqual([
      96, 64, 3,
    ]);
  });

  await test.step("and so does one turn", async () => {
    await page.getByRole("combobox", { name: "Video of" }).selectOption("turntable");
    await page.getByLabel("Frames a second").fill("1");
    await page.getByLabel("Video width").fill("64");
    await page.getByLabel("Video height").fill("64");
    const source = new BufferSource(await saved(page, "Save video"));
    const track = await new Input({ source, formats: ALL_FORMATS }).getPrimaryVideoTrack();
    expect((await track.computePacketStats()).packetCount).toBe(6);
  });

  await test.step("a saved view is loaded, and a faulty one is named", async () => {
    const give = (view) =>
      page
        .getByRole("dialog")
        .locator("input[type=file]")
        .setInputFiles({ name: "v.json", mimeType: "application/json", buffer: Buffer.from(JSON.stringify(view)) });
    await give({ shrink: 7 });
    await expect(page.getByText(/v.json is not a view. shrink:/)).toBeVisible();
    await give({ palette: { name: "turbo" } });
    await labelled(page, "tab", "Layers").click();
    await expectPalette(page, "Turbo");
    await expect(page.getByTestId("probe-mark")).toHaveCount(0);
  });
});
