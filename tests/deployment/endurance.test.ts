import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { Client } from "../server/support/client";
import { jpegOf } from "../server/support/meshes";
import { TestServer } from "../server/support/server";
import { onSurface, openWindow } from "../server/support/sockets";

let server, owner, place;
beforeAll(async () => {
  server = await TestServer.start();
  owner = await Client.owner(server);
  place = await owner.project();
});
afterAll(() => server.dispose());

const megabytes = (part = "") => parseInt(execFileSync("du", ["-sm", join(server.data, "database", part)]));

test("the embedded database takes 650 MB of writes to one row, and its folder does not grow with them", async () => {
  const thumbnail = jpegOf(500_000);
  const sizes = [];
  for (let round = 0; round < 13; round++) {
    // Each has an allowance of changes of their own.
    const editor = await owner.guest(place.projectId, "editor");
    for (let count = 0; count < 100; count++)
      await editor.call("PUT", `/workspaces/${place.workspaceId}/thumbnail`, { thumbnail });
    sizes.push(megabytes());
  }
  console.log(`The database's folder after each 50 MB: ${sizes.join(", ")} MB`);
  // The sizes swing by a file of the log, and by the dead rows between two vacuums.
  expect(Math.max(...sizes)).toBeLessThanOrEqual(Math.max(...sizes.slice(0, 3)) + 32);
  expect(Math.max(...sizes)).toBeLessThan(150);
}, 900_000);

test("5,000 changes of one large view leave the tables as they were", async () => {
  const { viewpoint, settled, room } = await openWindow(owner, place);
  viewpoint.change(
    onSurface({ hiddenReferences: Array.from({ length: 4000 }, (_, n) => `2:${(n * 7919) % 100_003}`) }),
    true,
  );
  const sizes = [megabytes("base")];
  for (let step = 1; step <= 5000; step++) {
    room.write([["step", step]]);
    if (step % 50 === 0) await settled();
    if (step % 1000 === 0) sizes.push(megabytes("base"));
  }
  console.log(`The tables after each 1,000 changes: ${sizes.join(", ")} MB`);
  expect(Math.max(...sizes)).toBeLessThanOrEqual(sizes[0] + 16);
  expect((await openWindow(owner, place)).view().step).toBe(5000);
}, 900_000);
