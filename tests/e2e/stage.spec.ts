import { decode } from "fast-png";
import { readFileSync } from "node:fs";
import { button, choose, expectAccessible } from "./actions";
import { HEAD, MESH, solution } from "./bar";
import { expect, test } from "./fixtures";
import {
  addLayer,
  canvas,
  chooseLayer,
  colourBar,
  difference,
  drawn,
  expectSamePicture,
  labelled,
  pickAt,
  pickCard,
  picture,
  select,
  type,
  unfold,
} from "./stage-actions";

const FILES = { "bar.mesh": MESH, "bar.sol": solution(1) };

/** Presses a shortcut with the focus on the picture. */
const press = (page, key) => canvas(page).press(key);

test("cuts and isosurfaces made in one browser show in the other", async ({ owner, open }) => {
  const { projectId, workspaceId } = await owner.project("Cuts", FILES);
  const small = { viewport: { width: 900, height: 520 } };
  const page = await drawn(await open(owner, `/workspaces/${workspaceId}`, small));
  const other = await drawn(await open(await owner.guest(projectId, "viewer"), `/workspaces/${workspaceId}`, small));
  let shown = await expectSamePicture(page, other);
  async function expectBothChange(act) {
    await act();
    shown = await expectSamePicture(page, other, shown);
  }
  const equation = () =>
    Promise.all([..."abcd"].map(async (name) => Number(await labelled(other, "textbox", name).inputValue())));

  await addLayer(page, "Section");
  await chooseLayer(other, "Cap y = 0.5");
  await select(other, "Set by", "Equation");
  await expect.poll(equation).toEqual([0, -1, 0, 0.5]);

  await test.step("its handle slides and tilts it", async () => {
    for (const [handle, isMoved] of [
      ["plane-knob", ([, b, , d]) => b === -1 && d > 0.55],
      ["plane-tip", ([a, b]) => Math.abs(a) > 0.1 && b > -0.99],
    ]) {
      await drawn(page);
      const { x, y, width, height } = await page.getByTestId(handle).boundingBox();
      await page.mouse.move(x + width / 2, y + height / 2);
      await page.mouse.down();
      await page.mouse.move(x + width / 2 + 25, y + height / 2 - 12, { steps: 3 });
      await page.mouse.up();
      await expect.poll(async () => isMoved(await equation())).toBe(true);
    }
  });

  await test.step("by axis, by a coordinate, flipped, and in each mode", async () => {
    await button(page, "Normal along x").click();
    await expectBothChange(() => type(page, "Coordinate", 1.3));
    await expectBothChange(() => select(page, "Mode", "Crinkle: whole cells"));
    await expectBothChange(() => select(page, "Mode", "Clip only"));
    await expectBothChange(() => button(page, "Flip").click());
    expect(await equation()).toEqual([-1, 0, 0, 1.3]);
    await expectAccessible(page);
  });

  await test.step("by a point and a normal", async () => {
    await select(page, "Set by", "Point and normal");
    await type(page, "Point, y", 0.25);
    await expectBothChange(() => type(page, "Normal, y", 1));
    const [a, b, c, d] = await equation();
    expect([b / a, c, d / b]).toEqual([-1, 0, expect.closeTo(1.05, 4)]);
    await expectBothChange(() => choose(page, "Actions of Clip", "Remove"));
  });

  await test.step("an isosurface is picked", async () => {
    await addLayer(page, "Isosurface");
    await expectBothChange(() => type(page, "Isovalue 1", 1.2));
    await pickAt(page);
    await expect(pickCard(page)).toContainText("Hexahedron");
    await expect(pickCard(page).getByTestId("field-value").first()).toHaveText(/^p\s*1\.2$/);
  });
});

