import { test as base, expect, type BrowserContextOptions, type Page } from "@playwright/test";
import { Client } from "../server/support/client";
import { TestServer } from "../server/support/server";

export { expect };

type Open = (client: Client | null, address: string, options?: BrowserContextOptions) => Promise<Page>;

/**
 * `server` and `owner` (its first account, as an API client) are shared by the tests of a run, so each test makes
 * its own project. `open` gives a browser of its own, signed in as that client, at a path or a full address.
 */
export const test = base.extend<{ open: Open }, { server: TestServer; owner: Client }>({
  server: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const server = await TestServer.start();
      await use(server);
      await server.dispose();
    },
    { scope: "worker", timeout: 120_000 },
  ],

  owner: [async ({ server }, use) => use(await Client.owner(server)), { scope: "worker" }],

  open: async ({ browser }, use) => {
    const contexts = [];
    const faults = [];
    await use(async (client, address, options) => {
      const url = new URL(address, client?.url);
      const context = await browser.newContext({ baseURL: url.origin, ...options });
      contexts.push(context);
      await context.grantPermissions(["clipboard-read", "clipboard-write"]);
      await context.addCookies([...(client?.cookies ?? [])].map(([name, value]) => ({ name, value, url: url.origin })));
      context.on("weberror", (error) => faults.push(String(error.error())));
      context.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
      context.on("request", (request) => {
        const { protocol, origin } = new URL(request.url());
        if (protocol.startsWith("http") && origin !== url.origin) faults.push(`an outside request: ${request.url()}`);
      });
      const page = await context.newPage();
      await page.goto(url.href);
      return page;
    });
    for (const context of contexts) await context.close();
    expect(faults).toEqual([]);
  },
});
