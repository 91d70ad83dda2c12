import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { questionSchema } from "../../core/analysis/questions";
import { decodeField } from "../../core/dataset/chunk";
import { Analyser, AnalyserEnded } from "../../server/analysis/analyser";
import { DataFolder } from "../../server/storage/data-folder";
import { Client, until } from "./support/client";
import { TestServer } from "./support/server";

/** Two tetrahedra, one above z = 0 and one below, with one value in each. */
const filesWith = (value) => ({
  "pair.mesh": `MeshVersionFormatted 2\nDimension 3\nVertices 5\n0 0 0 0\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 -1 0
Tetrahedra 2\n1 2 3 4 1\n1 3 2 5 1\nEnd\n`,
  "pair.sol": `MeshVersionFormatted 2\nDimension 3\nSolAtTetrahedra 2\n1 1\n${value} ${value}\nReferenceStrings 1\n66 1 p\nEnd\n`,
});
let server, owner, place;

beforeAll(async () => {
  server = await TestServer.start();
  owner = await Client.owner(server);
  place = await owner.project("Pair", filesWith(6));
});
afterAll(() => server.dispose());

const post = (question) => owner.fetch("POST", `/versions/${place.versionId}/answers`, question);
const ask = (question) =>
  until(async () => {
    const response = await post(question);
    return response.status !== 202 && { status: response.status, ...(await response.json()) };
  });

test("integrals and streamlines come from the uploaded files", async () => {
  expect(await ask({ kind: "integral", of: "p" })).toMatchObject({ status: 200, integral: [expect.closeTo(2, 12)] });
  const { lines } = await ask({ kind: "streamlines", along: "vec(0, 0, p)", from: [[0.1, 0.2, -0.5]], carry: "z" });
  expect(lines).toMatchObject([{ end: "boundary", values: [[expect.closeTo(-0.5, 9)], [expect.closeTo(0.7, 6)]] }]);
});

test("a difference is taken from a run of the same project alone", async () => {
  const { versionId } = await owner.upload(`/datasets/${place.datasetId}/versions`, filesWith(2));
  const question = { kind: "integral", of: '"p − compared"' };
  expect((await ask({ ...question, compared: versionId })).mean).toEqual([expect.closeTo(4, 12)]);
  expect((await ask({ ...question, compared: (await owner.project("Other", filesWith(1))).versionId })).status).toBe(
    404,
  );
});

test("what has no answer is refused with its cause", async () => {
  const refusal = (status, words) => ({ status, error: expect.stringContaining(words) });
  expect(await ask({ kind: "integral", of: "p +" })).toEqual(refusal(422, "column 4"));
  expect(await ask({ kind: "integral", of: "p", step: 3 })).toEqual(refusal(422, "no step 3"));
  expect(await ask({ kind: "integral", of: "p", on: ["wing"] })).toEqual(refusal(422, '"wing"'));
  expect(await ask({ kind: "streamlines", along: "p", from: Array(9).fill([0, 0, 0]) })).toEqual(refusal(400, "from"));
});

test("a reconstruction is stored once, served like a chunk, and made again when it is gone", async () => {
  const folder = join(server.data, "versions", place.versionId, "smoothed");
  const question = { kind: "smooth", of: "p" };
  const [first, second] = await Promise.all([ask(question), ask(question)]);
  expect([second, readdirSync(folder).length]).toEqual([first, 1]);
  const chunk = () => owner.fetch("GET", `/versions/${place.versionId}/resources/${first.chunks.at(-1).resource}`);
  expect([...decodeField(await (await chunk()).arrayBuffer()).values]).toEqual([6, 6, 6, 6, 6]);
  rmSync(folder, { recursive: true });
  expect((await chunk()).status).toBe(404);
  await until(async () => (await ask(question)) && (await chunk()).ok);
});

test("quality, extremes and wall curves are answered", async () => {
  const { valid, invalid, measures } = await ask({ kind: "quality" });
  expect([valid + invalid, measures["non-orthogonality"].worst[0].value]).toEqual([2, expect.closeTo(0, 9)]);
  expect((await ask({ kind: "extremes", of: "p * z" })).min).toMatchObject({ value: -6, pick: { number: 2 } });
  expect((await ask({ kind: "wall", of: "p", slice: [1, 0, 0, -0.5] })).curves).toHaveLength(1);
});

/** A line around a closed circle, which runs until its steps are spent. */
const endless = (radius) => ({
  kind: "streamlines",
  along: "vec(0.25 - y, x - 0.25, 0)",
  from: Array(8).fill([0.25 + radius, 0.25, 0.1]),
  length: 1e9,
});

test("a long job tells its progress, and the server answers others meanwhile", async () => {
  const first = await post(endless(0.1));
  expect([first.status, await first.json()]).toEqual([202, { progress: expect.any(Number) }]);
  expect((await ask({ kind: "integral", of: "2" })).mean).toEqual([expect.closeTo(2, 12)]);
});

test("the process stops a job that is called off, and ends itself over its memory", async () => {
  const { originals, ...folders } = new DataFolder(server.data).ingestFolders(place.versionId);
  const own = { ...folders, sources: [originals] };
  const question = questionSchema.parse(endless(0.05));
  // More seeds than the API takes, so that the job outlasts its first report on any machine.
  const job = { question: { ...question, from: Array(200).fill(question.from[0]) }, own, other: null };
  const [roomy, leaving] = [new Analyser(2 ** 32), new AbortController()];
  const onProgress = () => leaving.abort();
  await expect(roomy.run(job, { signal: leaving.signal, onProgress }).then(Object.keys)).rejects.toThrow("aborted");
  expect(roomy.isAlive).toBe(true);
  await roomy.stop();
  await expect(new Analyser(1).run(job, {})).rejects.toBeInstanceOf(AnalyserEnded);
});
