import type { Lists } from "../mesh/model";

/** Twice the area of the triangle on three points of `xyz`, along one axis. */
function areaAlong(xyz: Float64Array, a: number, b: number, c: number, axis: number): number {
  const i = (axis + 1) % 3;
  const j = (axis + 2) % 3;
  return (xyz[b + i] - xyz[a + i]) * (xyz[c + j] - xyz[a + j]) - (xyz[b + j] - xyz[a + j]) * (xyz[c + i] - xyz[a + i]);
}

/**
 * Nearly every polygon is a fan from its least vertex, which is what `triangulate` tries first. This finds that out with
 * no allocation: it gives that vertex's place in the loop, or -1, and leaves twice the vector area in `normal`.
 */
export function plainFan({ starts, items }: Lists, face: number, xyz: Float64Array, normal: Float64Array): number {
  const start = starts[face];
  const size = starts[face + 1] - start;
  let least = 0;
  for (let n = 1; n < size; n++) {
    const a = 3 * items[start + n];
    const b = 3 * items[start + least];
    if ((xyz[a] - xyz[b] || xyz[a + 1] - xyz[b + 1] || xyz[a + 2] - xyz[b + 2]) < 0) least = n;
  }
  const apex = 3 * items[start + least];
  const second = 3 * items[start + ((least + 1) % size)];
  normal[0] = normal[1] = normal[2] = 0;
  for (let n = 2, from = second; n < size; n++) {
    const to = 3 * items[start + ((least + n) % size)];
    for (let axis = 0; axis < 3; axis++) normal[axis] += areaAlong(xyz, apex, from, to, axis);
    from = to;
  }
  const tiny = 1e-6 * (normal[0] ** 2 + normal[1] ** 2 + normal[2] ** 2);
  for (let n = 2, from = second; n < size; n++) {
    const to = 3 * items[start + ((least + n) % size)];
    let own = 0;
    // Staying within half a turn of the first side rules out a spiral.
    let swept = 0;
    for (let axis = 0; axis < 3; axis++) {
      own += normal[axis] * areaAlong(xyz, apex, from, to, axis);
      swept += normal[axis] * areaAlong(xyz, apex, second, to, axis);
    }
    if (!(own > tiny && swept > 0)) return -1;
    from = to;
  }
  return least;
}
