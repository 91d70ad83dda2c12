// `npm run build`. --no-pages leaves out Next's build, which only the server needs. --package readies it for packing.
import { existsSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { make, prepare, ROOT, runNode } from "./prepare.js";

const packing = process.argv.includes("--package");
const dist = join(ROOT, "dist");
// Chunks of earlier bundles must not be shipped.
const stale = packing && existsSync(dist) ? readdirSync(dist).filter((name) => name !== "library") : [];
for (const name of stale) rmSync(join(dist, name), { recursive: true });

prepare({ pages: !process.argv.includes("--no-pages") });
if (packing) make("dist/library", ["core", "viewer", "shaders"], () => runNode("scripts/build-library.js"));
