import type { Page } from "@playwright/test";
import { decode } from "fast-png";
import { button, choose, expect } from "./actions";

export const canvas = (page) => page.getByRole("img", { name: "Model", exact: true });
export const connection = (page) => page.getByRole("status", { name: "Connection" });
export const pickCard = (page) => page.getByRole("region", { name: "Picked element" });
export const comments = (page) => page.getByRole("complementary", { name: "Comments" });
export const pin = (page, number) => page.getByRole("button", { name: new RegExp(`^Thread ${number} by`) });
export const palette = (page) => page.getByRole("combobox", { name: "Palette" });
export const expectPalette = (page, name) => expect(palette(page).locator("option:checked")).toHaveText(name);

export const labelled = (page, role, name) => page.getByRole(role, { name, exact: true });
export const select = (page, name, label) => labelled(page, "combobox", name).selectOption({ label });
export const colourBar = (page) => labelled(page, "figure", "Colour bar");
export const layers = (page) => labelled(page, "list", "Layers").getByRole("listitem");
export const addLayer = (page, kind) => choose(page, "Add a layer", kind);
export const chooseLayer = (page, name) => layers(page).filter({ hasText: name }).getByRole("button").first().click();

/** Opens a section of the Analysis tab. */
export async function unfold(page, name) {
  await labelled(page, "tab", "Analysis").click();
  const heading = button(labelled(page, "region", name), name);
  if ((await heading.getAttribute("aria-expanded")) === "false") await heading.click();
  return labelled(page, "region", name);
}

export async function type(page, name, value) {
  await labelled(page, "textbox", name).fill(String(value));
  await page.keyboard.press("Enter");
}

export async function drawn(page: Page) {
  await expect(canvas(page).first()).toHaveAttribute("aria-busy", "false");
  return page;
}

/** Waits for the anti-aliased picture, which follows the exact one. */
export async function smoothed(page: Page) {
  await expect(canvas(await drawn(page)).first()).toHaveAttribute("data-smooth", "true", { timeout: 240_000 });
  return page;
}

/** A place on the page, in pixels from the canvas's centre. */
export async function place(page, dx = 0, dy = 0): Promise<[number, number]> {
  const { x, y, width, height } = await canvas(page).first().boundingBox();
  return [x + width / 2 + dx, y + height / 2 + dy];
}

export async function orbit(page: Page, dx, dy) {
  await page.mouse.move(...(await place(page, -dx / 2, 90 - dy / 2)));
  await page.mouse.down();
  await page.mouse.move(...(await place(page, dx / 2, 90 + dy / 2)), { steps: 3 });
  await page.mouse.up();
  await page.mouse.move(0, 0);
}

export async function pickAt(page: Page, dx = 0, dy = 0) {
  await page.mouse.click(...(await place(page, dx, dy)));
  await expect(pickCard(page)).toBeVisible();
}

/** Starts a thread on the picked element. */
export async function comment(page: Page, text) {
  await button(pickCard(page), "Comment").click();
  await page.getByRole("textbox", { name: "Comment" }).fill(text);
  await button(page, "Post").click();
  await expect(button(page, "Post")).toHaveCount(0);
}

/** The pixels around the canvas's centre, as the user sees them. */
export async function picture(page: Page) {
  const [x, y] = await place(page, -80, -80);
  return decode(await page.screenshot({ clip: { x, y, width: 160, height: 160 } })).data;
}

/** The mean difference of two pictures, from 0 to 255. */
export const difference = (a, b) => a.reduce((sum, value, at) => sum + Math.abs(value - b[at]), 0) / a.length;

/** Waits until both pages show one picture, and not the one from `before`. Gives it. */
export async function expectSamePicture(first: Page, second: Page, before?) {
  let shown;
  await expect(async () => {
    shown = await picture(first);
    if (before) expect(difference(shown, before)).toBeGreaterThan(5);
    expect(difference(shown, await picture(second))).toBeLessThan(0.5);
  }).toPass({ timeout: 60_000 });
  return shown;
}
