import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { measureOf } from "../../core/mesh/measure";
import { openSeries } from "../../formats/open";
import { vtkOrder } from "../../formats/vtk/node-order";
import { outcomes, plate, pvtu, seriesFile, summary } from "./support/series";
import { INSIDE, bent, census, folderWith, open, polynomial, read, refusal, valueAt } from "./support/files";
import { PIECE, PRISM, SQUARE, TWO_TRIANGLES } from "./support/samples";
import { gmfSolution, pvd, vtu } from "./support/writers";

const atOnce = (files) => ({ ...files, "run.pvd": pvd(Object.keys(files).map((name) => [0, name])) });
const timesOf = ({ steps }) => steps.map(({ time }) => time);
const LAGRANGE = { triangle: 69, quadrilateral: 70, tetrahedron: 71, hexahedron: 72, prism: 73 };

/** Cells side by side, each with points of its own and its own degree. */
function cellsOf(shape, degrees, name, { map = (at) => at, first = 0 } = {}) {
  const piece = { points: [], cells: [], pointData: { [name]: [] } };
  degrees.forEach((degree, n) => {
    const own = vtkOrder(shape, [degree, degree, degree]).map((tuple) => tuple.map((i) => i / degree));
    piece.cells.push([LAGRANGE[shape], ...own.map((_, m) => piece.points.length + m)]);
    piece.points.push(...own.map(map).map(([x, y, z]) => [x + 2 * (first + n), y, z]));
    piece.pointData[name].push(...own.map(polynomial(degree)));
  });
  return piece;
}

describe("files of different degree on the same cells", () => {
  const near = (value) => [expect.closeTo(value, 10)];

  test.each(["tetrahedron", "hexahedron", "prism"])("are fields of the curved %s, in either order", async (shape) => {
    const map = bent(3);
    const [p, u] = [vtu(cellsOf(shape, [1], "p", { map })), vtu(cellsOf(shape, [3], "u", { map }))];
    for (const files of [atOnce({ p, u }), atOnce({ u, p }), { "p.vtu": p, "u.vtu": u }]) {
      const mesh = await read(files);
      expect([census(mesh), mesh.warnings]).toEqual([[`1 ${shape} 3`], []]);
      expect(valueAt(mesh, map(INSIDE), "p")).toEqual(near(polynomial(1)(INSIDE)));
      expect(valueAt(mesh, map(INSIDE), "u")).toEqual(near(polynomial(3)(INSIDE)));
    }
  });

  test("may be in pieces, in float32, and of a degree for each cell", async () => {
    const scaled = (at) => at.map((x) => x / 3 + 0.1);
    const files = { "p.pvtu": pvtu(["p0", "p1"]), "u.pvtu": pvtu(["u0", "u1"]) };
    for (const n of [0, 1]) {
      const p = cellsOf("triangle", [1 + n, 2], "p", { map: scaled, first: 2 * n });
      files[`p${n}`] = vtu({ ...p, points: p.points.map((point) => point.map(Math.fround)) });
      files[`u${n}`] = vtu(cellsOf("triangle", [3, 3], "u", { map: scaled, first: 2 * n }));
    }
    const mesh = await read(files);
    const [x, y, z] = scaled([0.2, 0.3, 0]);
    expect([census(mesh), mesh.warnings]).toEqual([["4 triangle 3"], []]);
    expect([0, 2, 4, 6].map((shift) => valueAt(mesh, [x + shift, y, z], "p"))).toEqual(
      [1, 2, 2, 2].map((degree) => near(polynomial(degree)([0.2, 0.3, 0]))),
    );
  });

  test("a linear wedge may turn the other way", async () => {
    const p = vtu({
      points: PRISM,
      cells: [[13, 0, 2, 1, 3, 5, 4]],
      pointData: { p: PRISM.map(polynomial(1)) },
      cellData: { id: [7] },
    });
    const mesh = await read(atOnce({ p, u: vtu(cellsOf("prism", [2], "u")) }));
    expect([census(mesh), valueAt(mesh, INSIDE, "p"), valueAt(mesh, INSIDE, "id")]).toEqual([
      ["1 prism 2"],
      near(polynomial(1)(INSIDE)),
      [7],
    ]);
  });

  test("a discontinuous field joins a continuous one", async () => {
    const points = [0, 1, 2, 0, 2, 3].map((n) => SQUARE[n]);
    const cells = [
      [5, 0, 1, 2],
      [5, 3, 4, 5],
    ];
    const mesh = await read({
      "a.vtu": plate(9),
      "b.vtu": vtu({ points, cells, pointData: { d: [1, 1, 1, 2, 2, 2] } }),
    });
    const values = [
      [0.6, 0.2, 0],
      [0.2, 0.6, 0],
    ].flatMap((at) => ["u", "d"].map((name) => valueAt(mesh, at, name)[0]));
    expect([census(mesh), values]).toEqual([["2 triangle 1"], [9, 1, 9, 2]]);
  });

  test("arcs between the same ends stay apart", async () => {
    const arc = (y) =>
      vtu({
        points: [
          [0, 0, 0],
          [2, 0, 0],
          [1, y, 0],
        ],
        cells: [[21, 0, 1, 2]],
      });
    expect(census(await read(atOnce({ upper: arc(1), lower: arc(-1) })))).toEqual(["2 edge 2"]);
  });

  test("files on other cells are still refused", async () => {
    const files = {
      "p.vtu": vtu(cellsOf("triangle", [1], "p")),
      "u.vtu": vtu(cellsOf("triangle", [2], "u", { first: 1 })),
    };
    expect(await refusal(files)).toContain("there are several meshes (p.vtu, u.vtu)");
  });
});

