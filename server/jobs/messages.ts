import type { FileEntry } from "../../core/api/requests";
import type { DatasetSummary } from "../../core/dataset/manifest";

export interface IngestJob {
  originals: string;
  resources: string;
  scratch: string;
  /** The true paths of the originals that are stored under stand-in names, by those names. */
  renamed?: Record<string, string>;
  /** The sample that writes the originals first. */
  sample: string | null;
  /** Files to read where they are, in place of the originals. */
  sources?: string[];
  /** The most memory that it may take. */
  maxBytes: number;
  /** Whether it goes on, once it is done, to draw a picture for the dataset's card. */
  drawsThumbnail?: boolean;
}

export type IngestEvent =
  { type: "files"; files: FileEntry[] } | { type: "progress"; stage: string; fraction: number } | { type: "viewable" };

export type IngestOutcome =
  | { type: "done"; summary: DatasetSummary }
  | { type: "refused"; message: string }
  | { type: "crashed"; message: string; code?: string; stack?: string };

export type IngestMessage = IngestEvent | IngestOutcome;

/** The last word of a job that draws a picture, after its outcome. The JPEG is in base64. */
export interface ThumbnailMessage {
  type: "thumbnail";
  jpeg: string;
}
