import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { SHAPES } from "../../core/element/shapes";
import { measureOf } from "../../core/mesh/measure";
import { pointAt } from "../../core/vector";
import { openSeries } from "../../formats/open";
import { ANY_PATCH, MESH } from "./openfoam-cases";
import { bytes, census, folderWith, loadAll, open, read, refusal, valueAt } from "./support/files";
import { TEXT_SAMPLES, TWO_CELLS, binaryFoam } from "./support/samples";
import { foamField, foamFile, foamList, foamMesh } from "./support/writers";

const pressure = (internal, conditions = ANY_PATCH) => foamField("volScalarField", internal, conditions);
const onFaces = (mesh) => [...mesh.fields[0].parts[1].values];

const oneCell = (shape, x = 0) => {
  const { corners, faces } = SHAPES[shape];
  const points = corners.map((corner) => [corner[0] + x, corner[1], corner[2]]);
  return { points, faces, owner: faces.map(() => 0), neighbour: [], patches: [["walls", faces.length]] };
};

/** A second boundaryField merges with the first. */
const withConditions = (files) => ({ ...files, "0/u": bytes(files["0/u"], `boundaryField { ${ANY_PATCH} }`) });
const BINARY = withConditions(binaryFoam(32, 64));

test.each([
  ["text", withConditions(TEXT_SAMPLES.OpenFOAM)],
  ["binary", BINARY],
  ["binary with wide labels and narrow scalars", withConditions(binaryFoam(64, 32))],
  ["gzipped", Object.fromEntries(Object.entries(BINARY).map(([name, content]) => [`${name}.gz`, gzipSync(content)]))],
])("a case in %s has cells, named patches and a field", async (_, files) => {
  const mesh = await read({
    ...files,
    "system/controlDict": foamFile("dictionary", "application icoFoam;"),
    "log.icoFoam": "Time = 1",
  });
  expect([census(mesh), mesh.warnings]).toEqual([["2 hexahedron 1", "10 quadrilateral 1"], []]);
  expect(mesh.referenceNames.map(({ reference, name }) => `${reference} ${name}`)).toEqual([
    "1 inlet",
    "2 outlet",
    "3 walls",
  ]);
  expect([measureOf(mesh), valueAt(mesh, [0.5, 0.5, 0.5]), valueAt(mesh, [1.5, 0.5, 0.5])]).toEqual([
    expect.closeTo(2, 12),
    [1.5],
    [2.5],
  ]);
});

test.each([
  ["tetrahedron", 1 / 6],
  ["pyramid", 1 / 3],
  ["prism", 0.5],
  ["hexahedron", 1],
])("a %s is recognised, the right way out", async (shape, volume) => {
  const mesh = await read(foamMesh(oneCell(shape)));
  const { connectivity } = mesh.blocks[0];
  const [[ax, ay], [bx, by], [cx, cy]] = [...connectivity].map((node) => pointAt(mesh.nodes, node));
  expect([mesh.blocks[0].shape, measureOf(mesh), (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)]).toEqual([
    shape,
    expect.closeTo(volume, 12),
    1,
  ]);
});

test("one general cell makes all of them polyhedra", async () => {
  const faces = [...TWO_CELLS.faces.slice(0, -1), [7, 8, 11], [7, 11, 10]];
  const mesh = await read(foamMesh({ ...TWO_CELLS, faces, owner: [...TWO_CELLS.owner, 1], patches: [["all", 11]] }));
  expect([census(mesh), measureOf(mesh)]).toEqual([["2 polyhedron 1", "11 polygon 1"], expect.closeTo(2, 12)]);
});

test("patches show their own values, or else their cells'", async () => {
  const conditions =
    'inlet { type fixedValue; value nonuniform List<scalar> 1(7); }\n"(out|exit).*" { type zeroGradient; }\n".*ls" { type noSlip; }';
  expect(onFaces(await read({ ...MESH, "0/p": pressure("nonuniform List<scalar> 2(1 2)", conditions) }))).toEqual([
    7, 2, 0, 0, 0, 0, 0, 0, 0, 0,
  ]);
});

test("macros and includes are followed, within the upload only", async () => {
  const body =
    '#include "include/start"\n#include "../../secret"\ninternalField uniform $p0;\nboundaryField { #includeEtc "caseDicts/x"\n inlet { value uniform ${p1}; } outlet { $inlet; } walls { value $internalField; } }';
  const folder = folderWith({
    ...foamMesh(TWO_CELLS, "case/constant/polyMesh"),
    "case/0/p": foamFile("volScalarField", body),
    "case/0/include/start": "p0 4; p1 6;",
    secret: "p0 666;",
  });
  const mesh = await (await openSeries([join(folder, "case")])).steps[0].load();
  expect(onFaces(mesh).slice(0, 3)).toEqual([6, 6, 4]);
});

