import { afterAll, beforeAll, expect, test } from "vitest";
import { decodeField, decodeGeometry } from "../../core/dataset/chunk";
import { extractName, MAX_EXTRACT_CHUNKS } from "../../core/dataset/extract";
import { Client } from "./support/client";
import { TestServer } from "./support/server";

/** Two tetrahedra, one above z = 0 and one below, with z + 10 at their vertices. */
const FILES = {
  "pair.mesh": `MeshVersionFormatted 2\nDimension 3\nVertices 5\n0 0 0 0\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 -1 0
Tetrahedra 2\n1 2 3 4 1\n1 3 2 5 1\nEnd\n`,
  "pair.sol": "MeshVersionFormatted 2\nDimension 3\nSolAtVertices 5\n1 1\n10 10 10 11 9\nEnd\n",
};
const plane = [0, 0, 1, 0.5];
let server, get, manifest, geometry, field;

beforeAll(async () => {
  server = await TestServer.start();
  const owner = await Client.owner(server);
  const { versionId } = await owner.project("Pair", FILES);
  get = (name) => owner.fetch("GET", `/versions/${versionId}/resources/${name}`);
  manifest = await (await get((await (await get("index.json")).json()).steps[0].manifest)).json();
  const volume = manifest.chunks.find(({ role }) => role === "volume");
  [geometry, field] = [[volume.resource], [volume.fields[0].resource]];
});
afterAll(() => server.dispose());

const extract = async (query) => (await get(extractName(query))).arrayBuffer();

test("an extract holds the cells that a plane or an isovalue meets, and their values", async () => {
  const lower = decodeGeometry(await extract({ geometry, plane }));
  expect([...lower.elements]).toEqual([1]);
  const { values } = decodeField(await extract({ geometry, plane, field }));
  expect([...values]).toEqual([0, 1, 2, 3].map((n) => lower.points[3 * n + 2] + 10));
  const atLevel = async (level) => [
    ...decodeGeometry(await extract({ geometry, of: field, components: 1, component: 0, level })).elements,
  ];
  expect([await atLevel(10.5), await atLevel(1e21)]).toEqual([[0], []]);
});

test("a query that names the wrong things is refused", async () => {
  const faces = manifest.chunks.find(({ role }) => role === "surface").resource;
  const queries = [
    { geometry },
    { geometry, plane: [0, 0, 1] },
    { geometry, plane: [0, 0, NaN, 0] },
    { geometry: ["../originals/pair.mesh"], plane },
    { geometry: Array(MAX_EXTRACT_CHUNKS + 1).fill(geometry[0]), plane },
    { geometry, plane, field: [...field, ...field] },
    { geometry: field, plane },
    { geometry: [faces], plane },
    { geometry, plane, field: geometry },
    { geometry, of: field, components: 3, level: 10 },
  ];
  for (const query of queries) expect((await get(extractName(query))).status, extractName(query)).toBe(400);
  expect((await get(extractName({ geometry: [`${"0".repeat(32)}.bin`], plane }))).status).toBe(404);
});
