import { createDecoder } from "lib0/decoding";
import * as encoding from "lib0/encoding";
import { uint32 } from "lib0/random";
import { io } from "socket.io-client";
import * as sync from "y-protocols/sync";
import * as Y from "yjs";
import { onTestFinished } from "vitest";
import { Viewpoint } from "../../../app/live/viewpoint";
import { RoomClient } from "../../../app/sync/room-client";
import { VIEW_MAP } from "../../../core/sync/document";
import { PROTOCOL_VERSION, SOCKET_PATH } from "../../../core/sync/protocol";
import { toLayered, withLayer } from "../../../core/view/layers";
import { defaultView } from "../../../core/view/schema";
import { encodeAwareness } from "../../../server/sync/awareness";
import { until } from "./client";

export const cameraAt = (angle) => ({
  eye: [5 * Math.cos(angle), 5 * Math.sin(angle), 2],
  target: [0.5, 0.5, 0.5],
  up: [0, 0, 1],
  fov: 30,
  ortho: null,
  aspect: 16 / 9,
});

/** A change to the one layer that a window starts with. */
export const onSurface = (settings) => (view) => ({ layers: withLayer(view.layers, "surface", settings) });

export const syncMessage = (type, payload) =>
  encoding.encode((encoder) => {
    encoding.writeVarUint(encoder, type);
    encoding.writeVarUint8Array(encoder, payload);
  });

/** The page's own client, as one browser window has it. */
export async function openWindow(client, { projectId, workspaceId, versionId }, canEdit = true) {
  const refusals = [];
  const endpoint = { url: client.url, headers: client.headers };
  const room = new RoomClient({ projectId, workspaceId, endpoint, onRefused: (reason) => refusals.push(reason) });
  onTestFinished(() => room.destroy());
  const viewpoint = new Viewpoint(room);
  viewpoint.setFirstView({ view: toLayered(defaultView()), isFinal: true });
  viewpoint.setContext({ self: client.self, canEdit, versionId });
  const state = room.state.get;
  const settled = () => until(() => state().connection === "online" && state().saved);
  await settled();
  return {
    room,
    viewpoint,
    refusals,
    state,
    settled,
    shown: viewpoint.shown.get,
    view: () => viewpoint.shown.get().view,
  };
}

/** A bare socket, for messages that the page would never send. Rejects if it is not let in. */
export async function rawSocket(client, { projectId, workspaceId }, { headers = {}, clientId = uint32() } = {}) {
  const socket = io(client.url, {
    path: SOCKET_PATH,
    transports: ["websocket"],
    forceNew: true,
    reconnection: false,
    extraHeaders: { ...client.headers, ...headers },
    auth: { protocol: PROTOCOL_VERSION, projectId, workspace: { id: workspaceId, clientId } },
  });
  onTestFinished(() => void socket.disconnect());
  await new Promise((resolve, reject) =>
    socket.on("welcome", resolve).on("connect_error", reject).on("disconnect", reject),
  );

  const read = async () =>
    (await socket.emitWithAck("sync", syncMessage(sync.messageYjsSyncStep1, Y.encodeStateVector(new Map())))).message;
  /** The server's document as it is now. */
  async function document() {
    const doc = new Y.Doc();
    sync.readSyncMessage(createDecoder(new Uint8Array(await read())), encoding.createEncoder(), doc, null);
    doc.clientID = clientId;
    return doc;
  }
  /** Edits a copy of the server's document and sends the difference. */
  async function edit(change, type = sync.messageYjsUpdate) {
    const doc = await document();
    const before = Y.encodeStateVector(doc);
    change(doc.getMap(VIEW_MAP), doc);
    return socket.emitWithAck("sync", syncMessage(type, Y.encodeStateAsUpdate(doc, before)));
  }
  let clock = 0;
  const announce = (state, as = clientId) =>
    socket.emitWithAck("awareness", encodeAwareness([{ clientId: as, clock: ++clock, state }]));
  return { socket, clientId, read, document, edit, announce };
}
