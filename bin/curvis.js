#!/usr/bin/env node
import { existsSync } from "node:fs";

const program = new URL("../dist/cli.js", import.meta.url);
if (!existsSync(program)) {
  console.error("Curvis is not built yet. Run `npm run build` in its folder.");
  process.exit(1);
}
await import(program.href);
