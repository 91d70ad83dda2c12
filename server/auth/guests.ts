import type { Database } from "../storage/database";

/** A guest who signs in keeps their projects and what they wrote. */
export async function absorbGuest(db: Database, guestId: string, userId: string): Promise<void> {
  if (guestId === userId) return;
  await db.$transaction(async (tx) => {
    await tx.grant.updateMany({ where: { userId: guestId }, data: { userId } });
    await tx.thread.updateMany({ where: { authorId: guestId }, data: { authorId: userId } });
    await tx.comment.updateMany({ where: { authorId: guestId }, data: { authorId: userId } });
    await tx.activity.updateMany({ where: { actorId: guestId }, data: { actorId: userId } });
    await tx.notification.updateMany({
      where: { userId: guestId, comment: { notifications: { none: { userId } } } },
      data: { userId },
    });
    await tx.user.delete({ where: { id: guestId } });
  });
}
