import { createReadStream, createWriteStream, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, posix } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { promisify } from "node:util";
import { crc32, createGunzip } from "node:zlib";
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

  private async gunzip(source: Source): Promise<Source> {
    const [packed, unpacked] = [createReadStream(source.path), createGunzip()];
    packed.on("error", (error) => unpacked.destroy(error)).pipe(unpacked);
    try {
      return await this.store(source, source.name.replace(/\.gz$/i, ""), unpacked);
    } finally {
      packed.destroy();
    }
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
      const files: Source[] = [];
      for (const entry of entries) {
        if (entry.isEncrypted()) throw new Error("it is protected by a password");
        const stream = await promisify<Entry, Readable>(zip.openReadStream.bind(zip))(entry);
        files.push(await this.store(source, posix.join(folderName(source.name), entry.fileName), stream, entry.crc32));
      }
      return files;
    } finally {
      zip.close();
    }
  }

  private expectRoom(archive: Source, bytes: number): void {
    if (this.written + bytes <= this.allowed) return;
    const limits = `${MAX_RATIO} times its size, or ${MAX_UNPACKED_BYTES / 2 ** 30} GiB`;
    throw new InputError(archive.name, null, `it unpacks to more than the limit (${limits}); give its files unpacked`);
  }

  private async store(archive: Source, name: string, stream: Readable, checksum?: number): Promise<Source> {
    const parent = this.scratch ?? (defaultScratch ??= temporaryFolder());
    if (!this.folder) mkdirSync(parent, { recursive: true });
    this.folder ??= mkdtempSync(join(parent, "unpacked-"));
    const file = { name, path: join(this.folder, String(this.stored++)), size: 0 };
    let sum = 0;
    const count = (chunk: Buffer): Buffer => {
      this.expectRoom(archive, chunk.length);
      this.written += chunk.length;
      file.size += chunk.length;
      if (checksum !== undefined) sum = crc32(chunk, sum);
      return chunk;
    };
    async function* counted(chunks: AsyncIterable<Buffer>) {
      for await (const chunk of chunks) yield count(chunk);
    }
    await pipeline(stream, counted, createWriteStream(file.path));
    if (checksum !== undefined && sum !== checksum) throw new Error(`${name} is damaged (wrong checksum)`);
    return file;
  }
}
