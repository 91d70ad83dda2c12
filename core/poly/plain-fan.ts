import type { Lists } from "../mesh/model";

/** Twice the vector area of each triangle of the fan. */
let areas = new Float64Array(48);

/**
 * Nearly every polygon is a fan from its least vertex, which is what `triangulate` tries first. This finds that out with
 * no allocation: it gives that vertex's place in the loop, or -1, and leaves twice the vector area in `normal`.
 */
export function plainFan({ starts, items }: Lists, face: number, xyz: Float64Array, normal: Float64Array): number {
  const start = starts[face];
  const end = starts[face + 1];
  let least = start;
  for (let at = start + 1; at < end; at++) {
    const a = 3 * items[at];
    const b = 3 * items[least];
    if ((xyz[a] - xyz[b] || xyz[a + 1] - xyz[b + 1] || xyz[a + 2] - xyz[b + 2]) < 0) least = at;
  }
  const apex = 3 * items[least];
  if (areas.length < 3 * (end - start)) areas = new Float64Array(6 * (end - start));
  let at = least + 1 === end ? start : least + 1;
  const sx = xyz[3 * items[at]] - xyz[apex];
  const sy = xyz[3 * items[at] + 1] - xyz[apex + 1];
  const sz = xyz[3 * items[at] + 2] - xyz[apex + 2];
  let px = sx;
  let py = sy;
  let pz = sz;
  let nx = 0;
  let ny = 0;
  let nz = 0;
  const used = 3 * (end - start - 2);
  for (let n = 0; n < used; n += 3) {
    if (++at === end) at = start;
    const x = xyz[3 * items[at]] - xyz[apex];
    const y = xyz[3 * items[at] + 1] - xyz[apex + 1];
    const z = xyz[3 * items[at] + 2] - xyz[apex + 2];
    nx += areas[n] = py * z - pz * y;
    ny += areas[n + 1] = pz * x - px * z;
    nz += areas[n + 2] = px * y - py * x;
    px = x;
    py = y;
    pz = z;
  }
  normal[0] = nx;
  normal[1] = ny;
  normal[2] = nz;
  const tiny = 1e-6 * (nx * nx + ny * ny + nz * nz);
  for (let n = 0; n < used; n += 3) if (!(nx * areas[n] + ny * areas[n + 1] + nz * areas[n + 2] > tiny)) return -1;
  // Staying within half a turn of the first side rules out a spiral.
  for (let n = 0; n < used && used > 3; n += 3) {
    const to = 3 * items[at];
    const swept =
      (ny * sz - nz * sy) * (xyz[to] - xyz[apex]) +
      (nz * sx - nx * sz) * (xyz[to + 1] - xyz[apex + 1]) +
      (nx * sy - ny * sx) * (xyz[to + 2] - xyz[apex + 2]);
    if (!(swept > 0)) return -1;
    at = at === start ? end - 1 : at - 1;
  }
  return least - start;
}
