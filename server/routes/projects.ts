import { ACTIVITY_PAGE, type Action } from "../../core/api/activity";
import * as requests from "../../core/api/requests";
import * as responses from "../../core/api/responses";
import { highestRole } from "../../core/api/roles";
import { personOf } from "../auth/identity";
import { grantInForce } from "../auth/membership";
import { route } from "../http/route";
import { record } from "../projects/activity";
import { describeDataset, describeWorkspace, thumbnailPath, WITH_VERSIONS, WITHOUT_BYTES } from "../projects/describe";

const oldestFirst = { createdAt: "asc" } as const;

const trashItems = (kind: responses.TrashItem["kind"], rows: { id: string; name: string; trashedAt: Date | null }[]) =>
  rows.flatMap(({ id, name, trashedAt }) =>
    trashedAt ? [{ kind, id, name, trashedAt: trashedAt.toISOString() }] : [],
  );

export const projectRoutes = [
  route(
    "GET /projects",
    { summary: "List your projects", returns: responses.projectSummary.array(), access: "person" },
    async ({ db, user }) => {
      const mine = { userId: user.id, ...grantInForce() };
      const pictured = { trashedAt: null, thumbnailAt: { not: null } };
      const projects = await db.project.findMany({
        where: { grants: { some: mine } },
        orderBy: { updatedAt: "desc" },
        include: {
          grants: { where: mine },
          datasets: {
            where: { trashedAt: null },
            orderBy: oldestFirst,
            select: { name: true, workspaces: { where: pictured, orderBy: oldestFirst, omit: WITHOUT_BYTES } },
          },
        },
      });
      const summaries = projects.map(({ id, name, grants, datasets, updatedAt, trashedAt }) => {
        const [cover] = datasets.flatMap(({ workspaces }) => workspaces);
        return {
          id,
          name,
          role: highestRole(grants) ?? "viewer",
          datasets: datasets.map((dataset) => dataset.name),
          thumbnail: cover && !trashedAt ? thumbnailPath(cover) : null,
          updatedAt: updatedAt.toISOString(),
          trashed: trashedAt !== null,
        };
      });
      return summaries.filter(({ trashed, role }) => !trashed || role === "owner");
    },
  ),

  route(
    "POST /projects",
    { summary: "Create a project", returns: responses.created, access: "account", body: requests.named },
    async (call) => {
      const { db, user, body } = call;
      const { id } = await db.project.create({
        data: { ...body, grants: { create: { userId: user.id, role: "owner" } } },
      });
      await record({ ...call, projectId: id }, "project.create", body.name);
      return { id };
    },
  ),

  route(
    "GET /projects/:id",
    { summary: "Get a project", returns: responses.project, access: { role: "viewer", of: "project" } },
    async ({ db, id, role }) => {
      const { name, datasets } = await db.project.findUniqueOrThrow({
        where: { id },
        include: {
          datasets: {
            orderBy: oldestFirst,
            include: { ...WITH_VERSIONS, workspaces: { orderBy: oldestFirst, omit: WITHOUT_BYTES } },
          },
        },
      });
      const kept = datasets.filter(({ trashedAt }) => !trashedAt);
      const workspaces = kept.flatMap((dataset) => dataset.workspaces);
      return {
        id,
        name,
        role,
        datasets: kept.map(describeDataset),
        workspaces: workspaces.filter(({ trashedAt }) => !trashedAt).map(describeWorkspace),
        trash: [...trashItems("dataset", datasets), ...trashItems("workspace", workspaces)],
      };
    },
  ),

  route(
    "PATCH /projects/:id",
    { summary: "Rename a project", access: { role: "owner", of: "project" }, body: requests.named },
    async (call) => {
      await call.db.project.update({ where: { id: call.id }, data: call.body });
      await record(call, "project.rename", call.body.name);
    },
  ),

  route(
    "GET /projects/:id/activity",
    {
      summary: "List the newest activity",
      returns: responses.activityEntry.array(),
      query: { before: "The id of an entry" },
      access: { role: "viewer", of: "project" },
    },
    async (call) => {
      const before = call.http.req.query("before")?.match(/^\d{1,9}$/);
      const entries = await call.db.activity.findMany({
        where: { projectId: call.id, id: before ? { lt: Number(before[0]) } : undefined },
        include: { actor: true },
        orderBy: { id: "desc" },
        take: ACTIVITY_PAGE,
      });
      return entries.map(({ id, actor, action, subject, createdAt }) => ({
        id,
        actor: personOf(actor),
        action: action as Action,
        subject,
        createdAt: createdAt.toISOString(),
      }));
    },
  ),
];
