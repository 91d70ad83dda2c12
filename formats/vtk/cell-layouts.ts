import { located, type Layout } from "../../core/element/layout";
import { InputError } from "../../core/input-error";
import type { Vec3 } from "../../core/vector";
import { hasAxisDegrees, isPatchType, layoutOfCell } from "./cell-types";
import type { Grid } from "./grid";

/** Each mix of degrees takes its own conversion matrix. */
export const MAX_KINDS = 128;

export const tooManyKinds = (file: string, cell: number): InputError =>
  new InputError(file, `cell ${cell}`, `there are over ${MAX_KINDS} kinds of cell`);

/** Gives the layout of each cell of a piece, or null for one that is no single patch. */
export function cellLayouts(grid: Grid): (cell: number) => Layout | null {
  const { types, cells, degrees, oldHexahedra, file } = grid;
  const known = new Map<number | string, Layout>();
  const kinds = new Set<Layout>();
  let lastKey: number | string = -1;
  let last: Layout | null = null;
  return (cell) => {
    const type = types[cell];
    const count = cells.starts[cell + 1] - cells.starts[cell];
    const stated = degrees && hasAxisDegrees(type) ? ([...degrees.subarray(3 * cell, 3 * cell + 3)] as Vec3) : null;
    const key = stated ? `${type} ${count} ${stated}` : type + 2 ** 32 * count;
    if (key === lastKey) return last;
    last = known.get(key) ?? null;
    if (!last && isPatchType(type)) {
      if (kinds.size > MAX_KINDS) throw tooManyKinds(file, cell);
      const blame = (cause: string) => new InputError(file, `cell ${cell}`, cause);
      known.set(key, (last = located(blame, () => layoutOfCell(type, count, stated, oldHexahedra))));
      kinds.add(last);
    }
    lastKey = key;
    return last;
  };
}
