import { existsSync } from "node:fs";
import { join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { Client } from "./support/client";
import { TestServer } from "./support/server";
import { freePort } from "./support/services";

let server;
beforeAll(async () => {
  server = await TestServer.start({ CURVIS_SIGN_UP: "open" });
});
afterAll(() => server.dispose());

function another(settings) {
  const other = new TestServer(settings);
  onTestFinished(() => other.dispose());
  return other.start();
}

test("a new server is healthy, and keeps its first account for the holder of the newest link", async () => {
  expect(await new Client(server.url).get("/health")).toEqual({ status: "ok" });
  const firstLink = server.setupUrl;
  expect(await server.kill("SIGTERM")).toBe(0);
  expect(existsSync(join(server.data, "lock"))).toBe(false);
  await server.start();

  await expect(Client.signUp(server.url, "Early")).rejects.toThrow("403");
  await expect(Client.signUp(server.url, "Early", firstLink)).rejects.toThrow("403");
  await Client.owner(server);
  await server.kill();
  await server.start();
  expect(server.setupUrl).toBeUndefined();
});

test("what stops a start is said in one line", async () => {
  const { port } = new URL(server.url);
  await expect(another({ PORT: port })).rejects.toThrow(
    /^the server ended with 1: curvis: port \d+: another program is using it.*\n$/,
  );
  await expect(another({ CURVIS_DATA: server.data })).rejects.toThrow(
    /with 1: curvis: .*another Curvis server is using it\n$/,
  );
  const DATABASE_URL = `postgresql://curvis:hunter2@127.0.0.1:${await freePort()}/curvis`;
  await expect(another({ DATABASE_URL })).rejects.toThrow(
    /with 1: curvis: DATABASE_URL: cannot reach the database (?!.*hunter2).*\n$/,
  );
  await expect(another({ CURVIS_TLS_CERT: "a", CURVIS_TLS_KEY: "b" })).rejects.toThrow(
    /with 1: curvis: CURVIS_TLS_CERT.*\n$/,
  );
  await expect(another({ CURVIS_SIGN_UP: "anyone" })).rejects.toThrow(/with 1: curvis: CURVIS_SIGN_UP: .*\n$/);
  await expect(another({ CURVIS_DATA: join(server.data, "secret") })).rejects.toThrow(
    /with 1: curvis: .*cannot be written.*\n$/,
  );
});

test("data from a newer release is refused", async () => {
  await server.kill("SIGTERM");
  const database = await PGlite.create(join(server.data, "database"));
  await database.exec(`INSERT INTO "_Migration" (name) VALUES ('9999_future')`);
  await database.close();
  await expect(server.start()).rejects.toThrow("a newer release of Curvis wrote it (9999_future)");
});
