import { differenceName } from "../../core/dataset/added-fields";
import type { ChunkField, FieldSummary, Range } from "../../core/dataset/manifest";
import { extremes } from "../../core/element/extremes";
import { resolveComponent } from "../../core/element/quantity";
import { rangeOfRows, unionOf } from "../../core/mesh/field-summary";
import { plusMultiple } from "../../core/patches/combine";
import { patchReader, wholeChunk } from "../../core/patches/patch-set";
import { counterpartsOf, fieldFrom, storedOn } from "./counterparts";
import type { StepData } from "./step-data";

function storedDifference(a: ChunkField | null, b: ChunkField | null, isPoly: boolean): ChunkField | null {
  // On a polygon or polyhedron, values at the vertices and values in the cells have no common form.
  if (!a || !b || (isPoly && a.degree !== b.degree)) return null;
  const bounds = a.bounds.map((own, c): Range => {
    const other = b.bounds[c];
    if (!own || !other) return null;
    return a.bounds.length > 2 && c === a.bounds.length - 1
      ? [0, own[1] + other[1]]
      : [own[0] - other[1], own[1] - other[0]];
  });
  return {
    resource: `${a.resource} ${b.resource}`,
    degree: Math.max(a.degree, b.degree),
    fromNodes: a.fromNodes && b.fromNodes,
    bounds,
  };
}

/** True bounds need every chunk, so they are worked out only for a difference that is in use. */
async function trueRanges(step: StepData, slot: number): Promise<FieldSummary["ranges"]> {
  const { chunks, blocks, fields } = step.manifest;
  const { length } = fields[slot].componentNames;
  const components = [...Array.from({ length }, (_, c) => c), resolveComponent(null, length)];
  let ranges: Range[] = components.map(() => null);
  for (const [chunk, summary] of chunks.entries()) {
    const field = summary.shape === blocks[summary.block].shape ? await step.field(chunk, slot) : null;
    if (!field) continue;
    const geometry = await step.geometry(chunk);
    const read = geometry.poly ? null : patchReader(wholeChunk(summary, geometry).set, field);
    const rangeOf = (component: number | null) =>
      read ? extremes([{ count: summary.count, read }], component) : rangeOfRows(field.values, length, component);
    ranges = ranges.map((range, n) => unionOf(range, rangeOf(components[n])));
  }
  return { components: ranges.slice(0, length), magnitude: ranges[length], smallestPositive: null };
}

/** Adds, for each field that both steps have, this one's less the other's, subtracted in float64. */
export async function withDifferences(step: StepData, other: StepData, inUse: (string | null)[]): Promise<StepData> {
  const { manifest } = step;
  if (manifest.digest === null || manifest.digest !== other.manifest.digest) return step;
  const pairs = manifest.fields.flatMap((field, own) => {
    const theirs = other.manifest.fields.findIndex(
      ({ name, componentNames }) => name === field.name && componentNames.length === field.componentNames.length,
    );
    return theirs < 0 ? [] : [{ field, own, theirs }];
  });
  const first = manifest.fields.length;
  const added = pairs.map(({ field, theirs }): FieldSummary => ({
    name: differenceName(field.name),
    componentNames: field.componentNames,
    unit: field.unit,
    degree: Math.max(field.degree, other.manifest.fields[theirs].degree),
    ranges: { components: field.componentNames.map(() => null), magnitude: null, smallestPositive: null },
  }));
  const counterparts = manifest.chunks.map((summary) => counterpartsOf(summary, other));
  const chunks = manifest.chunks.map((summary, n) => {
    const isPoly = summary.shape === "polygon" || summary.shape === "polyhedron";
    const differences = pairs.map(({ own, theirs }) =>
      storedDifference(summary.fields[own], storedOn(summary, other, counterparts[n], theirs), isPoly),
    );
    return { ...summary, fields: [...summary.fields, ...differences] };
  });

  async function field(chunk: number, slot: number) {
    if (slot < first) return step.field(chunk, slot);
    if (!chunks[chunk].fields[slot]) return null;
    const { own, theirs } = pairs[slot - first];
    const geometry = await step.geometry(chunk);
    const [a, b] = await Promise.all([
      step.field(chunk, own),
      fieldFrom(chunks[chunk], geometry, other, counterparts[chunk], theirs),
    ]);
    if (!a || !b) return null;
    const negation = Array.from({ length: a.components }, (_, row) =>
      Array.from({ length: a.components }, (_, c) => -Number(row === c)),
    );
    return plusMultiple(wholeChunk(chunks[chunk], geometry).set, a, b, negation);
  }

  const result = { ...step, field, manifest: { ...manifest, fields: [...manifest.fields, ...added], chunks } };
  for (const [n, summary] of added.entries())
    if (inUse.includes(summary.name)) summary.ranges = await trueRanges(result, first + n);
  return result;
}
