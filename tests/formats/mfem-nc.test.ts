import { describe, expect, test } from "vitest";
import { lattice } from "../../core/element/lattice";
import { SHAPES } from "../../core/element/shapes";
import { measureOf } from "../../core/mesh/measure";
import { distance } from "../../core/vector";
import { hilbertTurns } from "../../formats/mfem/hilbert";
import { census, read, refusal, tuples, valueAt } from "./support/files";
import { CUBE, SPLIT_SQUARE, TEXT_SAMPLES } from "./support/samples";
import { gridFunction, mfemMesh, mfemNcMesh } from "./support/writers";

const { elements, sections } = SPLIT_SQUARE;
const { coordinates, ...topology } = sections;
const square = (more = {}, own = elements) => mfemNcMesh(2, own, { ...topology, ...more, coordinates });
const QUARTERS = [
  [0.25, 0.25, 0],
  [0.75, 0.25, 0],
  [0.75, 0.75, 0],
  [0.25, 0.75, 0],
];

describe("MFEM mesh v1.1", () => {
  const CELLS = [
    [1, 3, 0, 1, 4, 3],
    [1, 3, 1, 2, 5, 4],
  ];
  const legacy = (cells, parents) =>
    mfemMesh(2, cells, [], tuples("00 10 20 02 12 22 11 21"))
      .replace("v1.0", "v1.1")
      .replace(
        "vertices",
        `vertex_parents\n${parents.length}\n${parents.join("\n")}\ncoarse_elements\n1\n1 0 1\nvertices`,
      );

  test("may lack the sections of refinement", async () => {
    const { "a.mesh": mesh, "u.gf": values } = TEXT_SAMPLES.MFEM;
    expect(valueAt(await read({ "a.mesh": mesh.replace("v1.0", "v1.1"), "u.gf": values }), [0.5, 0.25, 0])).toEqual([
      1.5,
    ]);
  });

  test("keeps the order of the file when no node hangs", async () => {
    const mesh = await read({ "a.mesh": legacy(CELLS, ["1 0 2", "4 5 3"]), "u.gf": gridFunction("L2_2D_P0", [5, 6]) });
    expect([measureOf(mesh), valueAt(mesh, [1.5, 1, 0])]).toEqual([expect.closeTo(4, 12), [6]]);
  });

  test("is refused when one does", async () => {
    const cells = [CELLS[0], [1, 3, 1, 2, 7, 6], [1, 3, 6, 7, 5, 4]];
    expect(await refusal({ "a.mesh": legacy(cells, ["1 0 2", "7 2 5", "6 4 1", "4 3 5"]) })).toMatch(
      /^a.mesh, line \d+: vertex 6 hangs on the edge from 1 to 4, and meshes with hanging nodes are not read; save it/,
    );
  });
});

