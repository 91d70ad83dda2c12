import * as decoding from "lib0/decoding";
import * as encoding from "lib0/encoding";
import { equalityDeep } from "lib0/function";
import * as sync from "y-protocols/sync";
import * as Y from "yjs";
import { isPickKey, readEntries, VIEW_MAP, type SharedState } from "../../core/sync/document";
import type { Bytes } from "../../core/sync/protocol";
import type { Entries } from "../../core/sync/settings";

const REMOTE = "remote";
const UNDOABLE = "undoable";

/** This window's copy of a workspace's document, with its own undo history. It knows nothing of sockets. */
export class SharedDocument {
  readonly history: Y.UndoManager;
  private readonly doc = new Y.Doc();
  private readonly map = this.doc.getMap(VIEW_MAP);
  /** Local changes that the server has not yet called stored, each with its place in time. */
  private readonly unsaved = new Map<string, { value: unknown; serial: number }>();
  private serial = 0;

  static emptyStep1(): Uint8Array {
    return encoding.encode((encoder) => sync.writeSyncStep1(encoder, new Y.Doc()));
  }

  constructor(clientId: number, step2: Bytes, events: { changed(): void; send(message: Uint8Array): void }) {
    this.receive(step2);
    // Only now: Yjs drops its id if a remote update, such as our own earlier work, bears it.
    this.doc.clientID = clientId;
    this.history = new Y.UndoManager(this.map, { trackedOrigins: new Set([UNDOABLE]), captureTimeout: 0 });
    this.map.observe(({ keysChanged }, { local }) => {
      if (local)
        for (const key of keysChanged) this.unsaved.set(key, { value: this.map.get(key), serial: ++this.serial });
    });
    this.doc.on("update", (update, origin) => {
      if (origin !== REMOTE) events.send(encoding.encode((encoder) => sync.writeUpdate(encoder, update)));
      events.changed();
    });
  }

  get saved(): boolean {
    return this.unsaved.size === 0;
  }

  read(): SharedState {
    return readEntries(this.map.entries());
  }

  write(entries: Entries, isUndoable = true): void {
    const changes = entries.filter(([key, value]) => !equalityDeep(this.map.get(key), value));
    // A pick is a look, not an edit, so undo passes over it.
    const origin = !isUndoable || changes.every(([key]) => isPickKey(key)) ? null : UNDOABLE;
    this.doc.transact(() => {
      for (const [key, value] of changes) {
        if (value === undefined) this.map.delete(key);
        else this.map.set(key, value);
      }
    }, origin);
  }

  step1(): Uint8Array {
    return encoding.encode((encoder) => sync.writeSyncStep1(encoder, this.doc));
  }

  /** Applies a sync message, and gives the answer that a step 1 asks for. */
  receive(message: Bytes): Uint8Array {
    const decoder = decoding.createDecoder(new Uint8Array(message));
    return encoding.encode((encoder) => void sync.readSyncMessage(decoder, encoder, this.doc, REMOTE));
  }

  /** Gives the function that counts all changes made until now as dealt with. */
  checkpoint(): () => void {
    const upTo = this.serial;
    return () => {
      for (const [key, { serial }] of this.unsaved) if (serial <= upTo) this.unsaved.delete(key);
    };
  }

  /** Ends this copy, and gives what its successor must write again. */
  retire(): Entries {
    this.doc.destroy();
    return [...this.unsaved].map(([key, { value }]) => [key, value]);
  }
}
