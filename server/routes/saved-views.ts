import * as requests from "../../core/api/requests";
import type { SavedViewInfo } from "../../core/api/responses";
import { viewSchema } from "../../core/view/schema";
import { route } from "../http/route";
import { record } from "../projects/activity";
import { requireViewable } from "../projects/viewable";

const editor = { role: "editor", of: "view" } as const;

export const savedViewRoutes = [
  route(
    "POST /workspaces/:id/views",
    { access: { role: "editor", of: "workspace" }, body: requests.newSavedView },
    async (call) => {
      const { db, body } = call;
      await requireViewable(call, body.versionId);
      const { id } = await db.savedView.create({
        data: { ...body, view: { ...body.view, picks: {} }, workspaceId: call.id },
      });
      await record(call, "view.save", body.name);
      return { id };
    },
  ),

  route("GET /views/:id", { access: { role: "viewer", of: "view" } }, async ({ db, id }): Promise<SavedViewInfo> => {
    const { name, workspaceId, versionId, view } = await db.savedView.findUniqueOrThrow({ where: { id } });
    return { id, name, workspaceId, versionId, view: viewSchema.parse(view) };
  }),

  route("PATCH /views/:id", { access: editor, body: requests.named }, async ({ db, hub, id, projectId, body }) => {
    await db.savedView.update({ where: { id }, data: body });
    hub.announce(projectId, "project");
  }),

  route("DELETE /views/:id", { access: editor }, async ({ db, hub, id, projectId }) => {
    await db.savedView.delete({ where: { id } });
    hub.announce(projectId, "project");
  }),
];
