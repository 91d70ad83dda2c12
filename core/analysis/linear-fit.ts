import { dot, type Vec3 } from "../vector";

/** How far beyond its samples a fit is followed, in units of their spread in that direction. */
const MAX_REACH = 10;

/** The linear function that fits some samples best, as weights on their values. One object serves every node. */
export class LinearFit {
  count = 0;
  /** For each sample. They add up to 1. */
  weights = new Float64Array(16);
  /** How many directions the samples span too little to reach the target. The fit is constant along those. */
  unreached = 0;
  /** How many directions they do span. */
  rank = 0;
  private target: Vec3 = [0, 0, 0];
  /** For each sample: its offset from the target, and how much its error counts. */
  private rows = new Float64Array(64);
  private readonly atTarget = new Float64Array(3);

  begin(target: Vec3): void {
    this.target = target;
    this.count = 0;
  }

  /** With `isNearerBetter`, its `trust` is divided by its squared distance. */
  add(point: Vec3, trust: number, isNearerBetter: boolean): void {
    if (this.count === this.weights.length) {
      const larger = new Float64Array(2 * this.rows.length);
      larger.set(this.rows);
      [this.rows, this.weights] = [larger, new Float64Array(2 * this.count)];
    }
    const at = 4 * this.count++;
    let squared = 1e-200;
    for (let axis = 0; axis < 3; axis++) squared += (this.rows[at + axis] = point[axis] - this.target[axis]) ** 2;
    this.rows[at + 3] = isNearerBetter ? trust / squared : trust;
  }

  /** Directions are made orthogonal one by one, since normal equations would square the aspect of thin cells. */
  solve(): this {
    const { rows, weights, atTarget, target } = this;
    const end = 4 * this.count;
    let total = 0;
    let farthest = 0;
    for (let at = 0; at < end; at += 4) {
      total += rows[at + 3];
      farthest = Math.max(farthest, rows[at] ** 2 + rows[at + 1] ** 2 + rows[at + 2] ** 2);
    }
    for (let at = 0; at < end; at += 4) weights[at >> 2] = rows[at + 3] /= total;
    const noise = 1e-11 * Math.sqrt(farthest) + 4e-15 * Math.sqrt(dot(target, target));
    for (let axis = 0; axis < 3; axis++) {
      let mean = 0;
      for (let at = 0; at < end; at += 4) mean += rows[at + 3] * rows[at + axis];
      for (let at = 0; at < end; at += 4) rows[at + axis] -= mean;
      atTarget[axis] = -mean;
    }
    this.unreached = this.rank = 0;
    for (let left = 0b111; left !== 0;) {
      let widest = -1;
      let variance = 0;
      for (let axis = 0; axis < 3; axis++) {
        const own = (left >> axis) & 1 ? this.inner(axis, axis) : -1;
        if (own === -1 || (widest >= 0 && !(own > variance))) continue;
        widest = axis;
        variance = own;
      }
      left ^= 1 << widest;
      const isSpanned = variance > noise ** 2;
      const reach = atTarget[widest];
      this.rank += Number(isSpanned);
      if (isSpanned && reach ** 2 <= MAX_REACH ** 2 * variance)
        for (let at = 0; at < end; at += 4) weights[at >> 2] += (rows[at + 3] * rows[at + widest] * reach) / variance;
      else if (Math.abs(reach) > noise) this.unreached++;
      for (let axis = 0; isSpanned && axis < 3; axis++) {
        if (!((left >> axis) & 1)) continue;
        const along = this.inner(axis, widest) / variance;
        for (let at = 0; at < end; at += 4) rows[at + axis] -= along * rows[at + widest];
        atTarget[axis] -= along * reach;
      }
    }
    return this;
  }

  private inner(a: number, b: number): number {
    const { rows } = this;
    let sum = 0;
    for (let at = 0; at < 4 * this.count; at += 4) sum += rows[at + 3] * rows[at + a] * rows[at + b];
    return sum;
  }
}
