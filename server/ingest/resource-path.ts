import { join } from "node:path";

/** Beside a dataset's resources. It holds a folder for each reconstruction, any of which can be made again. */
export const smoothedFolder = (resources: string): string => join(resources, "..", "smoothed");

/** `name` must match `RESOURCE_NAME`. */
export function resourcePath(resources: string, name: string): string {
  const [, key, chunk] = /^([0-9a-f]{32})-(.*)$/.exec(name) ?? [];
  return chunk === undefined ? join(resources, name) : join(smoothedFolder(resources), key, chunk);
}
