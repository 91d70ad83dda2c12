import { copyFile, link, mkdir, rename, stat, truncate } from "node:fs/promises";
import { dirname, join } from "node:path";
import { ReadableStream } from "node:stream/web";
import { FileStore } from "@tus/file-store";
import { ERRORS, Server, Upload } from "@tus/server";
import type { FileEntry } from "../../core/api/requests";
import { Refusal } from "../http/refusal";
import type { HttpContext } from "../http/route";
import type { DataFolder } from "../storage/data-folder";
import { DISK_FULL, isDiskFull } from "../storage/disk-full";
import { RESERVE_BYTES } from "./storage-limits";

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
  private readonly store: FileStore;
  private readonly tus: Server;
  private readonly ids = new WeakMap<object, string>();

  constructor(private readonly folder: DataFolder) {
    this.store = new FileStore({ directory: folder.versions });
    this.tus = new Server({
      path: "/api/versions",
      datastore: this.store,
      allowedOrigins: [],
      // Left as a 500, a full disk would be tried again and again. The store hides the cause of some failed writes.
      onResponseError: async (_request, error) =>
        isDiskFull(error) || (error === ERRORS.FILE_WRITE_ERROR && (await folder.freeBytes()) < RESERVE_BYTES)
          ? { status_code: 507, body: DISK_FULL }
          : undefined,
      getFileIdFromRequest: (request) => this.ids.get(request),
    });
  }

  /** Gives the address of each file's upload. */
  async begin(versionId: string, files: FileEntry[]): Promise<string[]> {
    for (const [index, { size }] of files.entries()) {
      await this.store.create(new Upload({ id: `${versionId}/uploads/${index}`, size, offset: 0 }));
    }
    return files.map((_, index) => `/api/versions/${versionId}/uploads/${index}`);
  }

  /** Originals never change, so versions share them by hard link where the file system can. */
  async inherit(versionId: string, baseId: string, files: FileEntry[]): Promise<void> {
    for (const { path } of files) {
      const [from, to] = [baseId, versionId].map((id) => join(this.folder.version(id, "originals"), path));
      await mkdir(dirname(to), { recursive: true });
      await link(from, to).catch(() => copyFile(from, to));
    }
  }

  /** Answers a tus HEAD or PATCH. */
  async receive({ req, env }: HttpContext, versionId: string, index: number): Promise<Response> {
    // Hono's own request would copy every piece of the body.
    const body = env.incoming.method === "PATCH" ? (ReadableStream.from(env.incoming) as BodyInit) : null;
    const init = { method: env.incoming.method, headers: req.raw.headers, body, duplex: "half" };
    const request = new Request(req.url, init);
    this.ids.set(request, `${versionId}/uploads/${index}`);
    const response = await this.tus.handleWeb(request);
    // A file that has filled the disk gives its room back, so that views and comments can still be stored.
    if (response.status === 507) await truncate(join(this.folder.version(versionId, "uploads"), String(index)));
    return response;
  }

  /** Safe to repeat: a file that has been moved already is left alone. */
  async finish(versionId: string, files: FileEntry[]): Promise<void> {
    const moves = [];
    for (const [index, { path, size }] of files.entries()) {
      const from = join(this.folder.version(versionId, "uploads"), String(index));
      const to = join(this.folder.version(versionId, "originals"), path);
      const received = await sizeOf(from);
      if (received === size) moves.push({ from, to });
      else if ((await sizeOf(to)) !== size) {
        throw new Refusal(409, `${path}: only ${received ?? 0} of its ${size} bytes have arrived.`);
      }
    }
    for (const { from, to } of moves) {
      await mkdir(dirname(to), { recursive: true });
      await rename(from, to);
    }
    await this.folder.remove(versionId, "uploads");
  }
}
