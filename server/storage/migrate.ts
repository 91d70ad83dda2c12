import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError } from "../../core/input-error";
import { ROOT } from "../root";

const MIGRATIONS = join(ROOT, "prisma", "migrations");

/** Held to the end of a transaction, so that nodes which start together take turns. */
const LOCK = "SELECT pg_advisory_xact_lock(4870);";

export const knownMigrations = async (): Promise<string[]> =>
  (await readdir(MIGRATIONS)).filter((name) => /^\d{4}_\w+$/.test(name)).sort();

/** Runs several statements as one transaction, and gives the rows of the last. */
export type RunScript = (sql: string) => Promise<Record<string, unknown>[]>;

/** Applies the committed SQL files that the database lacks. Prisma's own tool needs an engine that npm does not ship. */
export async function migrate(run: RunScript): Promise<void> {
  const known = await knownMigrations();
  const findApplied = async () => {
    const rows = await run(`${LOCK}
      CREATE TABLE IF NOT EXISTS "_Migration" (name TEXT PRIMARY KEY, "appliedAt" TIMESTAMPTZ NOT NULL DEFAULT now());
      SELECT name FROM "_Migration"`);
    return rows.map(({ name }) => String(name));
  };
  const applied = await findApplied();

  const unknown = applied.find((name) => !known.includes(name));
  if (unknown) {
    throw new InputError("the database", null, `a newer release of Curvis wrote it (${unknown}). Upgrade to open it.`);
  }
  for (const name of known.filter((name) => !applied.includes(name))) {
    const sql = await readFile(join(MIGRATIONS, name, "migration.sql"), "utf8");
    await run(`${LOCK} INSERT INTO "_Migration" (name) VALUES ('${name}');\n${sql}`).catch(async (error) => {
      if (!(await findApplied()).includes(name)) throw error;
    });
  }
}
