// A lone server keeps other processes out of its data, so it takes the snapshot for `curvis backup` itself. It is asked
// on loopback, with a key that only those who can read the data folder know. No data goes over that connection.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import { json } from "node:stream/consumers";
import { InputError } from "../../core/input-error";
import { hashOf } from "../auth/secrets";
import type { Base } from "../base";
import type { DataFolder } from "../storage/data-folder";
import { snapshotOf, type Snapshot } from "./snapshot";

const ADDRESS_FILE = "snapshots.json";

/** Gives the function that stops it. */
export async function offerSnapshots({ db, folder }: Base): Promise<() => void> {
  const key = randomBytes(32).toString("hex");
  const server = createServer(async (request, response) => {
    if (hashOf(request.headers.authorization ?? "") !== hashOf(key)) return void response.writeHead(401).end("{}");
    try {
      const { staging, project } = (await json(request)) as { staging: string; project?: string };
      response.end(JSON.stringify({ folders: await snapshotOf(db)(join(folder.path, basename(staging)), project) }));
    } catch (error) {
      response.writeHead(500).end(JSON.stringify({ error: (error as Error).message }));
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  await folder.write(ADDRESS_FILE, JSON.stringify({ port: (server.address() as AddressInfo).port, key }));
  return () => server.close().closeAllConnections();
}

/** Null unless a lone server on this machine is using the folder. */
export async function runningServersSnapshot(folder: DataFolder): Promise<Snapshot | null> {
  const address = (await folder.heldHere()) && (await folder.read(ADDRESS_FILE));
  if (!address) return null;
  const { port, key } = JSON.parse(address);
  return async (staging, project) => {
    const request = { method: "POST", headers: { authorization: key }, body: JSON.stringify({ staging, project }) };
    const { folders, error = "it is starting or stopping. Try again." } = await fetch(
      `http://127.0.0.1:${port}`,
      request,
    )
      .then((response) => response.json())
      .catch(() => ({}));
    if (!folders) throw new InputError(`the server of ${folder.path}`, null, error);
    return folders;
  };
}
