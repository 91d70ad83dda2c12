import { add, cross, dot, length, normalise, subtract, tangentsOf, type Vec3 } from "../vector";

type Flat = [number, number];

/** Twice the vector area: the polygon's one normal, by the right-hand rule. */
export function polygonNormal(loop: Vec3[]): Vec3 {
  let sum: Vec3 = [0, 0, 0];
  for (let n = 2; n < loop.length; n++)
    sum = add(sum, cross(subtract(loop[n - 1], loop[0]), subtract(loop[n], loop[0])));
  return sum;
}

export const meanOf = (points: Vec3[]): Vec3 =>
  points.reduce<Vec3>((sum, point) => add(sum, subtract(point, points[0]), 1 / points.length), points[0]);

const turn = (a: Flat, b: Flat, c: Flat): number => (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);

/** The loop in its own plane, turning anticlockwise, and the area below which a triangle counts as flat. */
function flatten(loop: Vec3[]): { points: Flat[]; tiny: number } {
  const offsets = loop.map((point) => subtract(point, loop[0]));
  let normal = polygonNormal(loop);
  const widest = offsets
    .map((offset, n) => cross(offsets[Math.max(0, n - 1)], offset))
    .reduce((a, b) => (length(b) > length(a) ? b : a));
  // The two halves of a bow tie cancel.
  if (length(normal) < 1e-9 * length(widest)) normal = widest;
  const [x, y] = tangentsOf(normalise(normal));
  return { points: offsets.map((offset) => [dot(offset, x), dot(offset, y)]), tiny: 1e-9 * length(widest) };
}

function fan(ring: number[], apex: number): number[] {
  const at = (n: number) => ring[(apex + n) % ring.length];
  return ring.slice(2).flatMap((_, n) => [at(0), at(n + 1), at(n + 2)]);
}

function clipEars(points: Flat[], tiny: number): number[] {
  const ring = points.map((_, n) => n);
  const triangles: number[] = [];
  for (let tip = 0, failures = 0; ring.length > 3 && failures < ring.length; tip = (tip + 1) % ring.length) {
    const ear = [ring[(tip + ring.length - 1) % ring.length], ring[tip], ring[(tip + 1) % ring.length]];
    const [a, b, c] = ear.map((n) => points[n]);
    const isCorner = (p: Flat) => [a, b, c].some((q) => p[0] === q[0] && p[1] === q[1]);
    const covers = (p: Flat) => turn(a, b, p) >= -tiny && turn(b, c, p) >= -tiny && turn(c, a, p) >= -tiny;
    if (turn(a, b, c) <= tiny || ring.some((n) => covers(points[n]) && !isCorner(points[n]))) failures++;
    else {
      triangles.push(...ear);
      ring.splice(tip, 1);
      failures = 0;
    }
  }
  // What is left is one triangle, or a loop that crosses itself and is better shown roughly than not at all.
  return [...triangles, ...fan(ring, 0)];
}

function triangulateFlat(points: Flat[], tiny: number): number[] {
  const ring = points.map((_, n) => n);
  const faces = (triangles: number[]) =>
    triangles.every((a, n) => n % 3 > 0 || turn(points[a], points[triangles[n + 1]], points[triangles[n + 2]]) > tiny);
  const simplest = fan(ring, 0);
  if (faces(simplest)) return simplest;
  // A vertex on a straight side counts as concave: a flat triangle would hide its value and its edges.
  const concave = ring.filter((n) => turn(points.at(n - 1) as Flat, points[n], points[(n + 1) % ring.length]) <= tiny);
  if (concave.length === 1 && faces(fan(ring, concave[0]))) return fan(ring, concave[0]);
  return clipEars(points, tiny);
}

const compare = (a: Vec3, b: Vec3): number => a[0] - b[0] || a[1] - b[1] || a[2] - b[2];

/**
 * Triples of positions in the loop, turning as it does: a fan, else a fan from the one concave vertex, else clipped
 * ears. The result does not depend on where the loop starts or which way it turns, so two cells agree on a shared face.
 */
export function triangulate(loop: Vec3[]): number[] {
  const count = loop.length;
  if (count <= 3) return count === 3 ? [0, 1, 2] : [];
  const first = loop.reduce((least, point, n) => (compare(point, loop[least]) < 0 ? n : least), 0);
  const forward = compare(loop[(first + 1) % count], loop[(first + count - 1) % count]) < 0;
  const order = loop.map((_, n) => (first + (forward ? n : count - n)) % count);
  const { points, tiny } = flatten(order.map((n) => loop[n]));
  const triangles = triangulateFlat(points, tiny).map((n) => order[n]);
  return forward ? triangles : triangles.reverse();
}

export function crossesItself(loop: Vec3[]): boolean {
  if (loop.length < 4) return false;
  const { points, tiny } = flatten(loop);
  const separates = (a: Flat, b: Flat, c: Flat, d: Flat) => {
    const [first, second] = [turn(a, b, c), turn(a, b, d)];
    return Math.min(first, second) < -tiny && Math.max(first, second) > tiny;
  };
  for (let m = 0; m < points.length; m++) {
    for (let n = m + 2; n < points.length; n++) {
      const [a, b, c, d] = [points[m], points[m + 1], points[n], points[(n + 1) % points.length]];
      if (separates(a, b, c, d) && separates(c, d, a, b)) return true;
    }
  }
  return false;
}
