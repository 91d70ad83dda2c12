// `npm run bench`: set up, then run tests/bench/main.ts.
import { prepare, ROOT, run } from "./prepare.js";

prepare({ pages: true });
const { build } = await import("esbuild");
const program = { entryPoints: ["tests/bench/main.ts"], outfile: "dist/bench.js" };
await build({ ...program, absWorkingDir: ROOT, bundle: true, format: "esm", platform: "node", packages: "external" });
run(process.execPath, ["--max-old-space-size=8000", program.outfile, ...process.argv.slice(2)]);
