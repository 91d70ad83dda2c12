import { MAX_EXTRACT_BYTES, MAX_EXTRACT_CHUNKS, extractName, type ExtractQuery } from "../../core/dataset/extract";
import type { ChunkField, ChunkSummary, Manifest } from "../../core/dataset/manifest";
import { coefficientCount } from "../../core/element/lattice";
import type { PatchShape } from "../../core/element/shapes";
import { boxOf } from "../../core/vector";
import type { ChunkJob, Product } from "./plan";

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

type Cutting = Extract<Product, { kind: "section" | "crinkle" | "isosurface" }>;
const isCut = (product: Product): product is Cutting => "plane" in product || product.kind === "isosurface";

function summaryOf(stored: Manifest, chunks: ChunkSummary[], product: Cutting): ChunkSummary {
  const geometry = chunks.map(({ resource }) => resource);
  const fieldsOf = (slot: number) => chunks.map(({ fields }) => (fields[slot] as ChunkField).resource);
  const query: ExtractQuery =
    "plane" in product
      ? { geometry, plane: product.plane }
      : {
          geometry,
          of: fieldsOf(product.slot),
          components: stored.fields[product.slot].componentNames.length,
          component: product.level.component ?? undefined,
          level: product.level.value,
        };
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
  const groups: { job: ChunkJob; product: Cutting; chunks: ChunkSummary[]; bytes: number }[] = [];
  const filling = new Map<string, (typeof groups)[0]>();
  for (const job of jobs) {
    const { product, clippedBy } = job;
    const chunk = stored.chunks[job.chunk];
    const weight = isCut(product) ? weightOf(stored, chunk) : Infinity;
    if (!isCut(product) || weight > MAX_EXTRACT_BYTES) {
      others.push(job);
      continue;
    }
    const kind = JSON.stringify([{ ...product, resource: null }, chunk.block, chunk.affine, clippedBy]);
    let group = filling.get(kind);
    if (!group || group.chunks.length === MAX_EXTRACT_CHUNKS || group.bytes + weight > MAX_EXTRACT_BYTES) {
      groups.push((group = { job, product, chunks: [], bytes: 0 }));
      filling.set(kind, group);
    }
    group.chunks.push(chunk);
    group.bytes += weight;
  }
  const joined = groups.map(({ job, product, chunks }) => {
    const extract = summaryOf(stored, chunks, product);
    return { ...job, key: job.key + extract.resource, chunk: 0, extract };
  });
  // These wait for the server, so they go first.
  return [...joined, ...others];
}
