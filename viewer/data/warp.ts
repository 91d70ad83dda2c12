import type { GeometryChunk } from "../../core/dataset/chunk";
import type { BlockSummary, ChunkSummary } from "../../core/dataset/manifest";
import { slotOfNode } from "../../core/element/lattice";
import { SHAPES, type PatchShape } from "../../core/element/shapes";
import { plusMultiple, spelledOut } from "../../core/patches/combine";
import { geometryAsField, wholeChunk } from "../../core/patches/patch-set";
import { boxOf, type Vec3 } from "../../core/vector";
import type { View } from "../../core/view/schema";
import type { StepData } from "./step-data";

/** From the field's components to a displacement. A scalar lifts a planar mesh along its normal. */
export function warpDirections(components: number, planeNormal: Vec3 | null): number[][] | null {
  if (components === 1) return planeNormal && planeNormal.map((x) => [x]);
  return components > 3
    ? null
    : [0, 1, 2].map((axis) => Array.from({ length: components }, (_, c) => Number(c === axis)));
}

function warpedSummary(summary: ChunkSummary, slot: number, matrix: number[][]): ChunkSummary {
  const { shape, box } = summary;
  const stored = summary.fields[slot];
  const isPoly = shape === "polygon" || shape === "polyhedron";
  // Values in polygons and polyhedra would tear them apart, so only those at the vertices move them.
  if (!stored || (isPoly && !stored.fromNodes)) return summary;
  const reach = (pick: (...values: number[]) => number) => (end: number, axis: number) =>
    matrix[axis].reduce((sum, k, c) => sum + pick(...(stored.bounds[c] ?? [0]).map((bound) => k * bound)), end);
  const isSimplex = isPoly || SHAPES[shape].corners.length === SHAPES[shape].dimension + 1;
  return {
    ...summary,
    resource: `${summary.resource} ${stored.resource} ${matrix.join()}`,
    degree: Math.max(summary.degree, stored.degree),
    affine: summary.affine && stored.degree <= Number(isSimplex),
    box: { min: box.min.map(reach(Math.min)) as Vec3, max: box.max.map(reach(Math.max)) as Vec3 },
  };
}

/** Once elements no longer share points, each lists its own node numbers. */
function listedNumbers({ index, nodeNumbers, sides, elements }: GeometryChunk, block: BlockSummary) {
  if (!index || !nodeNumbers || sides) return index ? null : nodeNumbers;
  const slots = block.nodePoints.map((point) => slotOfNode(block.shape as PatchShape, 1, point));
  const { length } = slots;
  return Float64Array.from(
    { length: elements.length * length },
    (_, n) => nodeNumbers[index[n - (n % length) + slots[n % length]]],
  );
}

/** The step with its geometry displaced by a field, at the full degree of both. Itself when the field cannot do that. */
export function warped(rest: StepData, warp: View["warp"]): StepData {
  const { manifest } = rest;
  const slot = manifest.fields.findIndex(({ name }) => name === warp?.field);
  const directions =
    slot < 0 ? null : warpDirections(manifest.fields[slot].componentNames.length, manifest.planeNormal);
  if (!warp || !directions) return rest;
  const matrix = directions.map((row) => row.map((k) => k * warp.factor));
  const chunks = manifest.chunks.map((summary) => warpedSummary(summary, slot, matrix));
  const staysPooled = (chunk: number) =>
    chunks[chunk] === manifest.chunks[chunk] || chunks[chunk].fields[slot]?.fromNodes;
  const made = new WeakMap<GeometryChunk, GeometryChunk>();

  async function geometry(chunk: number): Promise<GeometryChunk> {
    const [stored, field] = await Promise.all([rest.geometry(chunk), rest.field(chunk, slot)]);
    const summary = manifest.chunks[chunk];
    if (!field || chunks[chunk] === summary) return stored;
    if (made.has(stored)) return made.get(stored) as GeometryChunk;
    const { set } = wholeChunk(summary, stored);
    // Where the field is not a number, the mesh stays where it is.
    const finite = { ...field, values: field.values.map((value) => (Number.isFinite(value) ? value : 0)) };
    const { values: points, pooled } = plusMultiple(set, geometryAsField(summary.degree, stored), finite, matrix);
    const unshared = pooled ? {} : { index: null, nodeNumbers: listedNumbers(stored, manifest.blocks[summary.block]) };
    return made.set(stored, { ...stored, points, ...unshared }).get(stored) as GeometryChunk;
  }

  async function field(chunk: number, wanted: number) {
    const stored = await rest.field(chunk, wanted);
    if (!stored?.pooled || staysPooled(chunk)) return stored;
    return spelledOut(wholeChunk(manifest.chunks[chunk], await rest.geometry(chunk)).set, stored);
  }

  const leavesPlane = matrix[2].some((k) => k !== 0) || manifest.planeNormal?.[2] !== 1;
  return {
    ...rest,
    rest,
    geometry,
    field,
    manifest: {
      ...manifest,
      chunks,
      box: boxOf(chunks.flatMap(({ box }) => [...box.min, ...box.max])),
      planeNormal: leavesPlane ? null : manifest.planeNormal,
      blocks: manifest.blocks.map((block) => ({ ...block, nodesAreControlPoints: false })),
    },
  };
}
