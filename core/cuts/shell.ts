// Where a field jumps between cells, the part of a volume in which it lies in a range also ends on faces of cells.
// Those faces are its shell.
import type { GeometryChunk } from "../dataset/chunk";
import type { ChunkSummary } from "../dataset/manifest";
import { coefficientCount, cornerSlots } from "../element/lattice";
import { enclosure, type Component } from "../element/quantity";
import { SHAPES, type PatchShape } from "../element/shapes";
import { cellFaces } from "../patches/cell-faces";
import { wholeChunk, type PatchField, type PatchSet, type SubPatches } from "../patches/patch-set";
import { polyFaces } from "../patches/poly-patches";
import { listAt, loopsOf } from "../poly/loops";
import { inSlices, type Work } from "../work";
import { faceKey } from "./face-key";

export type Interval = [low: number, high: number];

/** How much of a cell is in the range. */
const [NONE, SOME, ALL] = [0, 1, 2];

type Kind = Pick<ChunkSummary, "shape" | "degree">;
/** Numbers for each cell that enclose a quantity in it. Without them, any cell may have some of a range. */
export type Enclosing = (Omit<PatchField, "degree"> & { component: Component }) | null;

function shareIn(field: Enclosing, cell: number, count: number, [low, high]: Interval): number {
  if (!field || field.pooled) return SOME;
  const size = field.values.length / count;
  const [min, max] = enclosure(
    field.values.subarray(cell * size, (cell + 1) * size),
    field.components,
    field.component,
  );
  // The lower bound of a single magnitude is that magnitude but for rounding.
  const least = size === field.components ? max : min;
  return least >= low && max <= high ? ALL : least <= high && max >= low ? SOME : NONE;
}

/** Returns the function that gives where in its set's points the corners of a patch are. */
export function cornerFinder({ shape, degree, index }: Pick<PatchSet, "shape" | "degree" | "index">) {
  const [size, slots] = [coefficientCount(shape, degree), cornerSlots(shape, degree)];
  return (patch: number): number[] => slots.map((slot) => index?.[patch * size + slot] ?? patch * size + slot);
}

function loopFinder({ shape, degree }: Kind, { poly, index }: GeometryChunk): (cell: number) => number[][] {
  if (poly) return (cell) => loopsOf(poly, cell);
  const [cornersOf, { faces }] = [
    cornerFinder({ shape: shape as PatchShape, degree, index }),
    SHAPES[shape as PatchShape],
  ];
  return (cell) => {
    const corners = cornersOf(cell);
    return faces.map((loop) => loop.map((corner) => corners[corner]));
  };
}

/**
 * The faces of the cells that may be in the range, but for those between two that are wholly in it. Each is a row, as
 * in a chunk's `skin`: the cell, which of its faces, and how much of the cell is in the range.
 */
export function* shellRows(kind: Kind, chunk: GeometryChunk, field: Enclosing, range: Interval): Work<Uint32Array> {
  const [count, loopsAt] = [chunk.elements.length, loopFinder(kind, chunk)];
  const [rows, open]: [number[], Map<number, number>] = [[], new Map()];
  yield* inSlices(count, 512, (cell) => {
    const share = shareIn(field, cell, count, range);
    if (share === NONE) return;
    loopsAt(cell).forEach((loop, side) => {
      const key = share === ALL ? faceKey(chunk.points, loop, chunk.references[cell]) : NaN;
      const twin = share === ALL ? open.get(key) : undefined;
      if (twin !== undefined) return void (rows[twin + 2] = NONE);
      if (share === ALL) open.set(key, rows.length);
      rows.push(cell, side, share);
    });
  });
  return Uint32Array.from(rows.filter((_, at) => rows[at - (at % 3) + 2] !== NONE));
}

/** The cells that some rows name, and the same rows for those cells alone. */
export function cellsOfRows(rows: Uint32Array): { cells: Uint32Array; rows: Uint32Array } {
  const [cells, own] = [[] as number[], rows.slice()];
  for (let at = 0; at < rows.length; at += 3) {
    if (rows[at] !== cells.at(-1)) cells.push(rows[at]);
    own[at] = cells.length - 1;
  }
  return { cells: Uint32Array.from(cells), rows: own };
}

/** `isTrimmed` is for the faces of cells that are in the range only in part. */
export function* shellOf(
  summary: ChunkSummary,
  chunk: GeometryChunk,
  all: Uint32Array,
  withHost: boolean,
): Work<(SubPatches & { isTrimmed: boolean })[]> {
  const { poly, points } = chunk;
  const made = [];
  for (const share of [ALL, SOME]) {
    const { cells, rows } = cellsOfRows(all.filter((_, at) => all[at - (at % 3) + 2] === share));
    const sides = poly ? 0 : SHAPES[summary.shape as PatchShape].faces.length;
    const hidden = new Uint8Array(poly ? poly.faces.starts.length : sides * cells.length).fill(1);
    for (let at = 0; at < rows.length; at += 3)
      hidden[poly?.cells ? listAt(poly.cells, cells[rows[at]])[rows[at + 1]] : rows[at] * sides + rows[at + 1]] = 0;
    const faces = poly
      ? [yield* polyFaces(poly, points, cells, hidden)]
      : cellFaces(wholeChunk(summary, chunk), cells, withHost, hidden);
    made.push(...faces.map((each) => ({ ...each, isTrimmed: share === SOME })));
  }
  return made;
}
