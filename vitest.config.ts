import { defineConfig } from "vitest/config";

export default defineConfig({
  plugins: [
    {
      name: "wgsl-as-text",
      transform: (source, id) => (id.endsWith(".wgsl") ? `export default ${JSON.stringify(source)};` : null),
    },
  ],
  test: {
    include: ["tests/**/*.test.ts"],
    // These are slow, or need PostgreSQL, Redis or the registry: see tests/deployment/run.js.
    exclude: process.env.CURVIS_TEST_DEPLOYMENT ? [] : ["tests/deployment/**"],
    // Tests start real servers and browsers. These only catch a hang.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
