import { randomBytes } from "node:crypto";
import { access, constants, link, mkdir, readFile, rename, rm, statfs, writeFile } from "node:fs/promises";
import { hostname } from "node:os";
import { join } from "node:path";
import lockfile from "proper-lockfile";
import { InputError } from "../../core/input-error";

const STALE_LOCK_MS = 20_000;

export type VersionPart = "uploads" | "originals" | "resources" | "scratch";

/** The server that holds the folder, or last held it. */
interface Holder {
  pid: number;
  host: string;
}

function isAlive(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** Where everything sits in the data folder. */
export class DataFolder {
  readonly database: string;
  readonly versions: string;

  constructor(readonly path: string) {
    this.database = join(path, "database");
    this.versions = join(path, "versions");
  }

  version(id: string, part?: VersionPart): string {
    return join(this.versions, id, part ?? "");
  }

  remove(id: string, part?: VersionPart): Promise<void> {
    return rm(this.version(id, part), { recursive: true, force: true, maxRetries: 3 });
  }

  ingestFolders(id: string) {
    return {
      originals: this.version(id, "originals"),
      resources: this.version(id, "resources"),
      scratch: this.version(id, "scratch"),
    };
  }

  async create(): Promise<void> {
    try {
      await mkdir(this.versions, { recursive: true, mode: 0o700 });
      await Promise.all([this.path, this.versions].map((path) => access(path, constants.W_OK)));
    } catch (error) {
      throw new InputError(`the data folder ${this.path}`, null, `it cannot be written (${(error as Error).message})`);
    }
  }

  async freeBytes(): Promise<number> {
    const { bavail, bsize } = await statfs(this.versions);
    return bavail * bsize;
  }

  /** Signs sessions and password-reset links. Null until a server has run here. */
  secret(): Promise<string | null> {
    return this.read("secret");
  }

  async ensureSecret(): Promise<string> {
    const known = await this.secret();
    if (known) return known;
    // Unlike a rename, a link fails if another node has just made one.
    const secret = randomBytes(32).toString("hex");
    const draft = await this.draft(secret);
    await link(draft, join(this.path, "secret")).catch(() => undefined);
    await rm(draft);
    // Some file systems have no links.
    return (await this.secret()) ?? this.write("secret", secret);
  }

  /** Whether another process on this machine has the lock. */
  async heldHere(): Promise<boolean> {
    const holder = await this.localHolder();
    if (!holder || !isAlive(holder.pid)) return false;
    return lockfile.check(this.path, { lockfilePath: join(this.path, "lock"), stale: STALE_LOCK_MS });
  }

  private async localHolder(): Promise<Holder | null> {
    const holder: Holder | null = JSON.parse((await this.read("server.json")) ?? "null");
    return holder?.host === hostname() && holder.pid !== process.pid ? holder : null;
  }

  /** Keeps other servers out, since two would corrupt the embedded database. Returns the function that lets go. */
  async lock(): Promise<() => Promise<void>> {
    const lockfilePath = join(this.path, "lock");
    try {
      const local = await this.localHolder();
      // A killed server leaves its lock. On this machine we can tell at once; another's we wait out.
      if (local && !isAlive(local.pid)) await rm(lockfilePath, { recursive: true, force: true });
      const retries = { retries: local ? 0 : STALE_LOCK_MS / 1000 + 2, factor: 1, minTimeout: 1000 };
      const release = await lockfile.lock(this.path, { lockfilePath, stale: STALE_LOCK_MS, retries });
      await this.write("server.json", JSON.stringify({ pid: process.pid, host: hostname() }));
      return release;
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      const cause = code === "ELOCKED" ? "another Curvis server is using it" : `it cannot be written (${message})`;
      throw new InputError(`the data folder ${this.path}`, null, cause);
    }
  }

  async read(name: string): Promise<string | null> {
    try {
      return await readFile(join(this.path, name), "utf8");
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return null;
      throw error;
    }
  }

  async write(name: string, text: string): Promise<string> {
    await rename(await this.draft(text), join(this.path, name));
    return text;
  }

  private async draft(text: string): Promise<string> {
    const path = join(this.path, `${randomBytes(6).toString("hex")}.draft`);
    await writeFile(path, text, { mode: 0o600 });
    return path;
  }
}
