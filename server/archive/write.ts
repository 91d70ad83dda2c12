import { existsSync } from "node:fs";
import { appendFile, mkdir, rename, rm, symlink, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { create } from "tar";
import { InputError } from "../../core/input-error";
import type { Base } from "../base";
import type { Settings } from "../settings";
import { DataFolder } from "../storage/data-folder";
import type { Prisma } from "../storage/generated/client";
import { knownMigrations } from "../storage/migrate";
import { MANIFEST, tableFile, TABLES, UNHURRIED, withStaging } from "./layout";

const PAGE_ROWS = 200;

export async function requireData({ data }: Settings): Promise<void> {
  if (!existsSync(new DataFolder(data).versions))
    throw new InputError(data, null, "it is not a Curvis data folder. Give --data.");
}

/** Writes one moment's rows, and gives the versions among them. */
function dumpTables({ db }: Base, staging: string, projectId?: string) {
  const dump = async (tx: Prisma.TransactionClient) => {
    await tx.$executeRawUnsafe("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ");
    for (const { name, ofProject, serial = "id" } of TABLES) {
      await writeFile(tableFile(staging, name), "");
      if (projectId && !ofProject) continue;
      const rows = `SELECT row_to_json(t)::text AS row FROM "${name}" t WHERE ${projectId ? ofProject : "true"} ORDER BY "${serial}"`;
      for (let offset = 0; ; offset += PAGE_ROWS) {
        const page = await tx.$queryRawUnsafe<{ row: string }[]>(
          `${rows} LIMIT ${PAGE_ROWS} OFFSET ${offset}`,
          ...(projectId ? [projectId] : []),
        );
        await appendFile(tableFile(staging, name), page.map(({ row }) => `${row}\n`).join(""));
        if (page.length < PAGE_ROWS) break;
      }
    }
    return tx.version.findMany({ where: { dataset: { projectId } }, select: { id: true, status: true } });
  };
  return db.$transaction(dump, UNHURRIED);
}

async function writeArchive(base: Base, file: string, projectId?: string): Promise<string> {
  if (existsSync(file)) throw new InputError(file, null, "it exists already");
  const draft = `${file}.part`;
  await withStaging(base.folder, async (staging) => {
    await mkdir(join(staging, "tables"));
    const versions = await dumpTables(base, staging, projectId);
    const manifest = { version: 1, kind: projectId ? "project" : "backup", migrations: await knownMigrations() };
    await writeFile(join(staging, MANIFEST), JSON.stringify(manifest));
    await symlink(base.folder.versions, join(staging, "versions"), "junction");
    const parts = versions
      .flatMap(({ id, status }) =>
        ["originals", status === "ready" ? "resources" : "uploads"].map((part) => `versions/${id}/${part}`),
      )
      .filter((part) => existsSync(join(staging, part)));
    try {
      // Only its owner may read it: a backup holds password hashes.
      create({ file: draft, cwd: staging, sync: true, strict: true, portable: true, mode: 0o600 }, [
        "tables",
        ...parts,
        MANIFEST,
      ]);
      await rename(draft, file);
    } catch (error) {
      await rm(draft, { force: true });
      throw new InputError(file, null, `it cannot be written (${(error as Error).message})`);
    }
  });
  return `Wrote ${file}`;
}

export const backUp = (base: Base, file: string) => writeArchive(base, file);

export async function exportProject(base: Base, name: string, file: string): Promise<string> {
  const found = await base.db.project.findMany({ where: { OR: [{ id: name }, { name }], trashedAt: null } });
  if (found.length === 1) return writeArchive(base, file, found[0].id);
  const several = `several projects have this name. Give an id: ${found.map(({ id }) => id).join(", ")}`;
  throw new InputError(name, null, found.length > 1 ? several : "there is no such project");
}
