// Random boundary-layer meshes whose map from the unit cube has a closed-form inverse, and what a ray meets in them.
import { SHAPES } from "../../core/element/shapes";
import { add, dot, dualBasis, normalise, scale, subtract, tangentsOf } from "../../core/vector";
import { gridMesh, withNodeField } from "../support/meshes";

const MIDDLE = [0.5, 0.5, 0.5];

export const among = (random, choices) => choices[Math.floor(((random() + 1) / 2) * choices.length)];
export const direction = (random) => normalise([random(), random(), random()]);

/**
 * The unit square or cube, squeezed, bent, sheared, turned and moved by a polynomial that its cells hold exactly. A
 * place in it is `s` in the cube, or [c, a, b]: across the layer, along it, and along it the other way.
 */
export function layeredCase(shape, random) {
  const { dimension } = SHAPES[shape];
  const degree = among(random, [1, 1, 2, 2, 2, 3, 4, 6]);
  const thickness = among(random, [1, 1e-2, 1e-4, 1e-5, 1e-6, 1e-6]);
  const width = among(random, [1, 1, 0.05]);
  // Squeezed askew, a cell is a sliver with no short edge.
  const isAskew = random() > 0.4;
  const first = among(random, [0, 1, 2].slice(0, dimension));
  const thin = isAskew ? normalise([random(), random(), dimension === 3 ? random() : 0]) : [0, 0, 0].with(first, 1);
  const long =
    dimension === 3
      ? tangentsOf(thin)
      : [
          [-thin[1], thin[0], 0],
          [0, 0, 0],
        ];
  const bend = random();
  const curved = degree > 1 ? bend : 0;
  const twisted = degree > 1 || (!isAskew && (shape === "hexahedron" || shape === "quadrilateral")) ? bend : 0;
  const normal = random() > 0.5 ? [0, 1, 0] : direction(random);
  const [along, aside] = tangentsOf(normal);
  const axes = [add(normal, along, 0.3 * bend), along, aside];
  const duals = dualBasis(...axes);
  const offset = scale(direction(random), among(random, [0, 1, 1e3]));

  const wall = (a, b) =>
    curved * (0.8 * a * a + 0.3 * width * b * b + (degree > 2 ? 0.5 * a ** 3 : 0)) - 0.5 * twisted * width * a * b;
  const height = (a) => thickness * (1 + 0.4 * twisted * a);
  const placeOf = (s) => [thin, ...long].map((axis) => dot(axis, subtract(s, MIDDLE)));
  function map(s) {
    const [c, a, b] = placeOf(s);
    const local = [wall(a, b) + height(a) * c, a + 0.2 * curved * b * b, width * b];
    return axes.reduce((sum, axis, n) => add(sum, axis, local[n]), offset);
  }
  /** Of a point less `offset`. */
  function inverse(point) {
    const [x, y, z] = duals.map((dual) => dot(dual, point));
    const b = dimension === 3 ? z / width : 0;
    // Far from the mesh the map folds. Held at a distance, such a point is still outside.
    const near = (t) => Math.max(-1, Math.min(1, t));
    const a = y - 0.2 * curved * near(b) ** 2;
    const c = (x - wall(near(a), near(b))) / height(near(a));
    return add(add(add([0.5, 0.5, dimension === 3 ? 0.5 : 0], thin, c), long[0], a), long[1], b);
  }
  const straight = gridMesh({ kinds: [[shape, degree]], cells: 2 });
  const nodes = withNodeField(straight, map).fields[0].atNodes;
  const label = JSON.stringify({ degree, thickness, width, isAskew, bend, offset });
  return { dimension, degree, thickness, straight, nodes, map, inverse, placeOf, offset, normal, along, aside, label };
}

/** How far inside the unit square or cube a place is. */
export const marginOf = (s, dimension) => Math.min(...s.slice(0, dimension).flatMap((x) => [x, 1 - x]));

const evenly = (from, to, count) => Array.from({ length: count + 1 }, (_, n) => from + ((to - from) * n) / count);

/** Depths that crowd about the target, where a zoomed view has two crossings of one face close together. */
const DEPTHS = [...evenly(-3, 3, 150), ...evenly(-8, -2, 6).flatMap((power) => [10 ** power, -(10 ** power)])].sort(
  (a, b) => a - b,
);

/** The roots of `f` that its signs at the stations show. */
function rootsOf(f, stations) {
  const roots = [];
  for (let n = 1, before = f(stations[0]); n < stations.length; n++) {
    let [low, high] = [stations[n - 1], stations[n]];
    const after = f(high);
    for (let step = 0; step < 60 && after > 0 !== before > 0; step++) {
      const middle = (low + high) / 2;
      if (f(middle) > 0 === before > 0) low = middle;
      else high = middle;
    }
    if (after > 0 !== before > 0) roots.push(low);
    before = after;
  }
  return roots;
}

/** The depths at which a ray meets the mesh's boundary, a plane in it or a level of a function of `s`, nearest first. */
export function depthsAlong({ inverse, dimension }, origin, towards, { plane, level }) {
  const placeAt = (depth) => inverse(add(origin, towards, depth));
  if (plane) {
    const depth = -(dot(plane, origin) + plane[3]) / dot(plane, towards);
    return marginOf(placeAt(depth), dimension) >= 0 ? [depth] : [];
  }
  const crossings = [0, 1, 2]
    .flatMap((axis) => [0, 1].flatMap((end) => rootsOf((depth) => placeAt(depth)[axis] - end, DEPTHS)))
    .sort((a, b) => a - b);
  const spans = crossings
    .slice(1)
    .map((to, n) => [crossings[n], to])
    .filter(([from, to]) => marginOf(placeAt((from + to) / 2), 3) > 0);
  return level
    ? spans.flatMap((span) => rootsOf((depth) => level(placeAt(depth)), evenly(...span, 120)))
    : spans.flat();
}
