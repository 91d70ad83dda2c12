import type { GeometryChunk } from "../../core/dataset/chunk";
import type { ChunkField, ChunkSummary, Range } from "../../core/dataset/manifest";
import { coefficientCount } from "../../core/element/lattice";
import type { PatchShape } from "../../core/element/shapes";
import { unionOf } from "../../core/mesh/field-summary";
import { spelledOut } from "../../core/patches/combine";
import { wholeChunk, type PatchField } from "../../core/patches/patch-set";
import type { StepData } from "./step-data";

// Two runs on one mesh are cut into different chunks when their fields differ in degree.

/** The chunks of another run that may hold the same elements: the very same chunk, or else those that overlap it. */
export function counterpartsOf(own: ChunkSummary, { manifest: { chunks } }: StepData): number[] {
  const same = chunks.findIndex(({ resource, block }) => resource === own.resource && block === own.block);
  const overlaps = ({ block, role, shape, box }: ChunkSummary) =>
    block === own.block &&
    role === own.role &&
    shape === own.shape &&
    box.min.every((x, axis) => x <= own.box.max[axis] && box.max[axis] >= own.box.min[axis]);
  return same >= 0 ? [same] : chunks.flatMap((summary, n) => (overlaps(summary) ? [n] : []));
}

/** What the manifest would say of a field on those chunks together. */
export function storedOn(own: ChunkSummary, other: StepData, counterparts: number[], slot: number): ChunkField | null {
  const { chunks } = other.manifest;
  if (chunks.at(counterparts[0])?.resource === own.resource) return chunks[counterparts[0]].fields[slot];
  const parts = counterparts.flatMap((n) => chunks[n].fields[slot] ?? []);
  if (parts.length === 0 || own.shape === "polygon" || own.shape === "polyhedron") return null;
  return {
    resource: parts.map(({ resource }) => resource).join(),
    degree: Math.max(...parts.map(({ degree }) => degree)),
    fromNodes: false,
    bounds: parts[0].bounds.map((_, c) => parts.reduce<Range>((range, { bounds }) => unionOf(range, bounds[c]), null)),
  };
}

const keyOf = ({ elements, sides }: GeometryChunk, n: number): number => 8 * elements[n] + (sides?.[n] ?? 0);

/** The other run's field on the elements of a chunk. NaN where it has none. */
export async function fieldFrom(
  own: ChunkSummary,
  geometry: GeometryChunk,
  other: StepData,
  counterparts: number[],
  slot: number,
): Promise<PatchField | null> {
  const { chunks, fields } = other.manifest;
  if (chunks.at(counterparts[0])?.resource === own.resource) return other.field(counterparts[0], slot);
  const stored = storedOn(own, other, counterparts, slot);
  if (!stored) return null;
  const [{ degree }, components] = [stored, fields[slot].componentNames.length];
  const size = coefficientCount(own.shape as PatchShape, degree) * components;
  const values = new Float64Array(own.count * size).fill(NaN);
  const places = new Map(Array.from(geometry.elements, (_, n) => [keyOf(geometry, n), n]));
  for (const chunk of counterparts) {
    const [theirs, field] = await Promise.all([other.geometry(chunk), other.field(chunk, slot)]);
    const spelled = field && spelledOut(wholeChunk(chunks[chunk], theirs).set, field, degree);
    for (let n = 0; spelled && n < theirs.elements.length; n++) {
      const place = places.get(keyOf(theirs, n));
      if (place !== undefined) values.set(spelled.values.subarray(n * size, (n + 1) * size), place * size);
    }
  }
  return { degree, components, pooled: false, values };
}
