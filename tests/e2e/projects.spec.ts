import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { PASSWORD } from "../server/support/client";
import { CUBE, CUBE_MESH, cubeSolution } from "../server/support/meshes";
import {
  button,
  card,
  choose,
  drop,
  expectAccessible,
  expectToFit,
  giveFiles,
  giveName,
  joinAs,
  shareLink,
  signUp,
} from "./actions";
import { expect, test } from "./fixtures";

test("an invited person makes an account and a token, and signs out and in", async ({ owner, open }) => {
  const admin = await open(owner, "/account");
  await admin.getByLabel("Whom it is for").fill("Newcomer");
  await button(admin, "Create invitation").click();
  const invitation = await admin.getByLabel("Invitation link").inputValue();
  await expectAccessible(admin);

  const page = await open(null, invitation, { colorScheme: "dark" });
  await expect(button(page, "Create account")).toBeVisible();
  await expectAccessible(page);
  await signUp(page, "Newcomer");
  await expect(page.getByText("No projects yet")).toBeVisible();
  await expect(page.locator("html")).toHaveAttribute("data-theme", "dark");
  await choose(page, "Your account", "Light theme");
  await expect(page.locator("html")).toHaveAttribute("data-theme", "light");

  await choose(page, "Your account", "Account");
  await page.getByLabel("What it is for").fill("Cluster");
  await button(page, "Create token").click();
  const headers = { authorization: `Bearer ${await page.getByLabel("New token").inputValue()}` };
  const status = async () => (await fetch(`${owner.url}/api/projects`, { headers })).status;
  expect(await status()).toBe(200);
  await button(page, "Revoke").click();
  await expect.poll(status).toBe(401);

  await choose(page, "Your account", "Sign out");
  await expect(button(page, "Sign in")).toBeVisible();
  await page.goto("/account");
  await page.getByLabel("E-mail").fill("newcomer@example.test");
  await page.getByLabel("Password").fill("not the password");
  await page.keyboard.press("Enter");
  await expect(page.getByText("Invalid email or password")).toBeVisible();
  await expectAccessible(page);
  await page.getByLabel("Password").fill(PASSWORD);
  await page.keyboard.press("Enter");
  await expect(page.getByRole("heading", { name: "Account" })).toBeVisible();

  await page.goto(invitation);
  await expect(page.getByText("This invitation has been used")).toBeVisible();
});

test("datasets are uploaded, versioned, renamed, deleted, restored and purged", async ({
  server,
  owner,
  open,
}, testInfo) => {
  const { id } = await owner.post("/projects", { name: "Nozzle study" });
  const page = await open(owner, `/projects/${id}`);
  const guest = await joinAs(
    await open(null, await shareLink(page, "Viewer"), { viewport: { width: 768, height: 1024 }, colorScheme: "dark" }),
    "Viewer",
  );
  await expect(guest.getByText("No datasets yet")).toBeVisible();
  await expect(button(guest, "Upload files")).toHaveCount(0);

  await test.step("a broken file says where and why", async () => {
    await giveFiles(page, () => button(page, "Upload files").click(), { "cut.mesh": CUBE_MESH.slice(0, -40) });
    await expect(card(page, "cut").getByRole("alert")).toHaveText(/^cut\.mesh, line \d+: /);
    await expectAccessible(page);
    await button(page, "Discard").click();
    await expect(card(page, "cut")).toHaveCount(0);
  });

  await test.step("a dropped folder is one dataset, though the connection breaks on the way", async () => {
    const folder = testInfo.outputPath("run");
    mkdirSync(join(folder, "grid"), { recursive: true });
    writeFileSync(join(folder, "grid", "cube.mesh"), CUBE_MESH);
    await page.route("**/uploads/*", (route) => route.abort());
    await drop(page, [folder]);
    await expect(card(page, "run").getByRole("progressbar", { name: "Uploading" })).toBeVisible();
    await page.unrouteAll();
    await expect(card(guest, "run")).toContainText("6 elements");
    await expectAccessible(guest);
    await expectToFit(guest);
  });

  await test.step("a solution is added as version 2, and the originals come back", async () => {
    await giveFiles(page, () => choose(page, "Actions for run", "Add solution files"), { "cube.sol": cubeSolution() });
    await expect(card(guest, "run")).toContainText("v2");
    await choose(guest, "Actions for run", "Versions and originals");
    await expectAccessible(guest);
    const download = guest.waitForEvent("download");
    await guest.getByRole("link", { name: "Originals" }).last().click();
    expect(readFileSync(await (await download).path(), "utf8")).toBe(CUBE_MESH);
    await guest.keyboard.press("Escape");
    await expect(button(guest, "Actions for run")).toBeFocused();
  });

  await test.step("the trash", async () => {
    const [version] = (await owner.get(`/projects/${id}`)).datasets[0].versions;
    await choose(page, "Actions for run", "Rename");
    await giveName(page, "Baseline");
    await choose(page, "Actions for Baseline", "Delete");
    await expect(guest.getByText("No datasets yet")).toBeVisible();
    await page.getByRole("tab", { name: "Trash" }).click();
    await button(page, "Restore").click();
    await expect(card(guest, "Baseline")).toBeVisible();

    await page.getByRole("tab", { name: "Datasets" }).click();
    await choose(page, "Actions for Baseline", "Delete");
    await page.getByRole("tab", { name: "Trash" }).click();
    await button(page, "Purge").click();
    await button(page.getByRole("dialog"), "Purge").click();
    await expect(page.getByText("The trash is empty")).toBeVisible();
    expect(existsSync(join(server.data, "versions", version.id))).toBe(false);
  });

  await guest.getByRole("tab", { name: "Activity" }).click();
  await expect(guest.getByRole("listitem").first()).toContainText("Owner purged the dataset Baseline");

  await button(page, "Share").click();
  await expect(page.getByLabel("Role of Viewer")).toHaveValue("viewer");
  await expectAccessible(page);
  await button(page, "Remove Viewer").click();
  await expect(guest.getByText("you have no access")).toBeVisible();
});

test("projects are found by their datasets, and come back from the trash, by keyboard alone", async ({
  owner,
  open,
}) => {
  await owner.project("Wing <b>root</b>", { "flap.mesh": CUBE["cube.mesh"] });
  await owner.post("/projects", { name: "Other" });
  const page = await open(owner, "/");
  await page.getByLabel("Search projects").fill("flap");
  await expect(page.getByRole("article")).toHaveText([/^Wing <b>root<\/b>/]);
  await expectAccessible(page);

  const tabTo = async (target) => {
    await expect(target).toBeVisible();
    for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses++) {
      expect(presses).toBeLessThan(40);
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
  };
  await tabTo(page.getByRole("link", { name: "Wing" }));
  await tabTo(button(page, "Project actions"));
  await expect(page.getByRole("menuitem").first()).toBeFocused();
  await page.keyboard.press("End");
  await expect(page.getByRole("menuitem", { name: "Delete" })).toBeFocused();
  await page.keyboard.press("Enter");
  await tabTo(button(page, "Restore"));
  await expect(page.getByRole("link", { name: "Wing" })).toBeVisible();
});
