import { describe, expect, test } from "vitest";
import { SHAPES } from "../../core/element/shapes";
import { measureOf } from "../../core/mesh/measure";
import { cross, dot, pointAt, subtract } from "../../core/vector";
import { INSIDE, bent, census, lines, open, polynomial, read, refusal, tuples, valueAt } from "./support/files";
import { BINARY_LEGACY_VTK, CUBE, PIECE, PRISM, SQUARE, TETRAHEDRON } from "./support/samples";
import { LZ4, LZMA, ZLIB } from "./support/packers";
import { msh, vtu } from "./support/writers";

const cellOf = (type, points, first = 0) => [type, ...points.map((_, n) => first + n)];
const single = (type, points, more = {}) => ({ points, cells: [cellOf(type, points)], ...more });
const legacy = (type, ...rows) => lines(["# vtk DataFile Version 2.0", "title", "ASCII", `DATASET ${type}`, ...rows]);

describe("encodings", () => {
  const compressors = [undefined, ZLIB, LZ4, LZMA];
  const kinds = ["binary", "raw", "base64"].flatMap((mode) =>
    compressors.map((compressor) => [mode, compressor?.name, compressor]),
  );
  test.each(kinds)("%s, %s, with either header and byte order", async (mode, _, compressor) => {
    for (const [header, littleEndian] of [
      ["i32", true],
      ["i32", false],
      ["i64", true],
      ["i64", false],
    ]) {
      const mesh = await read({ "a.vtu": vtu(PIECE, { mode, compressor, header, littleEndian }) });
      expect([[...mesh.nodes], [...mesh.blocks[0].connectivity], [...mesh.fields[0].atNodes]]).toEqual([
        SQUARE.flat(),
        [0, 1, 2, 0, 2, 3],
        PIECE.pointData.u,
      ]);
    }
  });

  test("a damaged block does not harm the next file", async () => {
    const damaged = { ...LZMA, compress: (data) => LZMA.compress(data).subarray(0, 30) };
    expect(await refusal({ "a.vtu": vtu(PIECE, { mode: "raw", compressor: damaged }) })).toMatch(
      /"Points" has a damaged compressed block/,
    );
    expect(census(await read({ "a.vtu": vtu(PIECE, { mode: "raw", compressor: LZMA }) }))).toEqual(["2 triangle 1"]);
  });

  test("binary legacy 5.1, with metadata, a time and an escaped name", async () => {
    const { steps } = await open({ "a.vtk": BINARY_LEGACY_VTK });
    expect([steps[0].time, valueAt(await steps[0].load(), [0.5, 0.25, 0], "wall heat")]).toEqual([
      2.5,
      [expect.closeTo(1.5, 12)],
    ]);
  });

  test("comments and attributes may hold angle brackets", async () => {
    const text = vtu(PIECE)
      .toString()
      .replace("<Points>", "<!-- <Piece> a > b --><Points>")
      .replace('Name="u"', 'Name="u > 0 &amp; v"');
    expect((await read({ "a.vtu": text })).fields[0].name).toBe("u > 0 & v");
  });
});

