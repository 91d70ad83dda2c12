import { createReadStream, existsSync } from "node:fs";
import { mkdir, readFile, rename } from "node:fs/promises";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { extract } from "tar";
import { InputError } from "../../core/input-error";
import type { Base } from "../base";
import { filesOf } from "../projects/describe";
import { storedPath } from "../projects/file-paths";
import type { Prisma } from "../storage/generated/client";
import { knownMigrations } from "../storage/migrate";
import { MANIFEST, manifestSchema, tableFile, TABLES, UNHURRIED, withStaging, type ArchiveKind } from "./layout";

type Row = Record<string, unknown> & { id: string };
type Transaction = Prisma.TransactionClient;

const OTHER_COMMAND = {
  backup: "it is a backup: use `curvis restore`",
  project: "it is one project: use `curvis import`",
};

async function unpack(file: string, staging: string, kind: ArchiveKind): Promise<void> {
  const refuse = (cause: string) => new InputError(file, null, cause);
  try {
    // Versions share originals by hard link. Nothing of ours is a symbolic one.
    const plain = (_path: string, entry: object) =>
      "type" in entry && ["File", "Directory", "Link"].includes(String(entry.type));
    extract({ file, cwd: staging, sync: true, strict: true, preserveOwner: false, filter: plain });
  } catch (error) {
    throw refuse(`it cannot be unpacked (${(error as Error).message})`);
  }
  const text = await readFile(join(staging, MANIFEST), "utf8").catch(() => null);
  if (!text) throw refuse("it is not a whole Curvis archive");
  const { data: manifest } = manifestSchema.safeParse(JSON.parse(text));
  const known = await knownMigrations();
  if (!manifest?.migrations.every((name) => known.includes(name))) throw refuse("a newer release of Curvis wrote it");
  if (manifest.kind !== kind) throw refuse(OTHER_COMMAND[manifest.kind]);
}

async function* rowsOf(staging: string, table: string): AsyncGenerator<Row> {
  for await (const line of createInterface(createReadStream(tableFile(staging, table)))) yield JSON.parse(line);
}

/** Columns that the row lacks take their defaults. */
async function insert(tx: Transaction, table: string, row: Row): Promise<void> {
  const columns = Object.keys(row).map((name) => `"${name.replaceAll('"', '""')}"`);
  const source = `SELECT ${columns} FROM json_populate_record(NULL::"${table}", $1::text::json)`;
  await tx.$executeRawUnsafe(`INSERT INTO "${table}" (${columns}) ${source}`, JSON.stringify(row));
}

/** Moves the files into place. It runs last in the transaction, so that no row is ever without them. */
async function adoptVersions({ folder }: Base, tx: Transaction, staging: string, projectId?: string): Promise<void> {
  const where = { dataset: { projectId } };
  const versions = await tx.version.findMany({ where, select: { id: true, files: true } });
  // Ids and paths become file names.
  const unsafe = versions.find(
    (version) => !/^[\w-]+$/.test(version.id) || filesOf(version).some(({ path }) => storedPath(path) !== path),
  );
  if (unsafe) throw new Error(`version ${unsafe.id} has a path that is not allowed`);
  await tx.version.updateMany({
    where: { ...where, status: "ingesting" },
    data: { status: "queued", viewable: false },
  });
  for (const { id } of versions) {
    const source = join(staging, "versions", id);
    await mkdir(source, { recursive: true });
    await folder.remove(id);
    await rename(source, folder.version(id));
  }
}

function load(
  base: Base,
  file: string,
  kind: ArchiveKind,
  fill: (tx: Transaction, staging: string) => Promise<string>,
) {
  if (!existsSync(file)) throw new InputError(file, null, "there is no such file");
  return withStaging(base.folder, async (staging) => {
    try {
      await unpack(file, staging, kind);
      return await base.db.$transaction((tx) => fill(tx, staging), UNHURRIED);
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(file, null, `it is damaged (${(error as Error).message.trim().split("\n").at(-1)})`);
    }
  });
}

export async function restore(base: Base, file: string): Promise<string> {
  if ((await base.db.user.count()) > 0) {
    throw new InputError(base.settings.data, null, "its database is in use. Restore into an empty one.");
  }
  return load(base, file, "backup", async (tx, staging) => {
    await tx.invitation.deleteMany();
    for (const { name, serial } of TABLES) {
      for await (const row of rowsOf(staging, name)) await insert(tx, name, row);
      if (!serial) continue;
      await tx.$queryRawUnsafe(
        `SELECT setval(pg_get_serial_sequence('"${name}"', '${serial}'), max("${serial}"))::text FROM "${name}"`,
      );
    }
    await adoptVersions(base, tx, staging);
    return `Restored ${await tx.project.count()} projects from ${file}`;
  });
}

/** People are matched by e-mail address. The others keep their names on what they wrote, but cannot sign in. */
async function importPeople(tx: Transaction, staging: string) {
  const people = new Map<unknown, { id: string; matched: boolean }>();
  for await (const { id, name, email } of rowsOf(staging, "User")) {
    const account = await tx.user.findFirst({ where: { email: String(email), isAnonymous: false } });
    const newId = account?.id ?? crypto.randomUUID();
    if (!account)
      await tx.user.create({
        data: { id: newId, name: String(name), email: `${newId}@imported.invalid`, isAnonymous: true },
      });
    people.set(id, { id: newId, matched: account !== null });
  }
  return people;
}

export async function importProject(base: Base, file: string, ownerEmail: string): Promise<string> {
  const owner = await base.db.user.findFirst({ where: { email: ownerEmail.trim().toLowerCase(), isAnonymous: false } });
  if (!owner) throw new InputError(ownerEmail, null, "no account here has this address");
  return load(base, file, "project", async (tx, staging) => {
    const { value: project } = await rowsOf(staging, "Project").next();
    const projectId = String(project.id);
    if ((await tx.project.count({ where: { id: projectId } })) > 0)
      throw new InputError(file, null, "its project is here already");

    const people = await importPeople(tx, staging);
    for (const { name, ofProject, serial, person } of TABLES) {
      if (!ofProject || name === "User") continue;
      for await (const row of rowsOf(staging, name)) {
        const who = person ? people.get(row[person]) : undefined;
        if (name === "Grant" && (!who?.matched || who.id === owner.id)) continue;
        if (person) row[person] = who?.id;
        if (serial) Reflect.deleteProperty(row, serial);
        await insert(tx, name, row);
      }
    }
    await tx.grant.create({ data: { projectId, userId: owner.id, role: "owner" } });
    await adoptVersions(base, tx, staging, projectId);
    return `Imported the project as /projects/${projectId}`;
  });
}
