import { randomUUID } from "node:crypto";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import * as sync from "y-protocols/sync";
import { pickKey } from "../../core/sync/document";
import { ROUTES } from "../../server/routes";
import { Client, PASSWORD } from "./support/client";
import { ANCHOR, CUBE, JPEG, PICK } from "./support/meshes";
import { TestServer } from "./support/server";
import { rawSocket } from "./support/sockets";

/** From least to most. All but the first have accounts; the stranger owns another project. */
const PEOPLE = ["nobody", "stranger", "viewer", "commenter", "editor", "owner"];

let server, place;
const people = {};

beforeAll(async () => {
  server = await TestServer.start();
  const owner = (people.owner = await Client.owner(server));
  people.nobody = new Client(server.url);
  for (const name of [...PEOPLE.slice(1, -1), "extra"]) people[name] = await owner.invite(name);
  await people.stranger.post("/projects", { name: "Elsewhere" });
  place = await owner.project();
  await admit(place.projectId);
});
afterAll(() => server.dispose());

async function admit(projectId) {
  for (const role of ["viewer", "commenter", "editor"]) {
    await people.owner.post(`/projects/${projectId}/members`, { email: people[role].self.email, role });
  }
  return projectId;
}

const files = [{ path: "a.mesh", size: 3 }];
const named = { name: "Name" };
const post = (path, body?) => people.owner.post(path, body);

// Each makes a thing afresh, so that a route may use it up.
const project = () => place.projectId;
const dataset = () => place.datasetId;
const version = () => place.versionId;
const workspace = () => place.workspaceId;
const newProject = async () => admit((await post("/projects", named)).id);
const newDataset = async () => (await post(`/projects/${project()}/datasets`, { files })).datasetId;
const newVersion = async () => (await post(`/datasets/${dataset()}/versions`, { files })).versionId;
const newWorkspace = async () => (await post(`/datasets/${dataset()}/workspaces`, named)).id;
const newLink = async () => (await post(`/projects/${project()}/links`, { role: "viewer" })).id;
const newView = async () =>
  (await post(`/workspaces/${workspace()}/views`, { ...named, versionId: version(), view: {} })).id;
const newThread = async () => (await people.owner.thread(place, "Text")).id;
const ownComment = async (who) => (await people[PEOPLE.indexOf(who) >= 3 ? who : "owner"].thread(place, "Text")).id;
const extraMember = () =>
  post(`/projects/${project()}/members`, { email: people.extra.self.email, role: "viewer" }).then(project);
const pictured = () =>
  people.owner.call("PUT", `/workspaces/${workspace()}/thumbnail`, { thumbnail: JPEG }).then(workspace);
const trashed = (kind, make) => async () => {
  const id = await make();
  await people.owner.delete(`/${kind}s/${id}`);
  return id;
};

