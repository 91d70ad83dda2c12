import { defineConfig } from "vitest/config";

const WITHOUT_GPU = "tests/{core,deployment,formats,server}/**/*.test.ts";

export default defineConfig({
  plugins: [
    {
      name: "wgsl-as-text",
      transform: (source, id) => (id.endsWith(".wgsl") ? `export default ${JSON.stringify(source)};` : null),
    },
  ],
  test: {
    // The software GPU takes every core, so its tests run after the others, which take about one each.
    projects: [
      { extends: true, test: { name: "plain", include: [WITHOUT_GPU], maxWorkers: 2 } },
      {
        extends: true,
        test: { name: "gpu", include: ["tests/**/*.test.ts"], exclude: [WITHOUT_GPU], sequence: { groupOrder: 1 } },
      },
    ],
    // These are slow, or need PostgreSQL, Redis or the registry: see tests/deployment/run.js.
    exclude: process.env.CURVIS_TEST_DEPLOYMENT ? [] : ["tests/deployment/**"],
    // Tests start real servers and browsers. These only catch a hang.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
