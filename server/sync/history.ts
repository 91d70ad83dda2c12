// To place a change, Yjs walks the changes of the same key that were made without knowledge of it. Real windows make
// few of those. These limits keep an update that is crafted to have many from taking seconds.
import * as Y from "yjs";
import { isPickKey, MAX_ENTRIES, VIEW_MAP } from "../../core/sync/document";

const MAX_UPDATE_ITEMS = 20_000;
/** An update starts one run of changes for each key that it sets. This is how many more it may have. */
const MAX_EXTRA_RUNS = 100;

/** A larger document is rebuilt, and a change that would leave it larger even then is refused. */
export const MAX_DOCUMENT_BYTES = 2 ** 20;
const REBUILD_PICKS = 200;
const REBUILD_ITEMS = 20_000;
/** Items times forks, which is about the number of steps that it takes to load the document. */
const REBUILD_STEPS = 500_000;

type Struct = Y.Item | Y.GC | Y.Skip;

/** Whether an update is quick to apply to any document that has not outgrown its history. */
export function isModest(doc: Y.Doc, structs: Struct[]): boolean {
  if (structs.length > MAX_UPDATE_ITEMS) return false;
  const name = ({ client, clock }: Y.ID) => `${client} ${clock}`;
  const keyAt = (id: Y.ID) => (id.clock < Y.getState(doc.store, id.client) ? Y.getItem(doc.store, id).parentSub : null);
  const [openEnds, keys] = [new Set<string>(), new Set<string>()];
  let runs = 0;
  for (const struct of structs) {
    if (!(struct instanceof Y.Item)) continue;
    if (!struct.origin || !openEnds.delete(name(struct.origin))) {
      const key = struct.origin ? keyAt(struct.origin) : struct.parentSub;
      if (key) keys.add(key);
      runs++;
    }
    openEnds.add(name(struct.lastId));
  }
  return runs - keys.size <= MAX_EXTRA_RUNS && keys.size <= MAX_ENTRIES;
}

/** Whether the document, which takes `bytes` when saved, should be rebuilt without its history and picks. */
export function hasOutgrownHistory(doc: Y.Doc, bytes: number): boolean {
  const items = [...doc.store.clients.values()].flat();
  const isFork = (item: Struct) =>
    item instanceof Y.Item && item.left !== null && !Y.compareIDs(item.origin, item.left.lastId);
  // Cleared picks count too: a key never leaves the map's history.
  const picks = [...doc.getMap(VIEW_MAP)._map.keys()].filter(isPickKey).length;
  return (
    bytes > MAX_DOCUMENT_BYTES ||
    picks > REBUILD_PICKS ||
    items.length > REBUILD_ITEMS ||
    items.length * items.filter(isFork).length > REBUILD_STEPS
  );
}