/** Route, the least role that may use it, what `:id` names, and the body. */
const PROJECT_ROUTES = [
  ["GET /projects/:id", "viewer", project],
  ["PATCH /projects/:id", "owner", project, () => named],
  ["DELETE /projects/:id", "owner", newProject],
  ["POST /projects/:id/restore", "owner", trashed("project", newProject)],
  ["POST /projects/:id/purge", "owner", trashed("project", newProject)],
  ["GET /projects/:id/activity", "viewer", project],
  ["GET /projects/:id/review", "viewer", project],
  ["GET /projects/:id/members", "viewer", project],
  ["POST /projects/:id/members", "owner", project, () => ({ email: people.extra.self.email, role: "viewer" })],
  ["PATCH /projects/:id/members/:userId", "owner", extraMember, () => ({ role: "editor" })],
  ["DELETE /projects/:id/members/:userId", "owner", extraMember],
  ["GET /projects/:id/links", "owner", project],
  ["POST /projects/:id/links", "owner", project, () => ({ role: "viewer" })],
  ["DELETE /links/:id", "owner", newLink],
  ["POST /projects/:id/datasets", "editor", project, () => ({ files })],
  ["PATCH /datasets/:id", "editor", dataset, () => named],
  ["DELETE /datasets/:id", "editor", newDataset],
  ["POST /datasets/:id/restore", "editor", trashed("dataset", newDataset)],
  ["POST /datasets/:id/purge", "owner", trashed("dataset", newDataset)],
  ["POST /datasets/:id/versions", "editor", dataset, () => ({ files })],
  ["POST /datasets/:id/workspaces", "editor", dataset, () => named],
  ["GET /datasets/:id/threads", "viewer", dataset],
  ["GET /versions/:id", "viewer", version],
  ["DELETE /versions/:id", "editor", newVersion],
  ["GET /versions/:id/uploads/:index", "editor", newVersion],
  ["PATCH /versions/:id/uploads/:index", "editor", newVersion, () => "abc"],
  ["POST /versions/:id/ingest", "editor", version],
  ["GET /versions/:id/resources/extract", "viewer", version],
  ["GET /versions/:id/resources/:name", "viewer", version],
  ["POST /versions/:id/answers", "viewer", version, () => ({ kind: "integral", of: "1" })],
  ["GET /versions/:id/originals", "viewer", version],
  ["GET /workspaces/:id", "viewer", workspace],
  ["PATCH /workspaces/:id", "editor", workspace, () => named],
  ["DELETE /workspaces/:id", "editor", newWorkspace],
  ["POST /workspaces/:id/restore", "editor", trashed("workspace", newWorkspace)],
  ["POST /workspaces/:id/purge", "owner", trashed("workspace", newWorkspace)],
  ["GET /workspaces/:id/thumbnail", "viewer", pictured],
  ["PUT /workspaces/:id/thumbnail", "editor", workspace, () => ({ thumbnail: JPEG })],
  ["POST /workspaces/:id/views", "editor", workspace, () => ({ ...named, versionId: version(), view: {} })],
  ["GET /views/:id", "viewer", newView],
  ["PATCH /views/:id", "editor", newView, () => named],
  ["DELETE /views/:id", "editor", newView],
  [
    "POST /workspaces/:id/threads",
    "commenter",
    workspace,
    () => ({ id: randomUUID(), versionId: version(), anchor: ANCHOR, view: {}, body: "Text" }),
  ],
  ["GET /threads/:id", "viewer", newThread],
  ["GET /threads/:id/thumbnail", "viewer", newThread],
  ["PATCH /threads/:id", "commenter", newThread, () => ({ resolved: true })],
  ["POST /threads/:id/comments", "commenter", newThread, () => ({ id: randomUUID(), body: "Text" })],
  ["PATCH /comments/:id", "commenter", ownComment, () => ({ body: "Text" })],
  ["DELETE /comments/:id", "commenter", ownComment],
];

/** Route, and the status for: nobody, a guest, an API token, an account, an administrator. Ids name nothing. */
const OTHER_ROUTES = [
  ["GET /health", [200, 200, 200, 200, 200]],
  ["GET /openapi.json", [200, 200, 200, 200, 200]],
  ["GET /metrics", [401, 401, 401, 401, 401]],
  ["GET /session", [200, 200, 200, 200, 200]],
  ["POST /auth/sign-in", [401, 401, 401, 401, 401], { email: "none@example.test", password: PASSWORD }],
  ["POST /auth/sign-up", [403, 403, 403, 403, 403], { ...named, email: "none@example.test", password: PASSWORD }],
  ["GET /auth/invitations/:id", [404, 404, 404, 404, 404]],
  ["POST /auth/sso", [400, 400, 400, 400, 400]],
  ["GET /auth/callback/oidc", [302, 302, 302, 302, 302]],
  ["POST /auth/reset-password", [403, 403, 403, 403, 403], { token: "a.b", password: PASSWORD }],
  ["GET /join/:id", [404, 404, 404, 404, 404]],
  ["POST /join/:id", [404, 404, 404, 404, 404], named],
  ["GET /projects", [401, 200, 200, 200, 200]],
  ["POST /projects", [401, 403, 200, 200, 200], named],
  ["GET /inbox", [401, 200, 200, 200, 200]],
  ["POST /inbox/read", [401, 204, 204, 204, 204]],
  ["PATCH /account", [401, 204, 204, 204, 204], named],
  ["POST /account/password", [401, 403, 403, 204, 204], { current: PASSWORD, password: PASSWORD }],
  ["GET /tokens", [401, 403, 403, 200, 200]],
  ["POST /tokens", [401, 403, 403, 200, 200], named],
  ["DELETE /tokens/:id", [401, 403, 403, 404, 404]],
  ["GET /invitations", [401, 403, 403, 403, 200]],
  ["POST /invitations", [401, 403, 403, 403, 200], { label: "Someone" }],
  ["DELETE /invitations/:id", [401, 403, 403, 403, 404]],
  ["POST /auth/sign-out", [401, 204, 204, 204, 204]],
];

