import { basisValues } from "../../core/element/bernstein";
import { cornerSlots, lattice } from "../../core/element/lattice";
import { SHAPES, type PatchShape } from "../../core/element/shapes";
import { memo } from "../../core/memo";
import { add, distance, pointAt, scale, type Vec3 } from "../../core/vector";
import { gridInside, nestedInside, orderByEntity, referencePoints } from "../common/node-order";
import type { Convention, NodeOrder } from "../common/node-order";
import { gmshOrder } from "../gmsh/node-order";
import type { Rows } from "./stream";

// prettier-ignore
const GMF: Convention = {
  edges: {},
  faces: { tetrahedron: [[0, 1, 2], [0, 1, 3], [1, 2, 3], [2, 0, 3]] },
  inside: (shape, degree) => (shape === "triangle" ? nestedInside(usualOrder, shape, degree) : gridInside(shape, degree)),
};

/** The format has no official order. This is the one that programs share, carried on to the shapes that none writes. */
export const usualOrder: NodeOrder = memo((shape, degree) => orderByEntity(GMF, shape, degree));

/** Whether programs agree on the order of this element. */
export const isSettled = (shape: PatchShape, degree: number): boolean =>
  degree === 1 || shape === "edge" || shape === "triangle" || (degree === 2 && shape !== "pyramid");

const MAX_SAMPLES = 64;

interface Sample {
  nodes: Vec3[];
  size: number;
}

function samplesOf({ count, width, values }: Rows<Uint32Array>, coordinates: Float64Array): Sample[] {
  const taken = Math.min(count, MAX_SAMPLES);
  return Array.from({ length: taken }, (_, n) => {
    const start = Math.floor((n * count) / taken) * width;
    const nodes = Array.from(values.subarray(start, start + width), (node) => pointAt(coordinates, node));
    return { nodes, size: Math.max(...nodes.map((node) => distance(node, nodes[0]))) || 1 };
  });
}

/** For each sample, where these lattice points would be if it were straight. */
function straightPlaces(shape: PatchShape, degree: number, tuples: readonly Vec3[], samples: Sample[]): Vec3[][] {
  const corners = SHAPES[shape].corners.map((corner) =>
    tuples.findIndex((t) => distance(t, scale(corner, degree)) === 0),
  );
  const weights = referencePoints(tuples, degree).map((at) => basisValues(shape, 1, at));
  const slots = cornerSlots(shape, 1);
  return samples.map(({ nodes }) =>
    weights.map((weight) => corners.reduce<Vec3>((sum, node, c) => add(sum, nodes[node], weight[slots[c]]), [0, 0, 0])),
  );
}

const misfit = (samples: Sample[], places: Vec3[][], node: number, tuple: number): number =>
  samples.reduce((sum, { nodes, size }, n) => sum + (distance(nodes[node], places[n][tuple]) / size) ** 2, 0);

/** Gives each node the lattice point that it is nearest to in straight elements, if that makes an order. */
function inferredOrder(shape: PatchShape, degree: number, tuples: readonly Vec3[], samples: Sample[]): Vec3[] | null {
  const places = straightPlaces(shape, degree, tuples, samples);
  const nearest = tuples.map((_, node) => {
    const misfits = tuples.map((_, tuple) => misfit(samples, places, node, tuple));
    return misfits.indexOf(Math.min(...misfits));
  });
  return new Set(nearest).size === tuples.length && !nearest.includes(-1) ? nearest.map((n) => tuples[n]) : null;
}

/**
 * The order that leaves the elements closest to straight; a wrong one folds them. The expected order keeps the
 * benefit of the doubt, since elements can be truly curved.
 */
export function likeliestOrder(
  shape: PatchShape,
  degree: number,
  rows: Rows<Uint32Array>,
  coordinates: Float64Array,
  expectGmsh: boolean,
): { name: string; tuples: readonly Vec3[]; expected: boolean } {
  const samples = samplesOf(rows, coordinates);
  const [usual, gmsh] = [usualOrder, gmshOrder].map((order) => order(shape, degree).slice(0, rows.width));
  const candidates = [
    { name: "the usual order", tuples: usual },
    { name: "Gmsh's order", tuples: gmsh },
  ];
  if (expectGmsh) candidates.reverse();
  const scoreOf = (tuples: readonly Vec3[]) => {
    const places = straightPlaces(shape, degree, tuples, samples);
    return tuples.reduce((sum, _, node) => sum + misfit(samples, places, node, node), 0);
  };
  if (!isSettled(shape, degree) && rows.width === lattice(shape, degree).length) {
    candidates.push({ name: "grid order", tuples: [...lattice(shape, degree)] });
    const inferred = rows.width <= 125 && inferredOrder(shape, degree, usual, samples);
    if (inferred) candidates.push({ name: "the order that their positions suggest", tuples: inferred });
  }
  let [best, bestScore] = [candidates[0], scoreOf(candidates[0].tuples)];
  for (const candidate of candidates.slice(1)) {
    const score = scoreOf(candidate.tuples);
    if (score < 0.8 * bestScore - 1e-12) [best, bestScore] = [candidate, score];
  }
  return { ...best, expected: best === candidates[0] };
}
