import type { UploadPlan } from "../../core/api/responses";
import { RETRY_DELAYS, TUS_OPTIONS, uploadFailure } from "../../core/api/upload";
import { api, ApiError, refresh, send } from "../client/api";
import { Store } from "../client/store";
import type { ChosenFile } from "./choose-files";

const PARALLEL_FILES = 3;

export interface Transfer {
  sent: number;
  total: number;
  cancel(): void;
}

/** The uploads that this tab is sending, by version. They go on while the user moves between pages. */
export const transfers = new Store<Record<string, Transfer>>({});

async function sendFile(
  { file, path }: ChosenFile,
  uploadUrl: string,
  signal: AbortSignal,
  onProgress: (sent: number) => void,
) {
  // Every page imports this module, and few send a file.
  const { Upload } = await import("tus-js-client");
  return new Promise<void>((resolve, reject) => {
    signal.throwIfAborted();
    const upload = new Upload(file, {
      uploadUrl,
      ...TUS_OPTIONS,
      onProgress,
      onSuccess: () => resolve(),
      onError: (error) => reject(new Error(`${path}: ${uploadFailure(error)}`)),
    });
    signal.addEventListener("abort", () => upload.abort().then(() => reject(signal.reason)));
    upload.start();
  });
}

async function startIngest(versionId: string): Promise<void> {
  for (const delay of RETRY_DELAYS) {
    await new Promise((resolve) => setTimeout(resolve, delay));
    try {
      return await send("POST", `/versions/${versionId}/ingest`);
    } catch (error) {
      if (!(error instanceof ApiError && error.passing)) throw error;
    }
  }
  throw new Error("The files have arrived, but the server no longer answers.");
}

/** `path` is the route that makes the version: a project's datasets, or a dataset's versions. */
export async function upload(path: string, files: ChosenFile[], baseVersionId?: string): Promise<void> {
  if (files.length === 0) throw new Error("There are no files to upload.");
  const listed = files.map(({ file, path }) => ({ path, size: file.size }));
  const { versionId, uploads } = await api<UploadPlan>("POST", path, { files: listed, baseVersionId });

  const abort = new AbortController();
  const total = listed.reduce((sum, { size }) => sum + size, 0);
  let sent = 0;
  const report = () => {
    if (!abort.signal.aborted)
      transfers.set({ ...transfers.get(), [versionId]: { sent, total, cancel: () => abort.abort() } });
  };
  report();
  void refresh();

  // The lanes share one iterator, so each file is taken once.
  const waiting = files.entries();
  async function lane() {
    for (const [index, chosen] of waiting) {
      if (chosen.file.size === 0) continue;
      let counted = 0;
      await sendFile(chosen, uploads[index], abort.signal, (bytes) => {
        sent += bytes - counted;
        counted = bytes;
        report();
      });
    }
  }

  try {
    await Promise.all(Array.from({ length: PARALLEL_FILES }, lane));
    await startIngest(versionId);
  } catch (error) {
    if (!abort.signal.aborted) throw error;
  } finally {
    abort.abort();
    transfers.set(Object.fromEntries(Object.entries(transfers.get()).filter(([id]) => id !== versionId)));
  }
}
