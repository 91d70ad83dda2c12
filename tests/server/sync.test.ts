import { setTimeout } from "node:timers/promises";
import * as prng from "lib0/prng";
import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import * as Y from "yjs";
import { LIMITS } from "../../core/api/limits";
import { readEntries, VIEW_MAP } from "../../core/sync/document";
import { newLayer } from "../../core/view/layers";
import { Room } from "../../server/sync/room";
import { Client, until } from "./support/client";
import { PICK } from "./support/meshes";
import { TestServer } from "./support/server";
import { cameraAt, onSurface, openWindow, rawSocket, syncMessage } from "./support/sockets";

let server, owner, editor, viewer, base, place;

beforeAll(async () => {
  server = await TestServer.start();
  owner = await Client.owner(server);
  base = await owner.project();
  editor = await owner.guest(base.projectId, "editor");
  viewer = await owner.guest(base.projectId, "viewer");
});
beforeEach(async () => {
  place = { ...base, workspaceId: (await owner.post(`/datasets/${base.datasetId}/workspaces`, { name: "Room" })).id };
});
afterAll(() => server.dispose());

const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 20 });
const stored = async () => readEntries((await (await rawSocket(owner, place)).document()).getMap(VIEW_MAP).entries());
const references = (count, from) => Array.from({ length: count }, (_, n) => `2:${from + n}`);

describe("a room refuses, and is not spoiled by,", () => {
  const sendRaw = (message) => (raw) => raw.socket.emitWithAck("sync", message);
  const edit = (change) => (raw) => raw.edit(change);
  /** Its one key is `__proto__`, which the decoder takes for its prototype. */
  const inheriting = (value) => JSON.parse(`{"__proto__": ${JSON.stringify(value)}}`);
  async function withGap(raw) {
    const doc = await raw.document();
    doc.getMap(VIEW_MAP).set("step", 1);
    const after = Y.encodeStateVector(doc);
    doc.getMap(VIEW_MAP).set("step", "later, unchecked");
    return raw.socket.emitWithAck("sync", syncMessage(2, Y.encodeStateAsUpdate(doc, after)));
  }

  test.each([
    ["text in place of bytes", sendRaw("hello"), "malformed"],
    ["an empty message", sendRaw(new Uint8Array()), "malformed"],
    ["an unknown kind of message", sendRaw(syncMessage(9, new Uint8Array(2))), "malformed"],
    ["a broken update", sendRaw(syncMessage(2, new Uint8Array([1, 200, 200, 7, 255]))), "malformed"],
    ["an oversized update", edit((map) => map.set("field", "x".repeat(LIMITS.syncMessageBytes))), "too large"],
    ["a value outside the schema", edit((map) => map.set("step", 3) && map.set("shrink", 7)), "shrink"],
    [
      "a camera that cannot be drawn",
      edit((map) => map.set("camera", { ...cameraAt(0), eye: [NaN, 0, 0] })),
      "camera.eye",
    ],
    ["a layer's setting outside the schema", edit((map) => map.set("layers/opacity/surface", 7)), "opacity"],
    ["a setting that no layer has", edit((map) => map.set("layers/constructor/surface", 1)), "no key"],
    ["an unknown key", edit((map) => map.set("__proto__", 1)), "no key"],
    [
      "keys that are only inherited, and would not be stored",
      edit((map) => map.set(`pick:${editor.self.id}`, inheriting({ versionId: "a", pick: PICK }))),
      "plain values",
    ],
    ["the same deep in a value", edit((map) => map.set("planes", [inheriting({ equation: [1, 0, 0, 0] })])), "plain"],
    ["a nested type", edit((map) => map.set("palette", new Y.Map())), "plain values"],
    ["another root", edit((_map, doc) => doc.getMap("other").set("a", 1)), "plain values"],
    [
      "another window's id",
      edit((map, doc) => Object.assign(doc, { clientID: 7 }) && map.set("step", 3)),
      "another window",
    ],
    ["an update with a gap before it", withGap, "unknown one"],
    [
      "a presence outside the schema",
      (raw) => raw.announce({ own: { versionId: "a", view: { step: -1 } } }),
      "malformed",
    ],
    ["an oversized presence", (raw) => raw.announce({ padding: "x".repeat(LIMITS.presenceBytes) }), "too large"],
  ])("%s", async (_name, send, reason) => {
    const witness = await openWindow(owner, place);
    const raw = await rawSocket(editor, place);
    expect((await send(raw)).error).toContain(reason);
    expect(await raw.edit((map) => map.set("shrink", 0.5))).toEqual({});
    await eventually(witness.view).toMatchObject({ layers: [{ shrink: 0.5 }], step: 0 });
    expect((await stored()).view).toEqual(witness.view());
  });

  test("seeded corruptions of a good update", async () => {
    const random = prng.create(5);
    const raw = await rawSocket(editor, place);
    const witness = await openWindow(owner, place);
    for (let round = 0; round < 200; round++) {
      const doc = await raw.document();
      const before = Y.encodeStateVector(doc);
      doc.getMap(VIEW_MAP).set("camera", cameraAt(round));
      const update = Y.encodeStateAsUpdate(doc, before);
      update[prng.uint32(random, 0, update.length - 1)] = prng.uint32(random, 0, 255);
      await raw.socket.emitWithAck("sync", syncMessage(2, update));
    }
    witness.viewpoint.change({ step: 4 }, true);
    await witness.settled();
    expect((await stored()).view).toEqual({ ...witness.view(), step: 4 });
  });

  test("a flood", async () => {
    const { socket } = await rawSocket(viewer, place);
    for (let count = 0; count <= LIMITS.socketMessagesPer10s; count++) socket.emit("call");
    await until(() => socket.disconnected);
    expect((await stored()).view.step).toBe(0);
  });
});

