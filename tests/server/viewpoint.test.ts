import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { blendCameras } from "../../app/live/camera-blend";
import { distance } from "../../core/vector";
import { newLayer, withLayer } from "../../core/view/layers";
import { cameraSchema } from "../../core/view/schema";
import { Client } from "./support/client";
import { PICK } from "./support/meshes";
import { TestServer } from "./support/server";
import { cameraAt, onSurface, openWindow } from "./support/sockets";

let server, clients, base, owner, editor, viewer;

beforeAll(async () => {
  server = await TestServer.start();
  const first = await Client.owner(server);
  base = await first.project();
  clients = [first, await first.guest(base.projectId, "editor"), await first.guest(base.projectId, "viewer")];
});
beforeEach(async () => {
  const { id: workspaceId } = await clients[0].post(`/datasets/${base.datasetId}/workspaces`, { name: "Room" });
  [owner, editor, viewer] = await Promise.all(
    clients.map((client, index) => openWindow(client, { ...base, workspaceId }, index < 2)),
  );
  for (const { room } of [owner, editor, viewer]) await eventually(room.presence.peers.get).toHaveLength(2);
});
afterAll(() => server.dispose());

const eventually = (read) => expect.poll(read, { timeout: 30_000, interval: 10 });
const drags = ({ room }) => room.presence.peers.get().filter(({ drag }) => drag);

test("a drag shows to others at once, is stored only when it ends, and never jumps back", async () => {
  owner.viewpoint.change({ camera: cameraAt(1) }, false);
  await eventually(() => viewer.view().camera).toEqual(cameraAt(1));
  expect(viewer.state().shared.view.camera).toBeNull();

  const seen = [];
  viewer.viewpoint.shown.subscribe(() => seen.push(viewer.view().camera));
  owner.viewpoint.change({ camera: cameraAt(2) }, true);
  await eventually(() => drags(viewer)).toEqual([]);
  expect(seen).toEqual([cameraAt(2)]);
  expect([owner.shown().byHand, viewer.shown().byHand]).toEqual([true, false]);
});

test("two who drag at once each keep their own camera, and onlookers stay with the first", async () => {
  owner.viewpoint.change({ camera: cameraAt(1) }, false);
  await eventually(() => drags(editor)).toHaveLength(1);
  editor.viewpoint.change({ camera: cameraAt(2) }, false);
  await eventually(() => [drags(viewer).length, drags(owner).length]).toEqual([2, 1]);
  expect([owner, editor, viewer].map(({ view }) => view().camera)).toEqual([cameraAt(1), cameraAt(2), cameraAt(1)]);

  owner.viewpoint.change({ camera: cameraAt(1) }, true);
  await eventually(() => editor.state().shared.view.camera).toEqual(cameraAt(1));
  expect(editor.view().camera).toEqual(cameraAt(2));
  editor.viewpoint.change({ camera: cameraAt(3) }, true);
  for (const { view } of [owner, editor, viewer]) await eventually(() => view().camera).toEqual(cameraAt(3));
});

test("a viewer steps out by changing anything, undoes alone, and rejoins", async () => {
  viewer.viewpoint.change(onSurface({ shrink: 0.5 }), true);
  owner.viewpoint.change({ step: 1 }, true);
  await eventually(() => viewer.state().shared.view.step).toBe(1);
  expect(viewer.shown()).toMatchObject({ mode: "own", view: { layers: [{ shrink: 0.5 }], step: 0 } });
  viewer.viewpoint.undo();
  expect(viewer.shown()).toMatchObject({
    mode: "own",
    view: { layers: [{ shrink: 0 }] },
    canUndo: false,
    canRedo: true,
  });
  viewer.viewpoint.rejoin();
  expect(viewer.shown()).toMatchObject({ mode: "shared", view: { layers: [{ shrink: 0 }], step: 1 } });
  expect(viewer.refusals).toEqual([]);
});

test("following shows what the other sees, through a chain, until they leave", async () => {
  editor.viewpoint.stepOut();
  editor.viewpoint.change(onSurface({ shrink: 0.5 }), false);
  owner.viewpoint.follow(editor.room.clientId);
  viewer.viewpoint.follow(owner.room.clientId);
  await eventually(viewer.shown).toMatchObject({
    following: { person: { name: "Owner" } },
    view: { layers: [{ shrink: 0.5 }] },
  });
  editor.room.destroy();
  await eventually(owner.shown).toMatchObject({ mode: "shared", view: { layers: [{ shrink: 0 }] } });
});

test("a presenter calls everyone, and can make their own view the shared one", async () => {
  viewer.viewpoint.stepOut();
  editor.viewpoint.stepOut();
  editor.viewpoint.change({ step: 3 }, true);
  editor.viewpoint.callEveryone();
  for (const { shown } of [owner, viewer]) await eventually(shown).toMatchObject({ mode: "follow", view: { step: 3 } });
  expect(owner.state().shared.view.step).toBe(0);
  editor.viewpoint.shareOwn();
  await eventually(() => owner.state().shared.view.step).toBe(3);
});

