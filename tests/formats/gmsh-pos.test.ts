import { describe, expect, test } from "vitest";
import { SHAPES } from "../../core/element/shapes";
import { measureOf } from "../../core/mesh/measure";
import { gmshOrder } from "../../formats/gmsh/node-order";
import {
  INSIDE,
  bent,
  bytes,
  census,
  fieldNamed,
  loadAll,
  open,
  polynomial,
  read,
  refusal,
  tuples,
  valueAt,
} from "./support/files";
import { MSH_4, SQUARE } from "./support/samples";
import { legacyPos, posElement, posView } from "./support/writers";

const LETTERS = {
  P: "point",
  L: "edge",
  T: "triangle",
  Q: "quadrilateral",
  S: "tetrahedron",
  H: "hexahedron",
  I: "prism",
  Y: "pyramid",
};
/** In the order of the counts of version 1.4. */
const KINDS = [1, 2].flatMap((degree) =>
  Object.entries(LETTERS)
    .slice(degree - 1)
    .flatMap(([letter, shape]) =>
      Object.entries({ S: 1, V: 3, T: 9 }).map(([rank, components]) => ({
        name: rank + letter + (degree > 1 ? 2 : ""),
        shape,
        degree,
        components,
      })),
    ),
);
const [LOWER, UPPER] = [tuples("000 100 110"), tuples("000 110 010")];
const flat = (value, points = LOWER) => posElement("ST", points, [value, value, value]);
const names = (mesh) => mesh.fields.map(({ name }) => name);
const IN_LOWER = [0.7, 0.2, 0];

describe.each(KINDS)("$name", ({ name, shape, degree, components }) => {
  const nodes = gmshOrder(shape, degree).map((tuple) => tuple.map((n) => n / degree));
  const points = nodes.map(bent(degree));
  const field = (at, step) => Array.from({ length: components }, (_, c) => (c + 1) * polynomial(degree)(at) + step);
  const values = [0, 1].flatMap((step) => nodes.flatMap((at) => field(at, step)));
  const counts = [...KINDS.map((kind) => Number(kind.name === name)), 0, 0, 0, 0];
  const numbers = [0.5, 2, ...[0, 1, 2].flatMap((axis) => points.map((point) => point[axis])), ...values];

  test.each([
    ["parsed", posView("wall heat", "TIME{0.5,2};", posElement(name, points, values))],
    ["text", legacyPos(1.4, "wall^heat", 2, counts, numbers)],
    ["little-endian", legacyPos(1.4, "wall^heat", 2, counts, numbers, true)],
    ["big-endian", legacyPos(1.4, "wall^heat", 2, counts, numbers, false)],
  ])("holds a polynomial at each step, %s", async (_, file) => {
    const series = await open({ "a.pos": file });
    const meshes = await loadAll(series);
    const inside = INSIDE.map((x, axis) => (axis < SHAPES[shape].dimension ? x : 0));
    expect([series.steps.map(({ time }) => time), meshes[0].warnings]).toEqual([[0.5, 2], []]);
    meshes.forEach((mesh, step) => {
      expect(valueAt(mesh, bent(degree)(inside), "wall heat")).toEqual(
        field(inside, step).map((x) => expect.closeTo(x, 9)),
      );
    });
    expect(meshes[1].blocks).toBe(meshes[0].blocks);
  });
});

