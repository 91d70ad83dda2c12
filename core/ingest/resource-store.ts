import type { DatasetIndex } from "../dataset/manifest";

/** Where a dataset's resources go: a folder on the server, or memory in a page. */
export interface ResourceStore {
  /** Gives the name under which the bytes can be fetched. */
  store(bytes: Uint8Array | string): string;
  publish(index: DatasetIndex): void;
}
