import type { FieldSummary, Range } from "../../core/dataset/manifest";
import { resolveComponent } from "../../core/element/quantity";
import { SHAPES, dimensionOf } from "../../core/element/shapes";
import { collapse } from "../../core/element/tensor-patch";
import { formulaEvaluator, type BoundFormula } from "../../core/formula/evaluate";
import { resolveFormulas } from "../../core/formula/parse";
import { needsCell, slotsOf, usesJacobian, type Node } from "../../core/formula/tree";
import { rangeOfRows } from "../../core/mesh/field-summary";
import { spelledOut } from "../../core/patches/combine";
import { conesOf, onCones, tipsIn } from "../../core/patches/cones";
import {
  geometryAsField,
  only,
  patchReader,
  wholeChunk,
  type PatchField,
  type SubPatches,
} from "../../core/patches/patch-set";
import { polyPatches } from "../../core/patches/poly-patches";
import { simplexSize, stoutSimplices } from "../../core/poly/slivers";
import type { Vec3 } from "../../core/vector";
import { SCALED_JACOBIAN, type View } from "../../core/view/schema";
import type { Work } from "../../core/work";
import { paced } from "../scene/pacing";
import type { StepData } from "./step-data";

const SAMPLED_CHUNKS = 12;
const SAMPLES = 24_000;
/** Coefficients that the samples may read, which bounds the time that high degrees take. */
const SAMPLED_COEFFICIENTS = 2e6;

export type Binder = (patches: SubPatches) => BoundFormula | null;

/** Fetches what a derived field reads, and gives what carries it to patches made from a chunk: null where any is missing. */
export async function formulaBinder(step: StepData, chunk: number, nodes: Node[]): Promise<Binder> {
  const rest = step.rest ?? step;
  const slots = slotsOf(nodes);
  const [restGeometry, geometry, quality, ...fields] = await Promise.all([
    rest.geometry(chunk),
    step.geometry(chunk),
    usesJacobian(nodes) ? step.quality(chunk) : undefined,
    ...slots.map((slot) => step.field(chunk, slot)),
  ]);
  const present = fields.filter((field) => field !== null);
  const top = Math.max(...step.manifest.blocks.map(({ shape }) => dimensionOf(shape)));
  const { shape, degree } = rest.manifest.chunks[chunk];
  const isOnPolyhedra =
    step.tips && dimensionOf(shape) === 2 && degree === 1 && needsCell(nodes) && !usesJacobian(nodes);
  const asked = [null, ...slots].map((slot, n) =>
    isOnPolyhedra && fields[n - 1]?.degree !== 0 ? step.tips?.(chunk, slot) : undefined,
  );
  const storedTips = await Promise.all(asked);
  return (patches) => {
    if (quality === null || present.length < slots.length) return null;
    const { set: host, carry } = patches.host?.cells ?? patches;
    const { set } = wholeChunk(rest.manifest.chunks[chunk], restGeometry);
    const points = geometryAsField(set.degree, restGeometry);
    const whole = [restGeometry.index && !geometry.index ? spelledOut(set, points) : points, ...present];
    const formulaOn = ([place, ...inputs]: PatchField[]) => ({
      ...{ nodes, host, loops: patches.host?.loops ?? null, rest: place },
      inputs: new Map(slots.map((slot, n) => [slot, inputs[n]])),
      jacobianScales: quality ? carry({ degree: 0, components: 1, pooled: false, values: quality.scales }) : null,
      planeNormal: rest.manifest.planeNormal,
    });
    // On a face alone, a gradient would lack its part across the face.
    if (!needsCell(nodes) || dimensionOf(host.shape) === top) return formulaOn(whole.map(carry));
    const { poly } = restGeometry;
    const cones = whole.flatMap((field, n) => {
      if (field.degree === 0) return [carry(field)];
      const tips = poly?.cells ? tipsIn(poly, host, field) : storedTips[n];
      return tips && field.degree === 1 && host.degree === 1 ? [onCones(host, carry(field), tips)] : [];
    });
    return cones.length === whole.length ? { ...formulaOn(cones), ...conesOf(host, cones[0]) } : null;
  };
}

export const bindFormula = async (step: StepData, chunk: number, nodes: Node[], patches: SubPatches) =>
  (await formulaBinder(step, chunk, nodes))(patches);

