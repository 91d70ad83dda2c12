// `npm run build:library`: `curvis/viewer` as one module with its types, in dist/library or the folder given.
import { build } from "esbuild";
import { execFileSync } from "node:child_process";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const folder = resolve(process.argv[2] ?? join(root, "dist/library"));

await build({
  absWorkingDir: root,
  entryPoints: ["viewer/library.ts"],
  outfile: join(folder, "viewer.js"),
  bundle: true,
  format: "esm",
  loader: { ".wgsl": "text" },
  minify: true,
  logLevel: "warning",
  // With Babylon's "no side effects" marks, esbuild drops the set-up of modules that are also imported lazily.
  ignoreAnnotations: true,
});

const compiler = join(root, "node_modules/typescript/bin/tsc");
execFileSync(process.execPath, [compiler, "-p", "tsconfig.library.json", "--outDir", join(folder, "types")], {
  cwd: root,
  stdio: "inherit",
});
