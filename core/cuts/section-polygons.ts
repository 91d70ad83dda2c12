import { GrowableArray } from "../growable-array";
import type { PatchSet } from "../patches/patch-set";
import type { CellSurface } from "../poly/cell-surface";
import { splitPolygon } from "../poly/simplices";
import { crossesItself } from "../poly/triangulate";
import { pointAt } from "../vector";
import type { Equation } from "../view/schema";

/** As a share of a polygon's own size: a bend or a triangle that is this small is none. */
const FLAT = 1e-9;

/** Where the plane crosses a triangle of a cell's surface: from one edge to another, each given from its lower end. */
interface Segment {
  fromLow: number;
  fromHigh: number;
  toLow: number;
  toHigh: number;
  side: number;
}

/** They run anticlockwise around the cell, as seen from above. */
function segmentsOf({ triangles, sides }: CellSurface, heights: Float64Array, level: number): Segment[] {
  const segments: Segment[] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    let down = -1;
    let up = -1;
    for (let n = 0; n < 3; n++) {
      const isLow = heights[triangles[at + n]] < level;
      if (isLow === heights[triangles[at + ((n + 1) % 3)]] < level) continue;
      if (isLow) up = n;
      else down = n;
    }
    if (up < 0) continue;
    segments.push({
      fromLow: triangles[at + ((down + 1) % 3)],
      fromHigh: triangles[at + down],
      toLow: triangles[at + up],
      toHigh: triangles[at + ((up + 1) % 3)],
      side: sides[at / 3],
    });
  }
  return segments;
}

/** Puts the loop that begins at `first` in order, and says where it ends. */
function chain(segments: Segment[], first: number): number {
  for (let n = first + 1; ; n++) {
    const { toLow, toHigh } = segments[n - 1];
    let next = n;
    while (next < segments.length && (segments[next].fromLow !== toLow || segments[next].fromHigh !== toHigh)) next++;
    if (next === segments.length) return n;
    const found = segments[next];
    segments[next] = segments[n];
    segments[n] = found;
  }
}

/** Collects the triangles of the polygons in which a plane meets polyhedra. It runs for each, and so allocates little. */
export class SectionPolygons {
  private readonly points: GrowableArray<Float64Array>;
  private readonly index: GrowableArray<Uint32Array>;
  private readonly owners: GrowableArray<Uint32Array>;
  private readonly trueWalls: GrowableArray<Uint32Array>;
  /** The corners of the polygon at hand, by their places in `points`. */
  private readonly ring: number[] = [];

  constructor(
    private readonly xyz: Float64Array,
    private readonly heights: Float64Array,
    private readonly plane: Equation,
    cellCount: number,
  ) {
    this.points = new GrowableArray(Float64Array, 24 * cellCount);
    [this.index, this.owners, this.trueWalls] = [12, 4, 4].map(
      (each) => new GrowableArray(Uint32Array, each * cellCount),
    );
  }

  /** Vertices within `flush` of the plane are on it. False, with nothing added, unless all the polygons are simple. */
  add(cell: number, surface: CellSurface, flush: number): boolean {
    const segments = segmentsOf(surface, this.heights, -flush);
    const before = this.owners.length;
    for (let first = 0, end; first < segments.length; first = end) {
      this.trace(segments, first, (end = chain(segments, first)), flush);
      if (this.ring.length < 3 || this.fill(cell)) continue;
      this.owners.length = this.trueWalls.length = before;
      this.index.length = 3 * before;
      return false;
    }
    return true;
  }

  finish(): PatchSet {
    const [points, index, owners] = [this.points.finish(), this.index.finish(), this.owners.finish()];
    const trueWalls = new Uint8Array(this.trueWalls.finish());
    return { shape: "triangle", degree: 1, affine: true, count: owners.length, points, index, owners, trueWalls };
  }

  /** Two cells work out the point on a shared edge from the same numbers, and leave out the same, so no crack opens. */
  private trace(segments: Segment[], first: number, end: number, flush: number): void {
    const { xyz, heights, points, ring } = this;
    const start = points.length / 3 - first;
    for (let n = first; n < end; n++) {
      const { fromLow: low, fromHigh: high } = segments[n];
      const rest = heights[high] <= flush ? 0 : heights[high] / (heights[high] - heights[low]);
      for (let axis = 0; axis < 3; axis++)
        points.push(xyz[3 * high + axis] + rest * (xyz[3 * low + axis] - xyz[3 * high + axis]));
    }
    ring.length = 0;
    for (let n = first, previous = end - 1; n < end; previous = n++) {
      const next = start + (n + 1 < end ? n + 1 : first);
      const isCorner =
        heights[segments[n].fromHigh] <= flush
          ? segments[n].fromHigh !== segments[previous].fromHigh
          : segments[n].side !== segments[previous].side ||
            Math.abs(this.turn(start + previous, start + n, next)) > FLAT * this.squared(start + previous, next);
      if (isCorner) ring.push(start + n);
    }
  }

  /** False for a polygon that crosses itself, or is inside out: a hole, or a sliver between warped faces. */
  private fill(cell: number): boolean {
    const { ring, points } = this;
    const { length } = ring;
    let area = 0;
    for (let n = 2; n < length; n++) area += this.turn(ring[0], ring[n - 1], ring[n]);
    if (!(area > 0)) return false;
    for (let apex = 0; apex < length; apex++) {
      let n = 1;
      while (n < length - 1 && this.isStout(apex, n, area)) n++;
      if (n < length - 1) continue;
      for (n = 1; n < length - 1; n++) {
        const walls = Number(n === 1) | 2 | (n === length - 2 ? 4 : 0);
        this.addTriangle(cell, ring[apex], ring[(apex + n) % length], ring[(apex + n + 1) % length], walls);
      }
      return true;
    }
    const loop = ring.map((point) => pointAt(points.items, point));
    if (crossesItself(loop)) return false;
    const { corners, trueWalls } = splitPolygon(loop);
    trueWalls.forEach((walls, n) =>
      this.addTriangle(cell, ring[corners[3 * n]], ring[corners[3 * n + 1]], ring[corners[3 * n + 2]], walls),
    );
    return true;
  }

  /** Of the nth triangle of a fan. Staying within half a turn of the fan's first side rules out a spiral. */
  private isStout(apex: number, n: number, area: number): boolean {
    const { ring } = this;
    const to = ring[(apex + n + 1) % ring.length];
    return (
      this.turn(ring[apex], ring[(apex + n) % ring.length], to) > FLAT * area &&
      this.turn(ring[apex], ring[(apex + 1) % ring.length], to) > 0
    );
  }

  private addTriangle(cell: number, a: number, b: number, c: number, walls: number): void {
    this.index.push(a);
    this.index.push(b);
    this.index.push(c);
    this.owners.push(cell);
    this.trueWalls.push(walls);
  }

  /** Twice the area of a triangle, as seen from above. */
  private turn(a: number, b: number, c: number): number {
    const { items: p } = this.points;
    let sum = 0;
    for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++) {
      const across = (p[3 * b + i] - p[3 * a + i]) * (p[3 * c + j] - p[3 * a + j]);
      sum += this.plane[k] * (across - (p[3 * b + j] - p[3 * a + j]) * (p[3 * c + i] - p[3 * a + i]));
    }
    return sum;
  }

  private squared(a: number, b: number): number {
    const { items: p } = this.points;
    return (p[3 * b] - p[3 * a]) ** 2 + (p[3 * b + 1] - p[3 * a + 1]) ** 2 + (p[3 * b + 2] - p[3 * a + 2]) ** 2;
  }
}