describe("higher-order cells", () => {
  const hexahedron3 = (uprights) =>
    tuples(
      `000 300 330 030 003 303 333 033 100 200 310 320 130 230 010 020 103 203 313 323 133 233 013 023 ${uprights} ` +
        "011 021 012 022 311 321 312 322 101 201 102 202 131 231 132 232 110 210 120 220 113 213 123 223 111 211 121 221 112 212 122 222",
    ).map((tuple) => tuple.map((n) => n / 3));
  const [OLD, NEW] = [hexahedron3("001 002 301 302 031 032 331 332"), hexahedron3("001 002 301 302 331 332 031 032")];
  const solid = (points, shift = 0) =>
    single(
      72,
      points.map(bent(3)).map(([x, y, z]) => [x + shift, y, z]),
      { pointData: { u: points.map(polynomial(3)) } },
    );

  test.each([
    ["a new file", vtu(solid(NEW), { version: "2.2" }), [0]],
    ["the first new version", vtu(solid(NEW), { version: "2.1" }), [0]],
    ["an old file", vtu(solid(OLD), { version: "0.1" }), [0]],
    ["an old file with two pieces", vtu([solid(OLD), solid(OLD, 5)], { version: "1.0" }), [0, 5]],
    [
      "an old legacy file",
      legacy(
        "UNSTRUCTURED_GRID",
        "POINTS 64 double",
        ...solid(OLD).points,
        "CELLS 1 65",
        cellOf(64, OLD),
        "CELL_TYPES 1",
        72,
        "POINT_DATA 64",
        "SCALARS u double",
        ...solid(OLD).pointData.u,
      ),
      [0],
    ],
  ])("a cubic hexahedron is the same solid in %s", async (_, file, shifts) => {
    const mesh = await read({ a: file });
    // The Jacobian of the map is 1 + 0.027 (uvw)^2.
    expect(measureOf(mesh)).toBeCloseTo(1.001 * shifts.length, 10);
    const [x, y, z] = bent(3)([0.8, 0.9, 0.4]);
    for (const shift of shifts)
      expect(valueAt(mesh, [x + shift, y, z])[0]).toBeCloseTo(polynomial(3)([0.8, 0.9, 0.4]), 10);
  });

  const HEX_20 = "000 200 220 020 002 202 222 022 100 210 120 010 102 212 122 012 001 201 221 021";
  const WEDGE_15 = "000 200 020 002 202 022 100 110 010 102 112 012 001 201 021";
  test.each([
    [24, 2, "000 200 020 002 100 110 010 001 101 011"],
    [25, 2, HEX_20],
    [33, 2, `${HEX_20} 011 211 101 121`],
    [29, 2, `${HEX_20} 011 211 101 121 110 112 111`],
    [26, 2, WEDGE_15],
    [32, 2, `${WEDGE_15} 101 111 011`],
    [27, 2, "000 200 220 020 002 100 210 120 010 001 101 111 011"],
    [71, 3, "000 300 030 003 100 200 210 120 020 010 001 002 201 102 021 012 101 111 011 110"],
    [
      73,
      3,
      "000 300 030 003 303 033 100 200 210 120 020 010 103 203 213 123 023 013 001 002 301 302 031 032 110 113 101 201 102 202 211 121 212 122 021 011 022 012 111 112",
    ],
  ])("type %i of degree %i holds a polynomial exactly", async (type, degree, order) => {
    const points = tuples(order).map((tuple) => tuple.map((n) => n / degree));
    const mesh = await read({
      "a.vtu": vtu(single(type, points.map(bent(degree)), { pointData: { u: points.map(polynomial(degree)) } })),
    });
    expect(valueAt(mesh, bent(degree)(INSIDE))[0]).toBeCloseTo(polynomial(degree)(INSIDE), 10);
  });

  test("each cell has its own degrees, along each axis", async () => {
    const wide = tuples("00 30 31 01 10 20 11 21").map(([i, j]) => [i / 3, j, 0]);
    const tall = tuples("00 10 12 02 11 01").map(([i, j]) => [2 + i, j / 2, 0]);
    const u = [...wide.map(([x, y]) => x ** 3 * y), ...tall.map(([x, y]) => x * y * y)];
    const piece = {
      points: [...wide, ...tall],
      cells: [cellOf(70, wide), cellOf(70, tall, 8)],
      pointData: { u },
      cellData: {
        HigherOrderDegrees: [
          [3, 1, 0],
          [1, 2, 0],
        ],
      },
    };
    const mesh = await read({ "a.vtu": vtu(piece) });
    expect(mesh.fields).toHaveLength(1);
    expect([valueAt(mesh, [0.5, 0.4, 0]), valueAt(mesh, [2.5, 0.2, 0])]).toEqual([
      [expect.closeTo(0.05, 12)],
      [expect.closeTo(0.1, 12)],
    ]);
  });

  const arc = (weights) => single(75, tuples("000 200 120"), { pointData: { u: [0, 0, 8], RationalWeights: weights } });

  test("Bézier points are control points", async () => {
    expect(valueAt(await read({ "a.vtu": vtu(arc([2, 2, 2])) }), [1, 1, 0])[0]).toBeCloseTo(4, 12);
  });

  test("rational cells are left out, or refused when alone", async () => {
    expect(await refusal({ "a.vtu": vtu(arc([1, 1, 0.7])) })).toContain("Bézier cells with rational weights (1)");
    const mesh = await read({ "a.vtu": vtu([arc([1, 1, 0.7]), PIECE]) });
    expect([census(mesh), mesh.warnings[0]]).toEqual([["2 triangle 1"], expect.stringContaining("rational weights")]);
  });
});