test("the server stamps who a presence is from, and ends it with its socket", async () => {
  const { room } = await openWindow(owner, place);
  const raw = await rawSocket(viewer, place);
  await raw.announce({ pointer: [1, 2, 3], person: owner.self, role: "owner" });
  await eventually(room.presence.peers.get).toMatchObject([
    { pointer: [1, 2, 3], role: "viewer", person: { id: viewer.self.id, name: "Viewer" } },
  ]);
  await expect(rawSocket(editor, place, { clientId: raw.clientId })).rejects.toBeDefined();
  raw.socket.disconnect();
  await eventually(room.presence.peers.get).toEqual([]);
});

test("a client that does not ask for text still gets the others' presence as bytes", async () => {
  const [listener, speaker] = [await rawSocket(viewer, place), await rawSocket(editor, place)];
  const heard = [];
  listener.socket.on("awareness", (update) => heard.push(Buffer.from(update).toString()));
  await speaker.announce({ pointer: [4, 5, 6] });
  await eventually(() => heard.join()).toContain('"pointer":[4,5,6]');
});

test("a window whose change is refused is told, and goes on", async () => {
  const demoted = await owner.guest(place.projectId, "editor");
  const [mine, other] = [await openWindow(demoted, place), await openWindow(owner, place)];
  mine.viewpoint.change({ step: 1 }, true);
  await mine.settled();
  await owner.patch(`/projects/${place.projectId}/members/${demoted.self.id}`, { role: "viewer" });
  mine.viewpoint.change(onSurface({ shrink: 0.5 }), true);
  mine.viewpoint.change({ picks: { [demoted.self.id]: PICK } }, true);
  await eventually(() => other.view().picks[demoted.self.id]).toMatchObject(PICK);
  expect(mine.refusals).toEqual(["Only editors change the shared view."]);
  expect(mine.view()).toMatchObject({ step: 1, layers: [{ shrink: 0 }] });
});

test("what was called saved survives a kill, and what was not arrives afterwards", async () => {
  const [first, second] = [await openWindow(owner, place), await openWindow(editor, place)];
  first.viewpoint.change(onSurface({ shrink: 0.5 }), true);
  await first.settled();
  first.room.destroy();
  second.room.socket.disconnect();
  await server.kill();
  await server.start();
  expect((await stored()).view.layers[0].shrink).toBe(0.5);

  second.viewpoint.change({ step: 2 }, true);
  expect(second.state()).toMatchObject({ connection: "offline", saved: false });
  second.room.socket.connect();
  await second.settled();
  expect((await stored()).view).toMatchObject({ layers: [{ shrink: 0.5 }], step: 2 });
});

test("a change waits for no timer: it is sent at once, and stored before anyone hears of it", async () => {
  const { room, viewpoint, state, settled } = await openWindow(owner, place);
  // The very first change also stores the first view.
  viewpoint.change({ step: 1 }, true);
  await settled();
  const sent = [];
  room.socket.onAnyOutgoing((event, message) => event === "sync" && sent.push(message));
  const document = Y.encodeStateAsUpdate(await (await rawSocket(owner, place)).document());
  viewpoint.change(onSurface({ shrink: 0.5 }), true);
  expect([sent.length, state().saved]).toEqual([1, false]);

  // The same message, to a room whose store ends when this test says. Only promises run between the steps.
  const promisesDone = () => new Promise(setImmediate);
  const events = [];
  let endStore;
  const outlet = {
    store: () => new Promise<boolean>((resolve) => (events.push("storing"), (endStore = resolve))),
    newerThan: async () => null,
    relay: () => events.push("relayed"),
    restart: () => events.push("restarted"),
  };
  const author = { personId: owner.self.id, role: "owner", clientId: room.clientId } as const;
  void new Room({ document, epoch: 0, revision: 0 }, outlet)
    .receive(sent[0], author)
    .then(() => events.push("acknowledged"));
  await promisesDone();
  expect(events).toEqual(["storing"]);
  endStore(true);
  await promisesDone();
  expect(events).toEqual(["storing", "relayed", "acknowledged"]);
});

