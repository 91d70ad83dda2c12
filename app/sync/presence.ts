import { fromBase64 } from "lib0/buffer";
import { equalityDeep } from "lib0/function";
import { applyAwarenessUpdate, Awareness, encodeAwarenessUpdate, removeAwarenessStates } from "y-protocols/awareness";
import * as Y from "yjs";
import { presenceSchema, type Presence, type StampedPresence } from "../../core/sync/protocol";
import { Store } from "../client/store";
import type { ProjectSocket } from "./socket";

const SEND_INTERVAL_MS = 34;
const RENEW_AFTER_MS = 10_000;

export interface Peer extends StampedPresence {
  clientId: number;
}

/** This window's awareness: what it tells the others, at most 30 times a second, and what they tell it. */
export class PresenceClient {
  readonly peers = new Store<Peer[]>([]);
  private readonly awareness: Awareness;
  private own: Presence = presenceSchema.parse({});
  private timer: ReturnType<typeof setTimeout> | undefined;
  private sentAt = 0;

  constructor(
    private readonly socket: ProjectSocket,
    private readonly clientId: number,
  ) {
    // Awareness takes only its id from a document, and the real one may be replaced.
    this.awareness = new Awareness(Object.assign(new Y.Doc(), { clientID: clientId }));
    this.awareness.on("update", (_change: unknown, origin: unknown) => origin === "local" && this.sendSoon());
    this.awareness.on("change", (_change: unknown, origin: unknown) => origin !== "local" && this.publish());

    socket.on("welcome", () => this.renew());
    const hear = (update: Uint8Array) => {
      applyAwarenessUpdate(this.awareness, update, "remote");
      // A background tab's timers may sleep past the others' patience, but messages still wake it.
      if (Date.now() - this.sentAt > RENEW_AFTER_MS) this.renew();
    };
    socket.on("awareness", (update) => hear(new Uint8Array(update)));
    socket.on("awarenessText", (update) => hear(fromBase64(update)));
    socket.on("disconnect", () => {
      const others = [...this.awareness.meta.keys()].filter((id) => id !== clientId);
      removeAwarenessStates(this.awareness, others, "remote");
      // Else their unchanged states would count as old news when we are back.
      for (const id of others) this.awareness.meta.delete(id);
    });
  }

  set(change: Partial<Presence>): void {
    const next = { ...this.own, ...change };
    if (equalityDeep(next, this.own)) return;
    this.own = next;
    this.renew();
  }

  destroy(): void {
    this.awareness.destroy();
    clearTimeout(this.timer);
  }

  private renew(): void {
    this.awareness.setLocalState(this.own);
  }

  private sendSoon(): void {
    this.timer ??= setTimeout(
      () => {
        this.timer = undefined;
        this.sentAt = Date.now();
        if (this.socket.connected)
          this.socket.emit("awareness", encodeAwarenessUpdate(this.awareness, [this.clientId]));
      },
      Math.max(0, this.sentAt + SEND_INTERVAL_MS - Date.now()),
    );
  }

  private publish(): void {
    const others = [...this.awareness.getStates()].filter(([id]) => id !== this.clientId);
    this.peers.set(others.map(([clientId, state]) => ({ ...(state as StampedPresence), clientId })));
  }
}