describe("linear cells", () => {
  test("a prism is valid, with one volume, from Gmsh and from VTK in either turn", async () => {
    const wedge = (order) =>
      legacy("UNSTRUCTURED_GRID", "POINTS 6 float", ...PRISM, "CELLS 1 7", `6 ${order}`, "CELL_TYPES 1", 13);
    for (const file of [msh(PRISM, [[6, 1, 2, 3, 4, 5, 6]]), wedge("0 2 1 3 5 4"), wedge("0 1 2 3 4 5")]) {
      const mesh = await read({ a: file });
      const { layout, connectivity } = mesh.blocks[0];
      const [a, b, c, d] = layout.corners.map((corner) => pointAt(mesh.nodes, connectivity[corner]));
      expect([dot(cross(subtract(b, a), subtract(c, a)), subtract(d, a)), measureOf(mesh)]).toEqual([
        1,
        expect.closeTo(0.5, 12),
      ]);
    }
  });

  const solids = [
    ["hexahedron", 0],
    ["prism", 8],
    ["hexahedron", 14],
  ];
  const points = solids.flatMap(([shape], n) => SHAPES[shape].corners.map(([x, y, z]) => [x + 2 * n, y, z]));
  const faces = solids.map(([shape, first]) => SHAPES[shape].faces.map((face) => face.map((corner) => first + corner)));
  const streams = faces.map((own) => [own.length, ...own.flatMap((face) => [face.length, ...face])]);
  const ends = (lists) => lists.map((_, n) => lists.slice(0, n + 1).flat().length);
  const polyhedra = (more) =>
    vtu({
      points,
      cells: solids.map(([shape, first]) => cellOf(42, SHAPES[shape].corners, first)),
      cellData: { id: [10, 20, 30] },
      more,
    });

  test.each([
    ["faces and faceoffsets", polyhedra({ faces: streams.flat(), faceoffsets: ends(streams) })],
    [
      "shared faces",
      polyhedra({
        face_connectivity: faces.flat(2),
        face_offsets: ends(faces.flat()),
        polyhedron_to_faces: faces.flat().map((_, n) => n),
        polyhedron_offsets: [6, 11, 17],
      }),
    ],
    [
      "a legacy file",
      legacy(
        "UNSTRUCTURED_GRID",
        "POINTS 22 float",
        ...points,
        `CELLS 3 ${streams.flat().length + 3}`,
        ...streams.map((s) => [s.length, ...s]),
        "CELL_TYPES 3",
        "42 42 42",
        "CELL_DATA 3",
        "SCALARS id int",
        "10 20 30",
      ),
    ],
  ])("polyhedra of 8, 6 and 8 vertices keep their values with %s", async (_, file) => {
    const mesh = await read({ a: file });
    expect([0, 2, 4].map((x) => valueAt(mesh, [x + 0.2, 0.2, 0.5])[0])).toEqual([10, 20, 30]);
    expect(measureOf(mesh)).toBeCloseTo(2.5, 12);
  });

  test("a voxel lists its points like a grid", async () => {
    const mesh = await read({ "a.vtu": vtu(single(11, tuples("000 100 010 110 001 101 011 111"))) });
    expect([...mesh.blocks[0].connectivity].map((node) => pointAt(mesh.nodes, node))).toEqual(CUBE);
  });

  test("cell data of polygonal data goes by lines, polygons, then strips", async () => {
    const file = legacy(
      "POLYDATA",
      "POINTS 6 float",
      ...SQUARE,
      "2 0 0",
      "2 1 0",
      "TRIANGLE_STRIPS 1 5",
      "4 1 4 2 5",
      "POLYGONS 1 5",
      "4 0 1 2 3",
      "LINES 1 4",
      "3 0 1 4",
      "CELL_DATA 3",
      "SCALARS id int",
      "1 2 3",
    );
    const mesh = await read({ "a.vtk": file });
    expect(census(mesh)).toEqual(["2 edge 1", "1 polygon 1", "2 triangle 1"]);
    expect(mesh.fields[0].parts.map(({ values }) => [...values])).toEqual([[1, 1], [2], [3, 3]]);
  });

  test("a .vtp has polygons", async () => {
    const file = vtu({ points: SQUARE, cells: [[7, 0, 1, 2, 3]] })
      .toString()
      .replaceAll("UnstructuredGrid", "PolyData")
      .replaceAll("Cells", "Polys");
    expect(census(await read({ "a.vtp": file }))).toEqual(["1 polygon 1"]);
  });
});