/** Corners first, as extremes are often there; then points spread through the patches. */
function* sample(formula: BoundFormula, wanted: number, into: number[]): Work<void> {
  const { shape, count, degree } = formula.host;
  const { corners, dimension } = SHAPES[shape];
  const size = Math.max(degree, ...[...formula.inputs.values()].map((input) => input.degree)) + 1;
  const total = Math.min(wanted, (wanted * SAMPLED_COEFFICIENTS) / SAMPLES / size ** dimension);
  const valueAt = formulaEvaluator(formula);
  for (let n = 0; n < total && count > 0; n++) {
    const round = Math.floor(n / Math.min(count, total / 16));
    const spread = [0.8191725134, 0.6710436067, 0.5497004779].map((step, axis) =>
      axis < dimension ? (n * step) % 1 : 0,
    );
    const patch = count <= total / 16 ? n % count : Math.floor(((n * 0.6180339887) % 1) * count);
    into.push(...valueAt(patch, corners[round] ?? collapse(shape, spread as Vec3)));
    yield;
  }
}

function withoutSlivers(simplices: SubPatches): SubPatches {
  const [{ count, owners }, geometryOf] = [simplices.set, patchReader(simplices.set)];
  return only(
    simplices,
    stoutSimplices(
      Array.from({ length: count }, (_, n) => simplexSize(geometryOf(n))),
      owners,
    ),
  );
}

/** A formula has no control values to bound it, so its range is that of samples, the same ones for everyone. */
async function sampledRanges(step: StepData, nodes: Node[]): Promise<FieldSummary["ranges"]> {
  const { chunks, blocks } = step.manifest;
  const usable = chunks
    .map((summary, chunk) => ({ ...summary, chunk }))
    .filter(
      ({ shape, block, fields }) => shape === blocks[block].shape && slotsOf(nodes).every((slot) => fields[slot]),
    );
  const top = usable.filter(({ shape }) => usable.every((other) => dimensionOf(other.shape) <= dimensionOf(shape)));
  const chosen = top.filter((_, n) => n % Math.ceil(top.length / SAMPLED_CHUNKS) === 0);
  const samples: number[] = [];
  for (const summary of chosen) {
    const geometry = await step.geometry(summary.chunk);
    const cells = Array.from({ length: Math.min(summary.count, 200) }, (_, n) =>
      Math.floor((n * summary.count) / Math.min(summary.count, 200)),
    );
    const patches = geometry.poly
      ? withoutSlivers(await paced(polyPatches(geometry.poly, geometry.points, cells)))
      : wholeChunk(summary, geometry);
    const formula = await bindFormula(step, summary.chunk, nodes, patches);
    if (formula) await paced(sample(formula, SAMPLES / chosen.length, samples));
  }
  const values = Float64Array.from(samples);
  const rangeOf = (component: number | null): Range => rangeOfRows(values, nodes.length, component);
  const smallest = values.reduce((least, value) => (value > 0 ? Math.min(least, value) : least), Infinity);
  return {
    components: nodes.map((_, c) => rangeOf(c)),
    magnitude: rangeOf(resolveComponent(null, nodes.length)),
    smallestPositive: smallest < Infinity ? smallest : null,
  };
}

/** Adds the view's derived fields, and the scaled Jacobian while it is in use. A faulty one becomes a warning. */
export async function withFormulas(
  step: StepData,
  derived: View["derived"],
  inUse: (string | null)[],
): Promise<StepData> {
  const { manifest } = step;
  const { fields, errors } = resolveFormulas(manifest.fields, derived);
  if (inUse.includes(SCALED_JACOBIAN) && !fields.has(SCALED_JACOBIAN)) {
    fields.set(SCALED_JACOBIAN, { nodes: [{ kind: "jacobian" }], componentNames: ["x"] });
  }
  const first = manifest.fields.length;
  const added = [...fields].slice(first);
  if (added.length + errors.size === 0) return step;

  const summaries: FieldSummary[] = [];
  for (const [name, { nodes, componentNames }] of added) {
    let ranges: FieldSummary["ranges"] = { components: nodes.map(() => null), magnitude: null, smallestPositive: null };
    if (usesJacobian(nodes)) ranges = { components: [[-1, 1]], magnitude: [-1, 1], smallestPositive: null };
    else if (inUse.includes(name)) ranges = await sampledRanges(step, nodes);
    summaries.push({ name, componentNames, degree: 0, ranges, isDerived: true });
  }
  const faults = [...errors].map(([name, { message }]) => `The derived field "${name}" is left out: ${message}.`);
  return {
    ...step,
    field: async (chunk, slot) => (slot < first ? step.field(chunk, slot) : null),
    formulas: new Map(added.map(([, { nodes }], n) => [first + n, nodes])),
    manifest: { ...manifest, fields: [...manifest.fields, ...summaries], warnings: [...manifest.warnings, ...faults] },
  };
}
