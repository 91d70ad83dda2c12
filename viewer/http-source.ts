import type { DatasetSource } from "./types";

/** A dataset whose resources are served under `base`, which ends in a slash. */
export const httpSource =
  (base: string): DatasetSource =>
  async (resource, signal) => {
    const response = await fetch(base + resource, { signal });
    if (!response.ok) throw new Error(`The server answered ${response.status} for a part of the dataset.`);
    return response.arrayBuffer();
  };
