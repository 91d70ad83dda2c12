import { expectKnownVersion } from "../../core/dataset/arrays";
import { decodeField, decodeGeometry, type GeometryChunk } from "../../core/dataset/chunk";
import { INDEX_RESOURCE, type DatasetIndex, type Manifest } from "../../core/dataset/manifest";
import { wholeChunk } from "../../core/patches/patch-set";
import { paced } from "../scene/pacing";
import type { DatasetSource } from "../types";
import { qualityOf } from "./quality";
import type { StepData } from "./step-data";

const parse = <Value>(bytes: ArrayBuffer) => JSON.parse(new TextDecoder().decode(bytes)) as Value;

/** Cuts keep a chunk's shared points, which as a view would keep the whole chunk alive with them. */
function ownPoints(bytes: ArrayBuffer): GeometryChunk {
  const geometry = decodeGeometry(bytes);
  return geometry.index ? { ...geometry, points: geometry.points.slice() } : geometry;
}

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

  /** `resource` is that of the step's manifest. */
  async step(resource: string): Promise<StepData> {
    const manifest = await this.load(resource, "manifest", parse<Manifest>);
    const { chunks, fields, planeNormal } = manifest;
    const geometry = (chunk: number) => this.load(chunks[chunk].resource, "geometry", ownPoints);
    const field = async (chunk: number, slot: number) => {
      const stored = chunks[chunk].fields[slot];
      if (!stored) return null;
      const { pooled, values } = await this.load(stored.resource, "field", decodeField);
      return { degree: stored.degree, components: fields[slot].componentNames.length, pooled, values };
    };
    const quality = (chunk: number) =>
      this.remember(`quality ${chunks[chunk].resource}`, async () => {
        const elements = await geometry(chunk);
        const value = elements.poly
          ? null
          : await paced(qualityOf(wholeChunk(chunks[chunk], elements).set, planeNormal));
        return { value, bytes: 24 * chunks[chunk].count };
      });
    const raw = (name: string) => this.load(name, "raw", (bytes) => bytes);
    return { manifest, rest: null, formulas: new Map(), geometry, field, quality, raw };
  }

  close(): void {
    this.closing.abort();
    this.cache.clear();
  }

  private load<Value>(resource: string, form: string, decode: (bytes: ArrayBuffer) => Value): Promise<Value> {
    return this.remember(`${form} ${resource}`, async () => {
      const bytes = await this.source(resource, this.closing.signal);
      return { value: decode(bytes), bytes: bytes.byteLength };
    });
  }

  private remember<Value>(key: string, make: () => Promise<{ value: Value; bytes: number }>): Promise<Value> {
    const entry = this.cache.get(key) ?? { value: Promise.resolve(), bytes: 0 };
    if (!this.cache.delete(key)) {
      entry.value = make().then(({ value, bytes }) => {
        this.bytes += entry.bytes = bytes;
        this.evict();
        return value;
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
