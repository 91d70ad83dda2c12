// In a tetrahedron with a linear vector field, a streamline solves x' = b + A x, and is its own Taylor series in time.
// This runs for nearly every step of a line through a finite-volume mesh, and so allocates nothing.

/** On the reference shape: the longest step, and how far beyond a wall a line leaves. */
const [MAX_STEP, SLACK] = [0.3, 1e-9];
/** The most by which the velocity may change in a step, and between two points that are reported, as a share of it. */
const [MAX_CHANGE, REPORTED_CHANGE] = [0.25, 0.02];
/** A line that takes more is near a point of rest. */
const MAX_STEPS = 200;
const MAX_TERMS = 12;
/** Gauss's three points on [0, 1], each with its weight. */
const GAUSS = [0.5 - Math.sqrt(0.15), 5 / 18, 0.5, 8 / 18, 0.5 + Math.sqrt(0.15), 5 / 18];

export class LinearCrossing {
  /** The place and the velocity at each corner, three numbers each, for the caller to fill. */
  readonly corners = new Float64Array(12);
  readonly velocities = new Float64Array(12);
  /** Of the last crossing: four barycentric coordinates for each of `count` points, and its length. */
  readonly places = new Float64Array(4 * (MAX_STEPS + 1));
  count = 0;
  length = 0;
  /** By rows, the gradients of the first three barycentric coordinates; then their rates, as A and b by rows. */
  private readonly rows = new Float64Array(9);
  private readonly system = new Float64Array(12);
  private readonly series = new Float64Array(3 * MAX_TERMS);
  private terms = 0;
  private readonly at = new Float64Array(4);

  /** Writes the barycentric coordinates of a point, and gives the least. NaN in a tetrahedron with no volume. */
  locate(point: ArrayLike<number>): number {
    const { corners: p, rows, at } = this;
    for (let n = 0; n < 3; n++) {
      const a = 3 * ((n + 1) % 3);
      const b = 3 * ((n + 2) % 3);
      for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++)
        rows[3 * n + k] = (p[a + i] - p[9 + i]) * (p[b + j] - p[9 + j]) - (p[a + j] - p[9 + j]) * (p[b + i] - p[9 + i]);
    }
    const volume = rows[0] * (p[0] - p[9]) + rows[1] * (p[1] - p[10]) + rows[2] * (p[2] - p[11]);
    for (let n = 0; n < 9; n++) rows[n] /= volume;
    for (let n = 0; n < 3; n++)
      at[n] =
        rows[3 * n] * (point[0] - p[9]) + rows[3 * n + 1] * (point[1] - p[10]) + rows[3 * n + 2] * (point[2] - p[11]);
    return Math.min(at[0], at[1], at[2], 1 - at[0] - at[1] - at[2]);
  }

  /** From the point that was located last. Gives the corner opposite the wall that the line leaves by, or -1 for none. */
  cross(): number {
    const { rows, system, velocities: v, at, series } = this;
    let norm = 0;
    for (let n = 0; n < 3; n++) {
      for (let corner = 3; corner >= 0; corner--) {
        const rate =
          rows[3 * n] * v[3 * corner] + rows[3 * n + 1] * v[3 * corner + 1] + rows[3 * n + 2] * v[3 * corner + 2];
        system[4 * n + corner] = corner === 3 ? rate : rate - system[4 * n + 3];
      }
      norm = Math.max(norm, Math.abs(system[4 * n]) + Math.abs(system[4 * n + 1]) + Math.abs(system[4 * n + 2]));
    }
    this.count = this.length = 0;
    for (let step = 0, change = 0; step < MAX_STEPS; step++) {
      const time = this.expand(norm);
      if (!(time < Infinity)) return -1;
      let end = 1;
      let wall = -1;
      for (let corner = 0; corner < 4; corner++) {
        if (this.coordinate(corner, end) >= -SLACK) continue;
        end = this.leaving(corner, end);
        wall = corner;
      }
      for (let n = 0; n < GAUSS.length; n += 2) this.length += GAUSS[n + 1] * end * time * this.speed(GAUSS[n] * end);
      for (let n = 0; n < 3; n++) at[n] = this.coordinate(n, end);
      at[3] = 1 - at[0] - at[1] - at[2];
      const size = Math.abs(series[3]) + Math.abs(series[4]) + Math.abs(series[5]);
      change += (2 * (Math.abs(series[6]) + Math.abs(series[7]) + Math.abs(series[8]))) / size;
      if (wall >= 0 || change > REPORTED_CHANGE) {
        for (let n = 0; n < 4; n++) this.places[4 * this.count + n] = at[n];
        this.count++;
        change = 0;
      }
      if (wall >= 0) return wall;
    }
    return -1;
  }

  /** Makes the series from the present place, in units of one step. Gives the time of that step. */
  private expand(norm: number): number {
    const { system: m, series, at } = this;
    let largest = 0;
    for (let n = 0; n < 3; n++) {
      series[n] = at[n];
      series[3 + n] = m[4 * n] * at[0] + m[4 * n + 1] * at[1] + m[4 * n + 2] * at[2] + m[4 * n + 3];
      largest = Math.max(largest, Math.abs(series[3 + n]));
    }
    const time = largest > 0 ? Math.min(MAX_STEP / largest, MAX_CHANGE / norm) : NaN;
    for (let n = 3; n < 6; n++) series[n] *= time;
    let k = 2;
    for (let size = 1; k < MAX_TERMS && size > 1e-12; k++) {
      const from = 3 * k - 3;
      size = 0;
      for (let n = 0; n < 3; n++) {
        const term =
          ((m[4 * n] * series[from] + m[4 * n + 1] * series[from + 1] + m[4 * n + 2] * series[from + 2]) * time) / k;
        size += Math.abs((series[3 * k + n] = term));
      }
    }
    this.terms = k;
    return time;
  }

  private coordinate(corner: number, t: number): number {
    const { series } = this;
    let sum = 0;
    for (let at = 3 * this.terms - 3; at >= 0; at -= 3)
      sum = sum * t + (corner < 3 ? series[at + corner] : -series[at] - series[at + 1] - series[at + 2]);
    return corner < 3 ? sum : 1 + sum;
  }

  /** When, before `end`, a coordinate falls to about minus the slack. */
  private leaving(corner: number, end: number): number {
    let low = 0;
    let high = end;
    let above = this.coordinate(corner, 0) + SLACK;
    let below = this.coordinate(corner, end) + SLACK;
    if (above <= 0) return 0;
    for (let turn = 0; turn < 60; turn++) {
      // A line that starts along a wall has almost nothing to lose there, and the secant alone would creep.
      const t = low + (high - low) * (turn % 4 === 3 ? 0.5 : above / (above - below));
      const excess = this.coordinate(corner, t) + SLACK;
      if (Math.abs(excess) < SLACK / 4) return t;
      if (excess > 0) {
        below *= Math.max(0.1, 1 - excess / above);
        low = t;
        above = excess;
      } else {
        above *= Math.max(0.1, 1 - excess / below);
        high = t;
        below = excess;
      }
    }
    return high;
  }

  private speed(t: number): number {
    const v = this.velocities;
    const a = this.coordinate(0, t);
    const b = this.coordinate(1, t);
    const c = this.coordinate(2, t);
    let sum = 0;
    for (let k = 0; k < 3; k++) sum += (a * v[k] + b * v[3 + k] + c * v[6 + k] + (1 - a - b - c) * v[9 + k]) ** 2;
    return Math.sqrt(sum);
  }
}
