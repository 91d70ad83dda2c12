import { execFileSync, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { rmSync, statfsSync } from "node:fs";
import { join } from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { Client } from "../server/support/client";
import { gridMesh } from "../server/support/meshes";
import { TestServer } from "../server/support/server";
import { resourcesOf } from "../server/support/snapshot";
import { openWindow } from "../server/support/sockets";

const MESH = Buffer.from(gridMesh(400));
const server = new TestServer();
// The whole data folder, with the embedded database, is on a small file system. Only root can mount one.
const mounted = spawnSync("mount", ["-t", "tmpfs", "-o", "size=400m", "tmpfs", server.data]).status === 0;
if (!mounted) rmSync(server.data, { recursive: true });

describe.runIf(mounted)("a disk that fills", () => {
  const ballast = join(server.data, "ballast");
  let owner, place;

  beforeAll(async () => {
    await server.start();
    owner = await Client.owner(server);
    place = await owner.project();
  });
  afterEach(() => rmSync(ballast, { force: true }));
  afterAll(async () => {
    await server.kill();
    execFileSync("umount", ["--lazy", server.data]);
    await server.dispose();
  });

  function leaveFree(bytes) {
    const { bavail, bsize } = statfsSync(server.data);
    execFileSync("fallocate", ["--length", String(bavail * bsize - bytes), ballast]);
  }

  const begin = () =>
    owner.post(`/datasets/${place.datasetId}/versions`, { files: [{ path: "grid.mesh", size: MESH.length }] });

  async function expectReviewToGoOn(step) {
    const { viewpoint, settled } = await openWindow(owner, place);
    viewpoint.change({ step }, true);
    await settled();
    await owner.thread(place, "Still here");
    expect((await resourcesOf(owner, place.versionId)).complete).toBe(true);
  }

  async function ingest(versionId) {
    await owner.post(`/versions/${versionId}/ingest`);
    return owner.ingested(versionId);
  }

  test("during an upload stops it with that cause, and it can be sent again once there is room", async () => {
    const { versionId, uploads } = await begin();
    leaveFree(MESH.length >> 1);
    const refused = await owner.sendBytes(uploads[0], MESH);
    expect([refused.status, await refused.text()]).toEqual([507, "The server's disk is full."]);
    await expectReviewToGoOn(1);

    rmSync(ballast);
    expect((await owner.sendBytes(uploads[0], MESH)).status).toBe(204);
    expect(await ingest(versionId)).toMatchObject({ status: "ready" });
    expect(MESH.equals(await (await owner.fetch("GET", `/versions/${versionId}/originals`)).bytes())).toBe(true);
  });

  test("during an ingest fails that version with that cause, and it can be tried again", async () => {
    const { versionId, uploads } = await begin();
    await owner.sendBytes(uploads[0], MESH);
    leaveFree(2 ** 21);
    expect(await ingest(versionId)).toMatchObject({
      status: "failed",
      viewable: false,
      error: "The server's disk is full.",
    });
    await expectReviewToGoOn(2);

    rmSync(ballast);
    expect(await ingest(versionId)).toMatchObject({ status: "ready", summary: { elements: [{ count: 160_000 }] } });
  });

  test("for another reason refuses comments with that cause, and the database lives on", async () => {
    leaveFree(0);
    const kept = [];
    const write = async () => {
      while (kept.length < 200) kept.push((await owner.thread(place, randomBytes(4000).toString("hex"))).id);
    };
    await expect(write()).rejects.toThrow("507 The server's disk is full.");

    rmSync(ballast);
    await expectReviewToGoOn(3);
    await server.kill();
    await server.start();
    const threads = await owner.get(`/datasets/${place.datasetId}/threads`);
    expect(threads.map(({ id }) => id)).toEqual(expect.arrayContaining(kept));
  });
});
