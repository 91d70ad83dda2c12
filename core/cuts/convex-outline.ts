/** A convex polygon in a plane, cut down by lines. One object serves many cells, and allocates for none. */
export class ConvexOutline {
  count = 0;
  /** x and y of each vertex, anticlockwise. */
  xy = new Float64Array(32);
  private spare = new Float64Array(32);

  /** Starts as the square that reaches this far from the origin. */
  reset(reach: number): void {
    this.count = 4;
    for (let n = 0; n < 4; n++) {
      this.xy[2 * n] = n === 1 || n === 2 ? reach : -reach;
      this.xy[2 * n + 1] = n >= 2 ? reach : -reach;
    }
  }

  /** Keeps the part where a·x + b·y + c is at least 0. */
  clip(a: number, b: number, c: number): void {
    const { xy, spare, count } = this;
    let used = 0;
    for (let n = 0, last = 2 * count - 2; n < 2 * count; last = n, n += 2) {
      const before = a * xy[last] + b * xy[last + 1] + c;
      const here = a * xy[n] + b * xy[n + 1] + c;
      if (before > 0 !== here > 0) {
        const t = before / (before - here);
        spare[used++] = xy[last] + t * (xy[n] - xy[last]);
        spare[used++] = xy[last + 1] + t * (xy[n + 1] - xy[last + 1]);
      }
      if (!(here > 0)) continue;
      spare[used++] = xy[n];
      spare[used++] = xy[n + 1];
    }
    this.xy = spare;
    this.spare = xy;
    this.count = used / 2;
  }

  /**
   * Grows it until it has at most four sides and none is tiny, by extending the neighbours of the side that adds least.
   * False when no side can go.
   */
  simplify(): boolean {
    while (this.count > 3) {
      const { xy, count } = this;
      let [best, least, bestShare, area] = [-1, Infinity, 0, 0];
      for (let n = 0; n < count; n++) {
        const before = 2 * ((n + count - 1) % count);
        const to = 2 * ((n + 1) % count);
        const after = 2 * ((n + 2) % count);
        const inX = xy[2 * n] - xy[before];
        const inY = xy[2 * n + 1] - xy[before + 1];
        const outX = xy[after] - xy[to];
        const outY = xy[after + 1] - xy[to + 1];
        const sideX = xy[to] - xy[2 * n];
        const sideY = xy[to + 1] - xy[2 * n + 1];
        area += (xy[2 * n] - xy[0]) * sideY - (xy[2 * n + 1] - xy[1]) * sideX;
        const turn = inX * outY - inY * outX;
        const share = (sideX * outY - sideY * outX) / turn;
        const added = share * (inX * sideY - inY * sideX);
        if (!(turn > 0 && added < least)) continue;
        best = n;
        least = added;
        bestShare = share;
      }
      if (count === 4 && !(least < 0.01 * area)) break;
      if (!(least < area)) return false;
      const before = 2 * ((best + count - 1) % count);
      for (let axis = 0; axis < 2; axis++) xy[2 * best + axis] += bestShare * (xy[2 * best + axis] - xy[before + axis]);
      const gone = 2 * ((best + 1) % count);
      xy.copyWithin(gone, gone + 2, 2 * count);
      this.count--;
    }
    return true;
  }
}
