import { defineConfig } from "@playwright/test";
import { CHROMIUM_ARGS, findChromium } from "./server/cli/chromium";

const executablePath = findChromium();
if (!executablePath) throw new Error("Chromium was not found. Install it, or set CURVIS_CHROMIUM to its executable.");

export default defineConfig({
  testDir: "tests/e2e",
  // Frames come from a software GPU, which takes every core. The time limits only catch a hang.
  workers: 1,
  timeout: 360_000,
  expect: { timeout: 60_000 },
  forbidOnly: true,
  reporter: "list",
  use: {
    viewport: { width: 1024, height: 600 },
    actionTimeout: 60_000,
    screenshot: "only-on-failure",
    launchOptions: { executablePath, args: CHROMIUM_ARGS },
  },
});