test("undo and redo touch only one's own changes", async () => {
  owner.viewpoint.change(onSurface({ shrink: 0.5 }), true);
  owner.viewpoint.change({ step: 1 }, true);
  await eventually(() => editor.view().step).toBe(1);
  editor.viewpoint.change({ step: 2, shading: "flat" }, true);
  await eventually(() => owner.view().step).toBe(2);

  // The owner's step has been replaced since, so undo passes on to the shrink.
  owner.viewpoint.undo();
  await eventually(viewer.view).toMatchObject({ layers: [{ shrink: 0 }], step: 2, shading: "flat" });
  owner.viewpoint.redo();
  await eventually(viewer.view).toMatchObject({ layers: [{ shrink: 0.5 }], step: 2, shading: "flat" });
});

const onPalette =
  (settings) =>
  ({ scales: [scale] }) => ({ scales: [{ ...scale, palette: { ...scale.palette, ...settings } }] });

test("two who change different settings of one palette neither overwrite nor block each other", async () => {
  owner.viewpoint.change(onPalette({ name: "turbo" }), true);
  await eventually(() => editor.view().scales[0].palette.name).toBe("turbo");
  editor.viewpoint.change(onPalette({ bands: 8 }), true);
  await eventually(() => owner.view().scales[0].palette).toMatchObject({ name: "turbo", bands: 8 });
  owner.viewpoint.undo();
  await eventually(() => viewer.view().scales[0].palette).toMatchObject({ name: "viridis", bands: 8 });
});

test("layers that two add and change while apart all arrive, and each undoes their own", async () => {
  const adding =
    (id) =>
    ({ layers }) => ({ layers: [...layers, newLayer({ id, kind: "section", equation: [1, 0, 0, 0] })] });
  editor.room.socket.disconnect();
  owner.viewpoint.change(onSurface({ opacity: 0.5 }), true);
  owner.viewpoint.change(adding("a"), true);
  editor.viewpoint.change(adding("b"), true);
  editor.viewpoint.change(onSurface({ edges: { show: true, width: 3 } }), true);
  editor.room.socket.connect();
  const surface = { id: "surface", opacity: 0.5, edges: { width: 3 } };
  for (const { view } of [owner, editor, viewer])
    await eventually(() => view().layers).toMatchObject([surface, { id: "a" }, { id: "b" }]);

  owner.viewpoint.undo();
  editor.viewpoint.undo();
  await eventually(() => viewer.view().layers).toMatchObject([{ ...surface, edges: { width: 1 } }, { id: "b" }]);
});

test("a layer that one removes while another changes it is gone, and comes back changed with undo", async () => {
  owner.viewpoint.change({ layers: [newLayer({ id: "cut", kind: "section", equation: [0, 1, 0, 0] })] }, true);
  await eventually(() => editor.view().layers).toMatchObject([{ id: "cut" }]);
  editor.room.socket.disconnect();
  editor.viewpoint.change(({ layers }) => ({ layers: withLayer(layers, "cut", { opacity: 0.5 }) }), true);
  owner.viewpoint.change({ layers: [] }, true);
  editor.room.socket.connect();
  await Promise.all([owner.settled(), editor.settled()]);
  for (const { view } of [editor, viewer]) await eventually(() => view().layers).toEqual([]);
  owner.viewpoint.undo();
  await eventually(() => viewer.view().layers).toMatchObject([{ id: "cut", equation: [0, 1, 0, 0], opacity: 0.5 }]);
});

test("picks merge, wear their makers' colours, and stay with their version", async () => {
  const [first, , third] = clients.map(({ self }) => self);
  owner.viewpoint.change({ picks: { [first.id]: PICK } }, true);
  viewer.viewpoint.change({ picks: { [third.id]: { ...PICK, number: 5 } } }, true);
  await eventually(() => editor.view().picks).toEqual({
    [first.id]: { ...PICK, colour: first.colour },
    [third.id]: { ...PICK, number: 5, colour: third.colour },
  });
  expect(first.colour).not.toBe(third.colour);
  expect(viewer.shown().mode).toBe("shared");
  editor.viewpoint.stepOut({ versionId: "another", view: editor.view() });
  expect(editor.view().picks).toEqual({});
});

test("a pointer's move leaves the view as it is, so nothing is drawn again", async () => {
  const before = viewer.view();
  owner.room.presence.set({ pointer: [1, 1, 1] });
  await eventually(() => viewer.room.presence.peers.get().some(({ pointer }) => pointer)).toBe(true);
  expect(viewer.view()).toBe(before);
});

test("a gliding camera goes around the model, far from the origin too", () => {
  const target = [4.2e6, 0, 0];
  const from = cameraSchema.parse({ target, eye: [4.2e6, 0.01, 0], up: [0, 0, 1] });
  const to = { ...from, eye: [4.2e6, -0.01, 0] };
  for (const t of [0, 0.25, 0.5, 1]) {
    expect(distance(cameraSchema.parse(blendCameras(from, to, t)).eye, target)).toBeCloseTo(0.01, 8);
  }
  expect(distance(blendCameras(from, to, 1).eye, to.eye)).toBeLessThan(1e-8);
});
