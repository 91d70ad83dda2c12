import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { SHAPES } from "../../core/element/shapes";
import { measureOf } from "../../core/mesh/measure";
import { openSeries } from "../../formats/open";
import { ANY_PATCH, fieldFile, MESH, near, onPatch } from "./openfoam-cases";
import { folderWith, loadAll, open, read, refusal, valueAt } from "./support/files";
import { TWO_CELLS } from "./support/samples";
import { foamFile, foamMesh } from "./support/writers";

const uniform = (value, conditions = ANY_PATCH) => fieldFile(conditions, { internal: `uniform ${value}` });
const under = (folder, files) =>
  Object.fromEntries(Object.entries(files).map(([name, file]) => [`${folder}/${name}`, file]));

/** One of the two cells. Its faces are the one at the domain's end, the four walls, and the one between the cells. */
function half(own, end = [["end", 1]]) {
  const { corners, faces } = SHAPES.hexahedron;
  const points = corners.map(([x, y, z]) => [x + own, y, z]);
  const isAt = (face, x) => face.every((n) => points[n][0] === x);
  const rank = (face) => (isAt(face, 2 * own) ? 0 : isAt(face, 1) ? 2 : 1);
  const patches = [...end, ["walls", 4], ["between", 1, `processor; myProcNo ${own}; neighbProcNo ${1 - own}`]];
  const cell = {
    points,
    faces: faces.toSorted((a, b) => rank(a) - rank(b)),
    owner: Array(6).fill(0),
    neighbour: [],
    patches,
  };
  return foamMesh(cell, `processor${own}/constant/polyMesh`);
}
const HALVES = { ...half(0), ...half(1) };

/** Fields are 1 in the case's own folders and 2 in the processors', which tells where a step was read from. */
const results = (whole, split) => ({
  ...Object.fromEntries(whole.map((name) => [name, uniform(1)])),
  ...Object.fromEntries(split.flatMap((name) => [0, 1].map((n) => [`processor${n}/${name}`, uniform(2)]))),
});

async function stepsOf(files) {
  const series = await open(files);
  const meshes = await loadAll(series);
  const shown = (mesh) => mesh.fields.map(({ name }) => `${name}=${valueAt(mesh, [1.5, 0.5, 0.5], name)}`).join(" ");
  const steps = meshes.map((mesh, n) => `${series.steps[n].time}: ${shown(mesh)}`);
  return [steps, [...new Set(meshes.flatMap(({ warnings }) => warnings))]];
}

describe("the times of a case and of its processors are merged", () => {
  test.each([
    ["newer results", ["0/p"], ["500/p"], ["0: p=1", "500: p=2"]],
    ["fewer, but newer", ["0/p", "1/p", "2/p"], ["2/p", "3/p"], ["0: p=1", "1: p=1", "2: p=2", "3: p=2"]],
    ["more, but older", ["9/p"], ["1/p", "2/p"], ["1: p=2", "2: p=2", "9: p=1"]],
    ["all reconstructed", ["0/p", "1/p"], ["0/p", "1/p"], ["0: p=1", "1: p=1"]],
    ["one time in two spellings", ["0.10/p"], ["1e-01/p"], ["0.1: p=1"]],
    ["some fields reconstructed", ["1/p"], ["1/p", "1/T"], ["1: p=2 T=2"]],
    ["a field added after reconstructing", ["1/p", "1/Q"], ["1/p", "2/p"], ["1: p=1 Q=1", "2: p=2"]],
  ])("%s", async (_, whole, split, steps) =>
    expect(await stepsOf({ ...MESH, ...HALVES, ...results(whole, split) })).toEqual([steps, []]),
  );

  test("with a warning when one time has different fields in the two", async () =>
    expect(await stepsOf({ ...MESH, ...HALVES, ...results(["1/Q"], ["1/p", "1/T"]) })).toEqual([
      ["1: p=2 T=2"],
      ["Left out, as they are only in the case's own folder at this time: Q."],
    ]));

  test("and a time that one processor lacks comes from the case", async () => {
    const files = { ...MESH, ...HALVES, ...results(["1/p"], ["2/p"]), "processor0/1/p": uniform(2) };
    expect(await stepsOf(files)).toEqual([["1: p=1", "2: p=2"], []]);
  });

  test("for each region by itself", async () => {
    const far = { ...TWO_CELLS, points: TWO_CELLS.points.map(([x, y, z]) => [x, y + 5, z]) };
    const mesh = await read({
      ...foamMesh(TWO_CELLS, "processor0/constant/air/polyMesh"),
      ...foamMesh(far, "constant/steel/polyMesh"),
      "processor0/1/air/T": uniform(300),
      "1/steel/T": uniform(900),
    });
    expect([0.5, 5.5].map((y) => valueAt(mesh, [0.5, y, 0.5])[0])).toEqual([300, 900]);
  });

  const STALE = { "0/p": fieldFile(ANY_PATCH, { internal: "nonuniform List<scalar> 3(1 2 3)" }) };
  const COLLATED = foamFile("decomposedBlockData", "");
  test.each([
    [{ ...MESH, ...STALE }, ["0: ", "5: p=2"], "it has 3 values, but the mesh has 2 cells: p."],
    [{ "constant/polyMesh/boundary": MESH["constant/polyMesh/boundary"], ...STALE }, ["5: p=2"], "incomplete: 0."],
    [STALE, ["5: p=2"], "only the processor folders have a mesh: 0."],
    [
      { "processors2/constant/polyMesh/points": COLLATED, "processors2/7/p": COLLATED },
      ["5: p=2"],
      "reconstructPar): 7.",
    ],
  ])("and what cannot be read spoils only itself: %#", async (files, steps, warning) =>
    expect(await stepsOf({ ...HALVES, ...results([], ["5/p"]), ...files })).toEqual([
      steps,
      [expect.stringContaining(warning)],
    ]),
  );
});

