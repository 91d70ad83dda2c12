import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { lattice } from "../../core/element/lattice";
import { SHAPES } from "../../core/element/shapes";
import { InputError } from "../../core/input-error";
import { measureOf } from "../../core/mesh/measure";
import { openSeries } from "../../formats/open";
import { ROOT, bytes, folderWith, loadAll, tuples } from "./support/files";
import { LZ4, LZMA, ZLIB, zip } from "./support/packers";
import * as samples from "./support/samples";
import { plate, pvtu, seriesFile } from "./support/series";
import * as write from "./support/writers";

/** Set FUZZ_RUNS and FUZZ_SEED for a longer or another search. */
const SETTINGS = { numRuns: Number(process.env.FUZZ_RUNS ?? 250), seed: Number(process.env.FUZZ_SEED ?? 1) };
/** The inputs have a few kilobytes, so no count in them can justify an array of more items. */
const MAX_ITEMS = 2 ** 22;

const { CUBE, PIECE, SQUARE, TETRAHEDRON } = samples;
const HALVES = lattice("triangle", 2).map(([i, j]) => [i / 2, j / 2, 0]);
const FACES = SHAPES.tetrahedron.faces;
const INPUTS = {
  ...samples.TEXT_SAMPLES,
  "binary GMF": samples.binaryGmf(2, true),
  "binary GMF 4": samples.binaryGmf(4, false),
  "high-order GMF": {
    "a.mesh": write.gmfText(
      write.gmfVertices(HALVES),
      write.gmfBlock("TrianglesP2", ["1 2 3 4 5 6 0"]),
      write.gmfBlock("TrianglesP2Ordering", tuples("200 110 020 101 011 002")),
      write.gmfBlock("EdgesP3", ["1 3 2 2 0"]),
    ),
    "a.sol": write.gmfText(
      write.gmfBlock("HOSolAtTrianglesP2NodesPositions", tuples("100 010 001")),
      write.gmfBlock("HOSolAtTrianglesP2", ["1 2 3"], "1 1", "1 3"),
    ),
    "a.sols": "a.sol\na.sol\n",
  },
  "polyhedral GMF": {
    "a.mesh": write.gmfText(
      write.gmfVertices(TETRAHEDRON),
      write.gmfBlock("InnerPolygonHeaders", ["1 0", "4 0", "7 0", "10 0"]),
      write.gmfBlock(
        "InnerPolygonVertices",
        FACES.flat().map((n) => n + 1),
      ),
      write.gmfBlock("PolyhedraHeaders", ["1 0"]),
      write.gmfBlock("PolyhedraFaces", [1, 2, -3, 4]),
    ),
  },
  "binary Gmsh 2.2": samples.binaryMsh("2.2", true),
  "binary Gmsh 4.1": samples.binaryMsh("4.1", true),
  "Gmsh scheme": {
    "a.msh":
      write.msh(SQUARE, [[3, 1, 2, 3, 4]]) +
      write.mshSection("InterpolationScheme", '"s"', 1, 4, 2, "2 2", "1 0", "0 2", "2 2", "0 0", "1 2") +
      write.mshData("ElementNodeData", ["1 2 5 1"], { scheme: "s" }),
  },
  "Gmsh views with steps and a scheme": {
    "a.pos":
      write.posView("u", "TIME{0,2};", write.posElement("VT2", HALVES, Array(36).fill(1)), 'T2(1,2,0){"a"};') +
      "View[0].Visible = 0;\n" +
      write.posView(
        "p",
        write.posElement("SQ", SQUARE, [5, 1]),
        "INTERPOLATION_SCHEME{{1,0},{0,2}}{{0,0},{1,2}}{{1,0,0,0},{0,1,0,0},{0,0,1,0},{0,0,0,1}}{{0,0},{1,0},{0,1},{1,1}};",
      ),
  },
  "binary Gmsh view": {
    "a.pos": write.legacyPos(1.3, "u", 2, [0, 0, 0, 1, ...Array(24).fill(0)], tuples("010100001234")[0], false),
  },
  "VTK series": {
    "run.pvd": write.pvd([
      [0, "a.pvtu"],
      [0, "p.vtu"],
      [1, "b.vtu"],
      [2, "a.pvtu"],
      [1, "c.vtu"],
    ]),
    "a.pvtu": pvtu(["b.vtu", "c.vtu"]),
    "b.vtu": write.vtu({ ...PIECE, cellData: { vtkGhostType: [0, 1] } }),
    "c.vtu": write.vtu({ ...PIECE, cellData: { vtkGhostType: [1, 0] } }),
    "p.vtu": write.vtu({
      points: [...SQUARE, [0.5, 0, 0], [1, 0.5, 0], [0.5, 0.5, 0], [0.5, 1, 0], [0, 0.5, 0]],
      cells: [
        [69, 0, 1, 2, 4, 5, 6],
        [69, 0, 2, 3, 6, 7, 8],
      ],
      pointData: { p: [1, 2, 3, 4, 5, 6, 7, 8, 9] },
    }),
  },
  "ParaView series": {
    "u.series": seriesFile([
      [0.5, "a.vtu"],
      [1, "b.vtu"],
    ]),
    "a.vtu": plate(1),
    "b.vtu": plate(2),
  },
  "numbered GMF": {
    "a.mesh": samples.TWO_TRIANGLES,
    "u1.sol": write.gmfSolution([1, 2, 3, 4]),
    "u2.sol": write.gmfSolution([4, 3, 2, 1]),
  },
  "listed GMF": {
    "a.mesh": samples.TWO_TRIANGLES,
    "u.series": seriesFile([
      [1, "u1.sol"],
      [2, "u2.sol"],
    ]),
    "u1.sol": write.gmfSolution([1, 2, 3, 4]),
    "u2.sol": write.gmfSolution([4, 3, 2, 1]),
  },
  FreeFEM: { "a.msh": samples.FREEFEM_PLATE },
  "FreeFEM in space": {
    "a.msh": write.freeFemMesh(
      TETRAHEDRON.map((point) => [...point, 0]),
      ["1 2 3 4 0"],
      ["1 3 2 1"],
    ),
  },
  "parallel GLVis": {
    "a.saved": [0, 1, 1, 0].map((rank) => `parallel 2 ${rank}\n${samples.TEXT_SAMPLES.GLVis["a.saved"]}`).join(""),
  },
  "MFEM v1.1 with sets": {
    "a.mesh": samples.TEXT_SAMPLES.MFEM["a.mesh"]
      .replace("v1.0", "v1.1")
      .replace("boundary", 'attribute_sets\n1\n"hot"\n1\n1\nboundary')
      .replace("vertices", "vertex_parents\n1\n2 1 3\ncoarse_elements\n1\n1 0 1\nvertices"),
  },
  "raw VTK": { "a.vtu": write.vtu(PIECE, { mode: "raw", header: "i64" }) },
  "compressed VTK": { "a.vtu": write.vtu(PIECE, { mode: "raw", compressor: ZLIB }) },
  "base64 VTK": {
    "a.vtu": write.vtu(PIECE, { mode: "binary", compressor: ZLIB }),
    "a.pvd": write.pvd([[0, "a.vtu"]]),
  },
  "VTK polyhedra and degrees": {
    "a.vtu": write.vtu({
      points: CUBE,
      cells: [
        [42, 0, 1, 2, 3],
        [72, 0, 1, 2, 3, 4, 5, 6, 7],
      ],
      cellData: {
        HigherOrderDegrees: [
          [0, 0, 0],
          [1, 1, 1],
        ],
      },
      more: { faces: [4, ...FACES.flatMap((face) => [3, ...face])], faceoffsets: [17, -1] },
    }),
  },
  "binary legacy VTK": { "a.vtk": samples.BINARY_LEGACY_VTK },
  "curved MFEM": {
    "a.mesh": write.mfemMesh(
      3,
      [[1, 4, 0, 1, 2, 3]],
      [[1, 2, 0, 2, 1]],
      4,
      write.gridFunction("H1_3D_P2", tuples("000 200 020 002 100 010 001 110 101 011")),
    ),
    "u.gf": write.gridFunction("H1_3D_P3", Array(20).fill(1)),
  },
  "periodic MFEM": {
    "a.mesh": write.mfemMesh(
      2,
      [[1, 3, 0, 1, 2, 3]],
      [[1, 1, 0, 1]],
      4,
      write.gridFunction("L2_T1_2D_P1", tuples("00 10 01 11")),
    ),
  },
  "binary OpenFOAM": samples.binaryFoam(32, 64),
  zip: { "a.zip": zip({ "a.mesh": samples.TWO_TRIANGLES }) },
  LZ4: { "a.vtu": write.vtu(PIECE, { mode: "raw", compressor: LZ4 }) },
  LZMA: { "a.vtu": write.vtu(PIECE, { mode: "raw", compressor: LZMA }) },
  gzip: { "a.gz": gzipSync(samples.TWO_TRIANGLES) },
};