describe("several views", () => {
  test("views on the same elements are fields of one mesh, which may jump", async () => {
    const mesh = await read({ "a.pos": posView("u", flat(1), flat(2, UPPER)) + posView("v", flat(4, UPPER), flat(3)) });
    expect([census(mesh), mesh.nodes.length / 3, mesh.warnings]).toEqual([["2 triangle 1"], 4, []]);
    expect([IN_LOWER, [0.2, 0.7, 0]].flatMap((at) => ["u", "v"].flatMap((name) => valueAt(mesh, at, name)))).toEqual([
      1, 3, 2, 4,
    ]);
  });

  test("many elements find their neighbours and their copies", async () => {
    const cells = Array.from({ length: 400 }, (_, n) =>
      SQUARE.map(([x, y]) => [x + (n % 20), y + Math.floor(n / 20), 0]),
    );
    const view = (name, order) =>
      posView(
        name,
        ...order.map((points) =>
          posElement(
            "SQ",
            points,
            points.map(([x, y]) => x * y),
          ),
        ),
      );
    const mesh = await read({ "a.pos": view("u", cells) + view("v", cells.toReversed()) });
    expect([census(mesh), mesh.nodes.length / 3, valueAt(mesh, [3.5, 17.25, 0], "v")]).toEqual([
      ["400 quadrilateral 1"],
      441,
      [expect.closeTo(60.375, 10)],
    ]);
  });

  test("an element that one view lists twice keeps both values", async () => {
    const mesh = await read({ "a.pos": posView("u", flat(1), flat(2)) + posView("v", flat(3), flat(4)) });
    expect(mesh.fields.map(({ parts }) => parts[0].values.join(""))).toEqual(["111222", "333444"]);
  });

  test("views on other elements are regions", async () => {
    const mesh = await read({ "a.pos": posView("u", flat(1)) + posView("v", flat(2, UPPER)) });
    expect([[...mesh.blocks[0].references], mesh.referenceNames.map(({ name }) => name)]).toEqual([
      [1, 2],
      ["u", "v"],
    ]);
    expect([...fieldNamed(mesh, "v").parts[0].values]).toEqual([NaN, NaN, NaN, 2, 2, 2]);
  });

  test("a linear view goes on the elements of a quadratic one", async () => {
    const points = tuples("000 200 020 100 110 010");
    const mesh = await read({
      "a.pos":
        posView("p", posElement("ST", points.slice(0, 3), [0, 2, 0])) +
        posView(
          "u",
          posElement(
            "ST2",
            points,
            points.map(([x]) => x * x),
          ),
        ),
    });
    expect([census(mesh), ...["p", "u"].map((name) => valueAt(mesh, [0.5, 0.5, 0], name)[0])]).toEqual([
      ["1 triangle 2"],
      expect.closeTo(0.5, 12),
      expect.closeTo(0.25, 12),
    ]);
    expect(mesh.warnings).toEqual([expect.stringContaining("first order")]);
  });

  test("scalars and vectors of one view are two fields", async () => {
    const mesh = await read({ "a.pos": posView("u", flat(1), posElement("VT", LOWER, Array(9).fill(2))) });
    expect([census(mesh), names(mesh)]).toEqual([["1 triangle 1"], ["u (scalar)", "u (vector)"]]);
  });

  test("a view that comes again at a later time is a step, and otherwise another field", async () => {
    const at = (time, ...elements) => posView("u", `TIME{${time}};`, ...elements);
    const series = await open({ "a.pos": at(1, flat(5)) + posView("k", flat(9)) + at(3, flat(6), flat(6, UPPER)) });
    expect(series.steps.map(({ time }) => time)).toEqual([1, 3]);
    expect(
      (await loadAll(series)).map((mesh) => [
        measureOf(mesh),
        ...["u", "k"].flatMap((name) => valueAt(mesh, IN_LOWER, name)),
      ]),
    ).toEqual([
      [expect.closeTo(0.5, 12), 5, 9],
      [expect.closeTo(1, 12), 6, 9],
    ]);
    expect(names(await read({ "a.pos": at(1, flat(5)) + at(1, flat(6)) }))).toEqual(["u", "u (2)"]);
  });

  test("views that disagree on the time say so", async () => {
    const view = (name, times) => posView(name, `TIME{${times}};`, posElement("SP", [[0, 0, 0]], [1, 2]));
    const meshes = await loadAll(await open({ "a.pos": view("u", [0, 1]) + view("v", [0, 5]) }));
    expect(meshes.map(({ warnings }) => warnings)).toEqual([[], [expect.stringContaining("different times")]]);
  });

  test("numbered files are steps, and others are fields", async () => {
    const series = await open({
      "u_10.pos": posView("", flat(2)),
      "u_9.pos": posView("", flat(1)),
      "k.pos": posView("k", flat(9)),
    });
    expect((await loadAll(series)).map((mesh) => ["u", "k"].flatMap((name) => valueAt(mesh, IN_LOWER, name)))).toEqual([
      [1, 9],
      [2, 9],
    ]);
  });

  test("a file that is cut short spoils only its step", async () => {
    const view = posView("u", flat(1));
    const meshes = await loadAll(await open({ "u1.pos": view, "u2.pos": view.slice(0, -9), "u3.pos": view }));
    expect([meshes.length, meshes[0].warnings]).toEqual([
      2,
      [expect.stringMatching(/^A step is left out: u2.pos.*truncated/)],
    ]);
  });

  test("a mesh beside a view comes first", async () => {
    const mesh = await read({ "a.msh": MSH_4, "size.pos": posView("size", flat(1)) });
    expect([names(mesh), mesh.warnings]).toEqual([["u"], [expect.stringContaining("size.pos")]]);
  });

  test("views that would each be padded to a large mesh are refused", async () => {
    const views = Array.from({ length: 3000 }, (_, n) => posView("u", posElement("VP", [[n, 0, 0]], [1, 2, 3])));
    expect(await refusal({ "a.pos": views.join("") })).toContain("too many of its views");
  });
});

