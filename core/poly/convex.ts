import { distance, dot, mix, subtract, tangentsOf, type Vec3 } from "../vector";
import { meanOf } from "./triangulate";

/** The part of a convex polygon where `height` is at most 0. A vertex within `snap` of 0 is on the border. */
export function clipPolygon(polygon: Vec3[], height: (point: Vec3) => number, snap = 0): Vec3[] {
  const heights = polygon.map(height).map((h) => (Math.abs(h) <= snap ? 0 : h));
  const kept: Vec3[] = [];
  polygon.forEach((point, n) => {
    const next = (n + 1) % polygon.length;
    if (heights[n] <= 0) kept.push(point);
    if (heights[n] * heights[next] < 0) kept.push(mix(point, polygon[next], heights[n] / (heights[n] - heights[next])));
  });
  return kept.length < 3 ? [] : kept;
}

/** The order in which points in convex position follow each other around the unit vector `normal`. */
function orderAround(points: Vec3[], normal: Vec3): number[] {
  const centre = meanOf(points);
  const [x, y] = tangentsOf(normal);
  const angles = points.map((point) => Math.atan2(dot(subtract(point, centre), y), dot(subtract(point, centre), x)));
  return points.map((_, n) => n).sort((a, b) => angles[a] - angles[b]);
}

/** The faces of the part of a convex solid where normal · x ≤ offset; none when nothing is left. */
export function clipSolid(faces: Vec3[][], normal: Vec3, offset: number, snap: number): Vec3[][] {
  const height = (point: Vec3) => dot(normal, point) - offset;
  const vertices = faces.flat();
  if (vertices.every((point) => height(point) >= -snap)) return [];
  if (vertices.every((point) => height(point) <= snap)) return faces;
  const kept = faces.map((face) => clipPolygon(face, height, snap)).filter((face) => face.length > 0);
  const rim = kept
    .flat()
    .filter((point) => Math.abs(height(point)) <= snap)
    .filter((point, n, all) => all.findIndex((other) => distance(point, other) <= snap) === n);
  return rim.length < 3 ? kept : [...kept, orderAround(rim, normal).map((n) => rim[n])];
}
