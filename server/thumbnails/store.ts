import type { Database } from "../storage/database";
import type { Prisma, Version } from "../storage/generated/client";

type Drawn = Pick<Version, "id" | "datasetId">;

/** The workspaces that show a version and have no picture. One that a browser took is of the real view, and stays. */
const unpictured = ({ id, datasetId }: Drawn): Prisma.WorkspaceWhereInput => ({
  datasetId,
  thumbnailAt: null,
  OR: [{ pinnedVersionId: null }, { pinnedVersionId: id }],
});

export const needsThumbnail = async (db: Database, version: Drawn): Promise<boolean> =>
  (await db.workspace.count({ where: unpictured(version) })) > 0;

/** Says whether any workspace took it. */
export async function storeThumbnail(db: Database, version: Drawn, jpeg: Uint8Array<ArrayBuffer>): Promise<boolean> {
  const data = { thumbnail: jpeg, thumbnailAt: new Date() };
  return (await db.workspace.updateMany({ where: unpictured(version), data })).count > 0;
}
