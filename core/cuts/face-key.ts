import { highHash, lowHash } from "../ingest/face-list";

const coordinate = new Float64Array(1);
const words = new Uint32Array(coordinate.buffer);

/** Equal for faces of one reference that have the very same corners, in whatever order and whichever chunk. */
export function faceKey(points: Float64Array, corners: number[], reference: number): number {
  let [low, high] = [0, reference];
  for (const corner of corners) {
    let [a, b] = [0, 0];
    for (let axis = 0; axis < 3; axis++) {
      // Adding 0 turns -0 into 0.
      coordinate[0] = points[3 * corner + axis] + 0;
      a = lowHash(lowHash(a ^ words[0]) ^ words[1]);
      b = highHash(highHash(b ^ words[0]) ^ words[1]);
    }
    [low, high] = [(low + a) | 0, (high + b) | 0];
  }
  return (low >>> 0) * 2 ** 21 + (high & 0x1fffff);
}
