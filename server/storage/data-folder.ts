import { randomBytes } from "node:crypto";
import { mkdir, readFile, rename, rm, writeFile } from "node:fs/promises";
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
  url: string;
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

  async holder(): Promise<Holder | null> {
    const text = await this.read("server.json");
    return text ? JSON.parse(text) : null;
  }

  /** Signs sessions and password-reset links. Null until a server has run here. */
  secret(): Promise<string | null> {
    return this.read("secret");
  }

  async ensureSecret(): Promise<string> {
    return (await this.secret()) ?? this.write("secret", randomBytes(32).toString("hex"));
  }

  /** Keeps other servers out, since two would corrupt the embedded database. Returns the function that lets go. */
  async lock(url: string): Promise<() => Promise<void>> {
    const lockfilePath = join(this.path, "lock");
    try {
      await mkdir(this.versions, { recursive: true, mode: 0o700 });
      const holder = await this.holder();
      const local = holder?.host === hostname() && holder.pid !== process.pid;
      // A killed server leaves its lock. On this machine we can tell at once; another's we wait out.
      if (local && !isAlive(holder.pid)) await rm(lockfilePath, { recursive: true, force: true });
      const retries = { retries: local ? 0 : STALE_LOCK_MS / 1000 + 2, factor: 1, minTimeout: 1000 };
      const release = await lockfile.lock(this.path, { lockfilePath, stale: STALE_LOCK_MS, retries });
      await this.write("server.json", JSON.stringify({ pid: process.pid, host: hostname(), url }));
      return release;
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      const cause = code === "ELOCKED" ? "another Curvis server is using it" : `it cannot be written (${message})`;
      throw new InputError(`the data folder ${this.path}`, null, cause);
    }
  }

  private async read(name: string): Promise<string | null> {
    try {
      return await readFile(join(this.path, name), "utf8");
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return null;
      throw error;
    }
  }

  private async write(name: string, text: string): Promise<string> {
    const path = join(this.path, name);
    await writeFile(`${path}.new`, text, { mode: 0o600 });
    await rename(`${path}.new`, path);
    return text;
  }
}
