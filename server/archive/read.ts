import { createReadStream, existsSync, statSync } from "node:fs";
import { mkdir, readFile, rename } from "node:fs/promises";
import { join } from "node:path";
import { extract } from "tar";
import { InputError } from "../../core/input-error";
import type { Infrastructure } from "../infrastructure";
import { filesOf } from "../projects/describe";
import { DISK_NAME, diskPath, type StoredFile } from "../projects/disk-names";
import { storedPath } from "../projects/file-paths";
import { syncFolder, syncTree } from "../storage/durable";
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

/** Only a line feed ends a row. JSON leaves U+2028 and U+2029 as they are, and Node 24's readline would split there. */
async function* rowsOf(staging: string, table: string): AsyncGenerator<Row> {
  let rest = "";
  for await (const text of createReadStream(tableFile(staging, table), "utf8")) {
    const lines = (text as string).split("\n");
    lines[0] = rest + lines[0];
    rest = lines.pop() as string;
    for (const line of lines) yield JSON.parse(line);
  }
  if (rest) yield JSON.parse(rest);
}

/** Columns that the row lacks take their defaults. */
async function insert(tx: Transaction, table: string, row: Row): Promise<void> {
  const columns = Object.keys(row).map((name) => `"${name.replaceAll('"', '""')}"`);
  const source = `SELECT ${columns} FROM json_populate_record(NULL::"${table}", $1::text::json)`;
  await tx.$executeRawUnsafe(`INSERT INTO "${table}" (${columns}) ${source}`, JSON.stringify(row));
}

/** Ids and paths become file names. */
const hasSafeNames = (id: string, files: StoredFile[]) =>
  /^[\w-]+$/.test(id) &&
  files.every(({ path, diskName }) => storedPath(path) === path && (!diskName || DISK_NAME.test(diskName)));

/** Release 0.1.0 gave no stand-in names, so on macOS or Windows its `0/P` is unpacked over its `0/p`. */
function expectAllKept(originals: string, files: StoredFile[]): void {
  const seen = new Map<bigint, string>();
  for (const file of files) {
    const inode = statSync(join(originals, diskPath(file)), { bigint: true, throwIfNoEntry: false })?.ino;
    const twin = inode && seen.get(inode);
    if (twin && twin.toLowerCase() === file.path.toLowerCase())
      throw new InputError(file.path, null, `this disk takes it for ${twin}. Use one that tells letter case apart.`);
    if (inode) seen.set(inode, file.path);
  }
}

/** Moves the files into place. It runs last in the transaction, so that no row is ever without them. */
async function adoptVersions(
  { folder }: Infrastructure,
  tx: Transaction,
  staging: string,
  projectId?: string,
): Promise<void> {
  const where = { dataset: { projectId } };
  const ids = (await tx.version.findMany({ where, select: { id: true } })).map(({ id }) => id);
  for (const id of ids) {
    const files = filesOf(await tx.version.findUniqueOrThrow({ where: { id }, select: { files: true } }));
    if (!hasSafeNames(id, files)) throw new Error(`version ${id} has a path that is not allowed`);
    expectAllKept(join(staging, "versions", id, "originals"), files);
  }
  await tx.version.updateMany({
    where: { ...where, status: "ingesting" },
    data: { status: "queued", viewable: false },
  });
  for (const id of ids) {
    const source = join(staging, "versions", id);
    await mkdir(source, { recursive: true });
    await folder.remove(id);
    await rename(source, folder.version(id));
  }
  await syncFolder(folder.versions);
}

function load(
  infrastructure: Infrastructure,
  file: string,
  kind: ArchiveKind,
  fill: (tx: Transaction, staging: string) => Promise<string>,
) {
  if (!existsSync(file)) throw new InputError(file, null, "there is no such file");
  return withStaging(infrastructure.folder, async (staging) => {
    try {
      await unpack(file, staging, kind);
      // Before the transaction, whose connection must not fall silent for long.
      await syncTree(staging);
      return await infrastructure.db.$transaction((tx) => fill(tx, staging), UNHURRIED);
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(file, null, `it is damaged (${(error as Error).message.trim().split("\n").at(-1)})`);
    }
  });
}

export async function restore(infrastructure: Infrastructure, file: string): Promise<string> {
  if ((await infrastructure.db.user.count()) > 0) {
    throw new InputError(infrastructure.settings.data, null, "its database is in use. Restore into an empty one.");
  }
  return load(infrastructure, file, "backup", async (tx, staging) => {
    await tx.invitation.deleteMany();
    for (const { name, serial } of TABLES) {
      for await (const row of rowsOf(staging, name)) await insert(tx, name, row);
      if (!serial) continue;
      await tx.$queryRawUnsafe(
        `SELECT setval(pg_get_serial_sequence('"${name}"', '${serial}'), max("${serial}"))::text FROM "${name}"`,
      );
    }
    await adoptVersions(infrastructure, tx, staging);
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

export async function importProject(infrastructure: Infrastructure, file: string, ownerEmail: string): Promise<string> {
  const owner = await infrastructure.db.user.findFirst({
    where: { email: ownerEmail.trim().toLowerCase(), isAnonymous: false },
  });
  if (!owner) throw new InputError(ownerEmail, null, "no account here has this address");
  return load(infrastructure, file, "project", async (tx, staging) => {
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
    await adoptVersions(infrastructure, tx, staging, projectId);
    return `Imported the project as /projects/${projectId}`;
  });
}
