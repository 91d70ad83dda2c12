// `npm test`: set up, then every check.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { prepare, ROOT, runNode } from "./prepare.js";

async function requireChromium() {
  const { build } = await import("esbuild");
  const outfile = join(ROOT, "dist", "find-chromium.js");
  await build({ entryPoints: [join(ROOT, "server/cli/chromium.ts")], outfile, format: "esm" });
  const { findChromium } = await import(pathToFileURL(outfile).href);

  const attempt = (command, ...args) => spawnSync(command, args, { cwd: ROOT, stdio: "inherit" }).status === 0;
  const installers = [
    () => process.getuid?.() === 0 && attempt("apt-get", "update") && attempt("apt-get", "install", "-y", "chromium"),
    () => attempt(process.execPath, "node_modules/playwright-core/cli.js", "install", "--no-shell", "chromium"),
  ];
  for (const install of process.env.CURVIS_CHROMIUM ? [] : installers) if (!findChromium()) install();
  if (findChromium()) return;
  console.error("The tests need Chromium or Chrome. Install one (on Debian: sudo apt-get install chromium),");
  console.error("and if it is not on PATH, set CURVIS_CHROMIUM to its executable.");
  process.exit(1);
}

prepare({ pages: true });
await requireChromium();
runNode("node_modules/eslint/bin/eslint.js", ["."]);
runNode("node_modules/prettier/bin/prettier.cjs", ["--check", "."]);
runNode("node_modules/typescript/bin/tsc");
runNode("node_modules/vitest/vitest.mjs", ["run"]);
runNode("node_modules/@playwright/test/cli.js", ["test"]);
