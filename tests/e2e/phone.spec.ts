import { button, expectToFit } from "./actions";
import { expect, test } from "./fixtures";
import { canvas, comment, comments, drawn, pickAt } from "./stage-actions";

const WIDTH = 390;

test("on a phone, the model keeps the whole width and nothing overlaps", async ({ owner, open }) => {
  const { workspaceId } = await owner.project("Phone");
  const viewport = { width: WIDTH, height: 700 };
  const page = await drawn(await open(owner, `/workspaces/${workspaceId}`, { viewport, hasTouch: true }));
  async function expectUnderModel(panel) {
    const [model, below] = [await canvas(page).boundingBox(), await panel.boundingBox()];
    expect([model.width, below.width]).toEqual([WIDTH, WIDTH]);
    expect(below.y).toBeGreaterThanOrEqual(model.y + model.height - 1);
    await expectToFit(page);
  }

  await button(page, "View settings").click();
  await expectUnderModel(page.getByRole("complementary", { name: "View settings" }));
  await page.getByRole("textbox", { name: "Minimum" }).fill("-123456");
  await page.keyboard.press("Enter");
  const bar = page.getByRole("figure", { name: "Colour bar" });
  await expect(bar).toContainText("-123500");
  const labels = await bar
    .locator("span > span")
    .evaluateAll((spans) => spans.map((span) => span.getBoundingClientRect().toJSON()));
  expect(labels.length).toBeGreaterThanOrEqual(2);
  expect(labels.filter(({ left }, n) => n > 0 && left < labels[n - 1].right)).toEqual([]);
  await button(page, "View settings").click();

  await pickAt(await drawn(page));
  await comment(page, "From the train");
  await expectUnderModel(comments(page));
});