describe("interpolation schemes", () => {
  const MODES = "INTERPOLATION_SCHEME{{1,0},{0,2}}{{0,0,0},{1,2,0}};";

  test.each([
    ["after", [posElement("SQ", SQUARE, [5, 1]), MODES]],
    ["before", [MODES, posElement("SQ", SQUARE, [5, 1])]],
  ])("values may be modal, with the scheme %s them", async (_, statements) => {
    // Gmsh's square runs from -1 to 1, where this point is (0.5, -0.6).
    expect(valueAt(await read({ "a.pos": posView("u", ...statements) }), [0.75, 0.2, 0])).toEqual([
      expect.closeTo(5.36, 12),
    ]);
  });

  test("the geometry may be modal too", async () => {
    const powers = "{{1,0,0},{0,1,0},{0,0,1}}{{0},{1},{2}}";
    // x = t and y = 1 + t², for t from -1 to 1.
    const view = posView(
      "u",
      posElement("SL", tuples("010 100 010"), [0, 3, 0]),
      `INTERPOLATION_SCHEME${powers}${powers};`,
    );
    expect(valueAt(await read({ "a.pos": view }), [0.5, 1.25, 0])).toEqual([expect.closeTo(1.5, 9)]);
  });
});

describe("scripts and faults", () => {
  test("comments, blanks and strings hide nothing and add nothing", async () => {
    const view = `/* ${posView("no", flat(9))} */ View 'a // b'{ // ST(\nST (0,0,0, 1,0,0,\n1,1,- 0) {+ 1,1./* 7 */,.1e1} ;}`;
    const mesh = await read({ "a.pos": view });
    expect([names(mesh), valueAt(mesh, IN_LOWER), mesh.warnings]).toEqual([["a // b"], [1], []]);
  });

  test("options and texts are skipped aloud", async () => {
    const mesh = await read({
      "a.pos": `General.Axes = 1;\n${posView("u", "T2(width/4,-12,0){\"a; View 'b' }\"};", flat(1))}View[0].Name = "View";\nView.Visible = 0;`,
    });
    expect([names(mesh), mesh.warnings]).toEqual([
      ["u"],
      [expect.stringMatching(/no script is run.*General.Axes/), expect.stringContaining("Text annotations")],
    ]);
  });

  test.each([
    [posView("u", "SP(x,0,0){1};"), /line 2: "x" is no plain number: it needs a script/],
    [posView("u", "SP(1/3,0,0){1};"), /line 2: "1\/3" is no plain number: it needs a script/],
    [posView("u", "SP(1 + 2,0,0){1};"), /line 2: a formula needs a script/],
    [posView("u", "For i In {1:3}", flat(1), "EndFor"), /line 2: For needs a script/],
    [`If (0)\n${posView("u", flat(1))}EndIf\n`, /line 2: a view inside For, If or Macro needs a script/],
    [posView("u", "SZ(0,0,0){1};"), /line 2: expected an element such as ST or VS, found "SZ"/],
    [posView("u", posElement("ST", SQUARE, [1, 2, 3])), /line 2: the ST elements .* 12 coordinates each, and need 9/],
    [posView("u", posElement("ST", LOWER, [1])), /line 2: the ST elements .* 1 values each, and a step needs 3/],
    [
      posView("u", flat(1), posElement("ST", UPPER, [1, 2])),
      /line 3: this ST has 9 coordinates and 2 values, but those before have 9 and 3/,
    ],
    [posView("u", posElement("SP", [[0, 0, 0]], Array(50_001).fill(1))), /over 50000 steps/],
    [posView("u", flat(1), "INTERPOLATION_SCHEME{{1}}{{11,0,0}};"), /degree 11 is above the limit/],
  ])("a bad view is refused alone, and left out beside a good one: %#", async (bad, message) => {
    expect(await refusal({ "a.pos": bad })).toMatch(message);
    const mesh = await read({ "a.pos": bad + posView("good", flat(1)) });
    expect([names(mesh), mesh.warnings[mesh.warnings.length - 1]]).toEqual([["good"], expect.stringMatching(message)]);
  });

  test("values beyond the last whole step are left out aloud", async () => {
    const mesh = await read({ "a.pos": posView("u", posElement("ST", LOWER, [1, 1, 1, 9])) });
    expect([valueAt(mesh, IN_LOWER), mesh.warnings]).toEqual([[1], [expect.stringContaining("4 values each")]]);
  });

  test.each([
    [posView("u", flat(1)).slice(0, -9), "truncated"],
    ['Merge "u.msh";\nPlugin(Skin).Run;\n', "needs a script"],
    [legacyPos(1, "u", 1, [2_000_000, ...Array(11).fill(0)], [0]), "more than the rest of the file can hold"],
    [legacyPos(1, "u", 1, [1, ...Array(11).fill(0)], [0, 1, 2, 3, 4, 5]), "holds more than its header announces"],
    [legacyPos(2, "u", 1, [], []), "version 2 of $PostFormat"],
  ])("a file with nothing to draw says why: %#", async (file, message) => {
    expect(await refusal({ "a.pos": file })).toContain(message);
  });
});