test("fields may be tensors, at points, or in short form", async () => {
  const mesh = await read({
    ...MESH,
    "0/R": foamField("volSymmTensorField", "nonuniform List<symmTensor> 2{(1 2 3 4 5 6)}", ANY_PATCH),
    "0/d": foamField("pointVectorField", `nonuniform List<vector> ${foamList(TWO_CELLS.points)}`),
    "0/phi": foamField("surfaceScalarField", "uniform 0"),
    "0/coded": pressure('#codeStream { code #{ os << "};"; #}; }'),
  });
  expect(valueAt(mesh, [1.5, 0.5, 0.5], "R")).toEqual([1, 2, 3, 4, 5, 6]);
  expect(valueAt(mesh, [1.5, 0.25, 0.5], "d")).toEqual([1.5, 0.25, 0.5].map((x) => expect.closeTo(x, 12)));
  expect(mesh.warnings).toEqual([
    expect.stringMatching(/needs #codeStream, and no code is run.*: coded/),
    expect.stringMatching(/not a field in cells or at points: phi/),
  ]);
});

test("times go in order, and the mesh changes where a time has its own points", async () => {
  const stretched = foamFile("vectorField", foamList(TWO_CELLS.points.map(([x, y, z]) => [2 * x, y, z])));
  const times = Object.fromEntries(
    ["0", "1e-05", "0.5", "2", "10", "0.orig"].map((time) => [`${time}/p`, pressure(`uniform ${parseFloat(time)}`)]),
  );
  const series = await open({ ...MESH, ...times, "2/polyMesh/points": stretched });
  const meshes = await loadAll(series);
  expect(series.steps.map(({ time }) => time)).toEqual([0, 1e-5, 0.5, 2, 10]);
  expect(meshes.map((mesh) => [onFaces(mesh)[0], Math.round(measureOf(mesh))])).toEqual([
    [0, 2],
    [1e-5, 2],
    [0.5, 2],
    [2, 4],
    [10, 4],
  ]);
  expect(meshes[2].blocks).toBe(meshes[0].blocks);
});

test("a decomposed case is joined, without its processor patches", async () => {
  const files = {};
  for (const x of [0, 1]) {
    const cell = oneCell("hexahedron", x);
    const faces = cell.faces.toSorted((a, b) =>
      [a, b].map((face) => face.every((n) => cell.points[n][0] === 1)).reduce((p, q) => p - q),
    );
    Object.assign(
      files,
      foamMesh(
        {
          ...cell,
          faces,
          patches: [
            ["walls", 5],
            ["toOther", 1, "processor"],
          ],
        },
        `processor${x}/constant/polyMesh`,
      ),
    );
    files[`processor${x}/3/p`] = pressure(`uniform ${10 + x}`);
  }
  const mesh = await read({ ...MESH, ...files });
  expect([census(mesh), new Set(mesh.blocks[0].connectivity).size]).toEqual([
    ["2 hexahedron 1", "10 quadrilateral 1"],
    12,
  ]);
  expect(valueAt(mesh, [1.5, 0.5, 0.5])).toEqual([11]);
});

test("a case may lie in a folder named by a number", async () => {
  const mesh = await read({ ...foamMesh(TWO_CELLS, "runs/2/constant/polyMesh"), "runs/2/0/p": pressure("uniform 4") });
  expect(valueAt(mesh, [0.5, 0.5, 0.5])).toEqual([4]);
});

test("an empty field file does not go unnoticed", async () => {
  const { warnings } = await read({ ...MESH, "0/p": pressure("uniform 4"), "0/U": "" });
  expect(warnings).toEqual(["Left out, as they have no header of a field: 0/U."]);
});

test("regions are references", async () => {
  const mesh = await read({
    ...foamMesh(oneCell("hexahedron"), "constant/air/polyMesh"),
    ...foamMesh(oneCell("hexahedron", 1), "constant/steel/polyMesh"),
    "1/air/T": pressure("uniform 300"),
    "1/steel/T": pressure("uniform 900"),
  });
  expect(mesh.referenceNames.map(({ name }) => name)).toEqual(["air", "steel", "air/walls", "steel/walls"]);
  expect([0.5, 1.5].map((x) => valueAt(mesh, [x, 0.5, 0.5], "T")[0])).toEqual([300, 900]);
});

test("case.foam stands for its folder, and loose files need none", async () => {
  const series = await openSeries([join(folderWith({ ...MESH, "case.foam": "" }), "case.foam")]);
  expect(series.format).toBe("OpenFOAM");
  const loose = Object.fromEntries(
    Object.entries(TEXT_SAMPLES.OpenFOAM).map(([name, text]) => [name.split("/").pop(), text]),
  );
  expect(valueAt(await read(loose), [0.5, 0.5, 0.5])).toEqual([1.5]);
});

test.each([
  [{ ...MESH, "0/p": pressure("nonuniform List<scalar> 3(1 2 3)") }, "0/p: it has 3 values, but the mesh has 2 cells"],
  [{ ...MESH, "constant/polyMesh/owner": "" }, "the file owner of this mesh is missing"],
  [
    foamMesh({ ...TWO_CELLS, patches: [["all", 9]] }),
    "constant/polyMesh/boundary: its patches end at face 10, but there are 11",
  ],
  [{ "0/p": pressure("uniform 0") }, "0/p: this OpenFOAM file has no mesh"],
])("a fault is named: %#", async (files, message) => expect(await refusal(files)).toContain(message));

test("a patch has its stated groups, and that of its kind", async () => {
  const patches = [["inlet", 1, "wall; inGroups List<word> 2(car wall)"], ...TWO_CELLS.patches.slice(1)];
  const { referenceNames } = await read(foamMesh({ ...TWO_CELLS, patches }));
  expect(referenceNames.map(({ groups }) => groups)).toEqual([["car", "wall"], undefined, ["wall"]]);
});
