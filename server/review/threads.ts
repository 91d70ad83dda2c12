import type { Anchor } from "../../core/api/requests";
import type { ThreadInfo } from "../../core/api/responses";
import { viewSchema } from "../../core/view/schema";
import { personOf } from "../auth/identity";
import type { Database } from "../storage/database";
import type { Prisma } from "../storage/generated/client";

export async function listThreads(db: Database, where: Prisma.ThreadWhereInput): Promise<ThreadInfo[]> {
  const threads = await db.thread.findMany({
    where,
    omit: { thumbnail: true },
    include: {
      author: true,
      version: { select: { id: true, number: true } },
      comments: { include: { author: true }, orderBy: { serial: "asc" } },
    },
    orderBy: { number: "asc" },
  });
  return threads.map((thread) => ({
    id: thread.id,
    number: thread.number,
    version: thread.version,
    author: personOf(thread.author),
    anchor: thread.anchor as Anchor,
    view: viewSchema.parse(thread.view),
    thumbnail: thread.hasThumbnail ? `/api/threads/${thread.id}/thumbnail` : null,
    resolved: thread.resolvedAt !== null,
    createdAt: thread.createdAt.toISOString(),
    comments: thread.comments.map(({ id, author, body, createdAt, editedAt }) => ({
      id,
      author: personOf(author),
      body,
      createdAt: createdAt.toISOString(),
      editedAt: editedAt?.toISOString() ?? null,
    })),
  }));
}
