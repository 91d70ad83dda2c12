// Where streamlines start.
import { nearestPoint, positionAt } from "../element/geometry";
import { SHAPES, dimensionOf } from "../element/shapes";
import type { Mesh } from "../mesh/model";
import { add, distance, mix, normalise, subtract, tangentsOf, type Vec3 } from "../vector";
import type { Task } from "../work";
import type { Element } from "./cell-sides";
import { centroidsOf } from "./centroids";
import type { Chosen } from "./domain";
import { blockPieces } from "./pieces";

const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));
/** Of the elements of a patch, those that are looked at for an even spread. */
const CANDIDATES = 5000;

export const seedsOnLine = (from: Vec3, to: Vec3, count: number): Vec3[] =>
  Array.from({ length: count }, (_, n) => mix(from, to, count > 1 ? n / (count - 1) : 0.5));

/** Like those of a sunflower, so that each has as much room. `tip` is one radius along the normal. */
export function seedsOnDisc(centre: Vec3, tip: Vec3, count: number): Vec3[] {
  const [u, v] = tangentsOf(normalise(subtract(tip, centre)));
  return Array.from({ length: count }, (_, n) => {
    const [radius, angle] = [distance(centre, tip) * Math.sqrt((n + 0.5) / count), n * GOLDEN_ANGLE];
    return radius > 0 ? add(add(centre, u, radius * Math.cos(angle)), v, radius * Math.sin(angle)) : centre;
  });
}

type Centred = Element & { centre: Vec3 };

export function* centresOf(mesh: Mesh, { dimension, references }: Chosen): Task<Centred[]> {
  const found: Centred[] = [];
  for (const [index, block] of mesh.blocks.entries()) {
    const centroidOf = dimensionOf(block.shape) === dimension && centroidsOf(mesh, block);
    for (let element = 0; centroidOf && element < block.count; element++) {
      if (references.has(block.references[element])) found.push({ block: index, element, centre: centroidOf(element) });
      if (element % 256 === 0) yield 0;
    }
  }
  return found;
}

/** The point of an element that is nearest to another. */
function pointOn(mesh: Mesh, { block, element }: Element, point: Vec3): Vec3 {
  const pieces = blockPieces({ mesh, fields: new Map() }, block).of(element);
  return pieces
    .map(({ geometry }) => positionAt(geometry, nearestPoint(geometry, point, SHAPES[geometry.shape].centre)))
    .reduce((best, each, n) => (n === 0 || distance(each, point) < distance(best, point) ? each : best), point);
}

/** A point moved onto the element whose centre is nearest. */
export const movedOnto = (mesh: Mesh, elements: Centred[], point: Vec3): Vec3 =>
  pointOn(
    mesh,
    elements.reduce((best, each) => (distance(each.centre, point) < distance(best.centre, point) ? each : best)),
    point,
  );

/** At most one on each element, and each as far as can be from those before it. */
export function* seedsOnPatches(mesh: Mesh, chosen: Chosen, count: number): Task<Vec3[]> {
  const all = yield* centresOf(mesh, chosen);
  const candidates = all.filter((_, n) => n % Math.ceil(all.length / CANDIDATES) === 0);
  const [gaps, seeds] = [candidates.map(() => Infinity), [] as Vec3[]];
  for (let next = 0; seeds.length < Math.min(count, candidates.length); next = gaps.indexOf(Math.max(...gaps))) {
    const { centre } = candidates[next];
    seeds.push(pointOn(mesh, candidates[next], centre));
    candidates.forEach((other, n) => (gaps[n] = Math.min(gaps[n], distance(other.centre, centre))));
    yield seeds.length / count;
  }
  return seeds;
}
