// `npm run build`. --no-pages leaves out Next's build, which only the server needs. --clean is for packing.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { prepare, ROOT } from "./prepare.js";

if (process.argv.includes("--clean")) rmSync(join(ROOT, "dist"), { recursive: true, force: true });
prepare({ pages: !process.argv.includes("--no-pages") });