describe("several series", () => {
  function run(name, times) {
    const files = times.map((time) => [`${name}/${time}.vtu`, plate(time, name)]);
    return { [`${name}.pvd`]: pvd(times.map((time, n) => [time, files[n][0]])), ...Object.fromEntries(files) };
  }

  test.each([
    [
      [0, 5],
      [0, 1],
      ["p=0 u=0", "u=1", "p=5"],
    ],
    [
      [0, 2],
      [0, 1, 2],
      ["p=0 u=0", "u=1", "p=2 u=2"],
    ],
    [[1], [0, 1], ["u=0", "p=1 u=1"]],
    [[0], [0, 1], ["p=0 u=0", "p=0 u=1"]],
    [[3], [2], ["u=2", "p=3"]],
    [
      [0.1, 0.30000000000000004],
      [0.1, 0.3],
      ["p=0.1 u=0.1", "p=0.30000000000000004 u=0.3"],
    ],
    [
      [1e6, 1e6 + 2],
      [1e6 + 1, 1e6 + 2],
      ["p=1000000", "u=1000001", "p=1000002 u=1000002"],
    ],
  ])("at the times %j and %j join by time", async (p, u, expected) => {
    expect(await outcomes(await open({ ...run("p", p), ...run("u", u) }))).toEqual(expected);
  });

  test("a field that some steps lack is named", async () => {
    const series = await open({ ...run("p", [0, 2]), ...run("u", [0, 1, 2]) });
    expect([timesOf(series), (await series.steps[0].load()).warnings]).toEqual([
      [0, 1, 2],
      ["p.pvd has values at 2 of the 3 steps."],
    ]);
  });

  test("numbered files without times join by their numbers", async () => {
    const files = { "p1.vtu": plate(1, "p"), "p3.vtu": plate(3, "p"), "u1.vtu": plate(1), "u2.vtu": plate(2) };
    expect(await outcomes(await open(files))).toEqual(["p=1 u=1", "u=2", "p=3"]);
  });
});

