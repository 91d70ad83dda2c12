// The entry of the worker thread that ingests one version.
import { once } from "node:events";
import { mkdir, readdir, rm, stat } from "node:fs/promises";
import { constants, getPriority, setPriority } from "node:os";
import { dirname, join, relative, sep } from "node:path";
import { parentPort, type MessagePort } from "node:worker_threads";
import { InputError } from "../../core/input-error";
import { ingest } from "../ingest/ingest";
import { SAMPLES } from "../samples";
import { syncTree } from "../storage/durable";
import type { IngestEvent, IngestJob, IngestOutcome, ThumbnailMessage } from "./messages";
import { clipped, shortened } from "./short-summary";

const PROGRESS_INTERVAL_MS = 400;

const [{ originals, resources, scratch, renamed, sample, sources, drawsThumbnail }] = (await once(
  parentPort as MessagePort,
  "message",
)) as [IngestJob];
const post = (message: IngestEvent | IngestOutcome | ThumbnailMessage) => parentPort?.postMessage(message);

async function emptyFolder(path: string) {
  await rm(path, { recursive: true, force: true });
  await mkdir(path, { recursive: true });
}

async function writeSample(name: string) {
  const found = SAMPLES.find((each) => each.name === name);
  if (!found) throw new InputError(name, null, "this release has no such sample");
  await emptyFolder(originals);
  await found.write(originals);
  await syncTree(dirname(originals));
  const entries = await readdir(originals, { recursive: true, withFileTypes: true });
  const paths = entries.filter((entry) => entry.isFile()).map((entry) => join(entry.parentPath, entry.name));
  const describe = async (path: string) => ({
    path: relative(originals, path).replaceAll(sep, "/"),
    size: (await stat(path)).size,
  });
  post({ type: "files", files: await Promise.all(paths.map(describe)) });
}

/** Users know their files by the names they gave, and need not know where the server keeps them. */
const withoutFolders = (text: string) =>
  [originals, scratch].reduce(
    (rest, folder) => rest.replaceAll(folder + sep, "").replaceAll(folder, "the upload"),
    text,
  );

let reportedAt = 0;
function onProgress(progress: { stage: string; fraction: number }) {
  if (Date.now() - reportedAt < PROGRESS_INTERVAL_MS) return;
  reportedAt = Date.now();
  post({ type: "progress", ...progress });
}

function onViewable() {
  post({ type: "viewable" });
  // From here on someone may be waiting for a picture, on this machine too.
  setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));
}

try {
  if (sample) await writeSample(sample);
  await Promise.all([resources, scratch].map(emptyFolder));
  const summary = await ingest(sources ?? [originals], resources, { scratch, renamed, onProgress, onViewable });
  // An ingest that a power cut ends starts over, so its files need be safe only now. Those read in place are not kept.
  if (!sources) await syncTree(resources);
  post({ type: "done", summary: shortened({ ...summary, warnings: summary.warnings.map(withoutFolders) }) });
  if (drawsThumbnail) {
    // Loaded only now, so that it adds nothing to the time before the dataset can be seen.
    const { drawThumbnail } = await import("../thumbnails/jpeg");
    post({ type: "thumbnail", jpeg: drawThumbnail(resources).toString("base64") });
  }
} catch (error) {
  if (!(error instanceof InputError)) throw error;
  post({ type: "refused", message: clipped(withoutFolders(error.message)) });
}
