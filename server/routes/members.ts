import * as requests from "../../core/api/requests";
import * as responses from "../../core/api/responses";
import { personOf } from "../auth/identity";
import { membersOf } from "../auth/membership";
import { notFound, Refusal } from "../http/refusal";
import { route, type Call, type MemberAccess } from "../http/route";
import { record } from "../projects/activity";
import type { Queries } from "../storage/database";

const owner = { role: "owner", of: "project" } as const;
const anyMember = { role: "viewer", of: "project" } as const;

/** Changes who is in a project, unless that leaves it with no owner, and applies it to open sockets. */
async function changeGrants({ db, hub, projectId }: Call<MemberAccess>, change: (tx: Queries) => Promise<unknown>) {
  await db.$transaction(async (tx) => {
    // Locks the row, so that two owners cannot each remove the other.
    await tx.project.update({ where: { id: projectId }, data: { updatedAt: new Date() } });
    await change(tx);
    if ((await tx.grant.count({ where: { projectId, role: "owner" } })) === 0) {
      throw new Refusal(409, "A project needs an owner. Make someone else an owner first.");
    }
  });
  await hub.recheck({ projectId });
}

async function namedMember({ db, http, projectId }: Call<MemberAccess>) {
  const member = await db.user.findFirst({ where: { id: http.req.param("userId"), grants: { some: { projectId } } } });
  if (!member) throw notFound();
  return member;
}

export const memberRoutes = [
  route(
    "GET /projects/:id/members",
    { summary: "List the members", returns: responses.member.array(), access: anyMember },
    async ({ db, id, role }) =>
      (await membersOf(db, id)).map(({ user, ...standing }) => ({
        ...personOf(user),
        ...standing,
        email: role === "owner" && !user.isAnonymous ? user.email : null,
      })),
  ),

  route(
    "POST /projects/:id/members",
    { summary: "Add an account", access: owner, body: requests.newMember },
    async (call) => {
      const { db, projectId, body } = call;
      const member = await db.user.findFirst({ where: { email: body.email, isAnonymous: false } });
      if (!member) throw new Refusal(400, `No account has the address ${body.email}. Send them a share link instead.`);
      const key = { projectId, userId: member.id };
      await changeGrants(call, async (tx) => {
        await tx.grant.deleteMany({ where: key });
        await tx.grant.create({ data: { ...key, role: body.role } });
      });
      await record(call, "member.add", `${member.name} as ${body.role}`);
    },
  ),

  route(
    "PATCH /projects/:id/members/:userId",
    { summary: "Change a role", access: owner, body: requests.roleChange },
    async (call) => {
      const { role } = call.body;
      const member = await namedMember(call);
      if (role === "owner" && member.isAnonymous) throw new Refusal(400, "A guest needs an account to be an owner.");
      // An owner must not vanish with a link.
      const data = role === "owner" ? { role, linkId: null } : { role };
      await changeGrants(call, (tx) => tx.grant.updateMany({ where: { projectId: call.id, userId: member.id }, data }));
      await record(call, "member.role", `${member.name} to ${role}`);
    },
  ),

  route(
    "DELETE /projects/:id/members/:userId",
    { summary: "Leave, or as an owner remove someone", access: anyMember },
    async (call) => {
      if (call.role !== "owner" && call.http.req.param("userId") !== call.user.id) {
        throw new Refusal(403, "Only an owner can remove someone else.");
      }
      const member = await namedMember(call);
      await changeGrants(call, (tx) => tx.grant.deleteMany({ where: { projectId: call.id, userId: member.id } }));
      await record(call, "member.remove", member.name);
    },
  ),
];
