import * as requests from "../../core/api/requests";
import type { UploadPlan } from "../../core/api/responses";
import { Refusal } from "../http/refusal";
import { route } from "../http/route";
import { record } from "../projects/activity";
import { filesOf } from "../projects/describe";
import { datasetNameFor, planFiles } from "../projects/file-paths";
import { encodeView } from "../sync/document";

const editor = { role: "editor", of: "dataset" } as const;

export const datasetRoutes = [
  route(
    "POST /projects/:id/datasets",
    { access: { role: "editor", of: "project" }, body: requests.newDataset },
    async ({ db, hub, uploads, settings, projectId, body }): Promise<UploadPlan> => {
      const { added } = planFiles(body.files, [], settings.maxUploadBytes);
      const name = body.name ?? datasetNameFor(added);
      const workspaces = { create: { name, document: encodeView({}) } };
      const { id, datasetId } = await db.version.create({
        data: { number: 1, files: added, dataset: { create: { name, projectId, versionCount: 1, workspaces } } },
      });
      hub.announce(projectId, "project");
      return { datasetId, versionId: id, uploads: await uploads.begin(id, added) };
    },
  ),

  route(
    "POST /datasets/:id/versions",
    { access: editor, body: requests.newVersion },
    async (call): Promise<UploadPlan> => {
      const { db, hub, uploads, settings, projectId, datasetId, body } = call;
      const { baseVersionId: baseId } = body;
      const base = baseId ? await db.version.findFirst({ where: { id: baseId, datasetId, status: "ready" } }) : null;
      if (baseId && !base) throw new Refusal(400, "baseVersionId: the dataset has no such version that is ready");

      const { added, kept } = planFiles(body.files, base ? filesOf(base) : [], settings.maxUploadBytes);
      const { versionCount } = await db.dataset.update({
        where: { id: datasetId },
        data: { versionCount: { increment: 1 } },
      });
      const { id } = await db.version.create({ data: { datasetId, number: versionCount, files: [...added, ...kept] } });
      if (base) await uploads.inherit(id, base.id, kept);
      hub.announce(projectId, "project");
      return { datasetId, versionId: id, uploads: await uploads.begin(id, added) };
    },
  ),

  route("PATCH /datasets/:id", { access: editor, body: requests.named }, async (call) => {
    const { db, datasetId, body } = call;
    await db.$transaction(async (tx) => {
      const { name } = await tx.dataset.findUniqueOrThrow({ where: { id: datasetId } });
      await tx.dataset.update({ where: { id: datasetId }, data: body });
      // The workspace that came with the dataset bears its name until it is given another.
      await tx.workspace.updateMany({ where: { datasetId, name }, data: body });
    });
    await record(call, "dataset.rename", body.name);
  }),
];
