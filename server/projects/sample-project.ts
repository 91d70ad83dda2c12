import { viewSchema } from "../../core/view/schema";
import type { IngestQueue } from "../jobs/ingest-queue";
import { SAMPLES } from "../samples";
import { THUMBNAILS } from "../samples/thumbnails";
import type { Database } from "../storage/database";
import { encodeView } from "../sync/document";

/** Each sample waits in the queue like an upload; its job first writes the files. */
export async function createSampleProject({ db, queue }: { db: Database; queue: IngestQueue }, ownerId: string) {
  const now = Date.now();
  await db.project.create({
    data: {
      name: "Samples",
      grants: { create: { userId: ownerId, role: "owner" } },
      datasets: {
        create: SAMPLES.map(({ name, view }, index) => {
          // Lists and the queue go by time, and should keep the samples' order.
          const createdAt = new Date(now + index);
          const document = encodeView(viewSchema.parse(view ?? {}));
          return {
            name,
            createdAt,
            versionCount: 1,
            versions: { create: { number: 1, status: "queued", sample: name, files: [], createdAt } },
            workspaces: { create: { name, document, createdAt, thumbnail: THUMBNAILS[name], thumbnailAt: createdAt } },
          };
        }),
      },
    },
  });
  queue.wake();
}
