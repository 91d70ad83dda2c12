// Bundles the programs that run outside Next into dist/.
import { build } from "esbuild";
import { fileURLToPath } from "node:url";

const common = {
  absWorkingDir: fileURLToPath(new URL("..", import.meta.url)),
  outdir: "dist",
  bundle: true,
  format: "esm",
  logLevel: "warning",
};

await build({
  ...common,
  entryPoints: {
    cli: "server/cli/main.ts",
    "analysis-process": "server/analysis/analysis-process.ts",
    "database-thread": "server/storage/embedded/database-thread.ts",
    "extract-thread": "server/extracts/extract-thread.ts",
    "ingest-process": "server/jobs/ingest-process.ts",
    "ingest-worker": "server/jobs/ingest-worker.ts",
  },
  platform: "node",
  target: "node20",
  packages: "external",
  loader: { ".jpg": "binary" },
  splitting: true,
  sourcemap: true,
});

await build({
  ...common,
  entryPoints: { headless: "viewer/headless.ts" },
  loader: { ".wgsl": "text" },
  minify: true,
  // With Babylon's "no side effects" marks, esbuild drops the set-up of modules that are also imported lazily.
  ignoreAnnotations: true,
});
