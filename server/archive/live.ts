// A lone server keeps other processes out of its data, so it takes the snapshot for `curvis backup` itself. It is asked
// on loopback, with a key that only those who can read the data folder know. No data goes over that connection.
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer, request } from "node:http";
import type { AddressInfo } from "node:net";
import { basename, join } from "node:path";
import { json } from "node:stream/consumers";
import { InputError } from "../../core/input-error";
import { hashOf } from "../auth/secrets";
import type { Infrastructure } from "../infrastructure";
import type { DataFolder } from "../storage/data-folder";
import { snapshotOf, type Snapshot } from "./snapshot";

const ADDRESS_FILE = "snapshots.json";
const SILENCE_MS = 10_000;

/** Gives the function that stops it. */
export async function offerSnapshots({ db, folder }: Infrastructure): Promise<() => void> {
  const key = randomBytes(32).toString("hex");
  const server = createServer(async (request, response) => {
    if (hashOf(request.headers.authorization ?? "") !== hashOf(key)) return void response.writeHead(401).end("{}");
    // However long the snapshot takes, these blanks before its JSON tell the command that we are alive.
    const signOfLife = setInterval(() => response.write(" "), SILENCE_MS / 10);
    try {
      const { staging, project } = (await json(request)) as { staging: string; project?: string };
      response.end(JSON.stringify({ folders: await snapshotOf(db)(join(folder.path, basename(staging)), project) }));
    } catch (error) {
      response.end(JSON.stringify({ error: (error as Error).message }));
    } finally {
      clearInterval(signOfLife);
    }
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  await folder.write(ADDRESS_FILE, JSON.stringify({ port: (server.address() as AddressInfo).port, key }));
  return () => server.close().closeAllConnections();
}

interface Answer {
  folders?: string[];
  error?: string;
}

async function ask(folder: DataFolder, question: object): Promise<Answer> {
  const { port, key } = JSON.parse((await folder.read(ADDRESS_FILE)) ?? "");
  const options = { host: "127.0.0.1", port, method: "POST", headers: { authorization: key }, timeout: SILENCE_MS };
  return new Promise((resolve, reject) => {
    const asking = request(options, (response) => json(response).then((answer) => resolve(answer as Answer), reject));
    asking.on("error", reject).on("timeout", () => {
      resolve({ error: `it holds the folder, but has not answered for ${SILENCE_MS / 1000} s. Resume it or end it.` });
      asking.destroy();
    });
    asking.end(JSON.stringify(question));
  });
}

/** The snapshot that the lone server which holds the folder, on this machine, takes. */
export const runningServersSnapshot =
  (folder: DataFolder): Snapshot =>
  async (staging, project) => {
    const { folders, error } = await ask(folder, { staging, project }).catch((): Answer => ({}));
    if (folders) return folders;
    throw new InputError(`the server of ${folder.path}`, null, error ?? "it is starting or stopping. Try again.");
  };
