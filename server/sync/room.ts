import * as decoding from "lib0/decoding";
import * as encoding from "lib0/encoding";
import * as sync from "y-protocols/sync";
import * as Y from "yjs";
import { LIMITS } from "../../core/api/limits";
import type { Reply } from "../../core/sync/protocol";
import { Rejection, loadDocument, rebuiltDocument, saveDocument, tryUpdate, type Author } from "./document";
import { hasOutgrownHistory, MAX_DOCUMENT_BYTES } from "./history";

export interface StoredRoom {
  document: Uint8Array<ArrayBuffer>;
  epoch: number;
  revision: number;
}

export interface RoomOutlet {
  /** False, and nothing stored, if another node has written since the revision before this one. */
  store(room: StoredRoom): Promise<boolean>;
  /** What another node has stored since this revision, if anything. */
  newerThan(revision: number): Promise<StoredRoom | null>;
  /** Sends a sync message to everyone here but its author. */
  relay(message: Uint8Array, author?: Author): void;
  /** Makes everyone connect anew, to learn of the new epoch. */
  restart(): void;
}

const updateMessage = (update: Uint8Array) => encoding.encode((encoder) => sync.writeUpdate(encoder, update));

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

  /** Catches up with other nodes. False if that began a new epoch, and so sent everyone away. */
  async pull(): Promise<boolean> {
    const newer = await this.outlet.newerThan(this.stored.revision);
    if (!newer) return true;
    if (newer.epoch !== this.epoch) return this.restart(newer);
    this.stored = newer;
    const relay = (update: Uint8Array) => this.outlet.relay(updateMessage(update));
    this.doc.on("update", relay);
    Y.applyUpdate(this.doc, newer.document);
    this.doc.off("update", relay);
    return true;
  }

  /** Gives no reply to a sender who has been sent away. */
  async receive(message: Uint8Array, author: Author): Promise<Reply | undefined> {
    if (message.length > LIMITS.syncMessageBytes) throw new Rejection("The change is too large.");
    const decoder = decoding.createDecoder(message);
    const [type, payload] = decoded(
      () => [decoding.readVarUint(decoder), decoding.readVarUint8Array(decoder)] as const,
    );
    // The sender may come from another node, and build on what it stored there.
    if (!(await this.pull())) return;
    if (type === sync.messageYjsSyncStep1) {
      return { message: decoded(() => encoding.encode((encoder) => sync.writeSyncStep2(encoder, this.doc, payload))) };
    }
    // A step 2 writes just as an update does, so it gets the same checks.
    if (type !== sync.messageYjsSyncStep2 && type !== sync.messageYjsUpdate)
      throw new Rejection("The message is malformed.");
    let stored = false;
    try {
      stored = await this.change(payload, author);
    } finally {
      if (!stored) this.doc = loadDocument(this.stored.document);
    }
    return stored ? {} : this.receive(message, author);
  }

  /** False if another node wrote first. */
  private async change(update: Uint8Array, author: Author): Promise<boolean> {
    const change = decoded(() => tryUpdate(this.doc, update, author));
    if (!change) return true;
    const next = { document: saveDocument(this.doc), epoch: this.epoch, revision: this.stored.revision + 1 };
    // Rebuilding it then means that no room ever fills up.
    const full = hasOutgrownHistory(this.doc, next.document.length);
    if (full) Object.assign(next, { document: rebuiltDocument(this.doc), epoch: this.epoch + 1 });
    if (next.document.length > Math.max(MAX_DOCUMENT_BYTES, this.stored.document.length))
      throw new Rejection("The view is too large. Remove some layers, or choose fewer patches one by one.");
    if (!(await this.outlet.store(next))) return false;
    this.stored = next;
    if (full) this.restart(next);
    else this.outlet.relay(updateMessage(change), author);
    return true;
  }

  private restart(stored: StoredRoom): false {
    this.stored = stored;
    this.doc = loadDocument(stored.document);
    this.outlet.restart();
    return false;
  }
}
