import { dot, subtract, type Vec3 } from "../vector";

/** How far beyond its samples a fit is followed, in units of their spread in that direction. */
const MAX_REACH = 10;

export interface LinearFit {
  /** For each sample. They add up to 1. */
  weights: number[];
  /** How many directions the samples span too little to reach the target. The fit is constant along those. */
  unreached: number;
  /** How many directions they do span. */
  rank: number;
}

/**
 * The weights that give, at `target`, the linear function that fits some samples best. `trust` weighs each sample's
 * error. Directions are made orthogonal one by one, since normal equations would square the aspect of thin cells.
 */
export function linearFit(points: Vec3[], trust: number[], target: Vec3): LinearFit {
  const total = trust.reduce((sum, each) => sum + each, 0);
  const shares = trust.map((each) => each / total);
  const inner = (a: number[], b: number[]) => shares.reduce((sum, share, n) => sum + share * a[n] * b[n], 0);
  const offsets = points.map((point) => subtract(point, target));
  const size = Math.sqrt(Math.max(...offsets.map((offset) => dot(offset, offset))));
  const noise = 1e-11 * size + 4e-15 * Math.sqrt(dot(target, target));
  const columns = [0, 1, 2].map((axis) => {
    const mean = shares.reduce((sum, share, n) => sum + share * offsets[n][axis], 0);
    return { values: offsets.map((offset) => offset[axis] - mean), atTarget: -mean, variance: 0 };
  });
  const fit = { weights: [...shares], unreached: 0, rank: 0 };
  while (columns.length > 0) {
    for (const column of columns) column.variance = inner(column.values, column.values);
    const [{ values, atTarget, variance }] = columns.sort((a, b) => b.variance - a.variance).splice(0, 1);
    const isSpanned = variance > noise ** 2;
    fit.rank += Number(isSpanned);
    if (isSpanned && atTarget ** 2 <= MAX_REACH ** 2 * variance)
      values.forEach((x, n) => (fit.weights[n] += (shares[n] * x * atTarget) / variance));
    else if (Math.abs(atTarget) > noise) fit.unreached++;
    for (const other of isSpanned ? columns : []) {
      const along = inner(other.values, values) / variance;
      other.values = other.values.map((x, n) => x - along * values[n]);
      other.atTarget -= along * atTarget;
    }
  }
  return fit;
}
