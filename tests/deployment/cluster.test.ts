import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chromium } from "@playwright/test";
import * as prng from "lib0/prng";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import { CHROMIUM_ARGS, findChromium } from "../../server/cli/chromium";
import { expect as patiently } from "../e2e/actions";
import { Client, PASSWORD, until } from "../server/support/client";
import { gridMesh } from "../server/support/meshes";
import { curvis, CURVIS, TestServer } from "../server/support/server";
import { createDatabase, freePort, startProgram } from "../server/support/services";
import { furnish, resourcesOf, snapshot } from "../server/support/snapshot";
import { cameraAt, onSurface, openWindow, rawSocket } from "../server/support/sockets";

let settings, nodes, worker, workerPort, killRedis, startRedis, owner, editor, place;

const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 20 });
/** The same person, at one of the nodes. */
const at = (node, { cookies, self }) => Object.assign(new Client(nodes[node].url), { cookies, self });

beforeAll(async () => {
  const port = await freePort();
  startRedis = async () =>
    (killRedis = await startProgram(
      "redis-server",
      ["--port", port, "--bind", "127.0.0.1", "--save", ""],
      /Ready to accept/,
    ));
  await startRedis();
  workerPort = await freePort();
  worker = new TestServer({}, [CURVIS, "worker", "--port", workerPort]);
  settings = {
    DATABASE_URL: createDatabase(),
    REDIS_URL: `redis://127.0.0.1:${port}`,
    CURVIS_DATA: worker.data,
    CURVIS_URL: `https://localhost:${await freePort()}`,
    CURVIS_PROXY: "on",
  };
  worker.settings = settings;
  nodes = [
    new TestServer({ ...settings, PORT: await freePort() }),
    new TestServer({ ...settings, PORT: await freePort() }),
  ];
  // All at once, as Compose starts them: they race to migrate the database and to make the secret.
  await Promise.all([worker.start(), ...nodes.map((node) => node.start())]);
  owner = await Client.owner(nodes[0]);
  place = await at(1, owner).project();
  editor = await owner.guest(place.projectId, "editor");
});

afterAll(async () => {
  await Promise.all(nodes.map((node) => node.dispose()));
  await worker.dispose();
  await killRedis();
});

test("the first account voids every node's link", () => expect(Client.owner(nodes[1])).rejects.toThrow("403"));

test("people on different nodes see each other, and converge", async () => {
  const windows = [await openWindow(at(0, owner), place), await openWindow(at(1, editor), place)];
  const [first, second] = windows;
  for (const { room } of windows) await eventually(room.presence.peers.get).toHaveLength(1);
  first.viewpoint.change({ camera: cameraAt(1) }, false);
  await eventually(() => second.view().camera).toEqual(cameraAt(1));
  first.viewpoint.change({ camera: cameraAt(1) }, true);

  const heard = new Promise((resolve) =>
    second.room.socket.on("changed", (topic) => topic === "threads" && resolve(topic)),
  );
  await owner.thread(place, "From the other node");
  await heard;

  const random = prng.create(3);
  for (let turn = 0; turn < 100; turn++) {
    for (const { viewpoint } of windows)
      viewpoint.change(prng.oneOf(random, [{ step: turn }, { camera: cameraAt(prng.real53(random)) }]), true);
  }
  first.viewpoint.change({ shading: "toon" }, true);
  second.viewpoint.change(onSurface({ shrink: 0.5 }), true);
  await Promise.all(windows.map(({ settled }) => settled()));
  const { shared } = (await openWindow(owner, place)).state();
  expect(shared.view).toMatchObject({ shading: "toon", layers: [{ shrink: 0.5 }] });
  for (const { state } of windows) await eventually(() => state().shared).toEqual(shared);
  expect([...first.refusals, ...second.refusals]).toEqual([]);

  first.viewpoint.callEveryone();
  await eventually(() => second.shown().mode).toBe("follow");
});

test("a revocation reaches the other node, and wrong passwords count on both", async () => {
  const link = await owner.post(`/projects/${place.projectId}/links`, { role: "viewer" });
  const { socket } = await rawSocket(await new Client(nodes[1].url).join(link, "Viewer"), place);
  await owner.delete(`/links/${link.id}`);
  await until(() => socket.disconnected);

  const guess = (node) =>
    new Client(nodes[node].url).post("/auth/sign-in", { email: "none@example.test", password: PASSWORD });
  for (let count = 0; count < 10; count++) await expect(guess(0)).rejects.toThrow("401");
  await expect(guess(1)).rejects.toThrow("429");
});

test("without Redis changes are still stored, and rooms heal when it is back", async () => {
  const [first, second] = [await openWindow(at(0, owner), place), await openWindow(at(1, editor), place)];
  const guest = await owner.guest(place.projectId, "viewer");
  const { socket } = await rawSocket(at(1, guest), place);
  await killRedis();
  first.viewpoint.change({ step: 1000 }, true);
  second.viewpoint.change(onSurface({ shrink: 0.75 }), true);
  await Promise.all([first.settled(), second.settled()]);
  await owner.delete(`/projects/${place.projectId}/members/${guest.self.id}`);
  await startRedis();

  for (const { view } of [first, second])
    await eventually(view).toMatchObject({ step: 1000, layers: [{ shrink: 0.75 }] });
  await until(() => socket.disconnected);
  first.room.presence.set({ pointer: [1, 2, 3] });
  await eventually(second.room.presence.peers.get).toContainEqual(expect.objectContaining({ pointer: [1, 2, 3] }));
});

