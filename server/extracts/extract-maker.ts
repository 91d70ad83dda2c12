import { open } from "node:fs/promises";
import { cellsAtLevel, cellsOnPlane } from "../../core/cuts/cells-met";
import { cellsOfRows, shellRows } from "../../core/cuts/shell";
import { decodeField, decodeGeometry, encodeField, encodeGeometry, type GeometryChunk } from "../../core/dataset/chunk";
import { MAX_EXTRACT_BYTES, extractName, type ExtractQuery } from "../../core/dataset/extract";
import { joinChunks, joinFields, keepCells, keepField, type Kept } from "../../core/dataset/subchunk";
import { coefficientCount } from "../../core/element/lattice";
import { LruCache } from "../../core/lru-cache";
import { finish } from "../../core/work";
import { resourcePath } from "../ingest/resource-path";

/** The page asks for the geometry and a field or two together, and they share the search. */
const REMEMBERED = 8;
const REMEMBERED_MS = 10_000;

type Bytes = Uint8Array<ArrayBuffer>;

export const BAD_EXTRACT = "BAD_EXTRACT";

/** The query names resources that do not go together, or too many. */
class BadExtract extends Error {
  readonly code = BAD_EXTRACT;
}

/** Reads files into one buffer, since fresh memory costs more than the read. Each read spoils the one before. */
class Reader {
  private bytes = new Uint8Array(2 ** 12);

  /** The function that it gives refuses to read more than the limit in all. */
  from(folder: string, signal: AbortSignal): (name: string) => Promise<Bytes> {
    let total = 0;
    return async (name) => {
      signal.throwIfAborted();
      const file = await open(resourcePath(folder, name));
      try {
        // A read that stops short has reached the end. Each call saved is a trip to another thread.
        for (let at = 0; ; this.grow()) {
          const { bytesRead } = await file.read(this.bytes, at, this.bytes.length - at, at);
          if ((total += bytesRead) > MAX_EXTRACT_BYTES)
            throw new BadExtract(`An extract reads at most ${MAX_EXTRACT_BYTES / 2 ** 20} MiB of each kind.`);
          if ((at += bytesRead) < this.bytes.length) return this.bytes.subarray(0, at);
        }
      } finally {
        file.close().catch(() => undefined);
      }
    };
  }

  private grow(): void {
    const larger = new Uint8Array(2 * this.bytes.length);
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

interface Found {
  geometry: Bytes;
  kept: Kept[];
  /** The one asked for last. */
  field?: { key: string; bytes: Bytes };
}

const misfit = () => new BadExtract("These resources are not volume chunks and their fields.");

/** Makes an extract a chunk at a time, so that memory is bounded and it can be abandoned. Calls must not overlap. */
export class ExtractMaker {
  private readonly readers = { geometry: new Reader(), field: new Reader() };
  private readonly recent = new LruCache(REMEMBERED);
  private current = new AbortController();

  /** `folder` holds the dataset's resources. */
  async extract(folder: string, { field, ...query }: ExtractQuery): Promise<Bytes> {
    this.current = new AbortController();
    const key = folder + extractName(query);
    const found = await this.recent.remember(key, async () => {
      const value = await this.search(folder, query);
      setTimeout(() => this.recent.forget(key), REMEMBERED_MS).unref();
      return { value, size: 1 };
    });
    if (!field) return found.geometry;
    // Everyone in a room asks for the same one.
    if (found.field?.key !== field.join()) {
      found.field = { key: field.join(), bytes: await this.gather(folder, field, found.kept) };
    }
    return found.field.bytes;
  }

  /** Fails the extract that is being made, at its next chunk. */
  abandon(): void {
    this.current.abort(new Error("The extract was abandoned."));
  }

  private async gather(folder: string, resources: string[], kept: Kept[]): Promise<Bytes> {
    const read = this.readers.field.from(folder, this.current.signal);
    const parts = [];
    for (const [n, name] of resources.entries()) {
      const whole = decodeField(await read(name));
      const part = whole.values && keepField(whole, kept[n]);
      if (!part) throw misfit();
      parts.push(part);
    }
    return encodeField(joinFields(parts));
  }

  private async search(folder: string, query: ExtractQuery): Promise<Found> {
    const readGeometry = this.readers.geometry.from(folder, this.current.signal);
    const readField = this.readers.field.from(folder, this.current.signal);
    async function choose(chunk: GeometryChunk, n: number): Promise<{ cells: Uint32Array; rows?: Uint32Array }> {
      const count = chunk.elements.length;
      if ("plane" in query) return { cells: cellsOnPlane(chunk, count, query.plane) };
      const { components, component = null } = query;
      const field = { ...decodeField(await readField(query.of[n])), components };
      const rows = field.pooled ? chunk.points.length / 3 : count;
      if (!field.values || field.values.length % (rows * components) !== 0) throw misfit();
      if ("level" in query) return { cells: cellsAtLevel(chunk, count, field, { component, value: query.level }) };
      const corners = chunk.index?.length ?? chunk.points.length / 3;
      const { shape, degree, range } = query;
      if (shape === "polyhedron" ? !chunk.poly : chunk.poly || corners !== count * coefficientCount(shape, degree))
        throw misfit();
      return cellsOfRows(finish(shellRows(query, chunk, { ...field, component }, range)));
    }
    const parts = [];
    for (const [n, name] of query.geometry.entries()) {
      const chunk = decodeGeometry(await readGeometry(name));
      if (!chunk.points || chunk.sides || (chunk.poly && !chunk.poly.cells)) throw misfit();
      const { cells, rows: skin = null } = await choose(chunk, n);
      const part = keepCells(chunk, cells);
      parts.push({ ...part, chunk: { ...part.chunk, skin } });
    }
    return {
      geometry: encodeGeometry(joinChunks(parts.map(({ chunk }) => chunk))),
      kept: parts.map(({ kept }) => kept),
    };
  }
}