const WORDS = [
  "0",
  "1",
  "2",
  "3",
  "4",
  "7",
  "11",
  "-1",
  "99999999",
  "4294967295",
  "1e308",
  "nan",
  "0.5",
  "",
  "(",
  "{",
  '"',
  "<",
  "$",
];
const INTEGERS = ["ffffffff", "ffffff7f", "00000000", "00000004", "05000000"].map((hex) => Buffer.from(hex, "hex"));
const MUTATIONS = [
  (data, at) => data.subarray(0, at),
  (data, at, n) => bytes(data.subarray(0, at), Buffer.of(n & 255), data.subarray(at + 1)),
  (data, at, n) => bytes(data.subarray(0, at), INTEGERS[n % INTEGERS.length], data.subarray(at + 4)),
  (data, at, n) => bytes(data.subarray(0, at), data.subarray(at + 1 + (n % 24))),
  (data, at, n) => bytes(data.subarray(0, at + (n % 80)), data.subarray(at)),
  replaceNumber,
  replaceNumber,
  replaceNumber,
];

function replaceNumber(data, at, n) {
  const numbers = [...data.toString("latin1").matchAll(/\d+/g)];
  const number = numbers[at % numbers.length];
  return number
    ? bytes(data.subarray(0, number.index), WORDS[n % WORDS.length], data.subarray(number.index + number[0].length))
    : data;
}

