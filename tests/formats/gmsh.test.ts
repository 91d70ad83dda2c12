import { describe, expect, test } from "vitest";
import { positionAt } from "../../core/element/geometry";
import { SHAPES } from "../../core/element/shapes";
import { geometryOf } from "../../core/mesh/elements";
import { measureOf } from "../../core/mesh/measure";
import { ELEMENT_TYPES } from "../../formats/gmsh/element-types";
import { gmshOrder } from "../../formats/gmsh/node-order";
import {
  INSIDE,
  bent,
  census,
  fieldNamed,
  lines,
  loadAll,
  open,
  polynomial,
  read,
  refusal,
  tuples,
  valueAt,
} from "./support/files";
import { MSH_4, PRISM, SQUARE, binaryMsh } from "./support/samples";
import { MSH_2, msh, mshData, mshSection } from "./support/writers";

const single = (type, points) => msh(points, [[type, ...points.map((_, n) => n + 1)]]);
const atNodes = (values, options?) =>
  mshData(
    "NodeData",
    values.map((value, n) => [n + 1, value]),
    options,
  );
const PLATE = msh(SQUARE, [
  [2, 1, 2, 3],
  [2, 1, 3, 4],
]);

describe("elements", () => {
  test.each([
    ["quadrilateral", 3, "000 300 330 030 100 200 310 320 230 130 020 010 110 210 220 120"],
    [
      "tetrahedron",
      4,
      "000 400 040 004 100 200 300 310 220 130 030 020 010 003 002 001 013 022 031 103 202 301 110 120 210 101 201 102 011 012 021 112 211 121 111",
    ],
    ["pyramid", 2, "000 200 220 020 002 100 010 001 210 101 120 111 011 110"],
    [
      "hexahedron",
      2,
      "000 200 220 020 002 202 222 022 100 010 001 210 201 120 221 021 102 012 212 122 110 101 011 211 121 112 111",
    ],
  ])("the nodes of a %s of degree %i are in Gmsh's order", (shape, degree, order) => {
    expect(gmshOrder(shape, degree)).toEqual(tuples(order));
  });

  test("every mid-node of a straight 18-node prism lands on its midpoint", async () => {
    const corners = [
      [1, 1, 1],
      [3, 1.5, 1],
      [1.5, 4, 1],
      [1, 1.2, 3],
      [3, 1.7, 3],
      [1.5, 4.2, 3],
    ];
    const between = tuples("0 1 2 3 4 5 01 02 03 12 14 25 34 35 45 0143 0253 1254");
    const middle = (points) => (indices) =>
      [0, 1, 2].map((axis) => indices.reduce((sum, n) => sum + points[n][axis], 0) / indices.length);
    const mesh = await read({ "a.msh": single(13, between.map(middle(corners))) });
    const geometry = geometryOf(mesh, mesh.blocks[0]).read(0);
    for (const indices of between) {
      expect(positionAt(geometry, middle(PRISM)(indices))).toEqual(
        middle(corners)(indices).map((x) => expect.closeTo(x, 12)),
      );
    }
  });

  const drawn = [...ELEMENT_TYPES].filter(([type, { shape }]) => shape !== "point" && (type < 125 || type > 131));
  test.each(drawn)("type %i holds a polynomial exactly", async (type, { shape, degree, nodes }) => {
    const order = gmshOrder(shape, degree);
    const points = order.slice(0, nodes).map((tuple) => tuple.map((n) => n / degree));
    const inside = INSIDE.map((x, axis) => (axis < SHAPES[shape].dimension ? x : 0));
    const field = nodes === order.length ? polynomial(degree) : ([u, v, w]) => u ** degree - 2 * v ** degree + w;
    const mesh = await read({ "a.msh": single(type, points.map(bent(degree))) + atNodes(points.map(field)) });
    expect(valueAt(mesh, bent(degree)(inside))[0]).toBeCloseTo(field(inside), 7);
  });

  test("incomplete pyramids above degree 2 are left out by name", async () => {
    const mesh = await read({
      "a.msh": msh(SQUARE, [
        [2, 1, 2, 3],
        [125, ...Array(21).fill(1)],
      ]),
    });
    expect([census(mesh), mesh.warnings]).toEqual([
      ["1 triangle 1"],
      [expect.stringContaining("type 125 are left out")],
    ]);
  });
});

