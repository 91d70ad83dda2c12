import * as Y from "yjs";
import { atLeast, type Role } from "../../core/api/roles";
import { plainValueFault } from "../../core/plain-value";
import { entriesOf, entryFault, isPickKey, MAX_ENTRIES, pickKey, VIEW_MAP } from "../../core/sync/document";
import { VIEW_VERSION, type View } from "../../core/view/schema";
import { isModest } from "./history";

export interface Author {
  personId: string;
  role: Role;
  clientId: number;
}

/** A message that the room does not accept. Its sender is told why. */
export class Rejection extends Error {}

export function loadDocument(state: Uint8Array): Y.Doc {
  const doc = new Y.Doc();
  doc.getMap(VIEW_MAP);
  Y.applyUpdate(doc, state);
  return doc;
}

export const saveDocument = (doc: Y.Doc) => Y.encodeStateAsUpdate(doc) as Uint8Array<ArrayBuffer>;

function encodeEntries(entries: [string, unknown][]): Uint8Array<ArrayBuffer> {
  const doc = new Y.Doc();
  for (const [key, value] of entries) doc.getMap(VIEW_MAP).set(key, value);
  return saveDocument(doc);
}

/** A document with no history that holds this view. */
export const encodeView = (view: Partial<View>) => encodeEntries(entriesOf(view));

/** The same view with no history and no picks. */
export const rebuiltDocument = (doc: Y.Doc) =>
  encodeEntries([...doc.getMap(VIEW_MAP).entries()].filter(([key]) => !isPickKey(key)));

/** Why the document may not hold this entry. Only a plain value is the same again when it is stored and read back. */
function storedEntryFault(key: string, value: unknown): string | null {
  const fault = plainValueFault(value, { anyText: true });
  return fault ? `it ${fault}` : entryFault(key, value);
}

/** Null for a sound document. Of one that no page could read: what is sound in it, and what is not. */
export function repairDocument(state: Uint8Array): { document: Uint8Array<ArrayBuffer>; faults: string[] } | null {
  let entries: [string, unknown][];
  try {
    entries = [...loadDocument(state).getMap(VIEW_MAP).entries()];
  } catch (error) {
    return { document: encodeView({}), faults: [`it cannot be decoded (${(error as Error).message})`] };
  }
  if (entries.some(([key, value]) => key === "version" && Number(value) > VIEW_VERSION))
    throw new Error("a newer release of Curvis wrote this view");
  const faults = entries.map(([key, value]) => storedEntryFault(key, value));
  if (faults.every((fault) => fault === null)) return null;
  return {
    document: encodeEntries(entries.filter((_, index) => faults[index] === null)),
    faults: faults.filter((fault) => fault !== null),
  };
}

/** Only plain values in the one map: no other root, no list, no nested type. */
function isPlainEntry(struct: Y.Item | Y.GC | Y.Skip): boolean {
  if (!(struct instanceof Y.Item)) return false;
  // An item that follows another has that one's map and key, and names neither.
  const parent: unknown = struct.parent;
  const placed = parent === null || (parent === VIEW_MAP && struct.parentSub !== null);
  return (
    placed &&
    struct.rightOrigin === null &&
    (struct.content instanceof Y.ContentAny || struct.content instanceof Y.ContentDeleted)
  );
}

/**
 * Applies an update to `trial` and gives what it changed, or null for nothing. Yjs cannot take an update back, so
 * after a throw `trial` must be dropped.
 */
export function tryUpdate(trial: Y.Doc, update: Uint8Array, author: Author): Uint8Array | null {
  const { structs } = Y.decodeUpdate(update);
  if (!structs.every(isPlainEntry)) throw new Rejection("A view holds only plain values.");
  if (!isModest(trial, structs)) throw new Rejection("The change is too large.");
  const map = trial.getMap(VIEW_MAP);
  const { size } = map;
  const keys = new Set<string>();
  const writers = new Set<number>();
  let change: Uint8Array | null = null;
  const watch = (applied: Uint8Array, _origin: unknown, _doc: Y.Doc, transaction: Y.Transaction) => {
    change = applied;
    for (const changed of transaction.changed.values()) for (const key of changed) keys.add(key ?? "");
    for (const [client, clock] of transaction.afterState) {
      if (clock !== transaction.beforeState.get(client)) writers.add(client);
    }
  };
  trial.on("update", watch);
  Y.applyUpdate(trial, update);
  trial.off("update", watch);

  // Yjs would keep such an update and apply it unchecked once the rest came.
  if (trial.store.pendingStructs || trial.store.pendingDs) throw new Rejection("The change builds on an unknown one.");
  if ([...writers].some((client) => client !== author.clientId)) throw new Rejection("The change is another window's.");
  if (map.size > Math.max(MAX_ENTRIES, size)) throw new Rejection("The view has too many settings.");
  for (const key of keys) {
    if (isPickKey(key) && key !== pickKey(author.personId)) throw new Rejection("That pick is someone else's.");
    if (!isPickKey(key) && !atLeast(author.role, "editor")) throw new Rejection("Only editors change the shared view.");
    const fault = storedEntryFault(key, map.get(key));
    if (fault && (map.has(key) || !isPickKey(key))) throw new Rejection(`That is not a valid view (${fault}).`);
  }
  return change;
}
