import type { Services } from "../services";

type Needs = Pick<Services, "db" | "folder" | "queue">;

const ABANDONED_AFTER_MS = 7 * 24 * 3600 * 1000;

/** Frees the disk of versions whose rows are gone. */
export async function eraseVersions({ folder, queue }: Needs, ids: string[]): Promise<void> {
  for (const id of ids) {
    await queue.cancel(id);
    await folder.remove(id);
  }
}

/** Takes the dataset too, if that was its only version. */
export async function discardVersion(needs: Needs, id: string): Promise<void> {
  await needs.db.$transaction(async (tx) => {
    const { datasetId } = await tx.version.delete({ where: { id } });
    await tx.dataset.deleteMany({ where: { id: datasetId, versions: { none: {} } } });
  });
  await eraseVersions(needs, [id]);
}

export async function discardAbandonedUploads(needs: Needs): Promise<void> {
  const where = { status: "uploading", createdAt: { lt: new Date(Date.now() - ABANDONED_AFTER_MS) } } as const;
  for (const { id } of await needs.db.version.findMany({ where, select: { id: true } }))
    await discardVersion(needs, id);
}