describe("versions", () => {
  test.each([
    ["2.2", true],
    ["2.2", false],
    ["4.1", true],
    ["4.1", false],
  ])("binary %s, little-endian %s", async (version, littleEndian) => {
    const mesh = await read(binaryMsh(version, littleEndian));
    expect([[...mesh.blocks[0].references], valueAt(mesh, [0.5, 0.25, 0])]).toEqual([
      [7, 7],
      [expect.closeTo(1.5, 12)],
    ]);
  });

  test("1", async () => {
    const mesh = await read({
      "a.msh": lines([
        "$NOD",
        4,
        ...SQUARE.map((p, n) => [2 * n + 1, ...p]),
        "$ENDNOD",
        "$ELM",
        1,
        "6 3 9 2 4 1 3 5 7",
        "$ENDELM",
      ]),
    });
    expect([census(mesh), mesh.blocks[0].numbers, mesh.blocks[0].references[0]]).toEqual([
      ["1 quadrilateral 1"],
      { first: 6 },
      9,
    ]);
  });

  test("4.1 keeps sparse tags and physical names, and skips parameters", async () => {
    const mesh = await read({ "a.msh": MSH_4 });
    expect([[...mesh.nodeNumbers], [...mesh.blocks[0].numbers], [...mesh.blocks[0].references]]).toEqual([
      [10, 30, 20, 4000000000],
      [90, 5],
      [7, 7],
    ]);
    expect(mesh.referenceNames).toEqual([{ dimension: 2, reference: 7, name: "hot plate" }]);
  });

  test("an element in two physical groups counts once", async () => {
    const mesh = await read({
      "a.msh": msh(SQUARE, []).replace("0\n$EndElements", "2\n1 3 2 5 1 1 2 3 4\n2 3 2 6 1 1 2 3 4\n$EndElements"),
    });
    expect([census(mesh), mesh.warnings]).toEqual([
      ["1 quadrilateral 1"],
      [expect.stringContaining("several physical groups")],
    ]);
  });

  test("partitions saved apart are joined, without their interface", async () => {
    const part = (number, nodes, blocks) =>
      mshSection("MeshFormat", "4.1 0 8") +
      mshSection("Entities", "0 0 1 0", "1 0 0 0 1 1 0 1 7 0") +
      mshSection(
        "PartitionedEntities",
        2,
        0,
        "0 1 1 0",
        "9 2 1 2 1 2 0 0 0 1 1 0 0 0",
        `${number + 1} 2 1 1 ${number} 0 0 0 1 1 0 0 0`,
      ) +
      mshSection("Nodes", "1 3 1 4", `2 ${number + 1} 0 3`, ...nodes, ...nodes.map((tag) => SQUARE[tag - 1])) +
      mshSection("Elements", "2 2 1 3", "1 9 1 1", "3 1 3", ...blocks);
    const series = await open({
      "m_1.msh": part(1, [1, 2, 3], ["2 2 2 1", "1 1 2 3"]),
      "m_2.msh": part(2, [1, 3, 4], ["2 3 2 1", "2 1 3 4"]),
    });
    const [mesh, ...others] = await loadAll(series);
    expect([others, census(mesh), mesh.nodes.length / 3, [...mesh.blocks[0].references]]).toEqual([
      [],
      ["2 triangle 1"],
      4,
      [7, 7],
    ]);
    expect(measureOf(mesh)).toBeCloseTo(1, 12);
  });
});