test("an hour of orbiting, by two in turn, grows the document by less than 100 KB", async () => {
  const windows = [await openWindow(owner, place), await openWindow(editor, place)];
  const raw = await rawSocket(owner, place);
  const before = (await raw.read()).length;
  // A gesture every two seconds. Taking turns is the worst case: Yjs merges only one client's run of changes.
  for (let gesture = 0; gesture < 1800; gesture++) {
    const { viewpoint } = windows[gesture % 2];
    const other = windows[1 - (gesture % 2)].room.state;
    for (let frame = 0; frame < 5; frame++) viewpoint.change({ camera: cameraAt(gesture + frame / 10) }, false);
    const camera = cameraAt(gesture + 0.5);
    await new Promise<void>((resolve) => {
      const stop = other.subscribe(() => other.get().shared.view.camera?.eye[0] === camera.eye[0] && resolve(stop()));
      viewpoint.change({ camera }, true);
    });
  }
  expect((await raw.read()).length - before).toBeLessThan(100_000);
});

test("a document that has grown too large is rebuilt, and loses no change", async () => {
  const [online, away] = [await openWindow(owner, place), await openWindow(editor, place)];
  online.viewpoint.change(onSurface({ hiddenReferences: references(20_000, 1e9) }), true);
  away.room.socket.disconnect();
  away.viewpoint.change({ step: 5 }, true);
  await online.settled();

  // History that takes room: changes to two keys in turn do not merge.
  const raw = await rawSocket(owner, place);
  const rebuilt = new Promise((resolve) => raw.socket.on("disconnect", resolve));
  for (let round = 0; raw.socket.connected; round++) {
    const churn = (map) => {
      for (let count = 0; count < 10_000; count++) map.set(count % 2 ? "home" : "line", null);
    };
    await Promise.race([raw.edit(churn).catch(() => undefined), rebuilt]);
    expect(round).toBeLessThan(20);
  }
  away.room.socket.connect();
  await eventually(() => online.view().step).toBe(5);
  expect(away.view().layers[0].hiddenReferences).toHaveLength(20_000);
  expect((await (await rawSocket(owner, place)).read()).length).toBeLessThan(400_000);
});

test("a view cannot grow past its limit, layer by layer", async () => {
  const { viewpoint, settled, refusals, view } = await openWindow(owner, place);
  for (let n = 0; n < 5; n++) {
    const added = newLayer({ id: `layer-${n}`, kind: "surface", hiddenReferences: references(20_000, 1e9) });
    viewpoint.change(({ layers }) => ({ layers: [...layers, added] }), true);
    await settled();
  }
  expect(refusals).toEqual([0, 1].map(() => expect.stringContaining("The view is too large")));
  await eventually(() => view().layers).toHaveLength(4);
  expect((await stored()).view.layers).toHaveLength(4);
});

test.each([1, 2, 3])("windows that edit, undo and drop out at random converge (seed %i)", async (seed) => {
  const random = prng.create(seed);
  const people = [owner, editor, editor, viewer];
  const windows = await Promise.all(people.map((client) => openWindow(client, place, client !== viewer)));
  const number = () => prng.uint32(random, 0, 9);
  const toggling =
    (id) =>
    ({ layers }) => ({
      layers: layers.some((layer) => layer.id === id)
        ? layers.filter((layer) => layer.id !== id)
        : [...layers, newLayer({ id, kind: "section", equation: [1, 0, 0, -number()] })],
    });
  const actions = [
    ({ viewpoint }) => viewpoint.change({ camera: cameraAt(number()) }, true),
    ({ viewpoint }) => viewpoint.change({ step: number() }, true),
    ({ viewpoint }) => viewpoint.change(onSurface({ shrink: number() / 10 }), true),
    ({ viewpoint }) => viewpoint.change(toggling(`slice-${number() % 3}`), true),
    ({ viewpoint }) => viewpoint.change(({ layers }) => ({ layers: layers.toReversed() }), true),
    ({ viewpoint }) => viewpoint.change(onSurface({ hiddenReferences: references(number(), 1) }), true),
    ({ viewpoint }, { self }) =>
      viewpoint.change({ picks: number() > 2 ? { [self.id]: { ...PICK, number: number() } } : {} }, true),
    ({ viewpoint }) => viewpoint[prng.oneOf(random, ["undo", "undo", "redo"])](),
    ({ room }) => number() < 4 && room.socket.disconnect(),
    ({ room }) => room.socket.disconnected && !room.socket.active && room.socket.connect(),
    () => setTimeout(number() * 3),
  ];
  for (let turn = 0; turn < 600; turn++) {
    const who = prng.uint32(random, 0, 3);
    await prng.oneOf(random, actions)(windows[who], people[who]);
  }
  for (const { room } of windows) if (!room.socket.active) room.socket.connect();
  await Promise.all(windows.map(({ settled }) => settled()));

  const final = await stored();
  const { clients } = (await (await rawSocket(owner, place)).document()).store;
  expect(windows.every(({ room }) => clients.has(room.clientId))).toBe(true);
  for (const { state, refusals } of windows) {
    await eventually(() => state().shared).toEqual(final);
    expect(refusals).toEqual([]);
  }
});
