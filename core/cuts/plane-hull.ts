import type { Vec3 } from "../vector";

/** Where a plane meets the convex hull of some control points. One object serves many cells, and allocates for none. */
export class PlaneHull {
  /** The least and greatest height of a point over the plane. */
  min = 0;
  max = 0;
  private count = 0;
  private normal: Vec3 = [0, 0, 1];
  /** x, y, z and height of each point. */
  private points = new Float64Array(0);
  private crossings = new Float64Array(0);
  private readonly result = new Float64Array(9);

  /** With `fromFirst`, the points are taken relative to the first of them. */
  place(xyz: Float64Array, fromFirst: boolean, normal: Vec3, height: number): void {
    const count = xyz.length / 3;
    if (this.points.length < 4 * count)
      [this.points, this.crossings] = [new Float64Array(4 * count), new Float64Array(count * (count + 3))];
    const { points } = this;
    let min = Infinity;
    let max = -Infinity;
    for (let n = 0; n < count; n++) {
      let above = height;
      for (let axis = 0; axis < 3; axis++)
        above += normal[axis] * (points[4 * n + axis] = xyz[3 * n + axis] - (fromFirst ? xyz[axis] : 0));
      points[4 * n + 3] = above;
      min = Math.min(min, above);
      max = Math.max(max, above);
    }
    this.count = count;
    this.normal = normal;
    this.min = min;
    this.max = max;
  }

  heightOf(point: number): number {
    return this.points[4 * point + 3];
  }

  /** A rectangle around it, as its centre and two half axes; null when it has no area. Heights within `snap` are 0. */
  rectangle(snap: number): Float64Array | null {
    return this.aroundCrossings(this.findCrossings(snap));
  }

  /** The same around a few other points of the plane. */
  rectangleAround(points: Vec3[]): Float64Array | null {
    points.forEach((point, n) => this.crossings.set(point, 3 * n));
    return this.aroundCrossings(3 * points.length);
  }

  private aroundCrossings(used: number): Float64Array | null {
    if (used < 9) return null;
    // Along the long direction, so that a sliver gets a thin cover.
    const { crossings: c, normal, result } = this;
    const first = this.farthestFrom(0, used);
    const last = this.farthestFrom(first, used);
    const size = Math.sqrt(
      (c[last] - c[first]) ** 2 + (c[last + 1] - c[first + 1]) ** 2 + (c[last + 2] - c[first + 2]) ** 2,
    );
    if (!(size > 0)) return null;
    for (let axis = 0; axis < 3; axis++) {
      result[axis] = c[first + axis];
      result[3 + axis] = (c[last + axis] - c[first + axis]) / size;
    }
    for (let axis = 0; axis < 3; axis++) {
      result[6 + axis] =
        normal[(axis + 1) % 3] * result[3 + ((axis + 2) % 3)] - normal[(axis + 2) % 3] * result[3 + ((axis + 1) % 3)];
    }
    for (let half = 3; half < 9; half += 3) {
      let low = 0;
      let high = 0;
      for (let at = 0; at < used; at += 3) {
        const along =
          (c[at] - c[first]) * result[half] +
          (c[at + 1] - c[first + 1]) * result[half + 1] +
          (c[at + 2] - c[first + 2]) * result[half + 2];
        low = Math.min(low, along);
        high = Math.max(high, along);
      }
      for (let axis = 0; axis < 3; axis++) {
        result[axis] += (result[half + axis] * (low + high)) / 2;
        result[half + axis] *= (high - low) / 2 + 1e-4 * size;
      }
    }
    return result;
  }

  /** The plane meets the hull in the hull of where it crosses the lines between the points. */
  private findCrossings(snap: number): number {
    const { points, crossings, normal } = this;
    let used = 0;
    for (let a = 0; a < 4 * this.count; a += 4) {
      const below = points[a + 3];
      for (let axis = 0; axis < 3 && Math.abs(below) <= snap; axis++)
        crossings[used++] = points[a + axis] - below * normal[axis];
      for (let b = 0; below < -snap && b < 4 * this.count; b += 4) {
        if (points[b + 3] <= snap) continue;
        const t = below / (below - points[b + 3]);
        for (let axis = 0; axis < 3; axis++)
          crossings[used++] = points[a + axis] + t * (points[b + axis] - points[a + axis]);
      }
    }
    return used;
  }

  private farthestFrom(from: number, used: number): number {
    const { crossings: c } = this;
    let best = from;
    let highest = 0;
    for (let at = 0; at < used; at += 3) {
      const squared = (c[at] - c[from]) ** 2 + (c[at + 1] - c[from + 1]) ** 2 + (c[at + 2] - c[from + 2]) ** 2;
      if (squared <= highest) continue;
      best = at;
      highest = squared;
    }
    return best;
  }
}
