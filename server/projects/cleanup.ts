import { readdir, rm, stat } from "node:fs/promises";
import { join } from "node:path";
import type { Infrastructure } from "../infrastructure";
import type { IngestQueue } from "../jobs/ingest-queue";
import type { Prisma } from "../storage/generated/client";
import { findVersions } from "./describe";

type Needs = Pick<Infrastructure, "db" | "folder"> & { queue: IngestQueue };

const DAY_MS = 24 * 3600 * 1000;
const ABANDONED_AFTER_MS = 7 * DAY_MS;

const DELETE_ROWS = 100;

async function eraseFiles({ folder, queue }: Needs, id: string): Promise<void> {
  await queue.cancel(id);
  await folder.remove(id);
}

/** Erases the files, threads and saved views of versions. It goes a little at a time, since a cascade holds the database. */
export async function emptyVersions(needs: Needs, version: Prisma.VersionWhereInput): Promise<void> {
  const { db } = needs;
  for (const { id } of await findVersions(db, version)) await eraseFiles(needs, id);
  const limit = DELETE_ROWS;
  while ((await db.thread.deleteMany({ where: { version }, limit })).count > 0);
  while ((await db.savedView.deleteMany({ where: { version }, limit })).count > 0);
}

/** Takes the dataset too, if that was its only version. */
export async function discardVersion(needs: Needs, id: string): Promise<void> {
  await needs.db.$transaction(async (tx) => {
    const { datasetId } = await tx.version.delete({ where: { id }, select: { datasetId: true } });
    await tx.dataset.deleteMany({ where: { id: datasetId, versions: { none: {} } } });
  });
  await eraseFiles(needs, id);
}

/** Removes what kills and abandoned uploads leave behind. Never originals that lack a row: the database may be the wrong one. */
async function sweep(needs: Needs): Promise<void> {
  const { db, folder } = needs;
  const past = (ms: number) => ({ lt: new Date(Date.now() - ms) });
  const abandoned = { status: "uploading", createdAt: past(ABANDONED_AFTER_MS) } as const;
  for (const { id } of await db.version.findMany({ where: abandoned, select: { id: true } }))
    await discardVersion(needs, id);

  for (const { id } of await db.version.findMany({
    where: { status: { in: ["ready", "failed"] } },
    select: { id: true },
  })) {
    await removeIfOld(folder.version(id, "scratch"));
  }
  for (const name of await readdir(folder.path))
    if (name.endsWith(".draft")) await removeIfOld(join(folder.path, name));
  await db.session.deleteMany({ where: { expiresAt: past(0) } });
  await db.verification.deleteMany({ where: { expiresAt: past(0) } });
  await db.invitation.deleteMany({ where: { expiresAt: past(0) } });
}

/** A younger one may be another process's work in progress. */
async function removeIfOld(path: string): Promise<void> {
  const found = await stat(path).catch(() => null);
  if (found && Date.now() - found.mtimeMs > DAY_MS) await rm(path, { recursive: true, force: true });
}

/** Sweeps now and every hour. Gives the function that stops it. */
export async function keepSweeping(needs: Needs & Pick<Infrastructure, "log">): Promise<() => void> {
  const run = () => sweep(needs).catch((err) => needs.log.error({ err }, "the sweep failed"));
  await run();
  const timer = setInterval(run, DAY_MS / 24);
  return () => clearInterval(timer);
}
