import { DatasetError } from "../common/faults";
import { groupBy } from "../../core/groups";
import { compareNumbers } from "../upload/names";

export interface Timed {
  time: number | null;
  /** Those in its file's name, when the series is a run of numbered files. */
  numbers?: number[];
}

export interface Track<Item> {
  name: string;
  items: Item[];
  /** Whether a list states the times, as a .pvd does. A single file's own time is often a default. */
  isListed: boolean;
}

export interface Member<Item> {
  /** Its index among the tracks. */
  track: number;
  item: Item;
}

/** Lists print their times to six digits or more. */
const ROUNDING = 5e-6;
/** Of the shortest time step, so that no two real times are taken for one. */
const STEP_FRACTION = 0.01;

const timeOf = ({ item }: Member<Timed>): number => item.time as number;

function byTime<Item extends Timed>(tracks: Member<Item>[][]): Member<Item>[][] {
  let shortest = Infinity;
  for (const track of tracks) {
    for (let n = 1; n < track.length; n++) shortest = Math.min(shortest, timeOf(track[n]) - timeOf(track[n - 1]));
  }
  const steps: Member<Item>[][] = [];
  for (const member of tracks.flat().sort((a, b) => timeOf(a) - timeOf(b))) {
    const step = steps.at(-1);
    const tolerance = Math.min(ROUNDING * Math.abs(timeOf(member)), STEP_FRACTION * shortest);
    if (step && timeOf(member) - timeOf(step[0]) <= tolerance) step.push(member);
    else steps.push([member]);
  }
  return steps.map((step) => step.sort((a, b) => a.track - b.track));
}

function byNumber<Item extends Timed>(tracks: Member<Item>[][]): Member<Item>[][] {
  const numbersOf = ({ item }: Member<Item>) => item.numbers ?? [];
  const steps = groupBy(tracks.flat(), (member) => numbersOf(member).join());
  return [...steps.values()].sort(([a], [b]) => compareNumbers(numbersOf(a), numbersOf(b)));
}

function byPosition<Item>(tracks: Member<Item>[][], names: string[]): Member<Item>[][] {
  const [first] = tracks;
  const uneven = tracks.find(({ length }) => length !== first.length);
  if (!uneven) return first.map((_, step) => tracks.map((track) => track[step]));
  const cause = `its series has ${uneven.length} steps, but that of ${names[first[0].track]} has ${first.length}`;
  throw new DatasetError(names[uneven[0].track], null, `${cause}, and they have no times to join them by`);
}

/**
 * Joins series that each hold some fields of one run: by time, or else by the numbers in their names, or else by
 * position. A step has only what was written for it, and `always`: the files that were written once.
 */
export function joinTracks<Item extends Timed>(
  tracks: Track<Item>[],
  warn: (warning: string) => void,
): { steps: Member<Item>[][]; always: Member<Item>[] } {
  const all = tracks.map(({ items }, track) => items.map((item) => ({ track, item })));
  const hasTimes = (track: Member<Item>[]) =>
    track.every((member, n) => member.item.time !== null && (n === 0 || timeOf(member) > timeOf(track[n - 1])));
  const long = all.filter(({ length }) => length > 1);
  const start = long.reduce((least, [first]) => Math.min(least, timeOf(first)), long.length > 0 ? Infinity : -Infinity);
  const isTimed = long.every(hasTimes);
  // A list with one entry at the start of the run, such as a map of materials, holds for all of it.
  const isMoment = (track: Member<Item>[]) =>
    isTimed && tracks[track[0].track].isListed && hasTimes(track) && timeOf(track[0]) > start;
  const sorted = groupBy(all, (track) => track.length > 1 || isMoment(track));
  const [moving = [], always] = [sorted.get(true), sorted.get(false)?.flat() ?? []];
  if (moving.length === 0) return { steps: [always], always: [] };
  for (const { track, item } of always) {
    if (tracks[track].isListed && item.time !== null)
      warn(`${tracks[track].name} has one time, and shows at every step.`);
  }
  const isNumbered = moving.every((track) => track.every(({ item }) => item.numbers));
  const names = tracks.map(({ name }) => name);
  const steps = isTimed ? byTime(moving) : isNumbered ? byNumber(moving) : byPosition(moving, names);
  for (const { length, 0: first } of moving) {
    if (length < steps.length) warn(`${names[first.track]} has values at ${length} of the ${steps.length} steps.`);
  }
  return { steps, always };
}
