import { CHROMIUM_ARGS, findChromium } from "../../server/cli/chromium";
import { joinAs } from "./actions";
import { expect, test } from "./fixtures";

test("without WebGPU, the page says which cause it is and what to do", async ({ owner, open, playwright }) => {
  const { projectId, workspaceId } = await owner.project("No WebGPU");

  const page = await open(owner, "/");
  await page.addInitScript(() => delete Navigator.prototype.gpu);
  await page.goto(`/workspaces/${workspaceId}`);
  await expect(page.getByRole("heading", { name: "This browser has no WebGPU." })).toBeVisible();
  await expect(page.getByText("Update it, or open this link in")).toBeVisible();

  // The same server on loopback, under a name that the browser does not trust.
  const args = [...CHROMIUM_ARGS, "--host-resolver-rules=MAP curvis.test 127.0.0.1", "--no-proxy-server"];
  const browser = await playwright.chromium.launch({ executablePath: findChromium(), args });
  try {
    const { path } = await owner.post(`/projects/${projectId}/links`, { role: "viewer", workspaceId });
    const remote = await browser.newPage();
    await remote.goto(`http://curvis.test:${new URL(owner.url).port}${path}`);
    await joinAs(remote, "Colleague");
    await expect(remote.getByRole("heading", { name: /opened over plain HTTP/ })).toBeVisible();
    await expect(remote.getByText("https:// address")).toBeVisible();
  } finally {
    await browser.close();
  }
});
