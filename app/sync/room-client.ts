import { uint32 } from "lib0/random";
import { entryFault, type SharedState } from "../../core/sync/document";
import type { Bytes } from "../../core/sync/protocol";
import { Store } from "../client/store";
import { PresenceClient } from "./presence";
import { SharedDocument } from "./shared-document";
import type { Entries } from "../../core/sync/settings";
import { openSocket, type Ending, type Endpoint, type ProjectSocket } from "./socket";

export interface RoomState {
  connection: "connecting" | "online" | "offline" | Ending;
  /** Null until the document has first arrived. */
  shared: SharedState | null;
  /** Whether the server has stored every change made here. */
  saved: boolean;
  canUndo: boolean;
  canRedo: boolean;
}

interface Options {
  projectId: string;
  workspaceId: string;
  /** A change made here was not accepted, and is gone. */
  onRefused(reason: string): void;
  endpoint?: Endpoint;
}

/** Keeps this window's document in step with the server's, through lost connections and refusals. */
export class RoomClient {
  readonly clientId = uint32();
  readonly state = new Store<RoomState>({
    connection: "connecting",
    shared: null,
    saved: true,
    canUndo: false,
    canRedo: false,
  });
  readonly socket: ProjectSocket;
  readonly presence: PresenceClient;
  private readonly closeSocket: () => void;
  private document?: SharedDocument;
  /** The server's epoch that the document belongs to; null when it must be fetched anew. */
  private epoch: number | null = null;
  /** False until a sync has ended. Whatever is said or heard before that, the sync covers. */
  private live = false;

  constructor(private readonly options: Options) {
    const { projectId, workspaceId, endpoint } = options;
    const target = { projectId, workspace: { id: workspaceId, clientId: this.clientId } };
    const { socket, close } = openSocket(target, (connection) => this.publish({ connection }), endpoint);
    this.socket = socket;
    this.closeSocket = close;
    this.presence = new PresenceClient(socket, this.clientId);

    socket.on("welcome", ({ epoch, message }) =>
      this.document && epoch === this.epoch ? this.catchUp(this.document, message) : this.startAfresh(epoch),
    );
    socket.on("sync", (message) => this.live && this.document?.receive(message));
    socket.on("disconnect", () => {
      this.live = false;
      this.publish({ connection: "offline" });
    });
  }

  write(entries: Entries, isUndoable = true): void {
    const [fault] = entries.flatMap(([key, value]) => (value !== undefined && entryFault(key, value)) || []);
    if (fault) this.options.onRefused(`That is not a valid view (${fault}).`);
    else this.document?.write(entries, isUndoable);
  }

  moveInHistory(direction: "undo" | "redo"): void {
    this.document?.history[direction]();
    this.publish();
  }

  destroy(): void {
    this.closeSocket();
    this.presence.destroy();
  }

  private catchUp(document: SharedDocument, serverStep1: Bytes): void {
    this.socket.emit("sync", document.step1(), ({ message }) => {
      if (message) document.receive(message);
      this.live = true;
      this.send(document, document.receive(serverStep1));
      this.publish({ connection: "online" });
    });
  }

  /** The old document stays in use until the new one is here, and then hands over its unsaved changes. */
  private startAfresh(epoch: number): void {
    this.live = false;
    this.epoch = null;
    this.socket.emit("sync", SharedDocument.emptyStep1(), ({ message }) => {
      if (!message) return;
      const unsaved = this.document?.retire() ?? [];
      const document: SharedDocument = new SharedDocument(this.clientId, message, {
        changed: () => this.publish({ shared: document.read() }),
        send: (update) => this.send(document, update),
      });
      this.document = document;
      this.epoch = epoch;
      this.live = true;
      document.write(unsaved);
      this.publish({ connection: "online", shared: document.read() });
    });
  }

  private send(document: SharedDocument, message: Uint8Array): void {
    if (!this.live) return;
    const settle = document.checkpoint();
    this.socket.emit("sync", message, ({ error }) => {
      // Changes sent behind a refused one are refused for its sake; they go again with the new document.
      if (document !== this.document || this.epoch === null) return;
      settle();
      if (error) {
        // Yjs cannot take a change back, and all later ones would build on it.
        this.startAfresh(this.epoch);
        this.options.onRefused(error);
      }
      this.publish();
    });
  }

  private publish(change: Partial<RoomState> = {}): void {
    const { saved = true, history } = this.document ?? {};
    const flags = { saved, canUndo: history?.canUndo() ?? false, canRedo: history?.canRedo() ?? false };
    this.state.set({ ...this.state.get(), ...flags, ...change });
  }
}
