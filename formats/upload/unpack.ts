import { createReadStream, createWriteStream, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import { Readable, type Transform } from "node:stream";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import { crc32, createGunzip, createInflateRaw } from "node:zlib";
import yauzl, { type Entry, type Options, type ZipFile } from "yauzl";
import { InputError } from "../../core/input-error";
import { fileBytes, folderName, readStart, type Source } from "../io/source";

export const MAX_ENTRIES = 50_000;
const MAX_UNPACKED_BYTES = 32 * 2 ** 30;
/** Meshes pack 3 to 30 times, bombs 1,000 times. */
export const MAX_RATIO = 200;
/** What any upload may unpack to, whatever the ratio: small uniform fields pack very well. */
export const FREE_BYTES = 64 * 2 ** 20;
/** A .gz inside a .zip is usual for OpenFOAM. */
const MAX_NESTING = 2;
const [STORED, DEFLATED] = [0, 8];
const ENTRIES_AT_ONCE = 3;
const BLOCK_BYTES = 2 ** 20;

/** zlib allocates a whole block, however small the file. */
const blocksFor = (bytes: number) => ({ chunkSize: Math.min(BLOCK_BYTES, bytes + 1024) });

const openZip = promisify<string, Options, ZipFile>(yauzl.open);

function temporaryFolder(): string {
  const folder = mkdtempSync(join(tmpdir(), "curvis-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
let defaultScratch: string | undefined;

function archiveKind(source: Source): "gzip" | "zip" | null {
  const start = readStart(fileBytes(source), 4).toString("hex");
  if (start.startsWith("1f8b08")) return "gzip";
  // Documents and NumPy arrays are zip files too, but hold no mesh.
  const isDocument = /\.(docx|xlsx|pptx|od[tsp]|npz|fcstd)$/i.test(source.name);
  return !isDocument && (start === "504b0304" || start === "504b0506") ? "zip" : null;
}

const entriesOf = (zip: ZipFile): Promise<Entry[]> =>
  new Promise((resolve, reject) => {
    const entries: Entry[] = [];
    zip.on("entry", (entry: Entry) => {
      entries.push(entry);
      zip.readEntry();
    });
    zip.on("end", () => resolve(entries)).on("error", reject);
    zip.readEntry();
  });

/** Unpacks the archives of one upload under common limits. Files get numbers on disk: an entry's name is only a label. */
export class Unpacker {
  private folder?: string;
  private entries = 0;
  private stored = 0;
  private written = 0;
  private allowed = FREE_BYTES;

  constructor(private readonly scratch?: string) {}

  /** What an archive holds, or the file itself. */
  async unpack(source: Source, nesting = 0): Promise<Source[]> {
    const kind = archiveKind(source);
    if (!kind) return [source];
    if (nesting >= MAX_NESTING) throw new InputError(source.name, null, `archives nest over ${MAX_NESTING} deep`);
    if (nesting === 0) this.allowed = Math.min(MAX_UNPACKED_BYTES, this.allowed + MAX_RATIO * source.size);
    const contents: Source[] = [];
    try {
      const inner = kind === "zip" ? await this.unzip(source) : [await this.gunzip(source)];
      for (const file of inner) for (const found of await this.unpack(file, nesting + 1)) contents.push(found);
    } catch (error) {
      // A system error, such as a full disk, is no fault of the archive.
      if (error instanceof InputError || (error as NodeJS.ErrnoException).syscall) throw error;
      throw new InputError(source.name, null, `the archive cannot be unpacked: ${(error as Error).message}`);
    }
    return contents;
  }

  private gunzip(source: Source): Promise<Source> {
    const packed = createReadStream(source.path, { highWaterMark: BLOCK_BYTES });
    return this.store(source, source.name.replace(/\.gz$/i, ""), packed, createGunzip(blocksFor(4 * source.size)));
  }

  private async unzip(source: Source): Promise<Source[]> {
    const zip = await openZip(source.path, { autoClose: false, lazyEntries: true });
    try {
      this.entries += zip.entryCount;
      if (this.entries > MAX_ENTRIES) throw new InputError(source.name, null, `it holds over ${MAX_ENTRIES} entries`);
      const isLink = (entry: Entry) => entry.externalFileAttributes >>> 28 === 0o12;
      const entries = (await entriesOf(zip)).filter((entry) => !entry.fileName.endsWith("/") && !isLink(entry));
      this.expectRoom(
        source,
        entries.reduce((sum, entry) => sum + entry.uncompressedSize, 0),
      );
      // zlib works in other threads, so several entries at once use every core.
      const [files, pending] = [[] as Source[], entries.entries()];
      let hasFailed = false;
      const work = async () => {
        for (const [n, entry] of pending) {
          if (hasFailed) return;
          files[n] = await this.extract(source, zip, entry).catch((error: unknown) => {
            hasFailed = true;
            throw error;
          });
        }
      };
      const results = await Promise.allSettled(Array.from({ length: ENTRIES_AT_ONCE }, work));
      for (const result of results) if (result.status === "rejected") throw result.reason;
      return files;
    } finally {
      zip.close();
    }
  }

  /** yauzl's own stream passes 16 KiB at a time, which is slow for a large entry. */
  private async extract(archive: Source, zip: ZipFile, entry: Entry): Promise<Source> {
    const { compressionMethod: method, compressedSize, uncompressedSize } = entry;
    if (entry.isEncrypted()) throw new Error("it is protected by a password");
    if (method !== STORED && method !== DEFLATED) throw new Error(`unsupported compression method: ${method}`);
    const { fileDataStart: start } = await new Promise<{ fileDataStart: number }>((resolve, reject) =>
      zip.readLocalFileHeader(entry, { minimal: true }, (error, header) => (error ? reject(error) : resolve(header))),
    );
    const name = posix.join(folderName(archive.name), entry.fileName);
    const packed =
      compressedSize > 0
        ? createReadStream(archive.path, { start, end: start + compressedSize - 1, highWaterMark: BLOCK_BYTES })
        : Readable.from([]);
    const inflater = method === DEFLATED && compressedSize > 0 ? createInflateRaw(blocksFor(uncompressedSize)) : null;
    return this.store(archive, name, packed, inflater, entry);
  }

  private expectRoom(archive: Source, bytes: number): void {
    if (this.written + bytes <= this.allowed) return;
    const limits = `${MAX_RATIO} times its size, or ${MAX_UNPACKED_BYTES / 2 ** 30} GiB`;
    throw new InputError(archive.name, null, `it unpacks to more than the limit (${limits}); give its files unpacked`);
  }

  private async store(
    archive: Source,
    name: string,
    packed: Readable,
    unpacker: Transform | null,
    entry?: Entry,
  ): Promise<Source> {
    const parent = this.scratch ?? (defaultScratch ??= temporaryFolder());
    if (!this.folder) mkdirSync(parent, { recursive: true });
    this.folder ??= mkdtempSync(join(parent, "unpacked-"));
    const file = { name, path: join(this.folder, String(this.stored++)), size: 0 };
    let sum = 0;
    const count = (chunk: Buffer): Buffer => {
      this.expectRoom(archive, chunk.length);
      this.written += chunk.length;
      file.size += chunk.length;
      if (entry && file.size > entry.uncompressedSize) throw new Error(`${name} has more bytes than it states`);
      if (entry) sum = crc32(chunk, sum);
      return chunk;
    };
    async function* counted(chunks: AsyncIterable<Buffer>) {
      for await (const chunk of chunks) yield count(chunk);
    }
    const target = createWriteStream(file.path, { highWaterMark: BLOCK_BYTES });
    // zlib ends before any padding that follows its data, which in one pipeline would count as a failed read.
    const unpacked = unpacker ? packed.on("error", (error) => unpacker.destroy(error)).pipe(unpacker) : packed;
    await pipeline(unpacked, counted, target).finally(() => packed.destroy());
    if (entry && file.size < entry.uncompressedSize) throw new Error(`${name} has fewer bytes than it states`);
    if (entry && sum !== entry.crc32) throw new Error(`${name} is damaged (wrong checksum)`);
    return file;
  }
}
