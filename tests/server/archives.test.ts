import { readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { TABLES } from "../../server/archive/layout";
import { Client, PASSWORD } from "./support/client";
import { curvis, TestServer } from "./support/server";
import { furnish, snapshot } from "./support/snapshot";

function newServer() {
  const server = new TestServer();
  onTestFinished(() => server.dispose());
  return server;
}

test("a backup covers every table but those of sessions", () => {
  const models = [...readFileSync("prisma/schema.prisma", "utf8").matchAll(/^model (\w+)/gm)].map(([, name]) => name);
  expect([...TABLES.map(({ name }) => name), "Session", "Verification"].sort()).toEqual(models.sort());
});

test("a backup restores everything, and a project moves to a server that is in use", async () => {
  const [source, copy] = [newServer(), newServer()];
  await source.start();
  const owner = await Client.owner(source);
  const place = await furnish(owner);
  const { token } = await owner.post("/tokens", { name: "Script" });
  const before = await snapshot(owner, place);
  const [backup, exported, cut] = ["backup.tar", "project.tar", "cut.tar"].map((name) => join(source.data, name));
  const run = (server, ...args) => curvis([...args, "--data", server.data]);

  // The backup is taken while the server runs, with an upload half done; the export once it has stopped.
  const { id: busyId } = await owner.post("/projects", { name: "Busy" });
  const plan = await owner.post(`/projects/${busyId}/datasets`, { files: [{ path: "a.mesh", size: 8 }] });
  await owner.sendBytes(plan.uploads[0], "half");
  expect(await run(source, "backup", backup)).toMatchObject({ status: 0, stderr: "" });
  expect(statSync(backup).mode & 0o077).toBe(0);
  expect((await owner.sendBytes(plan.uploads[0], "more", 4)).status).toBe(204);
  expect((await run(source, "export", "Absent", exported)).stderr).toContain("Absent: there is no such project");
  expect((await run(source, "restore", backup)).stderr).toContain("another Curvis server is using it");
  const { port } = JSON.parse(readFileSync(join(source.data, "snapshots.json"), "utf8"));
  expect((await fetch(`http://127.0.0.1:${port}`, { method: "POST", body: "{}" })).status).toBe(401);

  await source.kill();
  expect(await run(source, "export", "Furnished", exported)).toMatchObject({ status: 0, stderr: "" });
  expect(readFileSync(exported, "latin1")).not.toMatch(/"password"|"tokenHash"|"token"/);
  expect((await run(source, "restore", backup)).stderr).toContain("its database is in use");

  writeFileSync(cut, readFileSync(backup).subarray(0, -2048));
  expect(await run(copy, "restore", cut)).toMatchObject({ status: 1, stderr: expect.stringContaining("cut.tar: it") });
  expect(await run(copy, "restore", backup)).toMatchObject({ status: 0, stderr: "" });
  await copy.start();
  const restored = new Client(copy.url);
  await restored.post("/auth/sign-in", { email: owner.self.email, password: PASSWORD });
  expect(await snapshot(await restored.identified(), place)).toEqual(before);
  expect(await new Client(copy.url, token).get("/inbox")).toHaveLength(1);
  // The counters go on from where they were.
  await restored.reply(before.threads[0].id, "After the restore");
  expect((await restored.get(`/threads/${before.threads[0].id}`)).comments.at(-1).body).toBe("After the restore");

  await restored.delete(`/projects/${place.projectId}`);
  await restored.post(`/projects/${place.projectId}/purge`);
  await restored.project("Other");
  await copy.kill("SIGTERM");
  const importing = () => run(copy, "import", exported, "--owner", owner.self.email);
  expect(await importing()).toMatchObject({ status: 0, stderr: "" });
  expect((await importing()).stderr).toContain("here already");
  await copy.start();
  expect(await snapshot(restored, place)).toEqual(before);
}, 300_000);
