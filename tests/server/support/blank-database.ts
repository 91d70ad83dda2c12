import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../../server/root";

const CACHE = join(ROOT, "node_modules", ".cache", "curvis");
const { version } = JSON.parse(readFileSync(join(ROOT, "node_modules/@electric-sql/pglite/package.json"), "utf8"));
const BLANK = join(CACHE, `pglite-${version}`);

/** Copies an embedded database with no tables. PGlite takes seconds to make one, and tests start dozens of servers. */
export async function copyBlankDatabase(path: string): Promise<void> {
  if (!existsSync(BLANK)) {
    mkdirSync(CACHE, { recursive: true });
    const draft = mkdtempSync(join(CACHE, "draft-"));
    const { PGlite } = await import("@electric-sql/pglite");
    await (await PGlite.create(draft)).close();
    // Another test file may have been quicker.
    if (existsSync(BLANK)) rmSync(draft, { recursive: true });
    else renameSync(draft, BLANK);
  }
  cpSync(BLANK, path, { recursive: true });
}