describe("after a restart", () => {
  const FILES = { a: plate(1), b: plate(2), c: plate(3), d: plate(4) };
  const quadrilateral = vtu({ points: SQUARE, cells: [[9, 0, 1, 2, 3]], pointData: { u: [4, 4, 4, 4] } });
  const GOING_BACK = [
    [0, "a"],
    [1, "b"],
    [2, "c"],
    [1, "d"],
  ];
  const REPEATING = [
    [0, "a"],
    [1, "b"],
    [1, "d"],
    [2, "c"],
  ];

  test.each([
    ["goes back", { "run.pvd": pvd(GOING_BACK) }],
    ["repeats its last time", { "run.pvd": pvd(REPEATING) }],
    ["goes back on another mesh", { "run.pvd": pvd(GOING_BACK), d: quadrilateral }],
    ["repeats its last time on another mesh", { "run.pvd": pvd(REPEATING), d: quadrilateral }],
    ["replaces an empty file", { "run.pvd": pvd(GOING_BACK), b: "" }],
    [
      "replaces a file that was cut short",
      { "run.pvd": pvd(REPEATING).replaceAll("file=", 'part="0" file='), b: plate(2).subarray(0, 300) },
    ],
    ["goes on in a second list", { "run1.pvd": pvd(GOING_BACK.slice(0, 2)), "run2.pvd": pvd(REPEATING.slice(2)) }],
    ["is a .series", { "run.series": seriesFile(GOING_BACK) }],
  ])("the later entry wins when the list %s", async (_, files) => {
    const series = await open({ ...FILES, ...files });
    const mesh = await series.steps[1].load();
    expect([timesOf(series), await outcomes(series), measureOf(mesh)]).toEqual([
      [0, 1, 2],
      ["u=1", "u=4", "u=3"],
      expect.closeTo(1, 12),
    ]);
    expect(mesh.warnings).toContainEqual(expect.stringMatching(/d replaces (that of )?b\b/));
  });

  test("each of many pieces is replaced", async () => {
    const pieces = [1, 2].flatMap((u) =>
      Array.from({ length: 12 }, (_, first) => [
        `${u}-${first}`,
        vtu({ ...cellsOf("triangle", [1], "u", { first }), pointData: { u: [u, u, u] } }),
      ]),
    );
    const mesh = await read({ ...Object.fromEntries(pieces), "run.pvd": pvd(pieces.map(([name]) => [0, name])) });
    expect([census(mesh), mesh.fields.map(({ atNodes }) => [...new Set(atNodes)])]).toEqual([["12 triangle 1"], [[2]]]);
  });

  test.each(["", 'part="0" '])("pieces that are listed one after the other are no restart (%s)", async (part) => {
    const [lower, upper] = PIECE.cells.map((cell) => vtu({ ...PIECE, cells: [cell] }));
    const list = pvd([
      [0, "lower"],
      [1, "lower"],
      [0, "upper"],
      [1, "upper"],
    ]).replaceAll("file=", `${part}file=`);
    const mesh = await read({ lower, upper, "run.pvd": list });
    expect([census(mesh), mesh.warnings]).toEqual([["2 triangle 1"], []]);
  });
});

describe("equal pieces with different ghost flags", () => {
  const rank = (flags, id) => vtu({ ...PIECE, cellData: { vtkGhostType: flags, id } });
  const idsOf = (mesh) =>
    [
      [0.6, 0.2, 0],
      [0.2, 0.6, 0],
    ].map((at) => valueAt(mesh, at, "id")[0]);

  test.each([
    ["a .pvtu", { a: rank([0, 1], [1, -1]), b: rank([1, 0], [-1, 2]), "all.pvtu": pvtu(["a", "b"]) }],
    ["a .pvd", atOnce({ a: rank([0, 1], [1, -1]), b: rank([1, 0], [-1, 2]) })],
    [
      "ranks that own one cell both",
      { a: rank([0, 1], [1, -1]), b: rank([0, 0], [1, 2]), "all.pvtu": pvtu(["a", "b"]) },
    ],
  ])("show each cell once, with its owner's values, in %s", async (_, files) => {
    const mesh = await read(files);
    expect([census(mesh), idsOf(mesh), mesh.fields.length]).toEqual([["2 triangle 1"], [1, 2], 2]);
  });

  test("take a field from a file without flags", async () => {
    const mesh = await read({
      a: rank([0, 1], [1, -1]),
      b: rank([1, 0], [-1, 2]),
      "all.pvtu": pvtu(["a", "b"]),
      "p.vtu": plate(7, "p"),
    });
    expect([census(mesh), idsOf(mesh), valueAt(mesh, [0.2, 0.6, 0], "p"), mesh.warnings]).toEqual([
      ["2 triangle 1"],
      [1, 2],
      [7],
      [],
    ]);
  });
});

