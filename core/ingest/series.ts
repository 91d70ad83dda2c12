import { encodeField } from "../dataset/chunk";
import {
  DATASET_VERSION,
  type ChunkSummary,
  type DatasetIndex,
  type DatasetSummary,
  type Manifest,
} from "../dataset/manifest";
import { partOf } from "../mesh/elements";
import { summariseField } from "../mesh/field-summary";
import type { Mesh, Series } from "../mesh/model";
import { boundsOf, buildField } from "./chunk-field";
import { ChunkedMesh, STAGES, type WrittenChunk } from "./chunked-mesh";
import type { ResourceStore } from "./resource-store";

export interface WriteOptions {
  /** `fraction` is of the whole job. */
  onProgress?(progress: { stage: string; fraction: number }): void;
  /** The surface can be shown, while the rest is still written. */
  onViewable?(): void;
}

export const READING_SHARE = 0.4;

function withFields(mesh: Mesh, { selection, pool, summary }: WrittenChunk, resources: ResourceStore): ChunkSummary {
  const fields = mesh.fields.map((field) => {
    const built = buildField(mesh, field, selection, pool);
    if (!built) return null;
    const bounds = boundsOf(built.values, field.components);
    const fromNodes = field.atNodes !== undefined && !partOf(field, selection.block);
    return { resource: resources.store(encodeField(built)), degree: built.degree, fromNodes, bounds };
  });
  return { ...summary, fields };
}

function summarise({ format, steps }: Series, first: Manifest, warnings: Set<string>): DatasetSummary {
  return {
    format,
    steps: steps.length,
    nodes: first.nodeCount,
    elements: first.blocks.map(({ shape, degree, count }) => ({ shape, degree, count })),
    fields: first.fields.map(({ name, componentNames, degree }) => ({
      name,
      components: componentNames.length,
      degree,
    })),
    warnings: [...warnings],
  };
}

/** Writes a series as chunks. The first step's surface is published as soon as it is written. */
export async function writeSeries(
  series: Series,
  resources: ResourceStore,
  options: WriteOptions = {},
): Promise<DatasetSummary> {
  const index: DatasetIndex = { version: DATASET_VERSION, format: series.format, complete: false, steps: [] };
  const warnings = new Set<string>();
  let geometry: ChunkedMesh | undefined;
  let first: Manifest | undefined;
  let isViewable = false;

  for (const [number, step] of series.steps.entries()) {
    const mesh = await step.load();
    const report = (stage: string, done: number) =>
      options.onProgress?.({
        stage: series.steps.length > 1 ? `Step ${number + 1} of ${series.steps.length}` : stage,
        fraction: READING_SHARE + ((1 - READING_SHARE) * (number + done)) / series.steps.length,
      });
    report("Finding the true bounds", 0);
    const fields = mesh.fields.map((field) => summariseField(mesh, field));
    if (!geometry?.serves(mesh)) geometry = new ChunkedMesh(mesh, resources);
    const total = mesh.blocks.reduce((sum, { count }) => sum + count, 0);
    const chunks: ChunkSummary[] = [];
    let written = 0;

    for (const stage of STAGES) {
      for (const chunk of geometry.chunksOf(stage)) {
        chunks.push(withFields(mesh, chunk, resources));
        if (!chunk.selection.sides) written += chunk.summary.count;
        report(stage === "volume" ? "Preparing the volume" : "Preparing the surface", written / total);
      }
      if (stage !== "volume" && (number > 0 || chunks.length === 0)) continue;
      const manifest: Manifest = { ...geometry.describe(mesh), fields, chunks };
      index.steps[number] = { time: step.time, manifest: resources.store(JSON.stringify(manifest)), fields };
      index.complete = stage === "volume" && number === series.steps.length - 1;
      resources.publish(index);
      if (!isViewable) options.onViewable?.();
      isViewable = true;
      if (number === 0) first = manifest;
      for (const warning of manifest.warnings) warnings.add(warning);
    }
  }
  return summarise(series, first as Manifest, warnings);
}
