import { existsSync } from "node:fs";
import { rename, rm } from "node:fs/promises";
import { PGlite } from "@electric-sql/pglite";
import { PrismaPg } from "@prisma/adapter-pg";
import { PrismaPGlite } from "pglite-prisma-adapter";
import { InputError } from "../../core/input-error";
import { PrismaClient } from "./generated/client";
import { migrate, type RunScript } from "./migrate";

export type Database = PrismaClient;
/** The database, or a transaction on it. Inside a transaction use only the latter: PGlite has one connection. */
export type Queries = Omit<Database, `$${string}`>;

interface Backend {
  adapter: PrismaPGlite | PrismaPg;
  run: RunScript;
  close(): Promise<void>;
}

async function embedded(folder: string): Promise<Backend> {
  if (!existsSync(folder)) {
    // Made aside, so that a kill during the first start leaves no half of a database.
    const fresh = `${folder}.new`;
    await rm(fresh, { recursive: true, force: true });
    await (await PGlite.create(fresh)).close();
    await rename(fresh, folder);
  }
  const client = await PGlite.create(folder);
  return {
    adapter: new PrismaPGlite(client),
    run: async (sql) => (await client.exec(sql)).at(-1)?.rows ?? [],
    close: () => client.close(),
  };
}

async function postgres(connectionString: string): Promise<Backend> {
  const adapter = new PrismaPg({ connectionString, connectionTimeoutMillis: 10_000 });
  const connection = await adapter.connect();
  const pool = connection.underlyingDriver();
  await pool.query("SELECT 1").catch(async (error: NodeJS.ErrnoException) => {
    await connection.dispose();
    throw new InputError("DATABASE_URL", null, `cannot reach the database (${error.message || error.code})`);
  });
  return {
    adapter,
    run: async (sql) => [await pool.query(sql)].flat().at(-1)?.rows ?? [],
    close: () => connection.dispose(),
  };
}

/** PostgreSQL at `url`, or else PGlite in `folder`; either way up to date. */
export async function openDatabase(url: string | null, folder: string) {
  const backend = await (url ? postgres(url) : embedded(folder));
  try {
    await migrate(backend.run);
  } catch (error) {
    await backend.close();
    throw error;
  }
  const db: Database = new PrismaClient({
    adapter: backend.adapter,
    transactionOptions: { maxWait: 30_000, timeout: 30_000 },
  });
  return { db, close: () => db.$disconnect().then(backend.close) };
}