test("a case that is only collated is refused", async () => {
  const names = Object.keys(MESH).map((name) => [`processors2/${name}`, foamFile("decomposedBlockData", "")]);
  expect(await refusal(Object.fromEntries(names))).toContain("run reconstructPar");
});

test("a missing processor is named", async () =>
  expect((await read(half(0))).warnings).toEqual(["Part of the mesh is missing: that of processor1."]));

test("a patch is named once, however many processors share it", async () => {
  const file = uniform(1, `${ANY_PATCH} walls { type unheardOf; }`);
  const { warnings } = await read({ ...HALVES, "processor0/0/p": file, "processor1/0/p": file });
  expect(warnings).toEqual([expect.stringMatching(/cells on walls, as/)]);
});

test("a cyclic patch that processors share keeps its name, and its values", async () => {
  const names = ["left", "right"];
  const conditions = `#includeEtc "caseDicts/setConstraintTypes" ${ANY_PATCH}`;
  const share = (own) => ({
    ...half(own, [
      ...names.map((name, n) => [name, 0, `cyclic; neighbourPatch ${names[1 - n]}`]),
      [
        `procBoundary${own}to${1 - own}through${names[own]}`,
        1,
        `processorCyclic; myProcNo ${own}; neighbProcNo ${1 - own}; referPatch ${names[own]}`,
      ],
    ]),
    [`processor${own}/0/p`]: uniform(10 + own, conditions),
  });
  const mesh = await read({ ...share(0), ...share(1) });
  expect(mesh.referenceNames.map(({ name }) => name)).toEqual(["left", "right", "walls"]);
  expect(mesh.referenceNames.map(({ groups }) => groups)).toEqual([["cyclic"], ["cyclic"], ["wall"]]);
  expect([...names.map((name) => onPatch(mesh, name)), mesh.warnings]).toEqual([near(10.5), near(10.5), []]);
});

describe("a case that holds another", () => {
  const inner = {
    ...half(0),
    "processor0/7/p": uniform(9),
    "processor0/7/lagrangian/cloud/d": foamFile("scalarField", "0()"),
  };

  test.each(["coarse", "2", "constant/precursor", "a/b"])("in %s is read without it", async (folder) =>
    expect(await stepsOf({ ...MESH, "0/p": uniform(1), ...under(folder, inner) })).toEqual([
      ["0: p=1"],
      [`Left out, as they are cases of their own: ${folder}.`],
    ]),
  );

  test("leaves the inner one to be opened by its own .foam file", async () => {
    const folder = folderWith({ ...MESH, ...under("coarse", { ...inner, "case.foam": "" }) });
    const series = await openSeries([join(folder, "coarse/case.foam")]);
    expect(measureOf(await series.steps[0].load())).toBeCloseTo(1, 12);
  });

  test("is not the same as two cases side by side", async () =>
    expect(await refusal({ ...under("a", MESH), ...under("ab", MESH), ...under("a/inner", MESH) })).toContain(
      "several meshes (a, ab)",
    ));
});
