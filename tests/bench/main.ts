// `npm run bench -- [--runs N] [CASE...]`: Curvis and ParaView in turn on the same meshes. docs/performance.md has the method.
import { closeSync, mkdtempSync, openSync, readSync, rmSync, statSync } from "node:fs";
import { cpus, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { openSeries } from "../../formats/open";
import { Client, PASSWORD } from "../server/support/client";
import { TestServer } from "../server/support/server";
import { collaborationLatency, storageLatency } from "./collaboration";
import { ingested, runCurvis, upload } from "./curvis";
import { errorOf } from "./error";
import { hexahedra, honeycomb, rolledSheet, tetrahedra, writeForCurvis, writeForParaView } from "./meshes";
import { lastStepOf } from "./motorbike";
import { pvpython, runParaView } from "./peer";
import { CUBE, median, MOTORBIKE } from "./plan";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: "string", default: "3" } },
});
const EVERY_STEP = ["colleague", "orbit", "slice", "move", "style", "crinkle", "iso"];
/** The most that ParaView's own slider offers. */
const HIGHEST_SUBDIVISION = 4;
const FOLLOWERS = 500;
const ROWS = [
  ["open", "file on disk to first picture, s"],
  ["preview", "  to a coarse one that can be orbited, s"],
  ["colleague", "a colleague opens it, empty cache, s", "open"],
  ["remote", "  the same at 20 Mbit/s and 40 ms, s"],
  ["remoteBytes", "  received by then, MB"],
  ["orbit", "a frame while orbiting, s"],
  ["slice", "first slice, s"],
  ["move", "move the slice, s"],
  ["crinkle", "crinkle cut, s"],
  ["iso", "isosurface, s"],
  ["streamlines", "100 streamlines, s"],
  ["q", "isosurface of the Q criterion, s"],
  ["force", "pressure force, s"],
  ["drag", "  its x component"],
  ["style", "change isolines and range, s"],
  ["styleFrames", "  frames that takes"],
  ["upload", "upload alone, s"],
  ["ingest", "until ingest has ended, s", "open"],
  ["prepare", "the server reads and indexes the mesh after that, s"],
  ["memory", "peak memory (Curvis: ingest), MB"],
  ["pageMemory", "the page and the GPU's process while slicing, MB", "memory"],
  ["gpuMemory", "  of which the GPU's process, MB"],
  ["longestTask", "the page's longest task while opening, ms"],
  ["openError", "largest error on the surface"],
  ["error", "largest error on the slice"],
];
const shown = (value) =>
  value === undefined
    ? ""
    : value !== 0 && value < 0.01
      ? value.toExponential(1)
      : String(Number(value.toPrecision(3)));

/** Each level divides ParaView's error by about 4, so the first within twice ours is the closest. */
function closestSubdivision(folder, ownError) {
  for (let level = 1; ; level++) {
    const { open, openError } = runParaView(folder, ["openError"], CUBE, level);
    console.log(`ParaView at subdivision ${level}: first picture ${shown(open)} s, error ${shown(openError)}`);
    if (openError <= 2 * ownError || level === HIGHEST_SUBDIVISION) return level;
  }
}

/** With a `bend`, every node is moved, and both programs read ParaView's file. */
async function compare(folder, mesh, steps, { kind = "tetrahedra", alone = false, bend = 0, ...options } = {}) {
  const files = bend ? [join(folder, "case.vtu")] : writeForCurvis(folder, mesh, options);
  if (!alone) {
    writeForParaView(folder, mesh);
    pvpython("prepare", folder, kind, String(options.degree ?? 0), String(bend));
  }
  const errors = options.degree &&
    !alone && {
      openError: errorOf(folder, files),
      error: errorOf(folder, files, "--slice", [...CUBE.normal, -CUBE.offset].join()),
    };
  const subdivision = options.subdivision ?? (errors ? closestSubdivision(folder, errors.openError) : 1);
  await race(
    async () => ({ ...(await runCurvis(files, steps, CUBE)), ...errors }),
    () => (alone ? {} : runParaView(folder, errors ? ["openError", ...steps] : steps, CUBE, subdivision)),
  );
}

async function motorbike(folder) {
  const source = process.env.CURVIS_MOTORBIKE;
  if (!source) return console.log("Left out: set CURVIS_MOTORBIKE to a run of OpenFOAM's motorBike tutorial.");
  const [archive, steps] = [
    lastStepOf(source, folder),
    ["prepare", "colleague", "remote", "orbit", "slice", "move", "crinkle", "streamlines", "q", "force"],
  ];
  await race(
    () => runCurvis([archive], steps, MOTORBIKE),
    () => runParaView(folder, steps, MOTORBIKE),
  );
}

