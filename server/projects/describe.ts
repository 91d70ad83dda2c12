import type { FileEntry } from "../../core/api/requests";
import type { DatasetInfo, VersionInfo, WorkspaceSummary } from "../../core/api/responses";
import type { Dataset, Version, Workspace } from "../storage/generated/client";

/** Prisma clauses that fetch what the functions below need, and no document or picture. */
export const WITH_VERSIONS = { versions: { orderBy: { number: "desc" } } } as const;
export const WITHOUT_BYTES = { document: true, thumbnail: true } as const;

export const filesOf = (version: Pick<Version, "files">) => version.files as FileEntry[];

export const bytesOf = (files: FileEntry[]): number => files.reduce((sum, { size }) => sum + size, 0);

export function describeVersion(version: Version): VersionInfo {
  const { id, number, status, viewable, stage, fraction, error } = version;
  const files = filesOf(version);
  return {
    id,
    number,
    status,
    viewable,
    progress: status === "ingesting" ? { stage: stage ?? "Starting", fraction } : null,
    error,
    summary: version.summary as VersionInfo["summary"],
    fileCount: files.length,
    bytes: bytesOf(files),
    createdAt: version.createdAt.toISOString(),
  };
}

export const describeDataset = ({ id, name, versions }: Dataset & { versions: Version[] }): DatasetInfo => ({
  id,
  name,
  versions: versions.map(describeVersion),
});

/** The time in the address lets browsers cache each picture for good. */
export const thumbnailPath = ({ id, thumbnailAt }: Pick<Workspace, "id" | "thumbnailAt">): string | null =>
  thumbnailAt && `/api/workspaces/${id}/thumbnail?at=${thumbnailAt.getTime()}`;

export function describeWorkspace(workspace: Omit<Workspace, keyof typeof WITHOUT_BYTES>): WorkspaceSummary {
  const { id, name, datasetId } = workspace;
  return { id, name, datasetId, thumbnail: thumbnailPath(workspace) };
}