describe("pieces", () => {
  const other = [
    [1, 0, 0],
    [0, 1, 1e-17],
    [0, 0, 1],
    [1, 1, 1],
  ];

  test("parallel pieces are welded, and lose their ghost cells", async () => {
    const mesh = await read({
      "all.pvtu":
        '<VTKFile type="PUnstructuredGrid"><PUnstructuredGrid><Piece Source="p/0.vtu"/><Piece Source="p/1.vtu"/></PUnstructuredGrid></VTKFile>',
      "p/0.vtu": vtu({
        points: [...TETRAHEDRON, [1, 1, 1]],
        cells: [
          [10, 0, 1, 2, 3],
          [10, 1, 2, 3, 4],
        ],
        cellData: { vtkGhostType: [0, 1], material: [4, 5] },
      }),
      "p/1.vtu": vtu(single(10, other, { cellData: { vtkGhostType: [0], material: [5] } })),
    });
    const [{ connectivity, references }] = mesh.blocks;
    expect([[...connectivity], [...references], mesh.fields.map(({ name }) => name)]).toEqual([
      [0, 1, 2, 3, 1, 2, 3, 8],
      [4, 5],
      ["material"],
    ]);
  });

  test("a jump between cells with their own points survives the welding", async () => {
    const piece = {
      points: [...TETRAHEDRON, ...other],
      cells: [cellOf(10, TETRAHEDRON), cellOf(10, other, 4)],
      pointData: { u: [1, 1, 1, 1, 5, 5, 5, 5] },
    };
    const mesh = await read({ "a.vtu": vtu(piece) });
    expect(new Set(mesh.blocks[0].connectivity).size).toBe(5);
    expect([valueAt(mesh, [0.3, 0.3, 0.3]), valueAt(mesh, [0.4, 0.4, 0.4])]).toEqual([[1], [5]]);
  });

  test("a thin cell far from the origin does not collapse", async () => {
    const mesh = await read({
      "a.vtu": vtu(
        single(
          12,
          CUBE.map(([x, y, z]) => [4.2e6 + x, y, z / 1000]),
        ),
      ),
    });
    expect([...mesh.blocks[0].connectivity]).toEqual([0, 1, 2, 3, 4, 5, 6, 7]);
  });

  test.each([
    [vtu({ ...PIECE, cells: [[5, 0, 1, 4]] }), "a.vtu, cell 0: it uses point 4, but the 4 points are numbered from 0"],
    [vtu({ ...PIECE, cells: [[10, 0, 1, 2]] }), "a.vtu, cell 0: it has 3 points, but its type 10 has 4"],
    [vtu(PIECE, { mode: "raw" }).subarray(0, -40), /^a.vtu, byte \d+: .*truncated/],
    ['<VTKFile type="ImageData"></VTKFile>', /"ImageData" are not read; save the data as an unstructured grid/],
  ])("a fault is named: %#", async (file, message) => expect(await refusal({ "a.vtu": file })).toMatch(message));
});
