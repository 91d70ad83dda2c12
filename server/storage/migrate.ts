import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../core/input-error";
import { ROOT } from "../root";

const MIGRATIONS = join(ROOT, "prisma", "migrations");

/** Runs several statements as one transaction, and gives the rows of the last. */
export type RunScript = (sql: string) => Promise<Record<string, unknown>[]>;

/** Applies the committed SQL files that the database lacks. Prisma's own tool needs an engine that npm does not ship. */
export async function migrate(run: RunScript): Promise<void> {
  const known = (await readdir(MIGRATIONS)).filter((name) => /^\d{4}_\w+$/.test(name)).sort();
  const rows = await run(`
    CREATE TABLE IF NOT EXISTS "_Migration" (name TEXT PRIMARY KEY, "appliedAt" TIMESTAMPTZ NOT NULL DEFAULT now());
    SELECT name FROM "_Migration"`);
  const applied = rows.map(({ name }) => String(name));

  const unknown = applied.find((name) => !known.includes(name));
  if (unknown) {
    throw new InputError("the database", null, `a newer release of Curvis wrote it (${unknown}). Upgrade to open it.`);
  }
  for (const name of known.filter((name) => !applied.includes(name))) {
    const sql = await readFile(join(MIGRATIONS, name, "migration.sql"), "utf8");
    await run(`${sql};\nINSERT INTO "_Migration" (name) VALUES ('${name}')`);
  }
}