describe("ParaView's .series", () => {
  const FILES = { "out/late.vtu": plate(2), "out/early.vtu": plate(1) };
  const LIST = seriesFile([
    [2.5, "out/late.vtu"],
    [0.5, "out/early.vtu"],
  ]);
  const BY_HAND = `// run 4\r\n{ "file-series-version" : "1.0", "Files" : [\r\n{ "name" : "out/late.vtu", "time" : 0.25D+01 }, /* , */\r\n{ "name" : "out\\\\early.vtu", "time" : .5 },\r\n] }`;

  test.each([
    ["plain", LIST],
    ["written by hand", BY_HAND],
    ["in UTF-16", Buffer.from(`\ufeff${LIST}`, "utf16le")],
  ])("%s gives the order and the times, named or in its folder", async (_, list) => {
    const folder = folderWith({ ...FILES, "u.vtu.series": list, "stale.vtu": plate(9) });
    for (const path of [folder, join(folder, "u.vtu.series")]) {
      const series = await openSeries([path]);
      expect([timesOf(series), await outcomes(series)]).toEqual([
        [0.5, 2.5],
        ["u=1", "u=2"],
      ]);
    }
  });

  test("may list bare names, and parallel files", async () => {
    const list = JSON.stringify({ "file-series-version": "1.0", files: ["b.pvtu", "a.pvtu"] });
    const series = await open({
      ...FILES,
      "a.pvtu": pvtu(["out/early.vtu"]),
      "b.pvtu": pvtu(["out/late.vtu"]),
      "u.series": list,
    });
    expect([timesOf(series), await outcomes(series)]).toEqual([
      [null, null],
      ["u=2", "u=1"],
    ]);
  });

  test("may list another format's meshes, or its solutions beside their mesh", async () => {
    const solutions = { "mach_7.sol": gmfSolution([1, 1, 1, 1]), "final.sol": gmfSolution([2, 2, 2, 2]) };
    const list = seriesFile([
      [1, "mach_7.sol"],
      [4, "final.sol"],
    ]);
    const series = await open({ ...solutions, "wing.mesh": TWO_TRIANGLES, "mach.sol.series": list });
    expect([series.format, timesOf(series), await outcomes(series)]).toEqual(["GMF", [1, 4], ["mach=1", "mach=2"]]);
    const meshes = { "coarse.mesh": TWO_TRIANGLES, "fine.mesh": TWO_TRIANGLES, "other.mesh": TWO_TRIANGLES };
    const remeshed = await open({
      ...meshes,
      "m.series": seriesFile([
        [1, "coarse.mesh"],
        [2, "fine.mesh"],
      ]),
    });
    expect([timesOf(remeshed), (await remeshed.steps[1].load()).warnings]).toEqual([
      [1, 2],
      ["Left out, as m.series does not list them: other.mesh."],
    ]);
  });

  test.each([
    [LIST.slice(0, -9), "u.series: it is not valid JSON"],
    ['{"files": []}', "u.series: it lists no file"],
    ['{"files": [{"time": 1}]}', 'u.series, entry 1: it has no "name"'],
    [seriesFile([["soon", "a.vtu"]]), 'u.series, entry 1: its "time" is not a number'],
    [seriesFile([[1, "b.vtu"]]), 'u.series, entry 1: it names "b.vtu", which is not among the files given'],
  ])("a bad one is refused when named, and left out of a folder: %#", async (list, message) => {
    const folder = folderWith({ "a.vtu": plate(1), "u.series": list });
    expect(await refusal(openSeries([join(folder, "u.series")]))).toContain(message);
    const mesh = await (await openSeries([folder])).steps[0].load();
    expect([summary(mesh), mesh.warnings]).toEqual(["u=1", [expect.stringContaining(message)]]);
  });
});
