import { questionSchema } from "../../core/analysis/questions";
import { AnalyserEnded } from "../analysis/analyser";
import type { DatasetFiles } from "../analysis/file-analyst";
import { notFound, Refusal } from "../http/refusal";
import { route, type Call, type MemberAccess } from "../http/route";
import { filesOf } from "../projects/describe";
import { truePaths } from "../projects/disk-names";

/** Null while it is still being ingested. */
async function filesOfVersion(
  { db, folder, analyses, projectId }: Call<MemberAccess>,
  id: string,
): Promise<DatasetFiles | null> {
  const version = await db.version.findFirst({ where: { id, dataset: { projectId, trashedAt: null } } });
  if (!version) throw notFound();
  if (version.status === "queued" || version.status === "ingesting") return null;
  if (version.status !== "ready") throw new Refusal(409, "This version has no mesh to answer from.");
  const { originals, resources, scratch } = folder.ingestFolders(id);
  return {
    resources,
    scratch,
    sources: analyses.readInPlace.get(id) ?? [originals],
    renamed: truePaths(filesOf(version)),
  };
}

const json = (text: string, status = 200) =>
  new Response(text, { status, headers: { "Content-Type": "application/json", "Cache-Control": "no-store" } });

export const answerRoutes = [
  route(
    "POST /versions/:id/answers",
    {
      summary:
        "Ask about the whole mesh: for an integral, streamlines or its quality, say. While the status is 202, ask again",
      body: questionSchema,
      holds: "comment",
      returns: "application/json",
      access: { role: "viewer", of: "version" },
      bulk: true,
    },
    async (call) => {
      const { analyses, body: question, id, sender, signal } = call;
      const own = await filesOfVersion(call, id);
      const other = question.compared === null ? null : await filesOfVersion(call, question.compared);
      if (!own || (question.compared !== null && !other)) return json(JSON.stringify({ progress: 0 }), 202);
      const outcome = await analyses.ask({ question, own, other }, sender, signal).catch((error: unknown) => {
        if (!(error instanceof AnalyserEnded)) throw error;
        throw new Refusal(
          507,
          "The analysis was stopped, most likely because it needs more memory than the server allows.",
        );
      });
      if ("refusal" in outcome) throw new Refusal(422, `No answer: ${outcome.refusal}.`);
      return "json" in outcome ? json(outcome.json) : json(JSON.stringify(outcome), 202);
    },
  ),
];