/** What is sent, and the least role that may send it. */
const EVENTS = [
  ["sync step 1", "viewer", async (raw) => ((await raw.read()) ? {} : { error: "no answer" })],
  ["sync step 2 that changes nothing", "viewer", (raw) => raw.edit(() => undefined, sync.messageYjsSyncStep2)],
  [
    "sync step 2 that changes the view",
    "editor",
    (raw) => raw.edit((map) => map.set("shrink", 0.1), sync.messageYjsSyncStep2),
  ],
  ["update of the view", "editor", (raw) => raw.edit((map) => map.set("shrink", 0.2))],
  [
    "update that only deletes",
    "editor",
    async (raw) => (await ownerSets("shrink", 0.3), raw.edit((map) => map.delete("shrink"))),
  ],
  [
    "update of one's own pick",
    "viewer",
    (raw, self) => raw.edit((map) => map.set(pickKey(self.id), { versionId: version(), pick: PICK })),
  ],
  [
    "update of another's pick",
    "no one",
    (raw) => raw.edit((map) => map.set(pickKey("other"), { versionId: version(), pick: PICK })),
  ],
  ["awareness of a pointer", "viewer", (raw) => raw.announce({ pointer: [0, 0, 0] })],
  ["awareness of a drag", "editor", (raw) => raw.announce({ drag: { since: 0, patch: { shrink: 0.1 } } })],
  ["awareness of another window", "no one", (raw) => raw.announce({}, 7)],
  ["call", "editor", (raw) => raw.socket.emitWithAck("call")],
];
const ownerSets = async (key, value) => (await rawSocket(people.owner, place)).edit((map) => map.set(key, value));

const may = (who, least) => least !== "no one" && PEOPLE.indexOf(who) >= PEOPLE.indexOf(least);
const byPerson = (value) => Object.fromEntries(PEOPLE.map((who) => [who, value(who)]));

test("the tables name every route", () => {
  const served = ROUTES.map(({ method, path }) => `${method} ${path.replace(/\{.*/, "")}`);
  expect([...PROJECT_ROUTES, ...OTHER_ROUTES].map(([route]) => route).sort()).toEqual(served.sort());
});

async function extractOfCube() {
  const resources = `/versions/${version()}/resources`;
  const { steps } = await people.viewer.get(`${resources}/index.json`);
  const { chunks } = await people.viewer.get(`${resources}/${steps[0].manifest}`);
  return `extract?geometry=${chunks[0].resource}&plane=0,0,1,-0.5`;
}