test("a reviewer inspects a mesh by keyboard, derives a field and saves a picture", async ({ owner, open }) => {
  const { workspaceId } = await owner.project("Inspection", {
    "bar.mesh": MESH,
    "bar1.sol": solution(1),
    "bar2.sol": solution(2),
  });
  const page = await drawn(await open(owner, `/workspaces/${workspaceId}`, { viewport: { width: 900, height: 520 } }));
  async function expectChange(act) {
    const before = await picture(await drawn(page));
    await act();
    await expect.poll(async () => difference(await picture(page), before)).toBeGreaterThan(1);
  }

  await test.step("the timeline steps, and a typed range stays", async () => {
    await expect(colourBar(page)).toContainText("0 to 3");
    await button(page, "Next step").click();
    await expect(colourBar(page)).toContainText("0 to 6");
    await type(page, "Maximum", 8);
    await press(page, ",");
    await expect(labelled(page, "group", "Timeline")).toContainText("Step 0");
    await expect(colourBar(page)).toContainText("0 to 8");
    await button(page, "Play").click();
    await expect(labelled(page, "group", "Timeline")).toContainText("Step 1");
    await button(page, "Pause").click();
    await labelled(page, "slider", "Step").press("Home");
    await select(page, "Range", "This step");
  });

  await test.step("go to a vertex and an element, and hide its reference", async () => {
    await press(page, "g");
    await page.getByLabel("Number", { exact: true }).fill("12");
    await button(page, "Go").click();
    await expect(page.getByRole("dialog")).toContainText("No element of that kind has the number 12");
    await page.getByRole("dialog").getByRole("combobox").selectOption("Vertex");
    await button(page, "Go").click();
    await expect(pickCard(page)).toContainText(/Vertex 12.*Hexahedron 2.*p\s*3/);
    await press(page, "f");
    await expect(page.getByTestId("vertex-number").first()).toHaveText("12");
    await expectChange(() => press(page, "h"));
    await expect(labelled(page, "checkbox", "Volume 2")).not.toBeChecked();
    await expectChange(() => button(page, "Only Volume 2").click());
    await expectChange(() => press(page, "Shift+H"));
  });

  await test.step("axis views, projection, and the value under the cursor", async () => {
    await expectChange(() => press(page, "z"));
    await press(page, "o");
    await expect(button(page, "Orthographic")).toHaveAttribute("aria-pressed", "true");
    await canvas(await drawn(page)).hover();
    await expect.poll(async () => Number(await page.getByTestId("read-out").textContent())).toBeCloseTo(1.5, 1);
    await page.mouse.move(0, 0);
    await press(page, "?");
    await expect(page.getByRole("dialog")).toContainText("Set the pivot");
    await expectAccessible(page);
    await page.keyboard.press("Escape");
  });

  await test.step("a derived field, with its fault pointed at; arrows and a warp", async () => {
    await unfold(page, "Derived fields");
    await button(page, "Add a field").click();
    await type(page, "Expression", "p + wind.w");
    await expect(labelled(page, "region", "Derived fields")).toContainText("Column 10: there is no such component");
    await type(page, "Expression", "10 + grad(p).z");
    await expect(colourBar(page)).toContainText("10 + grad(p).z 10 to 11");
    await labelled(page, "tab", "Layers").click();
    await expectChange(() => addLayer(page, "Arrows"));
    await expectAccessible(page);
    await labelled(page, "tab", "Scene").click();
    await expectChange(() => select(page, "Warp by", "wind"));
    await expectAccessible(page);
  });

  await test.step("a picture of any size has its colour bar", async () => {
    await press(page, "p");
    await page.getByLabel("Width in pixels").fill("333");
    await page.getByLabel("Height in pixels").fill("777");
    const [download] = await Promise.all([page.waitForEvent("download"), button(page, "Save PNG").click()]);
    const { width, height, data, channels } = decode(readFileSync(await download.path()));
    expect([width, height]).toEqual([333, 777]);
    const redsInBar = Array.from({ length: width }, (_, column) => data[channels * (750 * width + column)]);
    expect(new Set(redsInBar).size).toBeGreaterThan(50);
  });

  await page.reload();
  await expect(colourBar(await drawn(page))).toContainText("10 + grad(p).z");
});

test("the canvas counts the elements that it cannot draw, while they are in the view", async ({ owner, open }) => {
  const flat = `${HEAD}Vertices 4\n0 0 0 0\n1 0 0 0\n0 1 0 0\n2 0 0 0\nTriangles 2\n1 2 3 1\n1 4 2 2\nEnd\n`;
  const { workspaceId } = await owner.project("Flat", { "flat.mesh": flat });
  const page = await drawn(await open(owner, `/workspaces/${workspaceId}`));
  const notice = page.getByRole("status").filter({ hasText: "not drawn exactly" });
  await expect(notice).toHaveText("1 element is not drawn exactly: 1 is flat.");
  await labelled(page, "group", "Patches and regions").getByRole("checkbox").last().uncheck();
  await expect(notice).toHaveCount(0);
});