describe("views", () => {
  test("ElementData may leave elements out", async () => {
    const mesh = await read({ "a.msh": PLATE + mshData("ElementData", ["2 1 2 3"], { components: 3 }) });
    expect([...mesh.fields[0].parts[0].values]).toEqual([NaN, NaN, NaN, 1, 2, 3]);
  });

  test("ElementNodeData may change degree from element to element", async () => {
    const quadratic = tuples("00 22 02 11 12 01").map(([x, y]) => (y / 2) ** 2 + x / 2);
    const mesh = await read({ "a.msh": PLATE + mshData("ElementNodeData", ["1 3 0 4 4", [2, 6, ...quadratic]]) });
    expect([valueAt(mesh, [0.5, 0.25, 0]), valueAt(mesh, [0.2, 0.7, 0])]).toEqual([
      [expect.closeTo(2, 12)],
      [expect.closeTo(0.69, 12)],
    ]);
  });

  test("each view takes the modal scheme written before it", async () => {
    const scheme = (exponents) =>
      mshSection("InterpolationScheme", '"s"', 1, 4, 2, "2 2", "1 0", "0 2", "2 2", "0 0", exponents);
    const view = (name) => mshData("ElementNodeData", ["1 2 5 1"], { name, scheme: "s" });
    const mesh = await read({ "a.msh": single(3, SQUARE) + scheme("3 0") + view("u") + scheme("1 2") + view("v") });
    // Gmsh's square runs from -1 to 1, where this point is (0.5, -0.6).
    expect(["u", "v"].map((name) => valueAt(mesh, [0.75, 0.2, 0], name)[0])).toEqual([
      expect.closeTo(5.25, 12),
      expect.closeTo(5.36, 12),
    ]);
  });

  test("steps share their geometry, and a view with one step stays", async () => {
    const moving = [2, 0, 1].map((step) => atNodes([step, 0, 0, 0], { step, time: step / 4 }));
    const series = await open({ "a.msh": PLATE + moving.join("") + atNodes([9, 9, 9, 9], { name: "fixed" }) });
    const meshes = await loadAll(series);
    expect(series.steps.map(({ time }) => time)).toEqual([0, 0.25, 0.5]);
    expect(meshes.map((mesh) => [fieldNamed(mesh, "u").atNodes[0], fieldNamed(mesh, "fixed").atNodes[0]])).toEqual([
      [0, 9],
      [1, 9],
      [2, 9],
    ]);
    expect(meshes[2].blocks).toBe(meshes[0].blocks);
  });

  test("the partitions of a view are one field", async () => {
    const part = (partition, rows) => MSH_2 + mshData("NodeData", rows, { partition });
    const meshes = await loadAll(
      await open({ "a.msh": PLATE, "u_1.msh": part(1, ["1 5", "2 6"]), "u_2.msh": part(2, ["3 7", "4 8"]) }),
    );
    expect(meshes.map(({ fields }) => fields.map(({ atNodes }) => [...atNodes]))).toEqual([[[5, 6, 7, 8]]]);
  });

  test("views that each carry the same mesh go together", async () => {
    const mesh = await read({
      "p.msh": PLATE + atNodes([1, 1, 1, 1], { name: "p" }),
      "u.msh": PLATE + atNodes([2, 2, 2, 2]),
    });
    expect(mesh.fields.map(({ name }) => name)).toEqual(["p", "u"]);
  });

  test.each([
    [
      { "a.msh": PLATE, "u.msh": MSH_2 + atNodes([1, 2, 3, 4, 5]) },
      /^u.msh, line \d+: it has a value for node 5, which a.msh does not have/,
    ],
    [
      { "a.msh": PLATE, "u.msh": MSH_2 + mshData("ElementNodeData", ["1 3 1 2 3"], { scheme: "lost" }) },
      /scheme "lost", which is not given/,
    ],
    [
      { "a.msh": PLATE.replace("1 3 4", "1 3 9") },
      "a.msh, line 14: element 2 uses node 9, which the file does not list",
    ],
    [{ "a.msh": PLATE.slice(0, -16) }, /\$Elements has no end; the file may be truncated/],
  ])("a mismatch is refused: %#", async (files, message) => expect(await refusal(files)).toMatch(message));
});

