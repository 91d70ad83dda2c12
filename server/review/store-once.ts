import { Refusal } from "../http/refusal";
import type { Call, MemberAccess } from "../http/route";
import { record } from "../projects/activity";
import type { Queries } from "../storage/database";

/** Stores a comment unless it is there already: a client sends it again when it cannot tell whether it arrived. */
export async function storeOnce(
  call: Call<MemberAccess>,
  id: string,
  action: "thread.create" | "thread.reply",
  store: (tx: Queries) => Promise<{ number: number; notified: string[] }>,
): Promise<void> {
  const stored = await call.db.$transaction(async (tx) => {
    // Locks the row, so that of two copies sent together the second sees the first.
    await tx.project.update({ where: { id: call.projectId }, data: { updatedAt: new Date() } });
    const earlier = await tx.comment.findUnique({ where: { id } });
    if (earlier && earlier.authorId !== call.user.id) throw new Refusal(409, "id: is taken");
    return earlier ? null : store(tx);
  });
  if (!stored) return;
  await record(call, action, `#${stored.number}`);
  call.hub.announceInbox(stored.notified);
}
