import type { Analyst } from "../../core/analysis/questions";
import { expectKnownVersion } from "../../core/dataset/arrays";
import { decodeField, decodeGeometry, type GeometryChunk } from "../../core/dataset/chunk";
import { EXTRACT_RESOURCE } from "../../core/dataset/extract";
import { INDEX_RESOURCE, type DatasetIndex, type Manifest } from "../../core/dataset/manifest";
import { wholeChunk } from "../../core/patches/patch-set";
import { paced } from "../scene/pacing";
import type { DatasetSource } from "../types";
import { SceneAnswers } from "./answers";
import { qualityOf } from "./quality";
import { LruCache } from "../../core/lru-cache";
import type { StepData } from "./step-data";

const parse = <Value>(bytes: ArrayBuffer) => JSON.parse(new TextDecoder().decode(bytes)) as Value;

/** Cuts keep a chunk's shared points, which as a view would keep the whole chunk alive with them. */
function ownPoints(bytes: ArrayBuffer): GeometryChunk {
  const geometry = decodeGeometry(bytes);
  return geometry.index ? { ...geometry, points: geometry.points.slice() } : geometry;
}

/** A stored dataset, with the resources used last kept in memory up to a budget. */
export class Dataset {
  readonly analyst: Analyst | undefined;
  readonly answers: SceneAnswers;
  private readonly whole: LruCache;
  /** Apart, or a plane that is dragged would push all else out with extracts that nobody asks for again. */
  private readonly extracts: LruCache;
  private readonly closing = new AbortController();
  private latest: DatasetIndex | null = null;

  constructor(
    private readonly source: DatasetSource,
    budget: number,
  ) {
    this.analyst = source.analyst;
    this.answers = new SceneAnswers(source.analyst);
    this.extracts = new LruCache(budget / 16);
    this.whole = new LruCache(budget - budget / 16);
  }

  /** The least size of a volume that is cut through extracts. */
  get extractsFrom(): number {
    return this.source.extractsFrom ?? Infinity;
  }

  get isClosed(): boolean {
    return this.closing.signal.aborted;
  }

  /** Asks again each time, until ingest has ended. */
  async index(): Promise<DatasetIndex> {
    if (this.latest?.complete) return this.latest;
    const index = parse<DatasetIndex>(await this.source(INDEX_RESOURCE, this.closing.signal));
    expectKnownVersion(index.version);
    return (this.latest = index);
  }

  /** `resource` is that of the step's manifest. */
  async step(resource: string): Promise<StepData> {
    return this.dataOf(await this.load(resource, "manifest", parse<Manifest>));
  }

  /** The data that a manifest names. */
  dataOf(manifest: Manifest): StepData {
    const { chunks, fields, planeNormal } = manifest;
    const geometry = (chunk: number) => this.load(chunks[chunk].resource, "geometry", ownPoints);
    const field = async (chunk: number, slot: number) => {
      const stored = chunks[chunk].fields[slot];
      if (!stored) return null;
      const { pooled, values } = await this.load(stored.resource, "field", decodeField);
      return { degree: stored.degree, components: fields[slot].componentNames.length, pooled, values };
    };
    const quality = (chunk: number) =>
      this.cacheFor(chunks[chunk].resource).remember(`quality ${chunks[chunk].resource}`, async () => {
        const elements = await geometry(chunk);
        const value = elements.poly
          ? null
          : await paced(qualityOf(wholeChunk(chunks[chunk], elements).set, planeNormal));
        return { value, size: 24 * elements.elements.length };
      });
    const raw = (name: string) => this.load(name, "raw", (bytes) => bytes);
    return { manifest, rest: null, formulas: new Map(), geometry, field, quality, raw };
  }

  close(): void {
    this.closing.abort();
    this.answers.callOff();
    this.whole.clear();
    this.extracts.clear();
  }

  private load<Value>(resource: string, form: string, decode: (bytes: ArrayBuffer) => Value): Promise<Value> {
    return this.cacheFor(resource).remember(`${form} ${resource}`, async () => {
      const bytes = await this.source(resource, this.closing.signal);
      return { value: decode(bytes), size: bytes.byteLength };
    });
  }

  private cacheFor(resource: string): LruCache {
    return resource.startsWith(`${EXTRACT_RESOURCE}?`) ? this.extracts : this.whole;
  }
}
