import { copyFile, link, mkdir, rename, stat, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { ReadableStream } from "node:stream/web";
import { ERRORS, Server } from "@tus/server";
import type { HttpContext } from "../http/context";
import { Refusal } from "../http/refusal";
import type { DataFolder } from "../storage/data-folder";
import { DISK_FULL, isDiskFull } from "../storage/disk-full";
import { syncFile, syncTree } from "../storage/durable";
import { diskPath, type StoredFile } from "./disk-names";
import { uploadId, UploadStore } from "./upload-store";

const sizeOf = (path: string) =>
  stat(path).then(
    ({ size }) => size,
    () => null,
  );

/**
 * Brings a version's files to its `originals` folder. The server creates each tus upload itself, from a list that
 * it has checked as a whole, so clients only send bytes.
 */
export class Uploads {
  private readonly store: UploadStore;
  private readonly tus: Server;
  private readonly ids = new WeakMap<object, string>();

  constructor(private readonly folder: DataFolder) {
    this.store = new UploadStore(folder);
    this.tus = new Server({
      path: "/api/versions",
      datastore: this.store,
      allowedOrigins: [],
      onResponseError: (_request, error) => {
        // Left as a 500, a full disk would be tried again and again.
        if (isDiskFull(error)) return { status_code: 507, body: DISK_FULL };
        // The message of a system error names the server's folders.
        return "status_code" in error ? undefined : ERRORS.FILE_WRITE_ERROR;
      },
      getFileIdFromRequest: (request) => this.ids.get(request),
    });
  }

  /** Gives the address of each file's upload. */
  async begin(versionId: string, files: StoredFile[]): Promise<string[]> {
    await this.store.begin(
      versionId,
      files.map(({ size }) => size),
    );
    return files.map((_, index) => `/api/versions/${versionId}/uploads/${index}`);
  }

  /** Originals never change, so versions share them by hard link where the file system can. */
  async inherit(versionId: string, files: StoredFile[], baseId: string, baseFiles: StoredFile[]): Promise<void> {
    if (files.length === 0) return;
    const sources = new Map(baseFiles.map((file) => [file.path, this.original(baseId, file)]));
    for (const file of files) {
      const [from, to] = [sources.get(file.path) as string, this.original(versionId, file)];
      await mkdir(dirname(to), { recursive: true });
      await link(from, to).catch(() => copyFile(from, to).then(() => syncFile(to)));
    }
    await this.syncNames(versionId);
  }

  /** Answers a tus HEAD or PATCH. */
  async receive({ req, env }: HttpContext, versionId: string, index: number): Promise<Response> {
    // Hono's own request would copy every piece of the body.
    const body = env.incoming.method === "PATCH" ? (ReadableStream.from(env.incoming) as BodyInit) : null;
    const init = { method: env.incoming.method, headers: req.raw.headers, body, duplex: "half" };
    const request = new Request(req.url, init);
    const id = uploadId(versionId, index);
    this.ids.set(request, id);
    const response = await this.tus.handleWeb(request);
    // A file that has filled the disk gives its room back, so that views and comments can still be stored.
    if (response.status === 507) await this.store.discard(id);
    return response;
  }

  /** Safe to repeat: a file that has been moved already is left alone. */
  async finish(versionId: string, files: StoredFile[]): Promise<void> {
    const moves = [];
    for (const [index, file] of files.entries()) {
      const id = uploadId(versionId, index);
      const to = this.original(versionId, file);
      if ((await sizeOf(to)) === file.size) continue;
      const { offset } = await this.store.progressOf(id).catch(() => ({ offset: 0 }));
      if (offset < file.size) {
        throw new Refusal(409, `${file.path}: only ${offset} of its ${file.size} bytes have arrived.`);
      }
      moves.push({ from: file.size > 0 && this.store.pathOf(id), to });
    }
    for (const { from, to } of moves) {
      await mkdir(dirname(to), { recursive: true });
      await (from ? rename(from, to) : writeFile(to, ""));
    }
    await this.syncNames(versionId);
    await this.folder.remove(versionId, "uploads");
  }

  original(versionId: string, file: StoredFile): string {
    return join(this.folder.version(versionId, "originals"), diskPath(file));
  }

  /** The bytes were synced as they arrived. */
  private syncNames(versionId: string): Promise<void> {
    return syncTree(this.folder.version(versionId, "originals"), { files: false });
  }
}
