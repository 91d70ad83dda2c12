import { decode } from "fast-png";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";

const folder = mkdtempSync(join(tmpdir(), "curvis-cli-"));
afterAll(() => rmSync(folder, { recursive: true }));

const write = (name, text) => writeFileSync(join(folder, name), text);
const curvis = (...args) =>
  spawnSync(process.execPath, [join(import.meta.dirname, "../../bin/curvis.js"), ...args], {
    cwd: folder,
    encoding: "utf8",
  });

// u = 4x(1 - x) + y on the reference triangle, whose maximum of 25/16 is on no node.
write(
  "a.mesh",
  "MeshVersionFormatted 2\nDimension 2\nVertices 6\n0 0 0\n1 0 0\n0 1 0\n.5 0 0\n.5 .5 0\n0 .5 0\nTrianglesP2 1\n1 2 3 4 5 6 7\nEnd\n",
);
write(
  "a.sol",
  "MeshVersionFormatted 2\nDimension 2\nSolAtVertices 6\n1 1\n0 0 1 1 1.5 .5\nReferenceStrings 1\n62 1 u\nEnd\n",
);
const FILES = ["a.mesh", "a.sol"];

test("info gives the polynomial's extremes", () => {
  expect(JSON.parse(curvis("info", ...FILES, "--json").stdout)).toMatchObject({
    dimension: 2,
    nodes: 6,
    measure: expect.closeTo(0.5, 12),
    elements: [{ shape: "triangle", degree: 2, count: 1 }],
    fields: [{ name: "u", components: 1, degree: 2, min: expect.closeTo(0, 12), max: expect.closeTo(25 / 16, 8) }],
    warnings: [],
  });
});

test("probe gives a value and an element, or null outside", () => {
  write("points.csv", "x,y,z\n0.25,0.1,0\n0.9,0.9,0\n");
  expect(JSON.parse(curvis("probe", ...FILES, "--points", "points.csv", "--json").stdout)).toEqual([
    { point: [0.25, 0.1, 0], value: [expect.closeTo(0.85, 12)], element: { shape: "triangle", number: 1 } },
    { point: [0.9, 0.9, 0], value: null, element: null },
  ]);
});

test("render writes a picture, and the values under it as NumPy data", () => {
  const camera = ["--eye", "0.25,0.25,1", "--target", "0.25,0.25,0", "--up", "0,1,0", "--ortho", "0.2"];
  expect(curvis("render", ...FILES, ...camera, "--size", "5,3", "--out", "a.png", "--values", "a.npy")).toMatchObject({
    status: 0,
    stderr: "",
  });
  expect(decode(readFileSync(join(folder, "a.png")))).toMatchObject({ width: 5, height: 3 });
  const bytes = readFileSync(join(folder, "a.npy"));
  const start = 10 + bytes.readUInt16LE(8);
  expect(bytes.toString("latin1", 0, start)).toContain("'descr': '<f8', 'fortran_order': False, 'shape': (3, 5, 4)");
  const topCentre = [0, 1, 2, 3].map((c) => bytes.readDoubleLE(start + 8 * (4 * 2 + c)));
  expect(topCentre).toEqual([0.25, 0.25 + 0.2 / 3, 0, 1 + 0.2 / 3].map((value) => expect.closeTo(value, 5)));
});

test("render takes an expression for its field", () => {
  const shot = ["--eye", "0.25,0.25,1", "--target", "0.25,0.25,0", "--ortho", "0.2", "--size", "1,1"];
  expect(curvis("render", ...FILES, ...shot, "--field", "3 * u + x", "--values", "b.npy").status).toBe(0);
  const bytes = readFileSync(join(folder, "b.npy"));
  expect(bytes.readDoubleLE(bytes.length - 8)).toBeCloseTo(3.25, 5);
});

test("render warns of an element that it cannot draw", () => {
  write(
    "flat.mesh",
    "MeshVersionFormatted 2\nDimension 2\nVertices 4\n0 0 0\n1 0 0\n0 1 0\n2 0 0\nTriangles 2\n1 2 3 1\n1 4 2 1\nEnd\n",
  );
  expect(curvis("render", "flat.mesh", "--size", "8,8", "--out", "flat.png")).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^warning: .*1 element is not drawn exactly: 1 is flat\.$/m),
  });
});

test.for([
  [["info", "missing.mesh"], 1, "missing.mesh"],
  [["probe", ...FILES, "--at", "0,0", "--field", "v"], 1, 'no field "v": the fields are "u"'],
  [["render", ...FILES, "--out", "b.png", "--iso", "1"], 1, "needs volume cells"],
  [["probe", ...FILES], 2, "give --points or --at"],
  [["render", ...FILES, "--out", "b.png", "--size", "0,4"], 2, "size"],
  [["info", "--nonsense"], 2, "unknown option"],
])("%j ends with status %i", ([args, status, words]) => {
  expect(curvis(...args)).toMatchObject({ status, stderr: expect.stringContaining(words) });
});

test("probe refuses a spreadsheet's error, and names a point that is commented out", () => {
  write("error.csv", "0.1,0.1,0\n#DIV/0!,0.2,0\n0.3,0.1,0\n");
  expect(curvis("probe", ...FILES, "--points", "error.csv")).toMatchObject({
    status: 1,
    stdout: "",
    stderr: expect.stringContaining('line 2: "#DIV/0!"'),
  });
  write("comment.csv", "0.1,0.1,0\n#0.2,0.2,0\n");
  expect(curvis("probe", ...FILES, "--points", "comment.csv")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("get no answer: 2."),
  });
});

test("integrate, trace and probe take expressions, and name what they cannot answer", () => {
  const ask = (...args) => JSON.parse(curvis(args[0], ...FILES, ...args.slice(1), "--json").stdout);
  expect(ask("integrate", "--of", "u")).toEqual({
    measure: expect.closeTo(0.5, 12),
    integral: [expect.closeTo(0.5, 12)],
    mean: [expect.closeTo(1, 12)],
  });
  expect(ask("integrate", "--of", "dot(grad(u), normal)", "--boundary").integral).toEqual([expect.closeTo(-4, 9)]);
  expect(ask("probe", "--field", "grad(u).x", "--at", "0.25,0.1")[0].value).toEqual([expect.closeTo(2, 12)]);
  expect(ask("trace", "--along", "grad(u)", "--from", "0.5,0.1", "--from", "3,3")).toMatchObject([
    { length: expect.closeTo(0.4, 7), end: "boundary" },
    { points: [[3, 3, 0]], end: "outside" },
  ]);
  for (const [args, status, cause] of [
    [["integrate", "--of", "u +"], 1, "column 4"],
    [["integrate", "--of", "u", "--on", "wing"], 1, 'a.mesh: no patch, region or group is called "wing"'],
    [["trace", "--along", "u", "--from", "0,0"], 1, "a streamline needs a vector"],
    [["integrate", "--of", "u", "--slice", "0,0,0,1"], 2, "must not all be 0"],
  ])
    expect(curvis(args[0], ...FILES, ...args.slice(1))).toMatchObject({
      status,
      stderr: expect.stringContaining(cause),
    });
});
