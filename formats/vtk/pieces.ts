import { sameNumbers } from "../common/same-geometry";
import type { DataArray, Grid } from "./grid";
import { digestOf, hasSameCells, isExactCopy, keyOfCells } from "./same-cells";

/** Where a file's pieces come from. */
export interface Origin {
  /** Files of different series must be on one mesh. */
  series: number;
  /** The file that the series lists. */
  file: string;
  /** Entries of a collection that have the same one may replace each other's fields. */
  role?: string;
}

const KINDS = ["pointData", "cellData"] as const;

/** A piece of the mesh, with the fields of every file that repeats its cells. */
class Piece {
  /** The pieces that have the same cells but own others of them, this one included. */
  family: Piece[] = [this];
  /** The cells that none of the family owns. */
  unowned?: Uint8Array;
  ghosts?: Uint8Array;
  private readonly fields = { pointData: [] as DataArray[], cellData: [] as DataArray[] };
  private readonly slots = new Map<string, { slot: number; file: string }>();
  private readonly names = new Set<string>();
  private digests?: Set<string>;

  constructor(
    public grid: Grid,
    readonly origin: Origin,
    readonly index: number,
    private readonly warnings: string[],
  ) {
    this.ghosts = grid.ghosts?.slice();
    this.unowned = grid.ghosts?.slice();
    this.addFields(grid, grid, origin);
  }

  /** FEniCS and others write each field with its own copy of the mesh, at its own degree. The highest gives the shape. */
  addCopy(copy: Grid, origin: Origin): void {
    this.digests ??= new Set(KINDS.flatMap((kind) => this.fields[kind].map((array) => keyOfValues(kind, array))));
    const on = isExactCopy(this.grid, copy) ? this.grid : copy;
    if (on.cells.items.length > this.grid.cells.items.length) this.grid = on;
    this.addFields(copy, on, origin);
  }

  private addFields(copy: Grid, on: Grid, { series, role, file }: Origin): void {
    for (const kind of KINDS) {
      const own = this.fields[kind];
      for (const array of copy[kind]) {
        const key = role === undefined ? null : [series, role, kind, array.name].join("\n");
        const earlier = key === null ? undefined : this.slots.get(key);
        const field = kind === "pointData" ? { ...array, on } : array;
        if (earlier && earlier.file !== file) {
          if (!sameNumbers(own[earlier.slot].values, array.values))
            this.warnings.push(
              `"${array.name}" of ${file} replaces that of ${earlier.file}, listed before it at the same time.`,
            );
          [own[earlier.slot], earlier.file] = [field, file];
          continue;
        }
        const digest = this.digests ? keyOfValues(kind, array) : "";
        if (this.digests?.has(digest)) continue;
        this.digests?.add(digest);
        if (key !== null) this.slots.set(key, { slot: own.length, file });
        own.push(field);
        this.names.add(array.name);
      }
    }
  }

  hasFieldsOf(other: Grid): boolean {
    return KINDS.every((kind) => other[kind].every(({ name }) => this.names.has(name)));
  }

  finish(): Grid {
    const { grid, fields, ghosts } = this;
    const pointData = fields.pointData.map((array) => (array.on === grid ? { ...array, on: undefined } : array));
    return { ...grid, pointData, cellData: fields.cellData, ghosts, warnings: [] };
  }
}

const keyOfValues = (kind: string, { name, values }: DataArray): string => `${kind} ${digestOf(values)} ${name}`;

const sameGhosts = (a?: Uint8Array, b?: Uint8Array): boolean => (a && b ? Buffer.compare(a, b) === 0 : a === b);

/** Sorts the pieces of a step's files into those that add cells and those that repeat the cells of another. */
export class Pieces {
  readonly warnings: string[] = [];
  private readonly pieces: Piece[] = [];
  private readonly byKey = new Map<string, Piece>();
  private keyed = 0;
  private lastMatched = -1;

  /** Adds the pieces of one file, which never repeat each other. False when those of a later series repeat none. */
  add(grids: Grid[], origin: Origin): boolean {
    // Keys are made only once there is a second file.
    for (; this.keyed < this.pieces.length; this.keyed++) {
      const piece = this.pieces[this.keyed];
      for (const key of keysOf(piece.grid)) this.byKey.set(key, piece);
    }
    for (const grid of grids) {
      for (const warning of grid.warnings) this.warnings.push(warning);
      if (grid.types.length === 0) continue;
      const original = this.originalOf(grid);
      if (original) this.addRepeat(original, grid, origin);
      else if (this.pieces.length > 0 && origin.series !== this.pieces[0].origin.series) return false;
      else this.addPiece(grid, origin);
    }
    return true;
  }

  private addPiece(grid: Grid, origin: Origin): Piece {
    const piece = new Piece(grid, origin, this.pieces.length, this.warnings);
    this.pieces.push(piece);
    return piece;
  }

  /** Only a few are compared: those with its keys and, should rounding have changed those, the next in turn. */
  private originalOf(grid: Grid): Piece | undefined {
    if (this.keyed === 0) return undefined;
    const inTurn = [this.lastMatched + 1, this.lastMatched, 0, this.keyed - 1].filter((n) => n < this.keyed);
    const candidates = new Set([
      ...keysOf(grid).map((key) => this.byKey.get(key)),
      ...inTurn.map((n) => this.pieces[n]),
    ]);
    const original = [...candidates].find(
      (piece) => piece && (isExactCopy(piece.grid, grid) || hasSameCells(piece.grid, grid)),
    );
    if (original) this.lastMatched = original.index;
    return original;
  }

  /** Ranks may each write all the cells, and flag those of the others as ghosts. A cell shows once if any owns it. */
  private addRepeat(original: Piece, grid: Grid, origin: Origin): void {
    if (sameGhosts(original.grid.ghosts, grid.ghosts)) return original.addCopy(grid, origin);
    const { family, unowned } = original;
    const ghosts = new Uint8Array(grid.types.length).fill(1);
    let overlaps = false;
    for (let cell = 0; cell < ghosts.length; cell++) {
      if (grid.ghosts?.[cell]) continue;
      if (unowned?.[cell]) unowned[cell] = ghosts[cell] = 0;
      else overlaps = true;
    }
    const { series, file } = original.origin;
    if (origin.series === series && (origin.file === file || !overlaps) && original.hasFieldsOf(grid)) {
      const piece = Object.assign(this.addPiece(grid, origin), { ghosts, unowned, family });
      if (ghosts.includes(0)) family.push(piece);
      return;
    }
    family[0].ghosts = family[0].ghosts?.map((ghost, cell) => ghost & ghosts[cell]);
    for (const piece of family) piece.addCopy(grid, origin);
  }

  /** Points without cells go last, so that the cells of the others keep the numbers that VTK gives them. */
  finish(): Grid[] {
    const grids = this.pieces.map((piece) => piece.finish());
    return [...grids.filter(({ isPointCloud }) => !isPointCloud), ...grids.filter(({ isPointCloud }) => isPointCloud)];
  }
}

/** With its ghost flags, then without. */
function keysOf(grid: Grid): string[] {
  const key = keyOfCells(grid);
  return [`${key} ${grid.ghosts ? digestOf(grid.ghosts) : ""}`, key];
}
