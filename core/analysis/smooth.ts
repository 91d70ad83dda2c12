// A continuous field from one value in each cell: each node takes the linear function that fits the values around it.
import { dimensionOf } from "../element/shapes";
import { memo } from "../memo";
import { fieldDegreeOn, nodesOf, partOf } from "../mesh/elements";
import { topDimension } from "../mesh/measure";
import type { Field, Mesh } from "../mesh/model";
import { pointAt, type Vec3 } from "../vector";
import { between, type Task } from "../work";
import { LinearFit } from "./linear-fit";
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

const thinned = (samples: number[]): number[] =>
  samples.length <= MAX_SAMPLES ? samples : samples.filter((_, n) => n % Math.ceil(samples.length / MAX_SAMPLES) === 0);

/** Works out the value at each node when it is first needed. */
class Reconstruction {
  readonly field: Field & { atNodes: Float64Array };
  private readonly isDone: Uint8Array;
  /** For each sample; NaN where it has none. */
  private readonly values: Float64Array;
  private readonly facesOf = new Map<number, number[]>();
  private readonly fit = new LinearFit();

  constructor(
    private readonly mesh: Mesh,
    private readonly samples: Samples,
    source: Field,
  ) {
    const { name, components, componentNames } = source;
    const nodeCount = mesh.nodes.length / 3;
    this.field = { name, components, componentNames, atNodes: new Float64Array(components * nodeCount), parts: [] };
    this.isDone = new Uint8Array(nodeCount);
    this.values = new Float64Array(components * samples.count).fill(NaN);
    for (const { index, first } of samples.runs)
      if (fieldDegreeOn(mesh, source, index) === 0)
        this.values.set(partOf(source, index)?.values ?? [], components * first);
    for (let face = samples.firstFace; face < samples.count; face++) {
      const reference = this.referenceOf(face);
      if (!this.facesOf.has(reference)) this.facesOf.set(reference, []);
      if (this.hasValue(face)) this.facesOf.get(reference)?.push(face);
    }
  }

  complete(node: number): void {
    if (this.isDone[node]) return;
    this.isDone[node] = 1;
    const { values, fit } = this;
    const { components, atNodes } = this.field;
    const around: number[] = [];
    this.visitAround(node, (sample) => around.push(sample));
    const { firstFace } = this.samples;
    const fixed =
      around[around.length - 1] >= firstFace
        ? around.filter((sample) => sample >= firstFace && this.isUniform(this.referenceOf(sample)))
        : [];
    const ring = fixed.length > 0 || around.length === 0 ? fixed : this.fitAround(node, thinned(around));
    for (let c = 0; c < components; c++) {
      const base = ring.length > 0 ? values[ring[0] * components + c] : NaN;
      let sum = base;
      for (let n = 0; n < ring.length; n++)
        sum += (ring === fixed ? 1 / ring.length : fit.weights[n]) * (values[ring[n] * components + c] - base);
      atNodes[node * components + c] = sum;
    }
  }

  private hasValue(sample: number): boolean {
    const { components } = this.field;
    for (let at = sample * components; at < (sample + 1) * components; at++)
      if (!Number.isFinite(this.values[at])) return false;
    return true;
  }

  private referenceOf(sample: number): number {
    const { block, first } = this.samples.runOf(sample);
    return block.references[sample - first];
  }

  private centreOf(sample: number): Vec3 {
    const { centroidOf, first } = this.samples.runOf(sample);
    return centroidOf(sample - first);
  }

  private visitAround(node: number, visit: (sample: number) => unknown, isFull = () => false): void {
    const { starts, items } = this.samples.ofNode;
    for (let at = starts[node]; at < starts[node + 1] && !isFull(); at++)
      if (this.hasValue(items[at])) visit(items[at]);
  }

  /** Whether a patch has one value all over, as a wall's velocity does. A row of faces may only run along a level. */
  private readonly isUniform = memo((reference: number): boolean => {
    const [{ values }, { components }, faces] = [this, this.field, this.facesOf.get(reference) ?? []];
    for (const face of faces)
      for (let c = 0; c < components; c++)
        if (values[face * components + c] !== values[faces[0] * components + c]) return false;
    const fit = new LinearFit();
    fit.begin(this.centreOf(faces[0]));
    for (const face of thinned(faces)) fit.add(this.centreOf(face), 1, false);
    return fit.solve().rank >= topDimension(this.mesh) - 1;
  });

  /** The samples that share a node with some of these. */
  private widened(ring: number[]): number[] {
    const wider = new Set(ring);
    const nodes = ring.flatMap((sample) => {
      const { block, first } = this.samples.runOf(sample);
      return [...nodesOf(block, sample - first)];
    });
    for (const node of new Set(nodes))
      this.visitAround(
        node,
        (sample) => wider.add(sample),
        () => wider.size >= MAX_SAMPLES,
      );
    return [...wider];
  }

  /**
   * Leaves the weights in `fit`, and gives their samples. On the boundary the cells around a node may all lie in a plane
   * that misses it. Then their neighbours join in.
   */
  private fitAround(node: number, nearest: number[]): number[] {
    const { fit, samples } = this;
    const unreachedBy = (ring: number[]) => {
      fit.begin(pointAt(this.mesh.nodes, node));
      for (const sample of ring) fit.add(this.centreOf(sample), sample >= samples.firstFace ? PATCH_TRUST : 1, true);
      return fit.solve().unreached;
    };
    let [best, unreached] = [nearest, unreachedBy(nearest)];
    for (let rings = 1; rings < MAX_RINGS && unreached > 0; rings++) {
      const wider = this.widened(best);
      if (unreachedBy(wider) >= unreached) return (unreachedBy(best), best);
      [best, unreached] = [wider, fit.unreached];
    }
    return best;
  }
}

const reconstructions = new WeakMap<Field, Reconstruction>();

function* reconstructionOf(mesh: Mesh, field: Field): Task<Reconstruction> {
  const samples = yield* samplesOf(mesh);
  const own = reconstructions.get(field) ?? new Reconstruction(mesh, samples, field);
  reconstructions.set(field, own);
  return own;
}

/** It is exact for a linear field, and has the value of a uniform patch all over that patch. It is made once. */
export function* smoothing(mesh: Mesh, field: Field): Task<Field> {
  const own = yield* between(0, 0.1, reconstructionOf(mesh, field));
  const count = mesh.nodes.length / 3;
  const completeFrom = (first: number) => {
    for (let node = first; node < Math.min(count, first + 256); node++) own.complete(node);
  };
  for (let first = 0; first < count; first += 256) {
    yield 0.1 + (0.9 * first) / count;
    completeFrom(first);
  }
  return own.field;
}

/** The same for a reader that visits few nodes, and asks for each before it reads it. */
export function* smoothingOnDemand(mesh: Mesh, field: Field): Task<Field> {
  const own = yield* reconstructionOf(mesh, field);
  return { ...own.field, completeAt: (node) => own.complete(node) };
}
