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
    // Tests start real servers and browsers. These only catch a hang.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
