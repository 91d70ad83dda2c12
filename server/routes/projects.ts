import { ACTIVITY_PAGE, type Action } from "../../core/api/activity";
import * as requests from "../../core/api/requests";
import * as responses from "../../core/api/responses";
import { highestRole } from "../../core/api/roles";
import { groupBy } from "../../core/groups";
import { personOf } from "../auth/identity";
import { grantInForce } from "../auth/membership";
import { route } from "../http/route";
import { record } from "../projects/activity";
import { describeDataset, describeWorkspace, findVersions, findWorkspaces, thumbnailPath } from "../projects/describe";
import { allRows } from "../storage/paging";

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
      const project = { grants: { some: mine } };
      const projects = await allRows(project, (page) =>
        db.project.findMany({ ...page, include: { grants: { where: mine } } }),
      );
      const dataset = { project, trashedAt: null };
      const datasetsOf = groupBy(await allRows(dataset, (page) => db.dataset.findMany(page)), (row) => row.projectId);
      const pictured = await findWorkspaces(db, { dataset, trashedAt: null, thumbnailAt: { not: null } });
      const picturedOf = groupBy(pictured, (row) => row.datasetId);
      projects.sort((a, b) => b.updatedAt.getTime() - a.updatedAt.getTime());
      const summaries = projects.map(({ id, name, grants, updatedAt, trashedAt }) => {
        const datasets = datasetsOf.get(id) ?? [];
        const [pictured] = datasets.flatMap((each) => picturedOf.get(each.id) ?? []);
        return {
          id,
          name,
          role: highestRole(grants) ?? "viewer",
          datasets: datasets.map((each) => each.name),
          thumbnail: pictured && !trashedAt ? thumbnailPath(pictured) : null,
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
      const { name } = await db.project.findUniqueOrThrow({ where: { id } });
      const datasets = await allRows({ projectId: id }, (page) => db.dataset.findMany(page));
      const inKept = { dataset: { projectId: id, trashedAt: null } };
      const versionsOf = groupBy(await findVersions(db, inKept), (row) => row.datasetId);
      const workspacesOf = groupBy(await findWorkspaces(db, inKept), (row) => row.datasetId);
      // A dataset that was discarded while these were read has no version.
      const kept = datasets.filter((dataset) => !dataset.trashedAt && versionsOf.has(dataset.id));
      const workspaces = kept.flatMap((dataset) => workspacesOf.get(dataset.id) ?? []);
      return {
        id,
        name,
        role,
        datasets: kept.map((dataset) => describeDataset(dataset, versionsOf.get(dataset.id) ?? [])),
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