describe("$PostFormat", () => {
  // One scalar tetrahedron, which follows the triangles before version 1.2, and the quadrangles from then on.
  const NUMBERS = tuples("00100001000011234")[0];
  const only = (index, length) => Array.from({ length }, (_, n) => Number(n === index));

  test.each([
    [1, only(9, 12)],
    [1.1, only(9, 16)],
    [1.2, only(12, 28)],
    [1.3, only(12, 28)],
  ])("version %d", async (version, counts) => {
    const mesh = await read({ "a.pos": legacyPos(version, "u", 1, counts, NUMBERS) });
    expect(valueAt(mesh, [0.1, 0.2, 0.3])).toEqual([expect.closeTo(2.4, 12)]);
  });

  test.each([undefined, true])(
    "a text or a short view does not hide the next, little-endian %s",
    async (littleEndian) => {
      const view = (name, counts, numbers) => legacyPos(1.3, name, 1, counts, numbers, littleEndian);
      const noted = view("noted", [...only(12, 24), 1, 6, 0, 0], [...NUMBERS, 0, 0, 0, 0]);
      const file = bytes(
        noted.subarray(0, -10),
        "$View\0",
        noted.subarray(-10),
        view("short", only(12, 28), NUMBERS.slice(3)),
        view("last", only(12, 28), NUMBERS),
      );
      const mesh = await read({ "a.pos": file });
      expect([names(mesh), mesh.warnings]).toEqual([
        ["noted", "last"],
        [expect.stringContaining("A view is left out"), expect.stringContaining("Text annotations")],
      ]);
    },
  );
});
