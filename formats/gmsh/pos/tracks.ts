import type { Support } from "./geometry";
import type { ListView } from "./view";

/** One step of one field. */
export interface Moment extends Support {
  step: number;
  time: number | null;
}

const RANKS = new Map([
  [1, "scalar"],
  [3, "vector"],
  [9, "tensor"],
]);

/**
 * The steps of each field. A view with scalars and vectors gives a field for each. Solvers append a view of the same
 * name as time goes on: it continues the field if it starts later than that ends, and is another field otherwise.
 */
export function tracksOf(views: ListView[], label: string): Moment[][] {
  const tracks: Moment[][] = [];
  const latest = new Map<string, Moment[]>();
  for (const view of views) {
    const ranks = [...new Set(view.lists.map(({ components }) => components))];
    for (const components of ranks) {
      const lists = view.lists.filter((list) => list.components === components);
      const name = (view.name.trim() || label) + (ranks.length > 1 ? ` (${RANKS.get(components)})` : "");
      const key = `${components} ${name}`;
      let track = latest.get(key);
      if (!track || !(view.times[0] > (track.at(-1)?.time ?? Infinity))) {
        tracks.push((track = []));
        latest.set(key, track);
      }
      const steps = Math.max(...lists.map((list) => list.steps));
      for (let step = 0; step < steps; step++) {
        track.push({ name, lists, step, time: Number.isFinite(view.times[step]) ? view.times[step] : null });
      }
    }
  }
  return tracks;
}

/** Fields advance together by step number. One that has a single step shows at all of them. */
export const momentsAt = (tracks: Moment[][], step: number): Moment[] =>
  tracks.flatMap((track) => (track.length === 1 ? track : track.slice(step, step + 1)));

/** The time of each step: that of the first field that has several and states it. */
export function timesOf(tracks: Moment[][]): (number | null)[] {
  const moving = tracks.filter((track) => track.length > 1);
  const times: (number | null)[] = [];
  for (const track of moving.length > 0 ? moving : tracks) track.forEach(({ time }, step) => (times[step] ??= time));
  return times;
}
