// The first things that a picture needs are known long before the room, the renderer's code and the GPU are there.
import { INDEX_RESOURCE, type DatasetIndex, type Manifest } from "../../core/dataset/manifest";
import { request } from "../client/api";

/** More would compete with the code on a slow network, and the view may not even show it. */
const MAX_BYTES = 8 * 2 ** 20;
/** A browser has only six connections to a server. */
const LANES = 3;
/** An index changes while ingest runs, and bytes that nobody has taken by now are not wanted. */
const KEPT_MS = 10_000;

const started = new Map<string, Promise<ArrayBuffer>>();

export const resourceAddress = (versionId: string, resource: string): string =>
  `/versions/${versionId}/resources/${resource}`;

/** Gives the bytes at an address, once, if they have been asked for already. */
export function takeStarted(address: string): Promise<ArrayBuffer> | undefined {
  const bytes = started.get(address);
  started.delete(address);
  return bytes;
}

/** Fetches a version's index, its first manifest and the start of its surface. What fails is left to the viewer. */
export async function startFetching(versionId: string): Promise<void> {
  let lanes = Array.from({ length: LANES }, (): Promise<unknown> => Promise.resolve());
  function start(resource: string): Promise<ArrayBuffer> {
    const address = resourceAddress(versionId, resource);
    const bytes = lanes[0].then(async () => (await request(address, { priority: "low" })).arrayBuffer());
    lanes = [...lanes.slice(1), bytes.catch(() => started.delete(address))];
    started.set(address, bytes);
    setTimeout(() => started.delete(address), KEPT_MS);
    return bytes;
  }
  const parsed = async <Value>(resource: string) =>
    JSON.parse(new TextDecoder().decode(await start(resource))) as Value;
  try {
    const { steps } = await parsed<DatasetIndex>(INDEX_RESOURCE);
    let total = 0;
    for (const { role, resource, bytes } of (await parsed<Manifest>(steps[0].manifest)).chunks)
      if (role === "surface" && (total += bytes) <= MAX_BYTES) void start(resource);
  } catch {
    return;
  }
}
