import type { Lists } from "../../core/mesh/model";
import { ListsBuilder } from "../common/builders";
import { joinLists } from "../common/merge";

export interface DataArray {
  name: string;
  components: number;
  componentNames?: string[];
  unit?: string;
  values: Float64Array;
  /** The piece whose points it is on, when that is another file's copy of the same cells. */
  on?: Grid;
}

/** One piece of a dataset as VTK has it, whichever kind of file it came from. */
export interface Grid {
  file: string;
  points: Float64Array;
  types: Uint32Array;
  /** The points of each cell. */
  cells: Lists;
  /** The points of each face, and the faces of each cell; only polyhedra have any. */
  polyhedra?: { faces: Lists; cells: Lists };
  pointData: DataArray[];
  cellData: DataArray[];
  /** The names of the arrays that describe higher-order cells. */
  degreesName: string;
  weightsName: string;
  /** Written before VTK 9 exchanged two edges of higher-order hexahedra. */
  oldHexahedra: boolean;
  /** Those arrays, once `prepare` has taken them out of the fields. */
  degrees?: Float64Array;
  weights?: Float64Array;
  /** 1 for each cell that is not shown, if there is any. */
  ghosts?: Uint8Array;
  /** Whether the file has no cells, and a vertex was made for each point. */
  isPointCloud?: boolean;
  warnings: string[];
}

export const DEFAULT_NAMES = { degreesName: "HigherOrderDegrees", weightsName: "RationalWeights" };

/** The cell type of each kind of list in polygonal data, in the order that cell data follows. */
export const POLYDATA_TYPES = { vertices: 2, lines: 4, polygons: 7, strips: 6 };

export function polyDataCells(kinds: { type: number; lists: Lists }[]): Pick<Grid, "types" | "cells"> {
  const cells = joinLists(kinds.map(({ lists }) => [lists, 0]));
  const types = new Uint32Array(cells.starts.length - 1);
  let first = 0;
  for (const { type, lists } of kinds) types.fill(type, first, (first += lists.starts.length - 1));
  return { types, cells };
}

/** Null unless the offsets rise from 0 and stay within the items. */
export function checkedLists(starts: Uint32Array, items: Uint32Array): Lists | null {
  for (let n = 1; n < starts.length; n++) if (starts[n] < starts[n - 1]) return null;
  const end = starts[starts.length - 1];
  return starts[0] === 0 && end <= items.length ? { starts, items: items.subarray(0, end) } : null;
}

/**
 * The older layout of polyhedra lists for each a count of faces, then for each face a count and its points. `rangeOf`
 * gives a cell's part of `stream`, or null. The result is null when the counts do not fit.
 */
export function unpackFaces(
  stream: Uint32Array,
  cellCount: number,
  rangeOf: (cell: number) => [number, number] | null,
): Grid["polyhedra"] | null {
  const [faces, cells] = [new ListsBuilder(), new ListsBuilder()];
  for (let cell = 0; cell < cellCount; cells.close(), cell++) {
    const range = rangeOf(cell);
    if (!range) continue;
    const end = range[1];
    let at = range[0];
    if (at >= end || end > stream.length) return null;
    for (let left = stream[at++]; left > 0; left--) {
      if (at >= end || at + stream[at] >= end) return null;
      for (let points = stream[at++]; points > 0; points--) faces.items.push(stream[at++]);
      cells.items.push(faces.count);
      faces.close();
    }
    if (at !== end) return null;
  }
  return { faces: faces.finish(), cells: cells.finish() };
}
