import { execFile } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { chromium } from "@playwright/test";
import { decode } from "fast-png";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { CHROMIUM_ARGS, findChromium } from "../../server/cli/chromium";
import { ROOT } from "../../server/root";
import { button, expect as patiently, giveFiles, giveName, joinAs, shareLink, signUp } from "../e2e/actions";
import { comment, drawn, pickAt, pin } from "../e2e/stage-actions";
import { CUBE } from "../server/support/meshes";
import { curvis, TestServer } from "../server/support/server";

const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(NODE_ENV|npm_(package|lifecycle)_.*|npm_config_local_prefix)$/.test(name),
  ),
);
const npm = (cwd, ...args) =>
  promisify(execFile)("npm", [...args, "--no-audit", "--no-fund", "--prefer-offline"], {
    cwd,
    env,
    maxBuffer: 2 ** 26,
  });

const SOURCES = {
  async "a tarball"(folder) {
    await npm(ROOT, "pack", "--pack-destination", folder);
    return `./${readdirSync(folder).find((name) => name.endsWith(".tgz"))}`;
  },
  "a git URL": async () => `git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`,
};

async function install(source) {
  const folder = join(HOME, source.replaceAll(" ", "-"));
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  await npm(folder, "install", await SOURCES[source](folder));
  return folder;
}

const HOME = mkdtempSync(join(tmpdir(), "curvis-install-"));
const installs = {};
// Together, since each mostly waits for the disk or uses one core. A failure is reported by its own test.
beforeAll(async () => {
  await Promise.allSettled(Object.keys(SOURCES).map((source) => (installs[source] = install(source))));
}, 1_200_000);
afterAll(() => rmSync(HOME, { recursive: true, force: true }));

test.each(Object.keys(SOURCES))(
  "installed from %s, it serves the main job, views and renders",
  { timeout: 900_000 },
  async (source) => {
    const folder = await installs[source];
    const installed = join(folder, "node_modules", "curvis");
    const { exports } = JSON.parse(readFileSync(join(installed, "package.json"), "utf8"));
    for (const path of Object.values(exports["./viewer"])) expect(existsSync(join(installed, path)), path).toBe(true);
    const program = join(folder, "node_modules", ".bin", "curvis");
    const files = Object.entries(CUBE).map(
      ([name, text]) => (writeFileSync(join(folder, name), text), join(folder, name)),
    );

    const browser = await chromium.launch({ executablePath: findChromium(), args: CHROMIUM_ARGS });
    onTestFinished(() => browser.close());
    async function open(address) {
      const page = await browser.newPage({ viewport: { width: 860, height: 500 } });
      page.setDefaultTimeout(60_000);
      await page.goto(address);
      return page;
    }

    const server = await TestServer.start({}, [program, "serve"]);
    onTestFinished(() => server.dispose());
    const owner = await open(server.setupUrl);
    await signUp(owner, "Owner");
    await button(owner, "New project").click();
    await giveName(owner, "Installed");
    await giveFiles(owner, () => button(owner, "Upload files").click(), CUBE);
    await owner.getByRole("link", { name: "cube" }).click();
    await drawn(owner);
    const colleague = await joinAs(await open(await shareLink(owner, "Commenter")), "Colleague");
    await drawn(colleague);
    await pickAt(colleague);
    await comment(colleague, "It works");
    await patiently(pin(owner, 1)).toBeVisible();
    await Promise.all([owner.close(), colleague.close()]);

    const viewing = await TestServer.start({}, [program, "view", ...files, "--no-open", "--port", "0"]);
    onTestFinished(() => viewing.kill("SIGTERM").then(() => viewing.dispose()));
    const page = await open(viewing.url);
    await drawn(page);
    await patiently(page.getByRole("figure", { name: "Colour bar" })).toContainText("7");

    const out = join(folder, "cube.png");
    expect(await curvis(["render", ...files, "--out", out, "--size", "96,64"], {}, program)).toMatchObject({
      status: 0,
    });
    expect(new Set(decode(readFileSync(out)).data).size).toBeGreaterThan(20);
  },
);
