// A continuous field from one value in each cell: each node takes the linear function that fits the values around it.
import { dimensionOf } from "../element/shapes";
import { fieldDegreeOn } from "../mesh/elements";
import { topDimension } from "../mesh/measure";
import type { Field, Mesh } from "../mesh/model";
import { listAt } from "../poly/loops";
import { dot, pointAt, subtract, type Vec3 } from "../vector";
import { between, shared, type Task } from "../work";
import { linearFit } from "./linear-fit";
import { samplesOf, type Samples } from "./samples";

/** How much more a patch's value counts than that of a cell as near. */
const PATCH_TRUST = 100;
/** So that a node on an axis, where thousands of cells meet, costs its neighbours no more than any other. */
const MAX_SAMPLES = 400;
const MAX_RINGS = 3;

export function hasCellValues(mesh: Mesh, field: Field): boolean {
  const top = topDimension(mesh);
  const degrees = mesh.blocks.map(({ shape }, n) =>
    dimensionOf(shape) === top ? fieldDegreeOn(mesh, field, n) : null,
  );
  return top > 0 && degrees.includes(0) && degrees.every((degree) => !degree);
}

/** The patches with one value all over, such as a wall's velocity. A row of faces may only run along a level, and is none. */
function uniformPatches({ firstFace, centres, values, references }: Samples, components: number, dimension: number) {
  const members = new Map<number, number[]>();
  for (let face = firstFace; face < references.length; face++)
    members
      .set(references[face], members.get(references[face]) ?? [])
      .get(references[face])
      ?.push(face);
  const valueOf = (face: number) => values.subarray(face * components, (face + 1) * components);
  function isUniform(faces: number[]): boolean {
    const first = valueOf(faces[0]);
    if (!faces.every((face) => valueOf(face).every((x, c) => x === first[c]))) return false;
    const spread = faces
      .filter((_, n) => n % Math.ceil(faces.length / MAX_SAMPLES) === 0)
      .map((face) => pointAt(centres, face));
    return (
      linearFit(
        spread,
        spread.map(() => 1),
        spread[0],
      ).rank >=
      dimension - 1
    );
  }
  return new Set([...members].filter(([, faces]) => isUniform(faces)).map(([reference]) => reference));
}

/** The samples that share a node with some of these. */
function widened({ nodesOfSample, samplesOfNode: { starts, items } }: Samples, ring: number[]): number[] {
  const wider = new Set(ring);
  for (const node of new Set(ring.flatMap((sample) => listAt(nodesOfSample, sample))))
    for (let at = starts[node]; at < starts[node + 1] && wider.size < MAX_SAMPLES; at++) wider.add(items[at]);
  return [...wider];
}

/** On the boundary the cells around a node may all lie in a plane that misses it. Then their neighbours join in. */
function blendAround(samples: Samples, point: Vec3, nearest: number[]): { ring: number[]; weights: number[] } {
  function fitOf(ring: number[]) {
    const centres = ring.map((sample) => pointAt(samples.centres, sample));
    const trust = centres.map((centre, n) => {
      const offset = subtract(centre, point);
      return (ring[n] >= samples.firstFace ? PATCH_TRUST : 1) / (dot(offset, offset) + 1e-200);
    });
    return { ring, ...linearFit(centres, trust, point) };
  }
  let best = fitOf(nearest);
  for (let rings = 1; rings < MAX_RINGS && best.unreached > 0; rings++) {
    const wider = fitOf(widened(samples, best.ring));
    if (wider.unreached >= best.unreached) break;
    best = wider;
  }
  return best;
}

function* reconstruction(mesh: Mesh, field: Field): Task<Field> {
  const { name, components, componentNames } = field;
  const samples = yield* between(0, 0.5, samplesOf(mesh, field));
  const { firstFace, references, values } = samples;
  const uniform = uniformPatches(samples, components, topDimension(mesh));
  const atNodes = new Float64Array((components * mesh.nodes.length) / 3).fill(NaN);
  for (let node = 0; node < mesh.nodes.length / 3; node++) {
    if (node % 256 === 0) yield 0.5 + (1.5 * node) / mesh.nodes.length;
    const around = listAt(samples.samplesOfNode, node);
    if (around.length === 0) continue;
    const fixed = around.filter((sample) => sample >= firstFace && uniform.has(references[sample]));
    const nearest = around.filter((_, n) => n % Math.ceil(around.length / MAX_SAMPLES) === 0);
    const { ring, weights } =
      fixed.length > 0
        ? { ring: fixed, weights: fixed.map(() => 1 / fixed.length) }
        : blendAround(samples, pointAt(mesh.nodes, node), nearest);
    for (let c = 0; c < components; c++) {
      const base = values[ring[0] * components + c];
      atNodes[node * components + c] = ring.reduce(
        (sum, sample, n) => sum + weights[n] * (values[sample * components + c] - base),
        base,
      );
    }
  }
  return { name, components, componentNames, atNodes, parts: [] };
}

const reconstructions = new WeakMap<Field, () => Task<Field>>();

/** It is exact for a linear field, and has the value of a uniform patch all over that patch. It is made once. */
export function smoothing(mesh: Mesh, field: Field): Task<Field> {
  const run = reconstructions.get(field) ?? shared(reconstruction(mesh, field));
  reconstructions.set(field, run);
  return run();
}
