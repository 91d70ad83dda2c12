import type { ThreadInfo } from "../../core/api/responses";
import type { Database } from "../storage/database";
import { listThreads } from "./threads";

/** A project's threads, as every export has them. */
export interface Review {
  /** Of this layout. */
  version: 1;
  project: string;
  /** The server's address, for links. */
  origin: string;
  exportedAt: string;
  datasets: { id: string; name: string; threads: ThreadInfo[] }[];
}

export async function collectReview(
  db: Database,
  origin: string,
  projectId: string,
  datasetId?: string,
): Promise<Review> {
  const project = await db.project.findUniqueOrThrow({
    where: { id: projectId },
    include: { datasets: { where: { id: datasetId, trashedAt: null }, orderBy: { createdAt: "asc" } } },
  });
  const datasets = await Promise.all(
    project.datasets.map(async ({ id, name }) => ({
      id,
      name,
      threads: await listThreads(db, { version: { datasetId: id } }),
    })),
  );
  return { version: 1, project: project.name, origin, exportedAt: new Date().toISOString(), datasets };
}

/** Each thread's picture as a data address, by the thread's id. */
export async function collectPictures(db: Database, { datasets }: Review): Promise<Map<string, string>> {
  const rows = await db.thread.findMany({
    where: { version: { datasetId: { in: datasets.map(({ id }) => id) } } },
    select: { id: true, thumbnail: true },
  });
  return new Map(
    rows.flatMap(({ id, thumbnail }) =>
      thumbnail ? [[id, `data:image/jpeg;base64,${Buffer.from(thumbnail).toString("base64")}`]] : [],
    ),
  );
}
