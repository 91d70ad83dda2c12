import { boxDiagonal, boxOf, cross, length, normalise, pointAt, subtract, type Box, type Vec3 } from "../vector";

function farthest(nodes: Float64Array, measure: (offset: Vec3) => number): Vec3 {
  // A spread of nodes is enough to propose a plane, since every node is then checked against it.
  const step = Math.ceil(nodes.length / 3 / 2048);
  let [best, highest] = [[0, 0, 0] as Vec3, 0];
  for (let node = 0; node < nodes.length / 3; node += step) {
    const offset = subtract(pointAt(nodes, node), nodes);
    if (measure(offset) > highest) [best, highest] = [offset, measure(offset)];
  }
  return best;
}

/** The box of the nodes, and the normal of the plane that holds them all, if one does. No volume is planar, however thin. */
export function extentOf(nodes: Float64Array, hasVolume = false): { box: Box; planeNormal: Vec3 | null } {
  if (nodes.length === 0) return { box: { min: [0, 0, 0], max: [0, 0, 0] }, planeNormal: null };
  const box = boxOf(nodes);
  if (hasVolume) return { box, planeNormal: null };
  const flatness = 1e-6 * boxDiagonal(box);
  if (box.max[2] - box.min[2] <= flatness) return { box, planeNormal: [0, 0, 1] };
  const first = farthest(nodes, length);
  const second = farthest(nodes, (offset) => length(cross(first, offset)));
  const normal = normalise(cross(first, second));
  const [a, b, c] = normal;
  for (let at = 0; at < nodes.length; at += 3) {
    const height = a * (nodes[at] - nodes[0]) + b * (nodes[at + 1] - nodes[1]) + c * (nodes[at + 2] - nodes[2]);
    if (Math.abs(height) > flatness) return { box, planeNormal: null };
  }
  if (length(normal) === 0) return { box, planeNormal: null };
  return { box, planeNormal: a + b + c < 0 ? [-a, -b, -c] : normal };
}