/** Runs both in turn, and prints the medians. */
async function race(runOurs, runTheirs) {
  const [ours, theirs] = [[], []];
  for (let run = 0; run < Number(flags.runs); run++) {
    theirs.push(runTheirs());
    ours.push(await runOurs());
  }
  const middle = (runs, key) => median(runs.flatMap((run) => run[key] ?? []));
  console.log("| | Curvis | ParaView | ParaView / Curvis |\n|---|---|---|---|");
  for (const [key, label, peerKey = key] of ROWS) {
    const [own, peer] = [middle(ours, key), middle(theirs, peerKey)];
    if (own !== undefined)
      console.log(`| ${label} | ${shown(own)} | ${shown(peer)} | ${peer === undefined ? "" : shown(peer / own)} |`);
  }
}

async function readRates(folder) {
  const mesh = tetrahedra(107);
  for (const text of [false, true]) {
    const files = writeForCurvis(folder, mesh, { text });
    const size = files.reduce((sum, file) => sum + statSync(file).size, 0) / 1e6;
    const block = Buffer.alloc(1 << 20);
    function plainly() {
      for (const file of files.map((path) => openSync(path))) {
        while (readSync(file, block) > 0);
        closeSync(file);
      }
    }
    const rates = [[], []];
    for (let run = 0; run < Number(flags.runs); run++) {
      for (const [n, read] of [() => openSeries(files), plainly].entries()) {
        const start = performance.now();
        await read();
        rates[n].push((1000 * size) / (performance.now() - start));
      }
    }
    const [ours, plain] = rates.map(median);
    console.log(
      `${text ? "ASCII" : "binary"}, ${shown(size)} MB: ${shown(ours)} MB/s, a plain read ${shown(plain)} MB/s, ratio ${shown(ours / plain)}`,
    );
  }
}

async function collaboration(folder) {
  const files = writeForCurvis(folder, tetrahedra(107));
  const server = await TestServer.start();
  try {
    async function report(label, measure, during) {
      const runs = [];
      for (let run = 0; run < Number(flags.runs); run++) runs.push(await measure({ server, during, count: FOLLOWERS }));
      const [p50, p95] = ["p50", "p95"].map((key) => shown(median(runs.map((result) => result[key]))));
      const longest = shown(Math.max(...runs.map((result) => result.longest)));
      console.log(`${label}: median ${p50} ms, 95th percentile ${p95} ms, longest ${longest} ms`);
    }
    await report("a camera, idle", collaborationLatency);
    const owner = new Client(server.url);
    await owner.post("/auth/sign-in", { email: "owner@example.test", password: PASSWORD });
    const { id } = await owner.post("/projects", { name: "Load" });
    const during = async () => ingested(owner, server, await upload(owner, `/projects/${id}/datasets`, files));
    await report("a camera, while the main case is uploaded and ingested", collaborationLatency, during);
    await report("storing a change of the view, meanwhile", storageLatency, during);
  } finally {
    await server.dispose();
  }
}

const CASES = {
  motorbike,
  curved: (folder) =>
    compare(folder, tetrahedra(24), ["orbit", "slice", "move", "iso"], { degree: 4, bend: 0.08, subdivision: 3 }),
  main: (folder) => compare(folder, tetrahedra(107), EVERY_STEP),
  shuffled: (folder) => compare(folder, tetrahedra(107, { shuffle: true }), EVERY_STEP),
  bare: (folder) => compare(folder, tetrahedra(107), ["colleague", "orbit", "slice", "move"], { boundary: false }),
  tenth: (folder) => compare(folder, tetrahedra(50), ["slice"], { boundary: false }),
  fourfold: (folder) => compare(folder, tetrahedra(170), ["slice"]),
  q6: (folder) => compare(folder, hexahedra(20), ["slice"], { kind: "hexahedra", degree: 6 }),
  p4: (folder) => compare(folder, tetrahedra(33), ["slice"], { degree: 4 }),
  polyhedra: (folder) => compare(folder, honeycomb(80), ["crinkle"], { kind: "polyhedra" }),
  surface: (folder) => compare(folder, rolledSheet(1733), [], { alone: true }),
  // A solution file of 2.2 GB.
  huge: (folder) => compare(folder, tetrahedra(110), ["slice"], { degree: 4, alone: true }),
  reading: readRates,
  collaboration,
};

const unknown = positionals.filter((name) => !Object.hasOwn(CASES, name));
if (unknown.length > 0)
  throw new Error(`No case is called ${unknown.join(" or ")}. There are ${Object.keys(CASES).join(", ")}.`);
console.log(
  `${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB; medians of ${flags.runs}; software GPU`,
);
for (const name of positionals.length > 0 ? positionals : Object.keys(CASES)) {
  const folder = mkdtempSync(join(tmpdir(), "curvis-bench-"));
  console.log(`\n## ${name}\n`);
  await CASES[name](folder).finally(() => rmSync(folder, { recursive: true }));
}