/** Whether the service's own health check in docker-compose.yml passes against this port. */
function passesCheck(service, port) {
  const { services } = parse(readFileSync("docker-compose.yml", "utf8"), { merge: true });
  const [, program, ...args] = services[service].healthcheck.test;
  return (
    spawnSync(
      program,
      args.map((arg) => arg.replace(":3000/", `:${port}/`)),
    ).status === 0
  );
}

test("Compose's health checks pass on a web node and on the worker", () =>
  expect([passesCheck("web-1", nodes[0].settings.PORT), passesCheck("worker", workerPort)]).toEqual([true, true]));

test("a killed worker's job runs again", async () => {
  const { id } = await owner.post("/projects", { name: "Grid" });
  const { versionId } = await owner.startUpload(`/projects/${id}/datasets`, { "grid.mesh": gridMesh(900) });
  const status = async () => (await owner.get(`/versions/${versionId}`)).status;
  await until(async () => (await status()) !== "queued");
  await worker.kill();
  expect(passesCheck("worker", workerPort)).toBe(false);
  expect(await status()).toBe("ingesting");
  await worker.start();
  expect(await owner.ingested(versionId)).toMatchObject({
    status: "ready",
    summary: { elements: [{ count: 810_000 }] },
  });
  expect((await resourcesOf(owner, versionId)).complete).toBe(true);
});

test("a project moves from the embedded database into the running cluster, and a backup of that moves back", async () => {
  const lone = await TestServer.start();
  const fresh = new TestServer();
  onTestFinished(() => Promise.all([lone.dispose(), fresh.dispose()]));
  const loneOwner = await Client.owner(lone);
  const moved = await furnish(loneOwner);
  const before = await snapshot(loneOwner, moved);
  await lone.kill("SIGTERM");
  const [project, backup] = ["project.tar", "backup.tar"].map((name) => join(lone.data, name));
  const done = { status: 0, stderr: "" };
  expect(await curvis(["export", moved.projectId, project, "--data", lone.data])).toMatchObject(done);
  expect(await curvis(["import", project, "--owner", owner.self.email], settings)).toMatchObject(done);
  expect(await snapshot(at(1, owner), moved)).toEqual(before);

  const { token } = await owner.post("/tokens", { name: "Script" });
  expect(await curvis(["backup", backup], settings)).toMatchObject(done);
  expect(await curvis(["restore", backup, "--data", fresh.data])).toMatchObject(done);
  await fresh.start();
  expect(await snapshot(await new Client(fresh.url, token).identified(), moved)).toEqual(before);
}, 300_000);

test("behind Caddy a browser draws over HTTPS, and carries on when its node is killed", async () => {
  const home = nodes[0].data;
  // Its own certificate authority, kept to this folder and to loopback.
  const local =
    "{\nadmin off\nlocal_certs\nskip_install_trust\nauto_https disable_redirects\ndefault_bind 127.0.0.1\n}\n";
  writeFileSync(join(home, "Caddyfile"), local + readFileSync("deploy/Caddyfile", "utf8"));
  const CURVIS_NODES = nodes.map(({ url }) => new URL(url).host).join(" ");
  const env = { PATH: process.env.PATH, HOME: home, CURVIS_DOMAIN: new URL(settings.CURVIS_URL).host, CURVIS_NODES };
  onTestFinished(await startProgram("caddy", ["run"], /certificate obtained successfully/, { cwd: home, env }));
  await nodes[1].kill();

  const browser = await chromium.launch({ executablePath: findChromium(), args: CHROMIUM_ARGS });
  onTestFinished(() => browser.close());
  const page = await browser.newPage({ ignoreHTTPSErrors: true, viewport: { width: 800, height: 400 } });
  await page.goto(`${settings.CURVIS_URL}/workspaces/${place.workspaceId}`);
  await page.getByLabel("E-mail").fill(owner.self.email);
  await page.getByLabel("Password").fill(PASSWORD);
  await page.keyboard.press("Enter");
  await patiently(page.getByRole("figure", { name: "Colour bar" })).toBeVisible();
  await patiently(page.getByRole("img", { name: "Model", exact: true })).toHaveAttribute("aria-busy", "false");
  expect(await page.context().cookies()).toMatchObject([{ secure: true, httpOnly: true, sameSite: "Lax" }]);

  await nodes[1].start();
  const colleague = await openWindow(at(1, editor), place);
  await nodes[0].kill();
  await page.keyboard.press("n");
  await eventually(() => colleague.view().layers[0].showNodes).toBe(true);
  await patiently(page.getByRole("status", { name: "Connection" })).toHaveText("Saved");
}, 300_000);
