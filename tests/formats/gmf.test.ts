import { appendFileSync, truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { coefficientCount, lattice } from "../../core/element/lattice";
import { SHAPES } from "../../core/element/shapes";
import { measureOf } from "../../core/mesh/measure";
import { openSeries } from "../../formats/open";
import {
  INSIDE,
  bent,
  bytes,
  census,
  folderWith,
  loadAll,
  open,
  pack,
  polynomial,
  read,
  refusal,
  tuples,
  valueAt,
} from "./support/files";
import { CUBE, SQUARE, TWO_TRIANGLES, binaryGmf } from "./support/samples";
import { gmfBinary, gmfBlock, gmfSolution, gmfText, gmfVertices } from "./support/writers";

const counting = (count) => Array.from({ length: count }, (_, n) => n + 1);
const scaled = (rows, degree) => rows.map((row) => row.slice(-3).map((n) => n / degree));

/** One bent element with these reference points, carrying a polynomial. */
async function expectExact(keyword, degree, points, inside, ...more) {
  const mesh = await read({
    "a.mesh": gmfText(
      gmfVertices(points.map(bent(degree))),
      gmfBlock(keyword, [[...counting(points.length), 1]]),
      ...more,
    ),
    "a.sol": gmfSolution(points.map(polynomial(degree))),
  });
  expect(valueAt(mesh, bent(degree)(inside))[0]).toBeCloseTo(polynomial(degree)(inside), 10);
  return mesh;
}

describe("binary files", () => {
  const kinds = [1, 2, 3, 4].flatMap((version) => [
    [version, true],
    [version, false],
  ]);
  test.each(kinds)("version %i, little-endian %s", async (version, littleEndian) => {
    const { steps } = await open(binaryGmf(version, littleEndian));
    const mesh = await steps[0].load();
    expect([steps[0].time, [...mesh.blocks[0].references]]).toEqual([2.5, [7, 8]]);
    expect(valueAt(mesh, [0.5, 0.25, 0], "wall heat")[0]).toBeCloseTo(1.5, 12);
    expect(mesh.warnings).toEqual(["a.meshb: skipped blocks that are not read: keyword 999."]);
  });

  test("a file cut inside a block is refused, and one cut between blocks has a warning", async () => {
    const whole = binaryGmf(2, true)["a.meshb"];
    expect(await refusal({ "a.meshb": whole.subarray(0, -12) })).toMatch(
      /^a.meshb, byte \d+: Triangles runs to .* truncated/,
    );
    expect((await read({ "a.meshb": whole.subarray(0, -8) })).warnings).toContain(
      "a.meshb has no End; it may be truncated.",
    );
  });

  test("FloatingPointPrecision overrides the version", async () => {
    const file = gmfBinary(3, true, ({ word, integer }) => [
      [3, word(2)],
      [155, word(32)],
      [4, integer(2), pack("f32", [0, 0]), word(0), pack("f32", [3, 4]), word(0)],
      [5, integer(1, 1, 2, 0)],
    ]);
    expect(measureOf(await read({ "a.meshb": file }))).toBeCloseTo(5, 12);
  });

  test("blocks may lie past 4 GB", async () => {
    const far = 5 * 2 ** 30;
    const start = bytes(pack("i32", [1, 3, 3]), pack("i64", [24]), pack("i32", [1, 13]), pack("i64", [far]));
    const path = join(folderWith({ "far.meshb": start }), "far.meshb");
    truncateSync(path, far);
    const vertices = [
      pack("i32", [4]),
      pack("i64", [far + 40]),
      pack("i32", [2]),
      [1, 4].map((x) => [pack("f64", [x]), pack("i32", [0])]),
    ];
    appendFileSync(path, bytes(vertices, pack("i32", [5]), pack("i64", [0]), pack("i32", [1, 1, 2, 0])));
    expect(measureOf(await (await openSeries([path])).steps[0].load())).toBeCloseTo(3, 12);
  });
});

describe("node order", () => {
  const GMSH_P3 = "3000 0300 0030 0003 2100 1200 0210 0120 1020 2010 1002 2001 0012 0021 0102 0201 1110 1101 1011 0111";
  const USUAL_P3 =
    "3000 0300 0030 0003 2100 1200 0210 0120 1020 2010 2001 1002 0201 0102 0021 0012 1110 1101 0111 1011";
  const HEXAHEDRON =
    "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021 110 112 101 211 121 011 111";

  test.each([
    ["TetrahedraP2", 2, "2000 0200 0020 0002 1100 0110 1010 1001 0101 0011", null],
    ["PrismsP2", 2, "000 200 020 002 202 022 100 110 010 102 112 012 001 201 021 101 111 011", null],
    ["HexahedraQ2", 2, HEXAHEDRON, null],
    ["TetrahedraP3", 3, USUAL_P3, /has no Ordering block; read as degree 3 in the usual order/],
    ["TetrahedraP3", 3, GMSH_P3, /has no Ordering block; read as degree 3 in Gmsh's order/],
    ["Tetrahedra", 3, GMSH_P3, /has rows of 20 vertices, as Gmsh writes/],
  ])("%s of degree %i without Ordering: %s", async (keyword, degree, order, warning) => {
    const { warnings } = await expectExact(keyword, degree, scaled(tuples(order), degree), INSIDE);
    expect(warnings).toEqual(warning ? [expect.stringMatching(warning)] : []);
  });

  test("an unknown order is told from the positions", async () => {
    const corners = CUBE.map((corner) => corner.map((x) => 3 * x));
    const rest = lattice("hexahedron", 3).filter((point) => point.some((n) => n % 3 !== 0));
    const { warnings } = await expectExact("HexahedraQ3", 3, scaled([...corners, ...rest.toReversed()], 3), INSIDE);
    expect(warnings[0]).toContain("the order that their positions suggest");
  });

  const PLURALS = {
    edge: "EdgesP",
    triangle: "TrianglesP",
    quadrilateral: "QuadrilateralsQ",
    tetrahedron: "TetrahedraP",
    pyramid: "PyramidsP",
    prism: "PrismsP",
    hexahedron: "HexahedraQ",
  };
  const everyKeyword = Object.keys(PLURALS).flatMap((shape) => [2, 3, 4].map((degree) => [shape, degree]));
  test.each(everyKeyword)("Ordering of a %s of degree %i", async (shape, degree) => {
    const { dimension } = SHAPES[shape];
    const [first, ...others] = lattice(shape, degree);
    const order = [first, ...others.toReversed()];
    const firstWeight = ([i, j, k]) =>
      ({ triangle: [degree - i - j], prism: [degree - i - j], tetrahedron: [degree - i - j - k] })[shape] ?? [];
    const ordering = gmfBlock(
      `${PLURALS[shape]}${degree}Ordering`,
      order.map((t) => [...firstWeight(t), ...t.slice(0, dimension)]),
    );
    const inside = INSIDE.map((x, axis) => (axis < dimension ? x : 0));
    const mesh = await expectExact(`${PLURALS[shape]}${degree}`, degree, scaled(order, degree), inside, ordering);
    expect([mesh.blocks[0].layout.size, mesh.warnings]).toEqual([coefficientCount(shape, degree), []]);
  });

  test("BezierBasis makes the vertices control points", async () => {
    const file = gmfText(
      "BezierBasis",
      gmfVertices([
        [0, 0, 0],
        [2, 0, 0],
        [1, 2, 0],
      ]),
      gmfBlock("EdgesP2", [[1, 2, 3, 0]]),
    );
    const mesh = await read({ "a.mesh": file, "a.sol": gmfText(gmfBlock("SolAtEdges", [9], "1 1")) });
    expect([valueAt(mesh, [1, 1, 0]), valueAt(mesh, [1, 2, 0])]).toEqual([[9], undefined]);
  });
});

describe("solutions", () => {
  const withSolution = (...blocks) => ({ "a.mesh": TWO_TRIANGLES, "a.sol": gmfText(...blocks) });

  test("scalars, vectors and tensors share rows, and have names", async () => {
    const rows = [0, 100].map((base) => counting(19).map((n) => base + n));
    const mesh = await read(
      withSolution(gmfBlock("SolAtTriangles", rows, "4 1 2 3 4"), gmfBlock("ReferenceStrings", ["64 3 Cauchy stress"])),
    );
    expect(mesh.fields.map(({ name, components }) => `${name}: ${components}`)).toEqual([
      "solution 1: 1",
      "solution 2: 3",
      "Cauchy stress: 6",
      "solution 4: 9",
    ]);
    expect(mesh.fields[2].componentNames).toEqual(["xx", "xy", "yy", "xz", "yz", "zz"]);
    expect(valueAt(mesh, [0.2, 0.8, 0], "Cauchy stress")).toEqual([105, 106, 107, 108, 109, 110]);
  });

  const WEIGHTS = [
    [0, 0.3, 0.7],
    [0, 0, 1],
    [0.6, 0.4, 0],
    [1, 0, 0],
    [0.5, 0, 0.5],
    [0, 1, 0],
  ];
  const valuesAt = (weights, f) => [
    weights.map(([, b, c]) => f([b + c, c, 0])),
    weights.map(([, b, c]) => 10 + f([b, b + c, 0])),
  ];

  test.each(["P1", "P2"])("HOSolAtTriangles%s takes any positions, and may jump", async (suffix) => {
    const keyword = `HOSolAtTriangles${suffix}`;
    const mesh = await read(
      withSolution(
        gmfBlock(`${keyword}NodesPositions`, WEIGHTS),
        gmfBlock(keyword, valuesAt(WEIGHTS, polynomial(2)), "1 1", "2 6"),
      ),
    );
    expect(valueAt(mesh, [0.7, 0.1, 0])[0]).toBeCloseTo(polynomial(2)([0.7, 0.1, 0]), 12);
    expect(valueAt(mesh, [0.1, 0.7, 0])[0]).toBeCloseTo(10 + polynomial(2)([0.1, 0.7, 0]), 12);
  });

  test("a seventh node is a bubble", async () => {
    const weights = [...WEIGHTS, [0.3, 0.3, 0.4]];
    const bubble = ([x, y]) => (1 - x) * (x - y) * y;
    const mesh = await read(
      withSolution(
        gmfBlock("HOSolAtTrianglesP1NodesPositions", weights),
        gmfBlock("HOSolAtTrianglesP1", valuesAt(weights, bubble), "1 1", "2 7"),
      ),
    );
    expect(valueAt(mesh, [0.7, 0.1, 0])[0]).toBeCloseTo(0.018, 12);
  });

  test("missing positions are guessed aloud", async () => {
    const weights = scaled(tuples("200 020 002 110 011 101"), 2);
    const mesh = await read(
      withSolution(gmfBlock("HOSolAtTrianglesP1", valuesAt(weights, polynomial(2)), "1 1", "2 6")),
    );
    expect(valueAt(mesh, [0.7, 0.1, 0])[0]).toBeCloseTo(polynomial(2)([0.7, 0.1, 0]), 12);
    expect(mesh.warnings[0]).toContain("has no NodesPositions");
  });

  test("a pyramid's positions may be centred", async () => {
    const points = scaled(lattice("pyramid", 2), 2);
    const mesh = await read({
      "a.mesh": gmfText(gmfVertices(SHAPES.pyramid.corners), gmfBlock("Pyramids", [[1, 2, 3, 4, 5, 0]])),
      "a.sol": gmfText(
        gmfBlock(
          "HOSolAtPyramidsP1NodesPositions",
          points.map(([u, v, w]) => [2 * u + w - 1, 2 * v + w - 1, w]),
        ),
        gmfBlock("HOSolAtPyramidsP1", [points.map(polynomial(2))], "1 1", "2 14"),
      ),
    });
    expect(valueAt(mesh, INSIDE)[0]).toBeCloseTo(polynomial(2)(INSIDE), 12);
    expect(mesh.warnings[0]).toContain("has no agreed frame");
  });

  test("ISolAt picks rows of DSolAtVertices", async () => {
    const mesh = await read(
      withSolution(gmfBlock("DSolAtVertices", [5, 8], "1 1"), gmfBlock("ISolAtTriangles", ["1 2 2", "1 1 1"])),
    );
    expect([valueAt(mesh, [0.5, 0.25, 0]), valueAt(mesh, [0.25, 0.5, 0])]).toEqual([[6.5], [5]]);
  });

  test("NaNs and infinities are counted", async () => {
    const mesh = await read({ "a.mesh": TWO_TRIANGLES, "a.sol": gmfSolution([1, "nan", "inf", 4]) });
    expect([[...mesh.fields[0].atNodes], mesh.warnings]).toEqual([
      [1, NaN, NaN, 4],
      ['The field "solution" has 2 missing, NaN or infinite values.'],
    ]);
  });

  test("a misfit is refused in a solution file and left out of a mesh file", async () => {
    const block = gmfBlock("SolAtVertices", [1, 2, 3], "1 1");
    expect(await refusal(withSolution(block))).toBe(
      "a.sol, line 3: it does not fit a.mesh: SolAtVertices has 3 rows, but the mesh has 4 vertices",
    );
    const mesh = await read({ "a.mesh": TWO_TRIANGLES.replace("End", block) });
    expect([mesh.fields, mesh.warnings.length]).toEqual([[], 1]);
  });
});

describe("text files", () => {
  test("a keyword that we do not know is skipped", async () => {
    const mesh = await read({
      "a.mesh": TWO_TRIANGLES.replace("Triangles", "# a note\nSparkles\n2\n1 2.5\n3 4\nCorners 1 1\nTriangles"),
    });
    expect([census(mesh), mesh.warnings]).toEqual([
      ["2 triangle 1"],
      ["a.mesh: skipped blocks that are not read: Sparkles."],
    ]);
  });

  test("rows may be wrapped or joined, in two dimensions", async () => {
    const mesh = await read({
      "a.mesh": "MeshVersionFormatted 1 Dimension 2 Edges 2 1 2 5 2 3 6\nVertices 3\n0 0\n0\n3 4\n0\n3 5\n0",
    });
    expect([mesh.dimension, census(mesh), measureOf(mesh)]).toEqual([2, ["2 edge 1"], expect.closeTo(6, 12)]);
  });

  test("polyhedra take signed faces", async () => {
    const faces = SHAPES.hexahedron.faces.map((face) => face.map((corner) => corner + 1));
    const headers = faces.map((_, n) => [4 * n + 1, n]);
    const polygons = (kind) =>
      gmfBlock(`${kind}PolygonHeaders`, headers) + gmfBlock(`${kind}PolygonVertices`, faces.flat());
    const mesh = await read({
      "a.mesh": gmfText(
        gmfVertices(CUBE),
        polygons("Boundary"),
        polygons("Inner"),
        gmfBlock("PolyhedraHeaders", ["1 9"]),
        gmfBlock("PolyhedraFaces", [1, -2, 3, -4, 5, 6]),
      ),
      "a.sol": gmfText(gmfBlock("SolAtPolyhedra", [4.5], "1 1")),
    });
    expect([census(mesh), measureOf(mesh), valueAt(mesh, INSIDE)]).toEqual([
      ["6 polygon 1", "1 polyhedron 1"],
      expect.closeTo(1, 12),
      [4.5],
    ]);
  });

  test("the older Polygons are padded with zeros", async () => {
    const mesh = await read({ "a.mesh": gmfText(gmfVertices(SQUARE), gmfBlock("Polygons", ["1 2 3 4 0 0 0 0 5"])) });
    expect([census(mesh), measureOf(mesh)]).toEqual([["1 polygon 1"], expect.closeTo(1, 12)]);
  });

  test.each([
    ["1 3 4 8", "1 3 5 8", "a.mesh, line 13: row 2 of Triangles uses vertex 5, but there are only 4"],
    ["1 3 4 8", "0 2 3 8", "a.mesh, line 13: row 2 of Triangles uses vertex 0, but vertices are numbered from 1"],
    ["1 2 3 7\n1 3 4 8", "1 2 3 7 1 3\n4 8 1", /Triangles announces 2 rows of 4 numbers, but holds 9/],
    ["Vertices\n4", "Vertices\n400000000", /line 4: it announces 400000000 rows of Vertices, more than/],
    ["1 1 0 0", "1 nan 0 0", "a.mesh: node 3 has the coordinate NaN"],
    ["1 1 0 0", "1 1 0", /line 8: this row or the one before does not have 4 numbers/],
  ])("%j changed to %j is refused", async (from, to, message) => {
    expect(await refusal({ "a.mesh": TWO_TRIANGLES.replace(from, to) })).toMatch(message);
  });
});

describe("what libMeshb itself reads", () => {
  const VALUES = gmfBlock("SolAtVertices", [5, 6, 7, 8], "1 1");

  test.each([
    ["a title", `A plate with 4 Vertices\n${TWO_TRIANGLES}`],
    ["one line", TWO_TRIANGLES.replaceAll("\n", " ")],
    ["one number on each line", TWO_TRIANGLES.replaceAll(" ", "\n")],
    ["rows that are joined late", TWO_TRIANGLES.replace("1 1 0 0\n", "1 1 0 0 ")],
    ["a keyword after the last row", TWO_TRIANGLES.replace(/\s+Triangles/, " Triangles")],
    ["numbers that touch keywords", TWO_TRIANGLES.replace(/\s+(?=Dim|Vert|Tri)/g, "")],
    ["keywords that touch counts", TWO_TRIANGLES.replace(/(?<=[a-z])\s(?=\d)/g, "")],
    ["numbers that touch", TWO_TRIANGLES.replace("1 0 0 0", "1.0E+00-0.0E+00-0.0E+00 0")],
    ["a string before a block", TWO_TRIANGLES.replace("Triangles", '"no Edges 1" Triangles')],
    ["a block after End", `${TWO_TRIANGLES.replace("Triangles", "End\nTriangles")}Some notes on Edges\n`],
  ])("%s changes nothing", async (_, file) => {
    const mesh = await read({ "a.mesh": file });
    expect([census(mesh), measureOf(mesh), mesh.warnings]).toEqual([["2 triangle 1"], expect.closeTo(1, 12), []]);
  });

  test.each([
    ["Triangles\n2", "Triangles\n1", 0.5, "line 13: Triangles holds more rows than its header announces"],
    ["1 1 0 0\n0 1", "1 1 0\n0 0 1", 1, "line 8: this row or the one before does not have 4 numbers"],
    ["End", "End\nTriangles 1 1 2 4 0", 1, "Triangles comes again after End"],
    ["End", `${VALUES}9\nEnd`, 1, "SolAtVertices holds more numbers"],
    ["Triangles", `${VALUES.replace("8\n", "")}Triangles`, 1, 'expected a number, found "Triangles"'],
    ["Vertices", 'Geometry\n""\nDimension 3 Vertices 2 0 0 0 0 5 0 0 0 Edges 1 1 2 0 End\nVertices', 1, "Geometry"],
  ])("%j changed to %j is read with a warning", async (from, to, measure, warning) => {
    const mesh = await read({ "a.mesh": TWO_TRIANGLES.replace(from, to) });
    expect([measureOf(mesh), mesh.fields, mesh.warnings]).toEqual([
      expect.closeTo(measure, 12),
      [],
      [expect.stringContaining(warning)],
    ]);
  });

  test("a solution file with more rows than it announces is refused", async () => {
    expect(await refusal({ "a.mesh": TWO_TRIANGLES, "a.sol": gmfText(VALUES, 9) })).toMatch(
      /^a.sol, line \d+: SolAtVertices holds more/,
    );
  });

  test("vertices without elements are points", async () => {
    const mesh = await read({ "a.mesh": gmfText(gmfVertices(SQUARE)), "a.sol": gmfText(VALUES) });
    expect([census(mesh), valueAt(mesh, [1, 1, 0]), mesh.warnings]).toEqual([
      ["4 point 1"],
      [7],
      [expect.stringContaining("shown as points")],
    ]);
  });

  test.each([
    ["SolAtVertices 4 1 1 5 6 7 8 Time 2.5", 2.5],
    [`# no Time 3\n${VALUES}Time\n2.5`, 2.5],
    [`${VALUES}ReferenceStrings 2\n62 1 Time\n62 2 other`, null],
  ])("the time may be anywhere on a line: %#", async (blocks, time) => {
    expect((await open({ "a.mesh": TWO_TRIANGLES, "a.sol": gmfText(blocks) })).steps[0].time).toBe(time);
  });

  test.each([
    ["u.sols", "u2.sol u1.sol", [[2], [1]]],
    [
      "u.sols",
      "u2.sol p.sol\nu1.sol p.sol",
      [
        [2, 9],
        [1, 9],
      ],
    ],
    ["vizir.movie", "a.mesh\nu2.sol\none.jpg\na.mesh\nu1.sol\ntwo.jpg", [[2], [1]]],
    ["vizir.movie", "a.mesh u2.sol one.jpg a.mesh u1.sol two.jpg", [[2], [1]]],
    ["vizir.movie", "a.mesh\na.mesh u1.sol", [[], [1]]],
  ])("%s may break its lines anywhere: %j", async (name, list, values) => {
    const flat = (value) => gmfSolution(Array(4).fill(value));
    const series = await open({
      "a.mesh": TWO_TRIANGLES,
      "u1.sol": flat(1),
      "u2.sol": flat(2),
      "p.sol": flat(9),
      [name]: list,
    });
    expect((await loadAll(series)).map(({ fields }) => fields.map(({ atNodes }) => atNodes[0]))).toEqual(values);
  });
});
