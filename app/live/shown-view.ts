import { equalityDeep } from "lib0/function";
import type { Person } from "../../core/api/responses";
import type { SharedState } from "../../core/sync/document";
import type { LayeredView } from "../../core/view/layers";
import type { Peer } from "../sync/presence";

/** A view, and the version of the dataset that it is of. */
export interface VersionedView {
  versionId: string;
  view: LayeredView;
}

/** Keeps an own view within what awareness carries. */
const MAX_RELAYED_REFERENCES = 2000;

/** An own view as followers get it. */
export function relayed(view: LayeredView): LayeredView {
  const listing = view.layers.filter(({ references, hiddenReferences }) => references ?? hiddenReferences.length > 0);
  const most = Math.floor(MAX_RELAYED_REFERENCES / Math.max(1, listing.length));
  const layers = view.layers.map((layer) => ({
    ...layer,
    references: layer.references?.slice(0, most) ?? null,
    hiddenReferences: layer.hiddenReferences.slice(0, most),
  }));
  return { ...view, layers };
}

/** Whom following this window comes down to, since those who are followed may follow in turn. */
export function leaderOf(clientId: number, peers: Peer[]): Peer | undefined {
  const passed = new Set<Peer>();
  let leader = peers.find((peer) => peer.clientId === clientId);
  while (leader && !passed.has(leader)) {
    passed.add(leader);
    const { following } = leader;
    leader = peers.find((peer) => peer.clientId === following) ?? leader;
  }
  return leader;
}

/** Others' drags in progress. Where two hold the same thing, the first keeps it, so onlookers never see it flicker. */
export function dragsOf(peers: Peer[]): Record<string, unknown> {
  const drags = peers.flatMap(({ drag }) => drag ?? []).sort((a, b) => b.since - a.since);
  return Object.assign({}, ...drags.map(({ patch }) => patch));
}

/** The picks that people who are here have made on this version, each in its maker's colour. */
export function picksOf({ picks }: SharedState, people: Person[], versionId: string): LayeredView["picks"] {
  return Object.fromEntries(
    people.flatMap(({ id, colour }) =>
      picks[id]?.versionId === versionId ? [[id, { ...picks[id].pick, colour }]] : [],
    ),
  );
}

/** `next`, made of `previous` wherever they are equal, so that nothing is drawn again for nothing. */
export function reusing<Whole extends object>(previous: Whole | undefined, next: Whole): Whole {
  if (!previous) return next;
  const keys = Object.keys(next) as (keyof Whole)[];
  const same = new Set(keys.filter((key) => equalityDeep(previous[key], next[key])));
  if (same.size === keys.length) return previous;
  return Object.fromEntries(keys.map((key) => [key, (same.has(key) ? previous : next)[key]])) as Whole;
}