describe("MFEM NC mesh", () => {
  test("needs no refinement and no boundary", async () => {
    const mesh = await read({ "a.mesh": mfemNcMesh(3, ["0 7 5 0 0 1 2 3 4 5 6 7"], { coordinates: CUBE }) });
    expect([census(mesh), measureOf(mesh), mesh.blocks[0].references[0]]).toEqual([
      ["1 hexahedron 1"],
      expect.closeTo(1, 12),
      7,
    ]);
  });

  test.each([
    [0, [0, 1, 2, 3]],
    [1, [0, 3, 2, 1]],
    [3, [1, 0, 3, 2]],
    [6, [1, 2, 3, 0]],
  ])("numbers its leaves along the curve of root_state %i", async (state, values) => {
    const mesh = await read({
      "a.mesh": square({ root_state: [state] }),
      "u.gf": gridFunction("L2_2D_P0", [0, 1, 2, 3]),
    });
    expect([census(mesh), QUARTERS.flatMap((at) => valueAt(mesh, at))]).toEqual([
      ["4 quadrilateral 1", "2 edge 1"],
      values,
    ]);
  });

  test.each([2, 3])("the curve in %i dimensions never jumps, from any state", (dimension) => {
    const turns = hilbertTurns(dimension);
    const { corners } = SHAPES[dimension === 2 ? "quadrilateral" : "hexahedron"];
    const walk = (state, depth) =>
      depth === 0
        ? [[0, 0, 0]]
        : turns[state].flatMap(({ child, state: next }) =>
            walk(next, depth - 1).map((at) => at.map((x, axis) => x + corners[child][axis] * 2 ** (depth - 1))),
          );
    expect(turns.map((turn) => turn[0].child)).toEqual(corners.flatMap((_, corner) => Array(dimension).fill(corner)));
    for (let state = 0; state < turns.length; state++) {
      const cells = walk(state, 3);
      expect([new Set(cells.map(String)).size, new Set(cells.slice(1).map((at, n) => distance(at, cells[n])))]).toEqual(
        [8 ** dimension, new Set([1])],
      );
    }
  });

  test("numbers coarse vertices first, then the others as the leaves use them", async () => {
    const mesh = await read({ "a.mesh": square({ root_state: [3] }) });
    expect([...mesh.nodes].map((x) => 2 * x)).toEqual(tuples("000 200 220 020 100 210 110 010 120").flat());
  });

  test("may be curved", async () => {
    const nodes = [0, 1, 2, 3].flatMap((n) =>
      lattice("quadrilateral", 1).map(([i, j]) => [4 * QUARTERS[n][0] + 2 * i, 4 * QUARTERS[n][1] + 2 * j]),
    );
    const mesh = await read({
      "a.mesh": mfemNcMesh(2, elements, { ...topology, nodes: gridFunction("L2_T1_2D_P1", nodes) }),
    });
    expect(measureOf(mesh)).toBeCloseTo(16, 12);
  });

  test("v1.1 splits an edge anywhere", async () => {
    const file = mfemNcMesh(
      1,
      ["-1 1 1 1 1 2", "0 1 1 0 0 2", "0 1 1 0 2 1", "-1 0 -1"],
      { vertex_parents: ["2 0 1 0.25"], coordinates: [[0], [8]] },
      "1.1",
    );
    expect([...(await read({ "a.mesh": file })).nodes]).toEqual([0, 0, 0, 8, 0, 0, 2, 0, 0]);
  });

  test("each rank leaves out the ghosts of the others", async () => {
    const shared = elements.map((row, n) => (n > 1 ? row.replace("0", "1") : row));
    const rank = (n) => square({}, shared).replace("elements", `rank\n${n}\nelements`);
    const mesh = await read({
      ...{ "mesh.000000": rank(0), "u.000000": gridFunction("L2_2D_P0", [5]) },
      ...{ "mesh.000001": rank(1), "u.000001": gridFunction("L2_2D_P0", [6, 7, 8]) },
    });
    expect([census(mesh), QUARTERS.flatMap((at) => valueAt(mesh, at))]).toEqual([
      ["4 quadrilateral 1", "2 edge 1"],
      [5, 6, 7, 8],
    ]);
  });

  test.each([
    [square({ vertex_parents: [...sections.vertex_parents, "13 4 12"] }), "vertex 13 hangs on the edge from 4 to 12"],
    [square({}, elements.with(0, "-1 1 3 3 1 2 3 3")), "the child 3, which is missing or has another parent"],
    [square({}, elements.with(0, "-1 1 3 3 0 2 3 4")), "do not descend from the roots"],
    [square({ vertex_parents: sections.vertex_parents.with(0, "4 12 2") }), "lead to no coarse vertex"],
    [square({ vertex_parents: sections.vertex_parents.slice(1) }), "vertex 4 has neither coordinates nor parents"],
    [square({ root_state: [8] }), "8 is not a root_state of a quadrilateral"],
  ])("a refusal names its cause: %#", async (file, message) =>
    expect(await refusal({ "a.mesh": file })).toContain(message),
  );
});
