import { distance, dot, type Vec3 } from "../vector";

/** Of unit length, and along no edge that a mesh is likely to have. */
const SWEEP: Vec3 = [0.5773, 0.6547, 0.4879];

/** Joins segments, each of two ends, where those are within `tolerance`. A chain lists both ends of each in turn. */
export function chained<End extends { point: Vec3 }>(segments: End[][], tolerance: number): End[][] {
  const ends = segments.flat();
  const keys = ends.map(({ point }) => dot(SWEEP, point));
  const order = [...ends.keys()].sort((a, b) => keys[a] - keys[b]);
  const partners = new Int32Array(ends.length).fill(-1);
  order.forEach((end, n) => {
    for (let m = n + 1; partners[end] < 0 && m < order.length && keys[order[m]] - keys[end] <= tolerance; m++) {
      const other = order[m];
      if (partners[other] < 0 && distance(ends[end].point, ends[other].point) <= tolerance)
        [partners[end], partners[other]] = [other, end];
    }
  });
  const [chains, isTaken] = [[] as End[][], new Uint8Array(segments.length)];
  // Open chains are started from a free end. What is left then is closed.
  for (const start of [...order.filter((end) => partners[end] < 0), ...order]) {
    const chain: End[] = [];
    for (let end = start; end >= 0 && !isTaken[end >> 1]; end = partners[end ^ 1]) {
      isTaken[end >> 1] = 1;
      chain.push(ends[end], ends[end ^ 1]);
    }
    if (chain.length > 0) chains.push(chain);
  }
  return chains;
}
