import type { Indices, Stored } from "./dataset/arrays";
import type { Lists } from "./mesh/model";

/** Some rows of a table that is `width` numbers wide. */
export function gatherRows<Table extends Stored>(values: Table, width: number, rows: Uint32Array): Table {
  const gathered = new (values.constructor as new (length: number) => Table)(rows.length * width);
  for (let n = 0, at = 0; n < rows.length; n++) {
    for (let c = 0; c < width; c++) gathered[at++] = values[rows[n] * width + c];
  }
  return gathered;
}

export function gatherLists({ starts, items }: Lists, rows: Uint32Array): Lists {
  const newStarts = new Uint32Array(rows.length + 1);
  for (let n = 0; n < rows.length; n++) newStarts[n + 1] = newStarts[n] + starts[rows[n] + 1] - starts[rows[n]];
  const gathered = new Uint32Array(newStarts[rows.length]);
  for (let n = 0, at = 0; n < rows.length; n++) {
    for (let from = starts[rows[n]]; from < starts[rows[n] + 1]; from++) gathered[at++] = items[from];
  }
  return { starts: newStarts, items: gathered };
}

/** Gives the things that a chunk uses new, dense indices. One table serves every chunk in turn. */
export class Renumbering {
  private readonly local: Uint32Array;
  private used = new Uint32Array(0);

  constructor(size: number) {
    this.local = new Uint32Array(size);
  }

  /** Rewrites `indices` in place, and returns the old index of each new one. */
  compact(indices: Indices): Uint32Array {
    if (this.used.length < indices.length) this.used = new Uint32Array(indices.length);
    const { local, used } = this;
    let count = 0;
    for (let n = 0; n < indices.length; n++) {
      const old = indices[n];
      if (local[old] === 0) {
        used[count] = old;
        local[old] = ++count;
      }
      indices[n] = local[old] - 1;
    }
    for (let n = 0; n < count; n++) local[used[n]] = 0;
    return used.slice(0, count);
  }
}
