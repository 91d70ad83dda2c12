// The kernel of a polyhedron is the part that sees all of its surface. Most concave cells of a real mesh have one.
import { add, cross, dot, length, normalise, pointAt, scale, subtract, type Vec3 } from "../vector";
import type { CellSurface } from "./cell-surface";

/** How far inside the kernel the point is to be, in units of the spread of the vertices. The first that can be had holds. */
const MARGINS = [0.2, 0.05, 0.01, 0.001];
const STEPS = 60;

/** The same offsets in coordinates in which they spread alike every way, so that a thin cell is like any other. */
function whitened(offsets: Vec3[]): Vec3[] | null {
  const points = offsets.map((offset): Vec3 => [...offset]);
  const mean = (a: number, b: number) => points.reduce((sum, point) => sum + point[a] * point[b], 0) / points.length;
  for (let axis = 0; axis < 3; axis++) {
    const before = mean(axis, axis);
    for (let earlier = 0; earlier < axis; earlier++) {
      const along = mean(axis, earlier);
      for (const point of points) point[axis] -= along * point[earlier];
    }
    const variance = mean(axis, axis);
    if (!(variance > 1e-20 * before)) return null;
    for (const point of points) point[axis] /= Math.sqrt(variance);
  }
  return points;
}

/**
 * For each node of a cell, its weight in a point of the kernel. None is negative, so a blend of values never overshoots.
 * Null when no such point is found.
 */
export function kernelWeights({ nodes, mean, triangles }: CellSurface, xyz: Float64Array): number[] | null {
  const points = whitened(nodes.map((node) => subtract(pointAt(xyz, node), mean)));
  if (!points) return null;
  // The point x is the blend with the weights (1 + x · point) / count. Each wall allows normal · x ≤ offset.
  const walls = points.map((point) => ({ normal: scale(normalise(point), -1), offset: 1 / length(point) }));
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = [0, 1, 2].map((corner) => points[nodes.indexOf(triangles[at + corner])]);
    const normal = normalise(cross(subtract(b, a), subtract(c, a)));
    walls.push({ normal, offset: dot(normal, a) });
  }
  let x: Vec3 = [0, 0, 0];
  for (const margin of MARGINS) {
    for (let step = 0; step < STEPS; step++) {
      let [nearest, room] = [walls[0], Infinity];
      for (const wall of walls) {
        const own = wall.offset - dot(wall.normal, x);
        if (own < room) [nearest, room] = [wall, own];
      }
      if (room >= margin) return points.map((point) => (1 + dot(x, point)) / points.length);
      // Going past the margin gets out of a narrow wedge in a few steps.
      x = add(x, nearest.normal, 1.8 * (room - margin) - 0.1 * margin);
    }
  }
  return null;
}
