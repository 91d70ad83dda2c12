import type { DatasetSource } from "../../viewer/types";
import { ApiError, request } from "../client/api";

const RETRY_MS = 1000;
const EXTRACTS_FROM_BYTES = 8 * 2 ** 20;

/** A version's resources. While the server is away it waits, so that the picture completes by itself afterwards. */
export function versionSource(versionId: string): DatasetSource {
  const source: DatasetSource = async (resource, signal) => {
    for (;;) {
      try {
        return await (await request(`/versions/${versionId}/resources/${resource}`, { signal })).arrayBuffer();
      } catch (error) {
        // A body that breaks off is a TypeError.
        const passing = error instanceof ApiError ? error.passing : error instanceof TypeError;
        if (!passing || signal.aborted) throw error;
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      }
    }
  };
  return Object.assign(source, { extractsFrom: EXTRACTS_FROM_BYTES });
}
