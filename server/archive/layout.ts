import { chown, mkdir, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import { z } from "zod";
import type { DataFolder } from "../storage/data-folder";

/**
 * An archive is a tar file of `tables/NAME.jsonl`, with one row a line as PostgreSQL writes it in JSON, then
 * `versions/ID/…` as in the data folder, and last this manifest, so that one cut short cannot pass.
 */
export const MANIFEST = "curvis-archive.json";

export const manifestSchema = z.object({
  version: z.literal(1),
  kind: z.enum(["backup", "project"]),
  /** Those that had shaped the rows. */
  migrations: z.array(z.string()),
});
export type ArchiveKind = z.output<typeof manifestSchema>["kind"];

const datasets = `SELECT id FROM "Dataset" WHERE "projectId" = $1`;
const versions = `SELECT id FROM "Version" WHERE "datasetId" IN (${datasets})`;
const threads = `SELECT id FROM "Thread" WHERE "versionId" IN (${versions})`;

interface Table {
  name: string;
  /** Picks the rows of project $1. Without it, an export leaves the table out. */
  ofProject?: string;
  /** A column that the database counts up. */
  serial?: string;
  /** The column that names a person. */
  person?: string;
}

/** Parents before children. Sessions are not kept: everyone signs in again. */
export const TABLES: Table[] = [
  {
    name: "User",
    serial: "serial",
    ofProject: `id IN (SELECT "userId" FROM "Grant" WHERE "projectId" = $1
      UNION SELECT "actorId" FROM "Activity" WHERE "projectId" = $1
      UNION SELECT "authorId" FROM "Comment" WHERE "threadId" IN (${threads}))`,
  },
  { name: "Account" },
  { name: "ApiToken" },
  { name: "Invitation" },
  { name: "Project", ofProject: "id = $1" },
  { name: "Dataset", ofProject: `"projectId" = $1` },
  { name: "Version", ofProject: `id IN (${versions})` },
  { name: "Workspace", ofProject: `"datasetId" IN (${datasets})` },
  { name: "ShareLink" },
  { name: "Grant", person: "userId", ofProject: `"projectId" = $1 AND "linkId" IS NULL` },
  { name: "SavedView", ofProject: `"versionId" IN (${versions})` },
  { name: "Thread", person: "authorId", ofProject: `id IN (${threads})` },
  { name: "Comment", person: "authorId", serial: "serial", ofProject: `"threadId" IN (${threads})` },
  { name: "Notification" },
  { name: "Activity", person: "actorId", serial: "id", ofProject: `"projectId" = $1` },
];

export const tableFile = (folder: string, table: string) => join(folder, "tables", `${table}.jsonl`);

/** An archive's rows go in one transaction, however long it takes. */
export const UNHURRIED = { timeout: 24 * 3600 * 1000 };

/** Runs `act` with a folder on the data's file system. The sweep removes one that a kill leaves. */
export async function withStaging<Result>(folder: DataFolder, act: (path: string) => Promise<Result>): Promise<Result> {
  const path = join(folder.path, `${crypto.randomUUID()}.draft`);
  await mkdir(path, { mode: 0o700 });
  // Under sudo, the server that writes the snapshot here is another user.
  const { uid, gid } = await stat(folder.path);
  if (process.getuid?.() === 0) await chown(path, uid, gid);
  try {
    return await act(path);
  } finally {
    await rm(path, { recursive: true, force: true });
  }
}
