// `npm run screenshots` takes the pictures of the README and docs/viewing.md.
import { test } from "../e2e/fixtures";
import { drawn, pickAt } from "../e2e/stage-actions";
import { Client, until } from "../server/support/client";
import { TestServer } from "../server/support/server";

test("the pictures of the viewer", async ({ open }) => {
  const server = await TestServer.start({ CURVIS_SAMPLES: "on" });
  try {
    const owner = await Client.owner(server);
    const [{ id: projectId }] = await owner.get("/projects");
    const project = () => owner.get(`/projects/${projectId}`);
    await until(async () => (await project()).datasets.every(({ versions }) => versions[0].status === "ready"));
    const { id } = (await project()).workspaces.find(({ name }) => name === "Hybrid arch");
    const page = await drawn(await open(owner, `/workspaces/${id}`));
    await pickAt(page, -120, -40);
    await page.mouse.move(0, 0);
    await (await drawn(page)).screenshot({ path: "docs/images/cut.png" });
  } finally {
    await server.dispose();
  }
});
