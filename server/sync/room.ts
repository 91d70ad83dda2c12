import * as decoding from "lib0/decoding";
import * as encoding from "lib0/encoding";
import * as sync from "y-protocols/sync";
import type * as Y from "yjs";
import { LIMITS } from "../../core/api/limits";
import { isPickKey, VIEW_MAP } from "../../core/sync/document";
import type { Reply } from "../../core/sync/protocol";
import { Rejection, encodeView, loadDocument, saveDocument, tryUpdate, type Author } from "./document";

/** Past either, the document is rebuilt without its history and picks, so that no room ever fills up. */
const REBUILD_BYTES = 2 ** 20;
const REBUILD_PICKS = 200;

export interface StoredRoom {
  document: Uint8Array<ArrayBuffer>;
  epoch: number;
}

export interface RoomOutlet {
  store(room: StoredRoom): Promise<unknown>;
  /** Sends a sync message to everyone but its author. */
  relay(message: Uint8Array, author: Author): void;
  /** Makes everyone connect anew, to learn of the new epoch. */
  restart(): void;
}

/** Turns whatever a malformed message makes a decoder throw into a refusal. */
export function decoded<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof Rejection ? error : new Rejection("The message is malformed.");
  }
}

/**
 * One workspace's document. A change is checked, then stored, and only then passed on or acknowledged, so nobody
 * ever sees one that a crash could take back. Calls must not overlap.
 */
export class Room {
  private doc: Y.Doc;

  constructor(
    private stored: StoredRoom,
    private readonly outlet: RoomOutlet,
  ) {
    this.doc = loadDocument(stored.document);
  }

  get epoch(): number {
    return this.stored.epoch;
  }

  greeting() {
    return { epoch: this.epoch, message: encoding.encode((encoder) => sync.writeSyncStep1(encoder, this.doc)) };
  }

  async receive(message: Uint8Array, author: Author): Promise<Reply> {
    if (message.length > LIMITS.syncMessageBytes) throw new Rejection("The change is too large.");
    const decoder = decoding.createDecoder(message);
    const [type, payload] = decoded(
      () => [decoding.readVarUint(decoder), decoding.readVarUint8Array(decoder)] as const,
    );
    if (type === sync.messageYjsSyncStep1) {
      return { message: decoded(() => encoding.encode((encoder) => sync.writeSyncStep2(encoder, this.doc, payload))) };
    }
    // A step 2 writes just as an update does, so it gets the same checks.
    if (type !== sync.messageYjsSyncStep2 && type !== sync.messageYjsUpdate)
      throw new Rejection("The message is malformed.");
    try {
      await this.change(payload, author);
    } catch (error) {
      this.doc = loadDocument(this.stored.document);
      throw error;
    }
    return {};
  }

  private async change(update: Uint8Array, author: Author): Promise<void> {
    const change = decoded(() => tryUpdate(this.doc, update, author));
    if (!change) return;
    const document = saveDocument(this.doc);
    const map = this.doc.getMap(VIEW_MAP);
    // Cleared picks count too: a key never leaves the map's history.
    const full = document.length > REBUILD_BYTES || [...map._map.keys()].filter(isPickKey).length > REBUILD_PICKS;
    const next = full ? { document: encodeView(map.toJSON()), epoch: this.epoch + 1 } : { document, epoch: this.epoch };
    await this.outlet.store(next);
    this.stored = next;
    if (full) {
      this.doc = loadDocument(next.document);
      this.outlet.restart();
    } else {
      this.outlet.relay(
        encoding.encode((encoder) => sync.writeUpdate(encoder, change)),
        author,
      );
    }
  }
}
