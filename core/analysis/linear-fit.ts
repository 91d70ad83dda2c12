import { dot, type Vec3 } from "../vector";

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

/** It runs for every node, and closures over small arrays would take most of its time. */
function inner(shares: number[], a: number[], b: number[]): number {
  let sum = 0;
  for (let n = 0; n < shares.length; n++) sum += shares[n] * a[n] * b[n];
  return sum;
}

/** One coordinate of the samples and of the target, from their weighted mean. */
function columnOf(points: Vec3[], shares: number[], target: Vec3, axis: number) {
  const values: number[] = [];
  let mean = 0;
  for (let n = 0; n < points.length; n++) {
    values.push(points[n][axis] - target[axis]);
    mean += shares[n] * values[n];
  }
  for (let n = 0; n < values.length; n++) values[n] -= mean;
  return { values, atTarget: -mean, variance: 0 };
}

/**
 * The weights that give, at `target`, the linear function that fits some samples best. `trust` weighs each sample's
 * error. Directions are made orthogonal one by one, since normal equations would square the aspect of thin cells.
 */
export function linearFit(points: Vec3[], trust: number[], target: Vec3): LinearFit {
  let [total, farthest] = [0, 0];
  for (let n = 0; n < points.length; n++) {
    const point = points[n];
    total += trust[n];
    farthest = Math.max(
      farthest,
      (point[0] - target[0]) ** 2 + (point[1] - target[1]) ** 2 + (point[2] - target[2]) ** 2,
    );
  }
  const shares = trust.map((each) => each / total);
  const noise = 1e-11 * Math.sqrt(farthest) + 4e-15 * Math.sqrt(dot(target, target));
  const columns = [0, 1, 2].map((axis) => columnOf(points, shares, target, axis));
  const fit = { weights: shares.slice(), unreached: 0, rank: 0 };
  while (columns.length > 0) {
    let widest = 0;
    for (let k = 0; k < columns.length; k++) {
      columns[k].variance = inner(shares, columns[k].values, columns[k].values);
      if (columns[k].variance > columns[widest].variance) widest = k;
    }
    const { values, atTarget, variance } = columns.splice(widest, 1)[0];
    const isSpanned = variance > noise ** 2;
    fit.rank += Number(isSpanned);
    if (isSpanned && atTarget ** 2 <= MAX_REACH ** 2 * variance)
      for (let n = 0; n < values.length; n++) fit.weights[n] += (shares[n] * values[n] * atTarget) / variance;
    else if (Math.abs(atTarget) > noise) fit.unreached++;
    for (let k = 0; isSpanned && k < columns.length; k++) {
      const other = columns[k];
      const along = inner(shares, other.values, values) / variance;
      for (let n = 0; n < values.length; n++) other.values[n] -= along * values[n];
      other.atTarget -= along * atTarget;
    }
  }
  return fit;
}
