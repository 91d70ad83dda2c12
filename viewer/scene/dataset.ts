import { expectKnownVersion } from "../../core/dataset/arrays";
import { decodeField, decodeGeometry, type GeometryChunk } from "../../core/dataset/chunk";
import { INDEX_RESOURCE, type DatasetIndex, type Manifest } from "../../core/dataset/manifest";
import type { PatchField } from "../../core/patches/patch-set";
import type { DatasetSource } from "../types";

const parse = <Value>(bytes: ArrayBuffer) => JSON.parse(new TextDecoder().decode(bytes)) as Value;

/** A stored dataset, with the resources used last kept in memory up to a budget. */
export class Dataset {
  /** A Map keeps insertion order, so the least recently used comes first. */
  private readonly cache = new Map<string, { value: Promise<unknown>; bytes: number }>();
  private readonly closing = new AbortController();
  private bytes = 0;
  private latest: DatasetIndex | null = null;

  constructor(
    private readonly source: DatasetSource,
    private readonly budget: number,
  ) {}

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

  /** A step past the end is the last one. */
  manifest({ steps }: DatasetIndex, step: number): Promise<Manifest> {
    return this.load(steps[Math.min(step, steps.length - 1)].manifest, "manifest", parse<Manifest>);
  }

  geometry({ chunks }: Manifest, chunk: number): Promise<GeometryChunk> {
    return this.load(chunks[chunk].resource, "geometry", (bytes) => {
      const geometry = decodeGeometry(bytes);
      // Cuts keep the shared points, which as a view would keep the whole chunk alive with them.
      return geometry.index ? { ...geometry, points: geometry.points.slice() } : geometry;
    });
  }

  async field({ chunks, fields }: Manifest, chunk: number, slot: number): Promise<PatchField | null> {
    const stored = chunks[chunk].fields[slot];
    if (!stored) return null;
    const { pooled, values } = await this.load(stored.resource, "field", decodeField);
    return { degree: stored.degree, components: fields[slot].componentNames.length, pooled, values };
  }

  raw = (resource: string): Promise<ArrayBuffer> => this.load(resource, "raw", (bytes) => bytes);

  close(): void {
    this.closing.abort();
    this.cache.clear();
  }

  private load<Value>(resource: string, form: string, decode: (bytes: ArrayBuffer) => Value): Promise<Value> {
    const key = `${form} ${resource}`;
    const entry = this.cache.get(key) ?? { value: Promise.resolve(), bytes: 0 };
    if (!this.cache.delete(key)) {
      entry.value = this.source(resource, this.closing.signal).then((bytes) => {
        this.bytes += entry.bytes = bytes.byteLength;
        this.evict();
        return decode(bytes);
      });
      entry.value.catch(() => this.forget(key));
    }
    this.cache.set(key, entry);
    return entry.value as Promise<Value>;
  }

  private forget(key: string): void {
    this.bytes -= this.cache.get(key)?.bytes ?? 0;
    this.cache.delete(key);
  }

  private evict(): void {
    for (const [key, { bytes }] of this.cache) {
      if (this.bytes <= this.budget) return;
      if (bytes > 0) this.forget(key);
    }
  }
}