beforeAll(() => {
  for (const Type of [Float64Array, Uint32Array, Int32Array, Uint8Array]) {
    const construct = (target, args) => {
      if (typeof args[0] === "number" && args[0] > MAX_ITEMS) throw new Error(`asked for an array of ${args[0]} items`);
      return new target(...args);
    };
    vi.stubGlobal(Type.name, new Proxy(Type, { construct }));
  }
});
afterAll(() => vi.unstubAllGlobals());

const anyIndex = fc.noBias(fc.nat(1_000_000));
const edits = fc.array(fc.record({ mutation: fc.noBias(fc.constantFrom(...MUTATIONS)), at: anyIndex, n: anyIndex }), {
  minLength: 1,
  maxLength: 3,
});

test.each(Object.entries(INPUTS))("damaged %s either reads or gives our own error", async (_, files) => {
  const folder = folderWith(files);
  const attempt = async () => (await loadAll(await openSeries([folder], { scratch: ROOT }))).map(measureOf);
  expect((await attempt())[0]).toBeGreaterThan(0);
  const property = fc.asyncProperty(fc.constantFrom(...Object.keys(files)), edits, async (name, changes) => {
    const damage = (data, { mutation, at, n }) => mutation(data, at % (data.length + 1), n);
    writeFileSync(join(folder, name), changes.reduce(damage, Buffer.from(files[name])));
    try {
      for (const measure of await attempt()) expect(measure).toBeGreaterThanOrEqual(0);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).not.toContain(ROOT);
    } finally {
      writeFileSync(join(folder, name), files[name]);
    }
  });
  await fc.assert(property, SETTINGS);
});
