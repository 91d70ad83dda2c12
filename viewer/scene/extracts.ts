import { MAX_EXTRACT_BYTES, MAX_EXTRACT_CHUNKS, extractName, type ExtractQuery } from "../../core/dataset/extract";
import type { ChunkField, ChunkSummary, Manifest } from "../../core/dataset/manifest";
import { coefficientCount } from "../../core/element/lattice";
import type { PatchShape } from "../../core/element/shapes";
import { boxOf } from "../../core/vector";
import type { ChunkJob } from "./plan";
import type { Product } from "./products";

const POINT_BYTES = 24;

/** At most what a field takes on a chunk. */
function fieldBytes({ shape, count, bytes, fields }: ChunkSummary, slot: number, components: number): number {
  const field = fields[slot];
  if (!field) return 0;
  if (field.fromNodes && field.degree === 1) return (8 * components * bytes) / POINT_BYTES;
  return 8 * components * count * (field.degree === 0 ? 1 : coefficientCount(shape as PatchShape, field.degree)) + 64;
}

/** The size of a chunk's geometry or of its largest field. */
const weightOf = ({ fields }: Manifest, chunk: ChunkSummary): number =>
  Math.max(chunk.bytes, ...fields.map(({ componentNames }, slot) => fieldBytes(chunk, slot, componentNames.length)));

/** Whether to ask for extracts. A small volume is fetched once instead, and then cut without the server. */
export const isWorthExtracting = (stored: Manifest, leastBytes: number): boolean =>
  stored.chunks.reduce((sum, chunk) => sum + (chunk.role === "volume" ? weightOf(stored, chunk) : 0), 0) >= leastBytes;

/** How the server is to choose cells, but for the resources. Null for what it cannot choose. */
function choiceOf(product: Product, { shape, degree }: ChunkSummary) {
  if ("plane" in product) return { plane: product.plane };
  if (!("searched" in product) || !product.searched) return null;
  const [{ components }, component] = [product.searched, product.searched.component ?? undefined];
  if (product.kind !== "shell") return { components, component, level: product.level.value };
  return { components, component, range: product.range, shape, degree };
}

function summaryOf(stored: Manifest, jobs: ChunkJob[]): ChunkSummary {
  const chunks = jobs.map(({ chunk }) => stored.chunks[chunk]);
  const fieldsOf = (slot: number) => chunks.map(({ fields }) => (fields[slot] as ChunkField).resource);
  const of = jobs.flatMap(({ product }) => ("searched" in product && product.searched?.resource) || []);
  const query = {
    geometry: chunks.map(({ resource }) => resource),
    ...(of.length > 0 && { of }),
    ...choiceOf(jobs[0].product, chunks[0]),
  } as ExtractQuery;
  return {
    ...chunks[0],
    resource: extractName(query),
    joins: chunks.length,
    box: boxOf(chunks.flatMap(({ box }) => [...box.min, ...box.max])),
    fields: chunks[0].fields.map(
      (field, slot) => field && { ...field, resource: extractName({ ...query, field: fieldsOf(slot) }) },
    ),
  };
}

/** Joins the jobs that make one cut from like chunks, so that each then reads one extract. */
export function withExtracts(stored: Manifest, jobs: ChunkJob[]): ChunkJob[] {
  const others: ChunkJob[] = [];
  const groups: { jobs: ChunkJob[]; bytes: number }[] = [];
  const filling = new Map<string, (typeof groups)[0]>();
  for (const job of jobs) {
    const { product, clippedBy } = job;
    const chunk = stored.chunks[job.chunk];
    const weight = choiceOf(product, chunk) ? weightOf(stored, chunk) : Infinity;
    if (weight > MAX_EXTRACT_BYTES) {
      others.push(job);
      continue;
    }
    const kind = JSON.stringify([{ ...product, searched: null, inputs: null }, chunk.block, chunk.affine, clippedBy]);
    let group = filling.get(kind);
    if (!group || group.jobs.length === MAX_EXTRACT_CHUNKS || group.bytes + weight > MAX_EXTRACT_BYTES) {
      groups.push((group = { jobs: [], bytes: 0 }));
      filling.set(kind, group);
    }
    group.jobs.push(job);
    group.bytes += weight;
  }
  const joined = groups.map(({ jobs: alike }) => {
    const extract = summaryOf(stored, alike);
    return { ...alike[0], key: alike[0].key + extract.resource, chunk: 0, extract };
  });
  // These wait for the server, so they go first.
  return [...joined, ...others];
}
