import { encodeField } from "../dataset/chunk";
import type { ChunkSummary, DatasetSummary, Manifest, Preview } from "../dataset/manifest";
import { partOf } from "../mesh/elements";
import { surveyField, type FieldSurvey } from "../mesh/field-summary";
import type { Mesh, Series, Step } from "../mesh/model";
import { MAX_SPOILT_NAMED, SpoiltStep, spoiltStepWarning } from "../mesh/spoilt-step";
import { counted } from "../wording";
import { BlankSteps } from "./blank-steps";
import { boundsOf, buildField, narrowedTo } from "./chunk-field";
import { ChunkedMesh, STAGES, type WrittenChunk } from "./chunked-mesh";
import { IndexWriter, type StoredStep } from "./index-writer";
import type { ResourceStore } from "./resource-store";

export interface WriteOptions {
  /** `fraction` is of the whole job. */
  onProgress?(progress: { stage: string; fraction: number }): void;
  /** The surface can be shown, while the rest is still written. */
  onViewable?(): void;
  /** The least number of elements in a surface that gets a preview. */
  previewedFrom?: number;
  /** A step cannot be read, and is stored without values. */
  onSpoilt?(step: number, fault: SpoiltStep): void;
}

export const READING_SHARE = 0.4;
/** The summary goes with every list of datasets. Each step keeps its own warnings besides. */
const MAX_SUMMARY_WARNINGS = 100;

function withFields(
  mesh: Mesh,
  surveys: FieldSurvey[],
  { selection, pool, summary }: WrittenChunk,
  resources: ResourceStore,
): ChunkSummary {
  const fields = mesh.fields.map((field, slot) => {
    const built = buildField(mesh, field, selection, pool);
    if (!built) return null;
    const enclosures = boundsOf(built.values, field.components);
    const bounds = built.degree > 1 ? narrowedTo(enclosures, surveys[slot].bounds) : enclosures;
    const fromNodes = field.atNodes !== undefined && !partOf(field, selection.block);
    return { resource: resources.store(encodeField(built)), degree: built.degree, fromNodes, bounds };
  });
  return { ...summary, fields };
}

function summarise({ format, steps }: Series, first: Manifest, warnings: string[]): DatasetSummary {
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
    warnings,
  };
}

class SeriesWriter {
  private readonly index: IndexWriter;
  private readonly written = new Map<Step["load"], StoredStep>();
  private readonly warnings = new Set<string>();
  private readonly spoilt: { number: number; fault: SpoiltStep }[] = [];
  private geometry?: ChunkedMesh;
  private first?: Manifest;
  private blanks?: BlankSteps;

  constructor(
    private readonly series: Series,
    resources: ResourceStore,
    private readonly options: WriteOptions,
  ) {
    this.index = new IndexWriter(series.format, resources);
  }

  async write(): Promise<DatasetSummary> {
    const { steps } = this.series;
    for (const [number, step] of steps.entries()) {
      const repeated = this.written.get(step.load);
      if (repeated) this.index.set(number, step.time, repeated);
      else await this.writeStep(number, step);
      const isLast = number === steps.length - 1;
      if (this.first && (isLast || this.index.isDue)) this.index.publish(isLast);
    }
    if (!this.first) throw this.spoilt[0].fault;
    return summarise(this.series, this.first, this.allWarnings());
  }

  private async writeStep(number: number, step: Step): Promise<void> {
    let mesh: Mesh;
    try {
      mesh = await step.load();
    } catch (error) {
      if (!(error instanceof SpoiltStep)) throw error;
      this.options.onSpoilt?.(number, error);
      this.spoilt.push({ number, fault: error });
      return this.writeBlank(this.spoilt.length - 1);
    }
    const isFirst = !this.first;
    for (const manifest of this.manifestsOf(number, mesh, isFirst)) {
      const stored = this.index.store(manifest);
      this.index.set(number, step.time, stored);
      this.written.set(step.load, stored);
      this.blanks = new BlankSteps(this.index, manifest, number);
      for (const warning of manifest.warnings) this.warnings.add(warning);
      if (!isFirst) continue;
      // Spoilt steps at the start have had no mesh to show until now.
      this.spoilt.forEach((_, rank) => this.writeBlank(rank));
      const isWhole = manifest.digest !== null;
      if (!isWhole || !this.first) this.index.publish(false);
      if (!this.first) this.options.onViewable?.();
      this.first = manifest;
    }
  }

  private writeBlank(rank: number): void {
    const { number, fault } = this.spoilt[rank];
    const stored = this.blanks?.store(spoiltStepWarning(number, fault), rank);
    if (stored) this.index.set(number, this.series.steps[number].time, stored);
  }

  /** Writes the chunks of a step. With `early`, its surfaces have manifests of their own before the whole one. */
  private *manifestsOf(number: number, mesh: Mesh, early: boolean): Generator<Manifest> {
    const { resources } = this.index;
    const { length } = this.series.steps;
    const report = (stage: string, done: number) =>
      this.options.onProgress?.({
        stage: length > 1 ? `Step ${number + 1} of ${length}` : stage,
        fraction: READING_SHARE + ((1 - READING_SHARE) * (number + done)) / length,
      });
    report("Finding the true bounds", 0);
    const surveys = mesh.fields.map((field) => surveyField(mesh, field));
    const fields = surveys.map(({ summary }) => summary);
    if (!this.geometry?.serves(mesh)) this.geometry = new ChunkedMesh(mesh, resources, this.options.previewedFrom);
    const total = mesh.blocks.reduce((sum, { count }) => sum + count, 0);
    const chunks: ChunkSummary[] = [];
    let [written, shown] = [0, 0];
    const { geometry } = this;
    const previews: Preview[] = [];
    const manifest = () => ({ ...geometry.describe(mesh), fields, chunks, ...(previews.length > 0 && { previews }) });
    for (const stage of STAGES) {
      const coarse = geometry.previewsOf(stage);
      for (const preview of coarse)
        previews.push({ ...withFields(mesh, surveys, preview, resources), chunks: preview.chunks, ends: preview.ends });
      if (early && coarse.length > 0) yield manifest();
      for (const chunk of geometry.chunksOf(stage)) {
        chunks.push(withFields(mesh, surveys, chunk, resources));
        if (!chunk.selection.sides) written += chunk.summary.count;
        report(stage === "volume" ? "Preparing the volume" : "Preparing the surface", written / total);
      }
      if (stage !== "volume" && (!early || chunks.length === shown)) continue;
      shown = chunks.length;
      yield manifest();
    }
  }

  private allWarnings(): string[] {
    const named = this.spoilt.slice(0, MAX_SPOILT_NAMED).map(({ number, fault }) => spoiltStepWarning(number, fault));
    const all = new Set([...named, ...this.warnings]);
    const shown = [...all].slice(0, MAX_SUMMARY_WARNINGS);
    if (all.size > shown.length) shown.push(`The steps have ${counted(all.size - shown.length, "more warning")}.`);
    if (this.spoilt.length > named.length) shown.push(`In all, ${this.spoilt.length} steps cannot be read.`);
    return shown;
  }
}

/** Writes a series as chunks. The first step's surface is published as soon as it is written. */
export const writeSeries = (
  series: Series,
  resources: ResourceStore,
  options: WriteOptions = {},
): Promise<DatasetSummary> => new SeriesWriter(series, resources, options).write();