describe("what Gmsh itself reads", () => {
  const GOOD = atNodes([1, 2, 3, 4], { name: "good" });
  const ROWS = mshData("ElementData", ["1 5", "2 6"]);

  test.each([
    ["more rows than it announces", ROWS.replace("\n2\n0\n", "\n1\n0\n"), "holds more than its header"],
    ["fewer rows", ROWS.replace("2 6\n", ""), "expected a number"],
    ["an unknown element", ROWS.replace("2 6", "3 6"), "element 3, which a.msh does not have"],
    ["an unknown node", atNodes([1, 2, 3, 4, 5]), "node 5, which a.msh does not have"],
    ["no components", mshData("NodeData", ["1"], { components: 0 }), "cannot have 0 components"],
    ["no header", mshSection("NodeData"), "expected a number"],
    ["a lost scheme", mshData("ElementNodeData", ["1 3 1 2 3"], { scheme: "lost" }), "which is not given"],
  ])("a view with %s spoils only itself", async (_, bad, cause) => {
    const mesh = await read({ "a.msh": PLATE + bad + GOOD });
    expect([census(mesh), mesh.fields.map(({ name }) => name)]).toEqual([["2 triangle 1"], ["good"]]);
    expect(mesh.warnings).toEqual([expect.stringMatching(`view .*is left out: a.msh, line \\d+: .*${cause}`)]);
    const apart = await read({ "a.msh": PLATE, "u.msh": MSH_2 + bad + GOOD });
    expect([apart.fields.length, apart.warnings.length]).toEqual([1, 1]);
    expect(await refusal({ "a.msh": PLATE, "u.msh": MSH_2 + bad })).toMatch(/^u.msh, line \d+: /);
  });

  test("a file cut inside its last view keeps the mesh, in text and binary", async () => {
    for (const file of [Buffer.from(PLATE + GOOD), binaryMsh("4.1", true)["a.msh"]]) {
      const mesh = await read({ "a.msh": file.subarray(0, -19) });
      expect([census(mesh), mesh.fields, mesh.warnings]).toEqual([
        ["2 triangle 1"],
        [],
        [expect.stringContaining("truncated")],
      ]);
    }
  });

  test("a file of nothing but bad views is refused", async () => {
    expect(await refusal({ "a.msh": PLATE + mshSection("NodeData").repeat(101) })).toMatch(/^a.msh, line 17: /);
  });

  test("nodes without elements are points, unless another file has the mesh", async () => {
    const cloud = msh(SQUARE, []) + atNodes([5, 6, 7, 8]);
    const mesh = await read({ "a.msh": cloud });
    expect([census(mesh), valueAt(mesh, [1, 1, 0]), mesh.warnings]).toEqual([
      ["4 point 1"],
      [7],
      [expect.stringContaining("shown as points")],
    ]);
    const paired = await read({ "a.msh": PLATE, "u.msh": cloud });
    expect([census(paired), valueAt(paired, [0.5, 0, 0]), paired.warnings]).toEqual([["2 triangle 1"], [5.5], []]);
  });

  test("in version 4, nodes beyond those of the type are left out", async () => {
    const mesh = await read({ "a.msh": MSH_4.replace("90 10 30 20", "90 10 30 20 10 20 30") });
    expect([measureOf(mesh), mesh.warnings]).toEqual([
      expect.closeTo(1, 12),
      [expect.stringContaining("more nodes than their type")],
    ]);
  });

  test.each([
    ["joined rows", PLATE.replace("1 2 3\n", "1 2 3 ")],
    ["wrapped rows", PLATE.replaceAll(" 1 3", "\n1\n3")],
    ["numbers that touch", PLATE.replace("2 1 0 0", "2 1.0E+00-0.0E+00+0.0E+00")],
    ["no last mark", PLATE.replace("$EndElements\n", "")],
  ])("%s change nothing", async (_, file) => {
    const mesh = await read({ "a.msh": file });
    expect([census(mesh), measureOf(mesh), mesh.warnings]).toEqual([["2 triangle 1"], expect.closeTo(1, 12), []]);
  });

  test("rows beyond the count are left out aloud", async () => {
    const mesh = await read({
      "a.msh": PLATE.replace("$Elements\n2", "$Elements\n1").replace("$Nodes\n4", "$Nodes\n3"),
    });
    expect([census(mesh), mesh.warnings]).toEqual([
      ["1 triangle 1"],
      ["nodes", "elements"].map((what) => expect.stringContaining(`the ${what} beyond the count`)),
    ]);
  });

  test.each([
    [
      PLATE.replace("1 2 3\n", "1 2 3 4\n"),
      "a.msh, line 13: this element or the one before does not have the nodes of its type",
    ],
    [MSH_4.replace("90 10 30 20", "90 10 30"), "element 90 uses node 5"],
    [PLATE.replace("1 0 0 0\n", "1 0 0 0 2\n"), "holds more than its header announces"],
  ])("a row that would shift the others is refused: %#", async (file, message) => {
    expect(await refusal({ "a.msh": file })).toContain(message);
  });

  test("a .pos file may be in this format", async () => {
    expect(valueAt(await read({ "a.msh": PLATE, "u.pos": MSH_2 + GOOD }), [1, 1, 0])).toEqual([3]);
  });
});
