import { defineConfig } from "@playwright/test";
import base from "../../playwright.config";

export default defineConfig(base, { testDir: ".", use: { viewport: { width: 1280, height: 720 } } });
