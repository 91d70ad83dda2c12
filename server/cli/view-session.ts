import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join, parse, resolve } from "node:path";
import { InputError } from "../../core/input-error";
import { SerialQueue } from "../../core/serial-queue";
import { newSecret } from "../auth/secrets";
import { causeOf, changeFor } from "../jobs/changes";
import { Ingester } from "../jobs/ingester";
import type { IngestMessage, IngestOutcome } from "../jobs/messages";
import type { Services } from "../services";
import { readSettings } from "../settings";
import { DataFolder } from "../storage/data-folder";
import { encodeView } from "../sync/document";
import { loadServer, stopOnSignals } from "./running";

const VERSION_ID = "local";
const FIRST_PORT = 4870;

/** Not a random one: cookies are named by port, and would pile up in the browser. */
async function freePort(): Promise<string> {
  for (let port = FIRST_PORT; port < FIRST_PORT + 100; port++) {
    const probe = createServer();
    const free = await once(probe.listen(port, "127.0.0.1"), "listening").catch(() => null);
    if (free) return new Promise((done) => probe.close(() => done(String(port))));
  }
  return "0";
}

/** Gives the project's id, and the path that lets its only user in. */
async function createWorkspace({ db }: Services, name: string) {
  const versions = { create: { id: VERSION_ID, number: 1, status: "ingesting" as const, files: [] } };
  const { id: workspaceId, dataset } = await db.workspace.create({
    data: {
      name,
      document: encodeView({}),
      dataset: { create: { name, versionCount: 1, versions, project: { create: { name: "Local files" } } } },
    },
    include: { dataset: true },
  });
  const { projectId } = dataset;
  const { token } = await db.shareLink.create({ data: { projectId, workspaceId, role: "editor", token: newSecret() } });
  return { projectId, path: `/s/${token}?name=You` };
}

/** A server for one person, on a temporary folder. The files are read where they are, while it starts. */
export async function view(files: string[], flags: { port?: string; open: boolean }): Promise<void> {
  const data = mkdtempSync(join(tmpdir(), "curvis-view-"));
  const ingester = new Ingester();
  process.on("exit", () => {
    ingester.stop();
    rmSync(data, { recursive: true, force: true, maxRetries: 5 });
  });
  let stop = async () => {};
  stopOnSignals(() => stop());
  const { CURVIS_INGEST_MEMORY_GB } = process.env;

  // Until the server is there, the job's messages wait their turn.
  const writes = new SerialQueue();
  let save: (message: IngestMessage) => Promise<void>;
  let showable: (outcome?: IngestOutcome) => void;
  const first = new Promise<IngestOutcome | undefined>((resolve) => (showable = resolve));
  try {
    const settings = readSettings({
      CURVIS_DATA: data,
      PORT: flags.port ?? (await freePort()),
      CURVIS_INGEST_MEMORY_GB,
    });
    const starting = writes.run(async () => {
      const server = await (await loadServer()).startServer(settings);
      const { db, hub, analyses } = server.services;
      analyses.readInPlace.set(VERSION_ID, files);
      stop = server.stop;
      const { projectId, path } = await createWorkspace(server.services, parse(resolve(files[0])).name);
      save = async (message) => {
        await db.version.update({ where: { id: VERSION_ID }, data: changeFor(message) });
        hub.announce(projectId, "project");
      };
      return server.url + path;
    });
    const onMessage = (message: IngestMessage) => void writes.run(() => save(message)).catch(() => undefined);
    const job = {
      ...new DataFolder(data).ingestFolders(VERSION_ID),
      sample: null,
      sources: files,
      maxBytes: settings.ingestMemoryBytes,
    };
    const running = ingester.run(job, (event) => {
      onMessage(event);
      if (event.type === "viewable") showable();
    });
    void running.then((outcome) => {
      onMessage(outcome);
      showable(outcome);
    });

    const [address, outcome] = await Promise.all([starting, first]);
    // Its message names the file and the place already.
    if (outcome?.type === "refused") throw Object.assign(new InputError("", null, ""), { message: outcome.message });
    if (outcome?.type === "crashed") throw new InputError(files[0], null, `${causeOf(outcome)} (${outcome.message})`);
    await writes.idle();
    console.log(`Curvis is ready at ${address}\nPress Ctrl+C to stop. Comments and views made here are not kept.`);
    if (flags.open) await (await import("open")).default(address).catch(() => undefined);
  } catch (error) {
    ingester.stop();
    await stop();
    throw error;
  }
}
