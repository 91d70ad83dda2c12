import { expect as hasty, type Page } from "@playwright/test";
import axe from "axe-core";
import { PASSWORD } from "../server/support/client";

/** Set here too, since tests under Vitest use these actions without Playwright's configuration. */
export const expect = hasty.configure({ timeout: 60_000 });

export const button = (page, name) => page.getByRole("button", { name, exact: true });
export const card = (page, name) => page.getByRole("article", { name, exact: true });
export const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());

export async function choose(page, menu, item) {
  await button(page, menu).click();
  await page.getByRole("menuitem", { name: item }).click();
}

/** Answers a dialog that asks for a name. */
export async function giveName(page, name) {
  await page.getByRole("dialog").getByLabel("Name", { exact: true }).fill(name);
  await page.keyboard.press("Enter");
}

export async function signUp(page, name) {
  await page.getByLabel("Your name").fill(name);
  await page.getByLabel("E-mail").fill(`${name.toLowerCase()}@example.test`);
  await page.getByLabel("Password").fill(PASSWORD);
  await button(page, "Create account").click();
  await expect(page.getByRole("heading", { name: "Projects", exact: true })).toBeVisible();
}

/** Makes a link in the Share dialog and gives its address. */
export async function shareLink(page, role) {
  await button(page, "Share").click();
  await page.getByLabel("The link’s role").selectOption(role);
  await button(page, "Create link").click();
  const address = await page.getByLabel(`${role} link`, { exact: true }).inputValue();
  await expect(page.getByLabel("The link’s role").locator("option:checked")).toHaveText(role);
  await button(page, "Close").click();
  return address;
}

export async function joinAs(page, name) {
  await page.getByLabel("Your name").fill(name);
  await button(page, "Join").click();
  return page;
}

/** `act` opens the file chooser; `files` maps names to contents. */
export async function giveFiles(page, act, files) {
  const chooser = page.waitForEvent("filechooser");
  await act();
  await (
    await chooser
  ).setFiles(Object.entries(files).map(([name, text]) => ({ name, mimeType: "", buffer: Buffer.from(text) })));
}

/** Drags files or folders from the disk onto the page, as the system would. */
export async function drop(page: Page, files: string[]) {
  const session = await page.context().newCDPSession(page);
  for (const type of ["dragEnter", "dragOver", "drop"] as const) {
    await session.send("Input.dispatchDragEvent", {
      type,
      x: 300,
      y: 300,
      data: { items: [], files, dragOperationsMask: 1 },
    });
  }
}

export async function expectAccessible(page: Page) {
  await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => window.axe.run());
  const serious = violations.filter(({ impact }) => impact === "serious" || impact === "critical");
  expect.soft(serious.map(({ id, nodes }) => `${id}: ${nodes.map(({ html }) => html).join(" ")}`)).toEqual([]);
}

export async function expectToFit(page: Page) {
  const strays = await page.evaluate(() =>
    [...document.querySelectorAll("header :is(a, button, select), main > *, aside")]
      .filter((element) => element.getBoundingClientRect().right > innerWidth + 1)
      .map((element) => element.outerHTML.slice(0, 120)),
  );
  expect.soft(strays).toEqual([]);
}
