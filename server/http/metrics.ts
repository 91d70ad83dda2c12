import { collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { Infrastructure } from "../infrastructure";
import { VersionStatus } from "../storage/generated/client";

/** What Prometheus reads. No label holds an id or a name. */
export function createMetrics({ db, folder }: Infrastructure, sockets: () => number) {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });
  const gauge = (name: string, help: string, read: () => number | Promise<number>) =>
    new Gauge({
      name,
      help,
      registers,
      async collect() {
        this.set(await read());
      },
    });
  gauge("curvis_sockets", "Open sockets on this node", sockets);
  gauge("curvis_disk_free_bytes", "Free space in the data folder", () => folder.freeBytes());
  new Gauge({
    name: "curvis_versions",
    help: "Dataset versions, by status",
    labelNames: ["status"],
    registers,
    async collect() {
      for (const status of Object.values(VersionStatus))
        this.set({ status }, await db.version.count({ where: { status } }));
    },
  });
  const requests = new Histogram({
    name: "curvis_request_seconds",
    help: "Time until an API request's answer begins",
    labelNames: ["route", "status"],
    buckets: [0.01, 0.05, 0.25, 1, 5],
    registers,
  });
  return { registry, requests };
}

export type Metrics = ReturnType<typeof createMetrics>;
