import { SHAPES } from "../element/shapes";
import {
  add,
  boxDiagonal,
  boxOf,
  cross,
  dot,
  dualBasis,
  length,
  normalise,
  scale,
  subtract,
  type Vec3,
} from "../vector";
import { clipPolygon, clipSolid } from "./convex";
import { turnedOutward } from "./orientation";
import { meanOf, polygonNormal, triangulate } from "./triangulate";

/** Pairs of a cell's vertex and its weight. */
export type Blend = [vertex: number, weight: number][];

/** A polygon or polyhedron cut into triangles or tetrahedra, on which its per-vertex values are linear. */
export interface Simplices {
  /** The cell's vertices, then the added points. */
  points: Vec3[];
  /** For each added point, the blend of vertices that gives it. Blending values alike reproduces a linear field. */
  blends: Blend[];
  /** Three or four indices in `points` for each simplex. */
  corners: number[];
  /** Bit n is set when wall n of the simplex is on the cell's true boundary. */
  trueWalls: number[];
}

export function splitPolygon(loop: Vec3[]): Simplices {
  const corners = triangulate(loop);
  const isSide = (a: number, b: number) => Number((corners[a] + 1) % loop.length === corners[b]);
  const trueWalls: number[] = [];
  for (let n = 0; n < corners.length; n += 3) {
    trueWalls.push(isSide(n, n + 1) | (isSide(n + 1, n + 2) << 1) | (isSide(n + 2, n) << 2));
  }
  return { points: loop, blends: [], corners, trueWalls };
}

/** The faces cover every direction exactly once only from a point that sees them all. */
function seesAll(centre: Vec3, points: Vec3[], triangles: number[][]): boolean {
  const directions = points.map((point) => normalise(subtract(point, centre)));
  let solidAngle = 0;
  for (const triangle of triangles) {
    const [a, b, c] = triangle.map((n) => directions[n]);
    solidAngle += 2 * Math.atan2(Math.abs(dot(a, cross(b, c))), 1 + dot(a, b) + dot(b, c) + dot(c, a));
  }
  return Math.abs(solidAngle - 4 * Math.PI) < 1e-7;
}

/** No mesh is aligned with it, so a line in this direction passes through no edge. */
const SKEW = normalise([0.5377, 0.3188, 0.7806]);

interface Hit {
  t: number;
  blend: Blend;
  /** 1 where the line goes the way of the triangle's normal, else -1. */
  way: number;
}

/** A triangle of a cell's surface, with the rows that give where the skew line through a point meets it. */
interface Target {
  corners: number[];
  origin: Vec3;
  rows: Vec3[];
  way: number;
}

/** Those that lie along the line are never met. */
const targetsOf = (points: Vec3[], triangles: number[][]): Target[] =>
  triangles.flatMap((corners) => {
    const origin = points[corners[0]];
    const [ab, ac] = [subtract(points[corners[1]], origin), subtract(points[corners[2]], origin)];
    const rows = dualBasis(ab, ac, scale(SKEW, -1));
    return rows ? [{ corners, origin, rows, way: Math.sign(dot(cross(ab, ac), SKEW)) }] : [];
  });

/** Where the skew line through a point meets the surface, in order along it. */
function crossings(point: Vec3, targets: Target[], slack: number): Hit[] {
  const found: Hit[] = [];
  for (const { corners, origin, rows, way } of targets) {
    const offset = subtract(point, origin);
    const u = dot(rows[0], offset);
    const v = dot(rows[1], offset);
    if (Math.min(u, v, 1 - u - v) < -slack) continue;
    found.push({ t: dot(rows[2], offset), way, blend: corners.map((vertex, n) => [vertex, [1 - u - v, u, v][n]]) });
  }
  return found.sort((first, second) => first.t - second.t);
}

/** Interpolates along that line between the surface points on either side, so a value never overshoots. */
function blendAt(point: Vec3, points: Vec3[], targets: Target[], snap: number): Blend {
  const hits = crossings(point, targets, 1e-6);
  const ahead = hits.findIndex(({ t }) => t >= -snap);
  if (hits.length === 0) return points.map((_, n) => [n, 1 / points.length]);
  if (ahead <= 0 || hits[ahead].t <= snap) return hits[ahead < 0 ? hits.length - 1 : ahead].blend;
  const [before, after] = [hits[ahead - 1], hits[ahead]];
  const share = before.t / (before.t - after.t);
  const weighted = (blend: Blend, k: number): Blend => blend.map(([vertex, weight]) => [vertex, k * weight]);
  return [...weighted(before.blend, 1 - share), ...weighted(after.blend, share)];
}

