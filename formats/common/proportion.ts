import { DatasetError } from "./faults";

/** How many times their own size the files may ask to be read or computed, beyond a free amount. */
const MAX_FACTOR = 200;
const FREE_READ_BYTES = 2 ** 30;
const FREE_SERIES_VALUES = 2 ** 28;
const FREE_JOINED_VALUES = 2 ** 24;

const count = (number: number): string => number.toLocaleString("en");

function expectWithin(file: string, wanted: number, limit: number, cause: string, advice: string): void {
  if (wanted > limit) throw new DatasetError(file, null, `${cause}, over the limit of ${count(limit)}; ${advice}`);
}

/** For files that are read again in several steps. `size` counts each file once. */
export function expectFewRereads(file: string, bytes: number, size: number): void {
  const cause = `its steps read the same files again and again, ${count(bytes)} bytes in all`;
  expectWithin(file, bytes, FREE_READ_BYTES + MAX_FACTOR * size, cause, "give fewer steps");
}

/** For steps that each take a few bytes to state, and a whole mesh to prepare. */
export function expectFewValues(file: string, steps: number, each: number, size: number): void {
  const cause = `its ${count(steps)} steps would make ${count(steps * each)} values out of ${count(size)} bytes`;
  expectWithin(file, steps * each, FREE_SERIES_VALUES + MAX_FACTOR * size, cause, "give fewer steps");
}

/** For pieces with different fields, each of which is filled out over the whole mesh. */
export function expectFewGaps(file: string, joined: number, given: number): void {
  const cause = `its pieces have so many different fields that they would take ${count(joined)} values`;
  expectWithin(file, joined, FREE_JOINED_VALUES + MAX_FACTOR * given, cause, "name the fields alike in every piece");
}
