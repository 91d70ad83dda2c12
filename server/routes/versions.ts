import { createReadStream } from "node:fs";
import { readFile } from "node:fs/promises";
import { basename } from "node:path";
import { makeZip } from "client-zip";
import * as responses from "../../core/api/responses";
import { EXTRACT_RESOURCE, MAX_EXTRACT_CHUNKS, extractSchema } from "../../core/dataset/extract";
import { INDEX_RESOURCE, RESOURCE_NAME } from "../../core/dataset/manifest";
import { BAD_EXTRACT } from "../extracts/extract-maker";
import { notFound, Refusal } from "../http/refusal";
import {
  acceptsGzip,
  gzippedResponse,
  bytesResponse,
  CACHED_FOR_GOOD,
  download,
  fileResponse,
  orNotFound,
  webStream,
} from "../http/responses";
import { route, type Call, type MemberAccess } from "../http/route";
import { resourcePath } from "../ingest/resource-path";
import { record } from "../projects/activity";
import { discardVersion } from "../projects/cleanup";
import { describeVersion, filesOf, WITHOUT_FILES } from "../projects/describe";

const viewer = { role: "viewer", of: "version" } as const;
const editor = { role: "editor", of: "version" } as const;
const UPLOAD = "/versions/:id/uploads/:index{[0-9]{1,6}}";

const versionOf = ({ db, id }: Call<MemberAccess>) =>
  db.version.findUniqueOrThrow({ where: { id }, include: { dataset: true } });

const receive = ({ uploads, http, id }: Call<MemberAccess>) =>
  uploads.receive(http, id, Number(http.req.param("index")));

export const versionRoutes = [
  route(
    "GET /versions/:id",
    { summary: "Get a version's status", returns: responses.version, access: viewer },
    async ({ db, id }) => describeVersion(await db.version.findUniqueOrThrow({ where: { id }, omit: WITHOUT_FILES })),
  ),

  // Hono sends HEAD, with which tus asks how much has arrived, to the GET route.
  route(`GET ${UPLOAD}`, { summary: "As HEAD: get an upload's offset (tus)", access: editor }, async (call) => {
    if (call.http.env.incoming.method !== "HEAD") throw new Refusal(405, "An upload answers HEAD and PATCH.");
    return receive(call);
  }),
  route(`PATCH ${UPLOAD}`, { summary: "Send a file's bytes (tus)", access: editor, bulk: true }, receive),

  route(
    "POST /versions/:id/ingest",
    { summary: "Queue an uploaded or failed version", access: editor },
    async (call) => {
      const { db, hub, uploads, queue, id } = call;
      const version = await versionOf(call);
      if (version.status === "uploading") await uploads.finish(id, filesOf(version));
      const { count } = await db.version.updateMany({
        where: { id, status: { in: ["uploading", "failed"] } },
        data: { status: "queued", attempts: 0, error: null },
      });
      if (count > 0 && version.status === "uploading") {
        await record(call, "version.upload", `${version.dataset.name}, version ${version.number}`);
      } else hub.announce(call.projectId, "project");
      queue.wake();
    },
  ),

  route("DELETE /versions/:id", { summary: "Discard a version that is not ready", access: editor }, async (call) => {
    const { status } = await versionOf(call);
    if (status === "ready" || (await call.db.thread.count({ where: { versionId: call.id } })) > 0) {
      throw new Refusal(409, "A version that is ready or has threads stays. Delete its dataset instead.");
    }
    await discardVersion(call, call.id);
    await call.hub.recheck({ projectId: call.projectId });
    call.hub.announce(call.projectId, "project");
  }),

  route(
    `GET /versions/:id/resources/${EXTRACT_RESOURCE}`,
    {
      summary: "Get the cells of some volume chunks that a plane or an isovalue meets, as one chunk",
      query: {
        geometry: "The chunks' resources, with commas between",
        field: "A field's resource for each chunk, to get that field instead of the geometry",
        plane: "a,b,c,d of ax + by + cz + d = 0",
        level: "An isovalue, in place of a plane",
        of: "The resources of the field that has the isovalue",
        components: "How many that field has",
        component: "Which of them, from 0; by default the magnitude",
      },
      returns: "application/octet-stream",
      access: viewer,
      bulk: true,
    },
    async ({ extractor, folder, http, id, sender, signal }) => {
      const query = extractSchema.safeParse(http.req.query());
      if (!query.success) {
        throw new Refusal(400, `An extract needs up to ${MAX_EXTRACT_CHUNKS} chunks, and a plane or a level.`);
      }
      const resources = folder.version(id, "resources");
      const bytes = await extractor.extract(resources, query.data, sender, signal).catch((error) => {
        if (error.code === BAD_EXTRACT) throw new Refusal(400, error.message);
        return orNotFound(error);
      });
      // The same plane is seldom asked for twice, and a browser takes longer to cache one than to fetch it.
      return bytesResponse(bytes, { "Cache-Control": "no-store" });
    },
  ),

  route(
    "GET /versions/:id/resources/:name",
    { summary: "Get the index or a chunk", returns: "application/octet-stream", access: viewer, bulk: true },
    async ({ db, extractor, folder, http, id }) => {
      const name = http.req.param("name") ?? "";
      if (!RESOURCE_NAME.test(name)) throw notFound();
      const path = resourcePath(folder.version(id, "resources"), name);
      const type: Record<string, string> = name.endsWith(".json") ? { "Content-Type": "application/json" } : {};
      if (name !== INDEX_RESOURCE && name.endsWith(".json") && acceptsGzip(http.req.header("accept-encoding")))
        return gzippedResponse(path, { "Cache-Control": CACHED_FOR_GOOD, ...type });
      if (name !== INDEX_RESOURCE) return fileResponse(path, { "Cache-Control": CACHED_FOR_GOOD, ...type });

      // The index leads to all the rest, so it alone must wait until they can be drawn.
      const version = await db.version.findFirst({ where: { id, viewable: true }, select: { status: true } });
      if (!version) throw notFound();
      extractor.warm();
      const headers = { "Cache-Control": "no-store", ...type };
      if (version.status === "ready") return fileResponse(path, headers);
      // The ingest will replace it, which Windows refuses for as long as a slow client keeps it open.
      return bytesResponse(await readFile(path).catch(orNotFound), headers);
    },
  ),

  route(
    "GET /versions/:id/originals",
    { summary: "Download the file, or a ZIP of several", returns: "application/octet-stream", access: viewer },
    async (call) => {
      const version = await versionOf(call);
      const files = filesOf(version);
      if (version.status === "uploading" || files.length === 0)
        throw new Refusal(409, "The files are not all here yet.");
      if (files.length === 1) {
        const headers = download(basename(files[0].path), "application/octet-stream");
        return fileResponse(call.uploads.original(call.id, files[0]), headers);
      }
      // A generator opens one file at a time.
      function* entries() {
        for (const file of files) {
          const input = webStream(createReadStream(call.uploads.original(call.id, file)));
          yield { name: file.path, size: file.size, lastModified: version.createdAt, input };
        }
      }
      const headers = download(`${version.dataset.name} v${version.number}.zip`, "application/zip");
      return new Response(makeZip(entries()), { headers });
    },
  ),
];
