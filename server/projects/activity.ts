import type { Action } from "../../core/api/activity";
import type { Database } from "../storage/database";
import type { Hub } from "../sync/hub";

type Deed = { db: Database; hub: Hub; projectId: string; user: { id: string } };

/** Adds to the project's activity list, and tells its open pages. */
export async function record({ db, hub, projectId, user }: Deed, action: Action, subject: string): Promise<void> {
  await db.project.update({
    where: { id: projectId },
    data: { updatedAt: new Date(), activity: { create: { actorId: user.id, action, subject } } },
  });
  hub.announce(projectId, action.startsWith("thread.") ? "threads" : "project");
}
