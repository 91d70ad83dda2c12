import { setTimeout } from "node:timers/promises";
import * as decoding from "lib0/decoding";
import { RoomClient } from "../../app/sync/room-client";
import { openSocket } from "../../app/sync/socket";
import { LIMITS } from "../../core/api/limits";
import { encodeAwareness } from "../../server/sync/awareness";
import { Client, PASSWORD, until } from "../server/support/client";

const FRAME_MS = 1000 / 30;
const USUAL_MS = 5000;
const LONGEST_MS = 120_000;

function percentiles(delays: number[]) {
  const sorted = delays.toSorted((a, b) => a - b);
  const at = (share) => sorted[Math.floor(share * (sorted.length - 1))];
  return { p50: at(0.5), p95: at(0.95), longest: at(1) };
}

async function ownerOf(server) {
  const client = new Client(server.url);
  if ((await client.get("/session")).awaitingOwner) return Client.owner(server);
  await client.post("/auth/sign-in", { email: "owner@example.test", password: PASSWORD });
  return client;
}

/**
 * Milliseconds from one window's camera move to its arrival at each of `count` others, at 30 Hz on loopback. `server` is
 * a TestServer. It runs for 5 s, or until `during` settles; as a function, `during` is called once all have joined.
 */
export async function collaborationLatency({ server, during = undefined, count = 100 }) {
  const owner = await ownerOf(server);
  const { projectId, workspaceId } = await owner.project("Latency");
  const people = [owner];
  while (people.length * LIMITS.socketsPerPerson <= count) people.push(await owner.guest(projectId, "viewer"));
  const windows = [];
  const delays = [];
  try {
    for (let clientId = 0; clientId <= count; clientId++) {
      const endpoint = { url: server.url, headers: people[clientId % people.length].headers };
      await new Promise((resolve, reject) => {
        windows.push(openSocket({ projectId, workspace: { id: workspaceId, clientId } }, reject, endpoint));
        windows[clientId].socket.once("welcome", resolve);
      });
    }
    const [presenter, ...followers] = windows.map(({ socket }) => socket);
    for (const socket of followers) {
      socket.on("awarenessText", (update) => {
        const decoder = decoding.createDecoder(Buffer.from(update, "base64"));
        if (decoding.readVarUint(decoder) !== 1) return;
        // Past the client's id and its clock.
        for (let field = 0; field < 2; field++) decoding.readVarUint(decoder);
        const state = JSON.parse(decoding.readVarString(decoder));
        if (state?.drag) delays.push(performance.now() - state.drag.since);
      });
    }

    let over = false;
    const end = () => (over = true);
    (typeof during === "function" ? during() : (during ?? setTimeout(USUAL_MS))).then(end, end);
    const start = performance.now();
    let frames = 0;
    while ((!over || frames < 30) && frames * FRAME_MS < LONGEST_MS) {
      const camera = { eye: [Math.cos(frames / 30), Math.sin(frames / 30), 1], target: [0, 0, 0], up: [0, 0, 1] };
      const state = { drag: { since: performance.now(), patch: { camera } } };
      presenter.emit("awareness", encodeAwareness([{ clientId: 0, clock: ++frames, state }]));
      await setTimeout(Math.max(0, start + frames * FRAME_MS - performance.now()));
    }
    for (let waits = 0; delays.length < frames * count; waits++) {
      if (waits === 500) throw new Error(`only ${delays.length} of ${frames * count} moves arrived`);
      await setTimeout(20);
    }
  } finally {
    for (const { close } of windows) close();
  }
  return percentiles(delays);
}

/**
 * Milliseconds from a change of the view to the server's word that it is stored, ten times a second, through the
 * page's own client. It makes 200 changes, or goes on until `during()` settles.
 */
export async function storageLatency({ server, during = undefined }) {
  const owner = await ownerOf(server);
  const { projectId, workspaceId } = await owner.project("Storage");
  const endpoint = { url: server.url, headers: owner.headers };
  let refusal;
  const room = new RoomClient({ projectId, workspaceId, endpoint, onRefused: (reason) => (refusal = reason) });
  const delays = [];
  try {
    await until(() => room.state.get().connection === "online");
    let over = false;
    const end = () => (over = true);
    during?.().then(end, end);
    while (during ? !over : delays.length < 200) {
      const start = performance.now();
      room.write([["step", delays.length + 1]]);
      await new Promise<void>((resolve) => {
        const stop = room.state.subscribe(() => room.state.get().saved && (stop(), resolve()));
      });
      if (refusal) throw new Error(refusal);
      delays.push(performance.now() - start);
      await setTimeout(100);
    }
  } finally {
    room.destroy();
  }
  return percentiles(delays);
}
