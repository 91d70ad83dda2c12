// A coarse surface by vertex clustering (Rossignac and Borrel, 1993): all the vertices in a cube of a grid become one.
import { GrowableArray } from "../growable-array";
import { Renumbering, gatherRows } from "../rows";
import { subset, type PatchSet, type SubPatches } from "./patch-set";

/** One grid serves all the chunks of a surface, so that they still meet. */
export class Clusters {
  /** The first point that fell in each cube, which stands for all the others. */
  readonly points = new GrowableArray(Float64Array, 3 << 10);
  private readonly cubes = new GrowableArray(Int32Array, 3 << 10);
  private table = new Int32Array(1 << 12).fill(-1);

  constructor(private readonly side: number) {}

  /** The cluster of each point. */
  of(xyz: Float64Array): Uint32Array {
    const found = new Uint32Array(xyz.length / 3);
    const { side, cubes, points } = this;
    for (let at = 0; at < xyz.length; at += 3) {
      const i = Math.floor(xyz[at] / side) | 0;
      const j = Math.floor(xyz[at + 1] / side) | 0;
      const k = Math.floor(xyz[at + 2] / side) | 0;
      const slot = this.slotOf(i, j, k);
      if (this.table[slot] < 0) {
        this.table[slot] = cubes.length;
        for (const index of [i, j, k]) cubes.push(index);
        for (let axis = 0; axis < 3; axis++) points.push(xyz[at + axis]);
      }
      found[at / 3] = this.table[slot] / 3;
      if (cubes.length > this.table.length) this.grow();
    }
    return found;
  }

  private slotOf(i: number, j: number, k: number): number {
    const { table } = this;
    const { items } = this.cubes;
    const hash = Math.imul(i, 0x7feb352d) ^ Math.imul(j, 0x2c1b3c6d) ^ Math.imul(k, 0x846ca68b);
    let slot = (hash ^ (hash >>> 15)) & (table.length - 1);
    for (let at; (at = table[slot]) >= 0 && (items[at] !== i || items[at + 1] !== j || items[at + 2] !== k);)
      slot = (slot + 1) & (table.length - 1);
    return slot;
  }

  private grow(): void {
    const { items, length } = this.cubes;
    this.table = new Int32Array(4 * this.table.length).fill(-1);
    for (let at = 0; at < length; at += 3) this.table[this.slotOf(items[at], items[at + 1], items[at + 2])] = at;
  }
}

export const canCluster = ({ shape, index }: PatchSet): boolean =>
  index !== null && (shape === "triangle" || shape === "quadrilateral");

/** The shown patches that still span three clusters, with their corners moved there, and which of the set's they are. */
export function clustered(
  set: PatchSet,
  clusters: Clusters,
  isShown: (patch: number) => boolean,
): SubPatches & { kept: Uint32Array } {
  const [ids, index] = [clusters.of(set.points), set.index ?? []];
  const [size, found] = [index.length / set.count, new GrowableArray(Uint32Array, 1024)];
  for (let patch = 0, at = 0; patch < set.count; patch++, at += size) {
    const a = ids[index[at]];
    const b = ids[index[at + 1]];
    const c = ids[index[at + 2]];
    const d = ids[index[at + size - 1]];
    if (Number(b !== a) + Number(c !== a && c !== b) + Number(d !== a && d !== b && d !== c) >= 2 && isShown(patch))
      found.push(patch);
  }
  const kept = found.finish();
  const part = subset({ set, carry: (field) => field }, kept);
  const corners = Uint32Array.from(part.set.index ?? []);
  const pool = new Renumbering(ids.length).compact(corners);
  return {
    kept,
    set: {
      ...part.set,
      affine: true,
      points: gatherRows(clusters.points.items, 3, gatherRows(ids, 1, pool)),
      index: corners,
      centres: set.centres && gatherRows(set.centres, 3, kept),
      normals: set.normals && gatherRows(set.normals, 3, kept),
    },
    carry: (field) =>
      field.pooled ? { ...field, values: gatherRows(field.values, field.components, pool) } : part.carry(field),
  };
}