describe("each role, and a stranger", () => {
  test.each(PROJECT_ROUTES)("%s needs %s", async (route, least, subject, body?) => {
    const [method, pattern] = route.split(" ");
    const tus = pattern.includes("/uploads/");
    const headers = tus
      ? { "tus-resumable": "1.0.0", "upload-offset": "0", "content-type": "application/offset+octet-stream" }
      : {};
    const extract = pattern.endsWith("/extract") && (await extractOfCube());
    const outcomes = {};
    let id;
    for (const who of PEOPLE) {
      // One thing serves all who are refused, which also shows that they did not use it up.
      if (!id || may(who, least)) id = await subject(who);
      const path = pattern
        .replace(":id", id)
        .replace(":userId", people.extra.self.id)
        .replace(":index", "0")
        .replace(":name", "index.json")
        .replace(/extract$/, extract);
      const response = await people[who].fetch(tus && method === "GET" ? "HEAD" : method, path, body?.(), headers);
      const text = await response.text();
      const { returns } = ROUTES.find((served) => served.method === method && served.path === pattern) ?? {};
      if (response.ok && typeof returns === "object") expect(returns.parse(JSON.parse(text))).toEqual(JSON.parse(text));
      outcomes[who] = response.ok ? "allowed" : response.status;
    }
    expect(outcomes).toEqual(
      byPerson((who) => (may(who, least) ? "allowed" : ({ nobody: 401, stranger: 404 }[who] ?? 403))),
    );
  });

  test.each(EVENTS)("%s needs %s", async (_event, least, send) => {
    const outcomes = {};
    for (const who of PEOPLE) {
      const raw = await rawSocket(people[who], place).catch(({ message }) => void (outcomes[who] = message));
      if (raw) outcomes[who] = (await send(raw, people[who].self)).error ? "refused" : "allowed";
    }
    expect(outcomes).toEqual(
      byPerson((who) => (may(who, least) ? "allowed" : may(who, "viewer") ? "refused" : "denied")),
    );
  });

  test("every chunk is kept from strangers", async () => {
    const resources = `/versions/${version()}/resources`;
    const { steps } = await people.viewer.get(`${resources}/index.json`);
    const { chunks } = await people.viewer.get(`${resources}/${steps[0].manifest}`);
    for (const name of [steps[0].manifest, chunks[0].resource, chunks[0].fields[0].resource]) {
      const statuses = ["nobody", "stranger", "viewer"].map(
        async (who) => (await people[who].fetch("GET", `${resources}/${name}`)).status,
      );
      expect(await Promise.all(statuses)).toEqual([401, 404, 200]);
    }
  });

  test("one's own project is no way into another", async () => {
    const { stranger } = people;
    const own = await stranger.project("Own", CUBE);
    const versionId = version();
    await expect(rawSocket(stranger, { ...own, workspaceId: workspace() })).rejects.toThrow("denied");
    await expect(stranger.thread({ ...own, versionId }, "Text")).rejects.toThrow("400");
    await expect(stranger.thread(own, "Text", { id: await newThread() })).rejects.toThrow("409");
    await expect(
      stranger.post(`/datasets/${own.datasetId}/versions`, { files, baseVersionId: versionId }),
    ).rejects.toThrow("400");
    await expect(stranger.patch(`/workspaces/${own.workspaceId}`, { pinnedVersionId: versionId })).rejects.toThrow(
      "400",
    );
    await expect(
      stranger.post(`/projects/${own.projectId}/links`, { role: "viewer", workspaceId: workspace() }),
    ).rejects.toThrow("400");
    expect((await stranger.get(`/projects/${own.projectId}/review?dataset=${dataset()}`)).datasets).toEqual([]);
  });

  test("a page of another origin can neither write nor connect", async () => {
    const headers = { origin: "http://localhost:1" };
    expect((await people.owner.fetch("POST", "/projects", named, headers)).status).toBe(403);
    expect((await people.owner.fetch("POST", "/projects", named, { origin: server.url })).status).toBe(200);
    await expect(rawSocket(people.owner, place, { headers })).rejects.toThrow("websocket error");
  });
});

describe("routes outside projects", () => {
  let callers;
  beforeAll(async () => {
    const token = new Client(server.url, (await post("/tokens", named)).token);
    callers = [people.nobody, await people.owner.guest(project(), "editor"), token, people.stranger, people.owner];
  });

  test.each(OTHER_ROUTES)("%s", async (route, expected, body?) => {
    const [method, path] = route.replace(":id", "none").split(" ");
    const statuses = [];
    for (const caller of callers) statuses.push((await caller.fetch(method, path, body)).status);
    expect(statuses).toEqual(expected);
  });
});
