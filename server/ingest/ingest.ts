import type { DatasetSummary } from "../../core/dataset/manifest";
import { READING_SHARE, writeSeries, type WriteOptions } from "../../core/ingest/series";
import type { Series } from "../../core/mesh/model";
import { openSeries } from "../../formats/open";
import type { GatherOptions } from "../../formats/upload/upload";
import { ResourceFolder } from "./resource-folder";

export type IngestOptions = WriteOptions & GatherOptions;

/** Writes a series as chunks in a folder. */
export const ingestSeries = (series: Series, path: string, options: IngestOptions = {}): Promise<DatasetSummary> =>
  writeSeries(series, new ResourceFolder(path), options);

/** Reads a dataset's files and writes it as chunks in `folder`. Bad input throws an `InputError`. */
export async function ingest(paths: string[], folder: string, options: IngestOptions = {}): Promise<DatasetSummary> {
  const series = await openSeries(paths, {
    ...options,
    onProgress: (fraction) =>
      options.onProgress?.({ stage: "Reading", fraction: READING_SHARE * Math.min(1, fraction) }),
  });
  return ingestSeries(series, folder, options);
}
