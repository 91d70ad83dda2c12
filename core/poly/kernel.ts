// The kernel of a polyhedron is the part that sees all of its surface. Most concave cells of a real mesh have one.
import { cross, dot, length, pointAt, scale, subtract, type Vec3 } from "../vector";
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

/** By relaxation: each step goes through the nearest wall, of which each has a unit normal and an offset. */
function pointWithin(walls: Float64Array): Vec3 | null {
  let x = 0;
  let y = 0;
  let z = 0;
  for (const margin of MARGINS) {
    for (let step = 0; step < STEPS; step++) {
      let nearest = 0;
      let room = Infinity;
      for (let at = 0; at < walls.length; at += 4) {
        const own = walls[at + 3] - walls[at] * x - walls[at + 1] * y - walls[at + 2] * z;
        if (!(own < room)) continue;
        nearest = at;
        room = own;
      }
      if (room >= margin) return [x, y, z];
      // Going past the margin gets out of a narrow wedge in a few steps.
      const way = 1.8 * (room - margin) - 0.1 * margin;
      x += way * walls[nearest];
      y += way * walls[nearest + 1];
      z += way * walls[nearest + 2];
    }
  }
  return null;
}

/**
 * For each node of a cell, its weight in a point of the kernel. None is negative, so a blend of values never overshoots.
 * Null when no such point is found.
 */
export function kernelWeights({ nodes, mean, triangles }: CellSurface, xyz: Float64Array): number[] | null {
  const points = whitened(nodes.map((node) => subtract(pointAt(xyz, node), mean)));
  if (!points) return null;
  // The point x is the blend with the weights (1 + x · point) / count. Each wall allows normal · x ≤ offset.
  const walls = new Float64Array(4 * points.length + (4 * triangles.length) / 3);
  let used = 0;
  function addWall(normal: Vec3, offset: number): void {
    const size = length(normal);
    for (let axis = 0; axis < 3; axis++) walls[used++] = normal[axis] / size;
    walls[used++] = offset / size;
  }
  for (const point of points) addWall(scale(point, -1), 1);
  const cornerAt = (at: number) => points[nodes.indexOf(triangles[at])];
  for (let at = 0; at < triangles.length; at += 3) {
    const first = cornerAt(at);
    const normal = cross(subtract(cornerAt(at + 1), first), subtract(cornerAt(at + 2), first));
    addWall(normal, dot(normal, first));
  }
  const x = pointWithin(walls);
  return x && points.map((point) => (1 + dot(x, point)) / points.length);
}
