import { execFileSync, spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:net";

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

/** Gives the address of a new, empty database on that PostgreSQL server. */
export function createDatabase(serverUrl = process.env.CURVIS_TEST_DEPLOYMENT) {
  const name = `test_${randomBytes(6).toString("hex")}`;
  execFileSync("psql", ["--quiet", "--no-psqlrc", `${serverUrl}/postgres`, "-c", `CREATE DATABASE ${name}`]);
  return `${serverUrl}/${name}`;
}

/** Starts a program and waits until it prints `ready`. Gives the function that kills it. */
export async function startProgram(command, args, ready, options = {}) {
  const child = spawn(command, args, options);
  let output = "";
  await new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (text) => ready.test((output += text)) && resolve(null));
    child.on("error", reject).on("exit", () => reject(new Error(`${command} ended: ${output}`)));
  });
  return async () => void (child.kill("SIGKILL") && (await once(child, "exit")));
}
