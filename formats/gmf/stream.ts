import type { Scanner } from "../io/scanner";
import type { Keyword } from "./keywords";

/** Rows of numbers, each of which may end in a reference. */
export interface Rows<Values> {
  count: number;
  /** Without the reference. */
  width: number;
  values: Values;
  references?: Int32Array;
}

/** What text and binary GMF files have in common. */
export interface GmfStream {
  readonly scanner: Scanner;
  /** What was read as libMeshb reads it, though it looks wrong. */
  readonly warnings: string[];
  /** Moves to the next block, past whatever is left of this one. Null at the end of the file. */
  nextKeyword(): Keyword | null;
  /** Fails when the block holds other than what was read, unless it only has further whole rows. */
  endBlock(name: string): void;
  /** Whether a number follows in this block. */
  hasNumber(): boolean;
  /** A count or an integer of a row. */
  integer(): number;
  /** An integer of a header. */
  headerInteger(): number;
  real(): number;
  text(): string;
  setPrecision(bits: number): void;
  /** How many numbers the rows that follow really have, since not every program keeps to the format. */
  rowWidth(count: number, expected: number, name: string): number;
  /** How many integers are left in this block. */
  integersLeft(): number;
  expectRoom(count: number, integers: number, reals: number, name: string): void;
  readIntegers(values: Int32Array): void;
  /** Each row goes `stride` after the one before. */
  readReals(rows: Rows<Float64Array>, stride: number): void;
  /** Turns numbers from 1 to `limit` into indices from 0. */
  readIndices(rows: Rows<Uint32Array>, limit: number, name: string): void;
}

/** A number beyond 32 bits stays out of every range, instead of wrapping round into one. */
export const small = (value: number): number => ((value | 0) === value ? value : 2 ** 31 - 1);

export function badVertex(name: string, row: number, vertex: number, limit: number): string {
  const range = vertex < 1 ? "vertices are numbered from 1" : `there are only ${limit}`;
  return `row ${row + 1} of ${name} uses vertex ${vertex}, but ${range}`;
}
