import { createWriteStream } from "node:fs";
import { appendFile, mkdir, open, readFile, stat, truncate, writeFile, type FileHandle } from "node:fs/promises";
import { dirname, join } from "node:path";
import type { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";
import { DataStore, ERRORS, Upload } from "@tus/server";
import { FairQueue } from "../concurrency/fair-queue";
import type { DataFolder } from "../storage/data-folder";
import { syncFile, syncFolder, writeDurably } from "../storage/durable";

/** Has a row for each file: its size, and how much of it is synced. Each is a float64. */
const TABLE = "progress";
const ROW_BYTES = 16;
/** With the default, the socket would wait for the disk after every packet. */
const WRITE_BYTES = 2 ** 21;

const isMissing = (error: unknown) => (error as NodeJS.ErrnoException).code === "ENOENT";

export const uploadId = (versionId: string, index: number) => `${versionId}/${index}`;

/**
 * Keeps the files of tus uploads in `uploads/`, by their numbers. Only synced bytes count as received: after a power
 * cut a file can have its full length, and zeros in it.
 */
export class UploadStore extends DataStore {
  /** tus frees its own lock on an upload as soon as a connection breaks, while `write` still has to sync. */
  private readonly queue = new FairQueue({ each: 1 });

  constructor(private readonly folder: DataFolder) {
    super();
  }

  async begin(versionId: string, sizes: number[]): Promise<void> {
    const uploads = this.folder.version(versionId, "uploads");
    const table = Buffer.alloc(ROW_BYTES * sizes.length);
    sizes.forEach((size, index) => table.writeDoubleLE(size, ROW_BYTES * index));
    await mkdir(uploads, { recursive: true });
    await writeDurably(join(uploads, TABLE), table);
    await syncFolder(dirname(uploads));
    await syncFolder(this.folder.versions);
  }

  pathOf(id: string): string {
    const [versionId, index] = id.split("/");
    return join(this.folder.version(versionId, "uploads"), index);
  }

  /** The file's size, and how much of it has been received. */
  progressOf(id: string): Promise<{ size: number; offset: number }> {
    return this.readRow(id).catch((error) => this.readUntabled(id, error));
  }

  override async getUpload(id: string): Promise<Upload> {
    try {
      return new Upload({ id, ...(await this.queue.run(id, () => this.progressOf(id))) });
    } catch (error) {
      throw isMissing(error) ? ERRORS.FILE_NOT_FOUND : error;
    }
  }

  /** What has arrived when the connection breaks is kept, so that the upload resumes from there. */
  override write(stream: Readable, id: string, offset: number): Promise<number> {
    const path = this.pathOf(id);
    return this.queue.run(id, async () => {
      await appendFile(path, "");
      await truncate(path, offset);
      try {
        await pipeline(stream, createWriteStream(path, { flags: "a", highWaterMark: WRITE_BYTES }));
      } catch (error) {
        await this.acknowledge(id, offset);
        throw error;
      }
      return this.acknowledge(id, offset);
    });
  }

  /** Gives the room of what has arrived back. The file can be sent again from its start. */
  discard(id: string): Promise<void> {
    return this.queue.run(id, async () => {
      await this.setReceived(id, 0);
      await writeFile(this.pathOf(id), "");
    });
  }

  /** Syncs what has been written after `offset`, and counts it as received. */
  private async acknowledge(id: string, offset: number): Promise<number> {
    const path = this.pathOf(id);
    const { size } = await stat(path);
    await syncFile(path);
    if (offset === 0) await syncFolder(dirname(path));
    await this.setReceived(id, size);
    return size;
  }

  private async withTable<Result>(id: string, use: (table: FileHandle, at: number) => Promise<Result>) {
    const table = await open(join(dirname(this.pathOf(id)), TABLE), "r+");
    try {
      return await use(table, ROW_BYTES * Number(id.split("/")[1]));
    } finally {
      await table.close();
    }
  }

  private readRow(id: string) {
    return this.withTable(id, async (table, at) => {
      const { buffer, bytesRead } = await table.read(Buffer.alloc(ROW_BYTES), 0, ROW_BYTES, at);
      if (bytesRead < ROW_BYTES) throw ERRORS.FILE_NOT_FOUND;
      return { size: buffer.readDoubleLE(0), offset: buffer.readDoubleLE(8) };
    });
  }

  /** An upload begun under release 0.1.0 has no table. Its size is in a file beside it, and all its bytes count. */
  private async readUntabled(id: string, cause: unknown) {
    if (!isMissing(cause)) throw cause;
    const { size } = JSON.parse(await readFile(`${this.pathOf(id)}.json`, "utf8"));
    return { size: Number(size), offset: (await stat(this.pathOf(id))).size };
  }

  private async setReceived(id: string, bytes: number): Promise<void> {
    const cell = Buffer.alloc(8);
    cell.writeDoubleLE(bytes);
    await this.withTable(id, async (table, at) => {
      await table.write(cell, 0, cell.length, at + 8);
      await table.sync();
    }).catch((error) => {
      if (!isMissing(error)) throw error;
    });
  }
}
