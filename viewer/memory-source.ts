import { INDEX_RESOURCE } from "../core/dataset/manifest";
import { writeSeries } from "../core/ingest/series";
import { meshFromPlain, type PlainMesh } from "../core/mesh/plain";
import { MemoryAnalyst } from "./memory-analyst";
import type { DatasetSource } from "./types";

/** Prepares a mesh, or the steps of a series, in this page's memory. It rejects when the arrays do not fit together. */
export async function meshSource(meshes: PlainMesh | PlainMesh[]): Promise<DatasetSource> {
  const resources = new Map<string, Uint8Array<ArrayBuffer>>();
  const encoded = (content: Uint8Array | string) =>
    typeof content === "string" ? new TextEncoder().encode(content) : content;
  const given = [meshes].flat();
  const kept = given.map(meshFromPlain);
  const steps = kept.map((mesh, n) => ({ time: given[n].time ?? null, load: async () => mesh }));
  if (steps.length === 0) throw new Error("A series needs at least one mesh.");
  // The viewer remembers what it has drawn by these names, so no two sources may share one.
  const prefix = crypto.randomUUID();
  await writeSeries(
    { format: "arrays", steps },
    {
      store(content) {
        const name = `${prefix} ${resources.size}`;
        resources.set(name, encoded(content).slice());
        return name;
      },
      publish: (index) => void resources.set(INDEX_RESOURCE, encoded(JSON.stringify(index)).slice()),
    },
  );
  const source: DatasetSource = async (name) => {
    const bytes = resources.get(name);
    if (!bytes) throw new Error(`The mesh has no resource ${name}.`);
    return bytes.slice().buffer;
  };
  return Object.assign(source, { analyst: new MemoryAnalyst(prefix, kept, resources) });
}
