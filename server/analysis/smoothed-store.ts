// Reconstructions on disk, so that a room, a cluster and tomorrow's review all use the one that was made first.
import { createHash, randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Chunks } from "../../core/analysis/field-chunks";
import { smoothedFolder } from "../ingest/resource-path";
import { syncTree } from "../storage/durable";

/** Raised when the method changes, since browsers keep a resource for good. */
const METHOD_VERSION = 1;
const ANSWER = "answer.json";
/** For each version. Beyond either, those that were asked for longest ago go. */
const [MAX_BYTES, MAX_KEPT] = [2 ** 30, 200];
/** A view may need this many at once, and a draft may be among the newest. */
const ALWAYS_KEPT = 8;

async function evict(folder: string): Promise<void> {
  const sized = async (name: string) => {
    const path = join(folder, name);
    const files = await Promise.all((await readdir(path)).map((file) => stat(join(path, file))));
    return { path, usedAt: (await stat(path)).mtimeMs, bytes: files.reduce((sum, { size }) => sum + size, 0) };
  };
  const entries = [];
  // Another job may be renaming or removing one.
  for (const name of await readdir(folder))
    entries.push(
      ...(await sized(name).then(
        (entry) => [entry],
        () => [],
      )),
    );
  let total = 0;
  for (const [n, { path, bytes }] of entries.sort((a, b) => b.usedAt - a.usedAt).entries()) {
    total += bytes;
    if (n >= ALWAYS_KEPT && (total > MAX_BYTES || n >= MAX_KEPT)) await rm(path, { recursive: true, force: true });
  }
}

/** Gives the answer's JSON: the stored one for this `identity`, or else what `make` gives once it has stored the chunks. */
export async function storedAnswer(
  resources: string,
  identity: unknown,
  make: (store: Chunks["store"]) => Promise<string>,
): Promise<string> {
  const key = createHash("sha256")
    .update(JSON.stringify([METHOD_VERSION, identity]))
    .digest("hex")
    .slice(0, 32);
  const folder = smoothedFolder(resources);
  const [path, draft] = [join(folder, key), join(folder, `${randomUUID()}.draft`)];
  const stored = () => utimes(path, new Date(), new Date()).then(() => readFile(join(path, ANSWER), "utf8"));
  const known = await stored().catch(() => null);
  if (known !== null) return known;
  // Not recursive, so that the folder of a version that has been deleted does not come back.
  await mkdir(folder).catch(() => undefined);
  await mkdir(draft);
  try {
    const answer = await make((chunk, bytes) => {
      writeFileSync(join(draft, `${chunk}.bin`), bytes);
      return `${key}-${chunk}.bin`;
    });
    await writeFile(join(draft, ANSWER), answer);
    await syncTree(draft);
    // Another node may have been quicker.
    await rename(draft, path).catch(stored);
    await evict(folder);
    return answer;
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}
