import { add, cross, dot, dualBasis, mix, normalise, scale, subtract, type Vec3 } from "../vector";

/** A corner of a convex polytope, with the unit normals of the three faces that meet there. A face is one array. */
interface Corner {
  at: Vec3;
  faces: Vec3[];
}

/** Two corners that share two faces are the ends of an edge. Where more faces meet, several corners coincide. */
export type Polytope = Corner[];

/** A slanted box of reference space. Its own coordinates run from -1 to 1, and `rows` are their gradients. */
export interface Chart {
  centre: Vec3;
  axes: Vec3[];
  rows: Vec3[];
}

export function boxPolytope(low: Vec3, high: Vec3): Polytope {
  const sides = [0, 1, 2].map((axis) => [0, 1].map(() => [0, 0, 0].with(axis, 1) as Vec3));
  return Array.from({ length: 8 }, (_, n) => ({
    at: low.map((x, axis) => ((n >> axis) & 1 ? high[axis] : x)) as Vec3,
    faces: sides.map((pair, axis) => pair[(n >> axis) & 1]),
  }));
}

/** A chart's own box. */
export function chartPolytope({ centre, axes, rows }: Chart): Polytope {
  const sides = rows.map((row) => [0, 1].map(() => normalise(row)));
  return Array.from({ length: 8 }, (_, n) => ({
    at: axes.reduce((sum, axis, k) => add(sum, axis, (n >> k) & 1 ? 1 : -1), centre),
    faces: sides.map((pair, k) => pair[(n >> k) & 1]),
  }));
}

/**
 * The part where `gradient · (point - origin) + value` is at least 0. It is all of the polytope if the plane lies so
 * nearly in one of its faces that rounding has it cross that face twice, which would double the face's corners.
 */
export function clipped(polytope: Polytope, gradient: Vec3, origin: Vec3, value: number): Polytope {
  const heights = polytope.map(({ at }) => dot(gradient, subtract(at, origin)) + value);
  const kept = polytope.filter((_, n) => heights[n] >= 0);
  if (kept.length === polytope.length || kept.length === 0) return kept;
  const [face, crossed] = [normalise(gradient), [] as Vec3[]];
  polytope.forEach((lost, n) => {
    if (heights[n] >= 0) return;
    polytope.forEach(({ at, faces }, m) => {
      const shared = heights[m] >= 0 ? faces.filter((own) => lost.faces.includes(own)) : [];
      if (shared.length < 2) return;
      crossed.push(shared[0], shared[1]);
      kept.push({ at: mix(at, lost.at, heights[m] / (heights[m] - heights[n])), faces: [shared[0], shared[1], face] });
    });
  });
  return 2 * new Set(crossed).size === crossed.length ? kept : polytope;
}

export const inChart = ({ centre, rows }: Chart, point: Vec3): Vec3 => {
  const offset = subtract(point, centre);
  return [dot(rows[0], offset), dot(rows[1], offset), dot(rows[2], offset)];
};

export const volumeOf = ({ axes }: Chart): number => Math.abs(dot(axes[0], cross(axes[1], axes[2])));

/**
 * The smallest chart around a polytope whose sides are parallel to three of its faces, and at least `least` from its
 * centre. The axes that a curve or surface lacks stay the last ones. Null for a polytope with no three such faces.
 */
export function chartAround(polytope: Polytope, least: number): Chart | null {
  const origin = polytope[0].at;
  const offsets = polytope.map(({ at }) => subtract(at, origin));
  const slabs = [...new Set(polytope.flatMap(({ faces }) => faces))].map((normal) => {
    let [low, high] = [0, 0];
    for (const offset of offsets) {
      low = Math.min(low, dot(normal, offset));
      high = Math.max(high, dot(normal, offset));
    }
    return { normal, middle: (low + high) / 2, half: Math.max((high - low) / 2, least) };
  });
  let [best, smallest] = [slabs.slice(0, 0), Infinity];
  for (let a = 0; a < slabs.length; a++) {
    for (let b = 0; b < a; b++) {
      const [along, area] = [cross(slabs[a].normal, slabs[b].normal), slabs[a].half * slabs[b].half];
      for (let c = 0; c < b; c++) {
        const squareness = Math.abs(dot(along, slabs[c].normal));
        const volume = (area * slabs[c].half) / squareness;
        if (squareness > 1e-9 && volume < smallest) [best, smallest] = [[slabs[a], slabs[b], slabs[c]], volume];
      }
    }
  }
  const lastAxis = ({ normal }: (typeof slabs)[0]) => normal.findLastIndex((x) => x !== 0);
  best.sort((a, b) => lastAxis(a) - lastAxis(b));
  const duals = best.length > 0 && dualBasis(best[0].normal, best[1].normal, best[2].normal);
  if (!duals) return null;
  return {
    centre: duals.reduce((sum, dual, n) => add(sum, dual, best[n].middle), origin),
    axes: duals.map((dual, n) => scale(dual, best[n].half)),
    rows: best.map(({ normal, half }) => scale(normal, 1 / half)),
  };
}
