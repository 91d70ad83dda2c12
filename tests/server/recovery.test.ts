import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { brotliDecompressSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import * as Y from "yjs";
import { VIEW_MAP } from "../../core/sync/document";
import { VIEW_VERSION } from "../../core/view/schema";
import { openDatabase } from "../../server/storage/database";
import { copyBlankDatabase } from "./support/blank-database";
import { Client, PASSWORD } from "./support/client";
import { CUBE, CUBE_MESH, PICK } from "./support/meshes";
import { curvis, TestServer } from "./support/server";
import { resourcesOf } from "./support/snapshot";
import { openWindow, rawSocket } from "./support/sockets";

function newServer() {
  const server = new TestServer();
  onTestFinished(() => server.dispose());
  return server;
}

function documentOf(entries) {
  const doc = new Y.Doc();
  for (const [key, value] of Object.entries(entries)) doc.getMap(VIEW_MAP).set(key, value);
  return Y.encodeStateAsUpdate(doc);
}

test("a spoilt room heals and keeps what is sound in it, and a newer release's is left alone", async () => {
  const server = newServer();
  await server.start();
  const owner = await Client.owner(server);
  const base = await owner.project();
  const pick = { versionId: base.versionId, pick: PICK };
  const documents = {
    spoilt: documentOf({ "pick:someone": {}, "pick:other": pick, shrink: 0.25, planes: [{}] }),
    garbled: new Uint8Array([9, 200, 200, 7, 255]),
    newer: documentOf({ version: VIEW_VERSION + 1, layers: [] }),
  };
  const places = {};
  for (const name of Object.keys(documents))
    places[name] = { ...base, workspaceId: (await owner.post(`/datasets/${base.datasetId}/workspaces`, { name })).id };

  async function withServerStopped(act) {
    await server.kill("SIGTERM");
    const { db, close } = await openDatabase(null, join(server.data, "database"));
    await act(db).finally(close);
  }
  await withServerStopped(async (db) => {
    for (const [name, document] of Object.entries(documents))
      await db.workspace.updateMany({ where: { name }, data: { document } });
  });
  await server.start();

  const healed = await openWindow(owner, places.spoilt);
  expect(healed.state().shared).toMatchObject({ view: { layers: [{ kind: "surface", shrink: 0.25 }] } });
  expect(healed.state().shared.picks).toEqual({ other: pick });
  healed.viewpoint.change({ step: 2 }, true);
  await healed.settled();
  expect((await openWindow(owner, places.garbled)).view().layers[0].shrink).toBe(0);
  await expect(rawSocket(owner, places.newer)).rejects.toBe("transport close");
  await withServerStopped(async (db) =>
    expect((await db.workspace.findFirst({ where: { name: "newer" } })).document).toEqual(documents.newer),
  );
}, 300_000);

test("the embedded database comes back from a crash, without the transaction that it broke", async () => {
  const folder = mkdtempSync(join(tmpdir(), "curvis-crash-"));
  await copyBlankDatabase(join(folder, "database"));
  const { db, close } = await openDatabase(null, join(folder, "database"));
  onTestFinished(() => close().then(() => rmSync(folder, { recursive: true })));

  await db.project.create({ data: { name: "Before" } });
  const broken = db.$transaction(async (tx) => {
    await tx.project.create({ data: { name: "Half" } });
    // PostgreSQL cannot go on without this file, and finds that out in a checkpoint.
    const control = join(folder, "database/global/pg_control");
    const saved = readFileSync(control);
    rmSync(control);
    await expect(tx.$executeRawUnsafe("CHECKPOINT")).rejects.toThrow("The embedded database stopped (PANIC");
    writeFileSync(control, saved);
    await tx.project.create({ data: { name: "The other half" } });
  });
  await expect(broken).rejects.toThrow();
  const names = async () => (await db.project.findMany()).map(({ name }) => name);
  await expect.poll(names, { timeout: 60_000 }).toEqual(["Before"]);
});

test("a backup of release 0.1.0 is restored whole, and an upload that it began can be ended", async () => {
  const server = newServer();
  const file = join(server.data, "backup.tar");
  writeFileSync(file, brotliDecompressSync(readFileSync("tests/fixtures/backup-0.1.0.tar.br")));
  await copyBlankDatabase(join(server.data, "database"));
  expect(await curvis(["restore", file, "--data", server.data])).toMatchObject({ status: 0, stderr: "" });
  await server.start();
  const owner = new Client(server.url);
  await owner.post("/auth/sign-in", { email: "owner@example.test", password: PASSWORD });
  const [{ id }] = await owner.get("/projects");
  const [dataset] = (await owner.get(`/projects/${id}`)).datasets;
  const bytes = Object.values(CUBE).join("").length;
  expect(dataset.versions).toMatchObject([2, 1].map((number) => ({ number, status: "ready", fileCount: 2, bytes })));
  expect((await resourcesOf(owner, dataset.versions[0].id)).complete).toBe(true);
  expect((await owner.get(`/datasets/${dataset.id}/threads`)).at(-1).comments[0].body).toBe("Two\u2028lines");

  const files = [{ path: "cube.mesh", size: CUBE_MESH.length }];
  const { versionId, uploads } = await owner.post(`/datasets/${dataset.id}/versions`, { files });
  // That release kept the size of each upload in a file beside it.
  const folder = join(server.data, "versions", versionId, "uploads");
  rmSync(folder, { recursive: true });
  mkdirSync(folder);
  writeFileSync(
    join(folder, "0.json"),
    JSON.stringify({ id: `${versionId}/uploads/0`, size: files[0].size, offset: 0 }),
  );
  writeFileSync(join(folder, "0"), CUBE_MESH.slice(0, 50));
  expect((await owner.sendBytes(uploads[0], CUBE_MESH.slice(50), 50)).status).toBe(204);
  await owner.post(`/versions/${versionId}/ingest`);
  expect(await owner.ingested(versionId)).toMatchObject({ status: "ready" });
}, 300_000);
