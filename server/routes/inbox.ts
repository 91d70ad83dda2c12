import * as requests from "../../core/api/requests";
import * as responses from "../../core/api/responses";
import { personOf } from "../auth/identity";
import { grantInForce } from "../auth/membership";
import { route } from "../http/route";

const INBOX_LENGTH = 50;
const EXCERPT_LENGTH = 160;

export const inboxRoutes = [
  route(
    "GET /inbox",
    { summary: "List your mentions and replies", returns: responses.inboxItem.array(), access: "person" },
    async ({ db, user }) => {
      // Someone who has left a project must not go on reading it here.
      const project = { trashedAt: null, grants: { some: { userId: user.id, ...grantInForce() } } };
      const thread = { select: { number: true, version: { select: { dataset: { select: { project: true } } } } } };
      const notifications = await db.notification.findMany({
        where: { userId: user.id, comment: { thread: { version: { dataset: { trashedAt: null, project } } } } },
        include: { comment: { include: { author: true, thread } } },
        orderBy: { createdAt: "desc" },
        take: INBOX_LENGTH,
      });
      return notifications.map(({ id, kind, comment, readAt, createdAt }) => ({
        id,
        kind,
        author: personOf(comment.author),
        project: comment.thread.version.dataset.project.name,
        threadId: comment.threadId,
        threadNumber: comment.thread.number,
        excerpt: [...(comment.body ?? "")].slice(0, EXCERPT_LENGTH).join(""),
        read: readAt !== null,
        createdAt: createdAt.toISOString(),
      }));
    },
  ),

  route(
    "POST /inbox/read",
    { summary: "Mark them as read", access: "person", body: requests.markRead },
    async ({ db, hub, user, body }) => {
      await db.notification.updateMany({
        where: { userId: user.id, readAt: null, comment: { threadId: body.threadId } },
        data: { readAt: new Date() },
      });
      hub.announceInbox([user.id]);
    },
  ),
];