/** Cuts a solid by the planes of the polygons inside it, until each convex piece is wholly in or out of the cell. */
function partition(solid: Vec3[][], polygons: Vec3[][], snap: number): Vec3[][][] {
  if (solid.length === 0) return [];
  if (polygons.length === 0) return [solid];
  const area = (polygon: Vec3[]) => length(polygonNormal(polygon));
  const largest = polygons.reduce((a, b) => (area(b) > area(a) ? b : a));
  return [1, -1].flatMap((side) => {
    const normal = scale(normalise(polygonNormal(largest)), side);
    const offset = dot(normal, largest[0]);
    const height = (point: Vec3) => dot(normal, point) - offset;
    const inside = polygons
      .filter((polygon) => polygon !== largest && polygon.some((point) => height(point) < -snap))
      .map((polygon) => clipPolygon(polygon, height, snap))
      .filter((polygon) => area(polygon) > snap * snap);
    return partition(clipSolid(solid, normal, offset, snap), inside, snap);
  });
}

const trianglesOf = (vertices: Vec3[], faces: number[][]): number[][] =>
  faces.flatMap((face) => {
    const corners = triangulate(face.map((n) => vertices[n])).map((n) => face[n]);
    return Array.from({ length: corners.length / 3 }, (_, n) => corners.slice(3 * n, 3 * n + 3));
  });

function splitConcave(vertices: Vec3[], faces: number[][]): Simplices {
  const local = vertices.map((vertex) => subtract(vertex, vertices[0]));
  const box = boxOf(local.flat());
  const size = boxDiagonal(box);
  const snap = 1e-9 * size + 1e-15 * length(vertices[0]);
  const { corners, faces: sides } = SHAPES.hexahedron;
  const hull = sides.map((face) =>
    face.map((n) => corners[n].map((high, axis) => (high ? box.max[axis] + size : box.min[axis] - size)) as Vec3),
  );
  const outward = turnedOutward(local, faces);
  const triangles = trianglesOf(vertices, outward ?? faces);
  const targets = targetsOf(local, triangles);
  // Where the triangles of warped faces pass through each other, they enclose a sliver inside out. It belongs to the
  // neighbours, and only the way in which each triangle is crossed tells it from the cell.
  function contains(point: Vec3): boolean {
    const ahead = crossings(point, targets, 0).filter(({ t }) => t > 0);
    return outward ? ahead.reduce((winding, { way }) => winding + way, 0) > 0 : ahead.length % 2 === 1;
  }
  const result: Simplices = { points: [...vertices], blends: [], corners: [], trueWalls: [] };
  const added = (point: Vec3) => {
    result.blends.push(blendAt(point, local, targets, 10 * snap));
    return result.points.push(add(vertices[0], point)) - 1;
  };
  const polygons = triangles.map((triangle) => triangle.map((n) => local[n]));
  for (const piece of partition(hull, polygons, snap)) {
    const centre = meanOf(piece.flat());
    if (!contains(centre)) continue;
    const apex = added(centre);
    for (const face of piece) {
      const ring = face.map(added);
      for (let n = 2; n < ring.length; n++) {
        const middle = meanOf([face[0], face[n - 1], face[n]]);
        result.corners.push(ring[0], ring[n - 1], ring[n], apex);
        result.trueWalls.push(contains(add(middle, subtract(middle, centre), 1e-4)) ? 0 : 1);
      }
    }
  }
  return result;
}

/** `faces` are loops of indices in `vertices`, and may turn either way. */
export function splitPolyhedron(vertices: Vec3[], faces: number[][]): Simplices {
  const triangles = trianglesOf(vertices, faces);
  const centre = meanOf(vertices);
  if (!seesAll(centre, vertices, triangles)) return splitConcave(vertices, faces);
  return {
    points: [...vertices, centre],
    blends: [vertices.map((_, n) => [n, 1 / vertices.length])],
    corners: triangles.flatMap((triangle) => [...triangle, vertices.length]),
    trueWalls: triangles.map(() => 1),
  };
}
