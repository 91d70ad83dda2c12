import { test as base } from "../e2e/fixtures";
import { Client, until } from "../server/support/client";
import { TestServer } from "../server/support/server";

/** `samples` is a new server's owner and its project of samples, once all are ready. */
export const test = base.extend<{ samples: { owner: Client; project } }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  samples: async ({}, use) => {
    const server = await TestServer.start({ CURVIS_SAMPLES: "on" });
    try {
      const owner = await Client.owner(server);
      const [{ id }] = await owner.get("/projects");
      const project = () => owner.get(`/projects/${id}`);
      await until(async () => (await project()).datasets.every(({ versions }) => versions[0].status === "ready"));
      await use({ owner, project: await project() });
    } finally {
      await server.dispose();
    }
  },
});
