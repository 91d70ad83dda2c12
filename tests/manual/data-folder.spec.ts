// Writes the data folder that every later release must open. Run it once for a release, and never for an old one:
//   npx playwright test --config tests/manual/playwright.config.ts data-folder
import { readFileSync, writeFileSync } from "node:fs";
import { brotliCompressSync, constants } from "node:zlib";
import { create } from "tar";
import { button } from "../e2e/actions";
import { expect, test } from "../e2e/fixtures";
import { comment, connection, drawn, palette, pickAt } from "../e2e/stage-actions";

test("a data folder of this release", async ({ server, owner, open }) => {
  const { projectId, workspaceId } = await owner.project("Kept");
  await owner.guest(projectId, "commenter", "Colleague");
  const page = await drawn(await open(owner, `/workspaces/${workspaceId}`));
  await palette(page).selectOption({ label: "Inferno" });
  await pickAt(page, 20, 10);
  await comment(page, "Written long ago, @Colleague");
  await button(page, "Saved views").click();
  await page.getByLabel("Name of the view").fill("Old view");
  await page.keyboard.press("Enter");
  await expect(button(page, "Old view")).toBeVisible();
  await expect(connection(page)).toHaveText("Saved");
  await page.close();
  await server.kill("SIGTERM");

  // Without the secret and the lock's holder, which a server makes anew.
  const file = test.info().outputPath("data.tar");
  create({ file, cwd: server.data, sync: true, portable: true }, ["database", "versions"]);
  const params = { [constants.BROTLI_PARAM_QUALITY]: 9, [constants.BROTLI_PARAM_LGWIN]: 24 };
  const { version } = JSON.parse(readFileSync("package.json", "utf8"));
  writeFileSync(`tests/fixtures/data-${version}.tar.br`, brotliCompressSync(readFileSync(file), { params }));
});
