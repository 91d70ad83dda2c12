import { randomUUID } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import * as prng from "lib0/prng";
import { expect, onTestFinished, test } from "vitest";
import { readEntries, VIEW_MAP } from "../../core/sync/document";
import { Client, until } from "../server/support/client";
import { gridMesh } from "../server/support/meshes";
import { CURVIS, TestServer } from "../server/support/server";
import { resourcesOf } from "../server/support/snapshot";
import { openWindow, rawSocket } from "../server/support/sockets";

const KILLS = 50;
const PIECE = 250_000;
const MESH = Buffer.from(gridMesh(120));

/** Nearly all the time goes to starting again, which takes one core, so two servers share the kills. */
const SEEDS = [9, 10];

test(`${KILLS} kills at seeded moments lose nothing that was acknowledged, and show nothing half written`, async () => {
  const runs = await Promise.allSettled(SEEDS.map((seed) => killRepeatedly(seed, KILLS / SEEDS.length)));
  for (const run of runs) if (run.status === "rejected") throw run.reason;
}, 900_000);

async function killRepeatedly(seed, kills) {
  // A server that lives for a second gains nothing from V8's optimising of PGlite, which takes a fifth of a start.
  const server = await TestServer.start({}, ["--liftoff-only", CURVIS, "serve"]);
  onTestFinished(() => server.dispose());
  const owner = await Client.owner(server);
  const place = await owner.project();
  const { id: threadId } = await owner.thread(place, "First");
  const random = prng.create(seed);
  const acknowledged = { step: 0, comments: [], offset: 0 };
  const uploaded = [];
  const seenWhole = new Set();
  let plan;

  async function edit({ viewpoint, state }, alive) {
    while (alive()) {
      const step = acknowledged.step + 1;
      viewpoint.change({ step }, true);
      while (alive() && !state().saved) await setTimeout(2);
      if (state().saved) acknowledged.step = step;
    }
  }

  async function comment(alive) {
    while (alive()) {
      const id = randomUUID();
      await owner.reply(threadId, "More", id);
      acknowledged.comments.push(id);
      await setTimeout(40);
    }
  }

  /** Uploads until there are `count`, each resumed from where the server says that it is. */
  async function upload(alive, count) {
    while (alive() && uploaded.length < count) {
      plan ??= await owner.post(`/datasets/${place.datasetId}/versions`, {
        files: [{ path: "grid.mesh", size: MESH.length }],
      });
      if (acknowledged.offset === MESH.length) {
        await owner.post(`/versions/${plan.versionId}/ingest`);
        uploaded.push(plan.versionId);
        [plan, acknowledged.offset] = [undefined, 0];
        continue;
      }
      const head = await owner.fetch("HEAD", plan.uploads[0].slice("/api".length), undefined, {
        "tus-resumable": "1.0.0",
      });
      const offset = Number(head.headers.get("upload-offset"));
      expect(offset).toBeGreaterThanOrEqual(acknowledged.offset);
      const sent =
        offset < MESH.length
          ? await owner.sendBytes(plan.uploads[0], MESH.subarray(offset, offset + PIECE), offset)
          : head;
      acknowledged.offset = Number(sent.headers.get("upload-offset"));
    }
  }

  for (let round = 0; round < kills; round++) {
    const window = await openWindow(owner, place);
    let alive = true;
    const cutShort = (error) => (alive || !(error instanceof TypeError) ? Promise.reject(error) : undefined);
    const work = [edit(window, () => alive), comment(() => alive), upload(() => alive, (round + 1) / 4)];
    const ended = Promise.all(work.map((task) => task.catch(cutShort)));
    // Every other round waits for the upload to get on, so that a slow machine too is killed in each of its phases.
    const progress = () => `${uploaded.length} ${acknowledged.offset}`;
    const before = progress();
    if (round % 2 && uploaded.length < (round + 1) / 4) await Promise.race([ended, until(() => progress() !== before)]);
    await Promise.race([ended, setTimeout(prng.uint32(random, 0, round % 4 ? 400 : 1200))]);
    alive = false;
    await server.kill();
    await ended;
    // Else it would send its changes again, and hide their loss.
    window.room.destroy();
    await server.start();

    const document = await (await rawSocket(owner, place)).document();
    expect(readEntries(document.getMap(VIEW_MAP).entries()).view.step).toBeGreaterThanOrEqual(acknowledged.step);
    const stored = new Set((await owner.get(`/threads/${threadId}`)).comments.map(({ id }) => id));
    expect(acknowledged.comments.filter((id) => !stored.has(id))).toEqual([]);
    const { dataset } = await owner.get(`/workspaces/${place.workspaceId}`);
    for (const { id } of dataset.versions.filter(({ id, viewable }) => viewable && !seenWhole.has(id))) {
      if ((await resourcesOf(owner, id)).complete) seenWhole.add(id);
    }
  }

  // The upload in hand is seen to its end, and all must equal one that nothing disturbed.
  await upload(() => true, uploaded.length + 1);
  const clean = await owner.upload(`/datasets/${place.datasetId}/versions`, { "grid.mesh": MESH });
  const expected = await resourcesOf(owner, clean.versionId);
  for (const versionId of uploaded) {
    // A job that five kills in a row have cut short is given up, and must be asked for again.
    const { error } = await owner.ingested(versionId);
    if (error) {
      expect(error).toContain("The server stopped 5 times");
      await owner.post(`/versions/${versionId}/ingest`);
      await owner.ingested(versionId);
    }
    expect(await resourcesOf(owner, versionId)).toEqual(expected);
    expect(
      MESH.equals(Buffer.from(await (await owner.fetch("GET", `/versions/${versionId}/originals`)).arrayBuffer())),
    ).toBe(true);
  }
  expect(Math.min(acknowledged.step, acknowledged.comments.length)).toBeGreaterThan(0);
  console.log(
    `Kept: ${acknowledged.step} view changes, ${acknowledged.comments.length} comments, ${uploaded.length} uploads`,
  );
}
