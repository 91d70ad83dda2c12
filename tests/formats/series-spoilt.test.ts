import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadStep } from "../../server/cli/input";
import { openSeries } from "../../formats/open";
import { ingested, outcomes, plate, pvtu, seriesFile, summary, upTo } from "./support/series";
import { folderWith, lines, open, refusal } from "./support/files";
import { SQUARE, TWO_CELLS, TWO_TRIANGLES } from "./support/samples";
import { foamField, foamMesh, gmfSolution, gridFunction, mfemMesh, msh, pvd } from "./support/writers";

const flat = (value) => [value, value, value, value];
const each = (entryOf) => Object.fromEntries(upTo(3).map(entryOf));
const listOf = (nameOf) => upTo(3).map((n) => [n / 2, nameOf(n)]);
const PLATES = each((n) => [`u${n}.vtu`, plate(n)]);
const SOLUTIONS = { "a.mesh": TWO_TRIANGLES, ...each((n) => [`u_${n}.sol`, gmfSolution(flat(n))]) };
const MSH = msh(SQUARE, [[3, 1, 2, 3, 4]]);
const view = (value, step = 0) =>
  lines(["$NodeData", 1, '"u"', 1, step, 3, step, 1, 4, ...upTo(4).map((n) => [n + 1, value]), "$EndNodeData"]);
const VIEW_HEAD = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
const mfem = (shift = 0) =>
  mfemMesh(
    2,
    [[1, 3, 0, 1, 2, 3]],
    [],
    SQUARE.map(([x, y]) => [x + shift, y]),
  );
const gf = (value) => gridFunction("H1_2D_P1", flat(value));
const RANKS = Object.fromEntries(
  upTo(3).flatMap((n) =>
    upTo(2).flatMap((rank) => [
      [`run_00000${n}/mesh.00000${rank}`, mfem(rank)],
      [`run_00000${n}/u.00000${rank}`, gf(n)],
    ]),
  ),
);

/** Each has three steps, where u is 0, 1 and 2: its files, the one to damage for a step, and whether a list names it. */
const KINDS = {
  "a .pvd": [{ ...PLATES, "run.pvd": pvd(listOf((n) => `u${n}.vtu`)) }, (n) => `u${n}.vtu`, true],
  "a .series": [{ ...PLATES, "run.series": seriesFile(listOf((n) => `u${n}.vtu`)) }, (n) => `u${n}.vtu`, true],
  "a piece in a .pvd of .pvtu": [
    { ...PLATES, ...each((n) => [`s${n}.pvtu`, pvtu([`u${n}.vtu`])]), "run.pvd": pvd(listOf((n) => `s${n}.pvtu`)) },
    (n) => `u${n}.vtu`,
    true,
  ],
  "numbered .pvtu": [{ ...PLATES, ...each((n) => [`s${n}.pvtu`, pvtu([`u${n}.vtu`])]) }, (n) => `s${n}.pvtu`],
  "numbered .vtu": [PLATES, (n) => `u${n}.vtu`],
  "GMF solutions": [SOLUTIONS, (n) => `u_${n}.sol`],
  "a .sols list": [{ ...SOLUTIONS, "u.sols": lines(upTo(3).map((n) => `u_${n}.sol`)) }, (n) => `u_${n}.sol`, true],
  "a vizir.movie": [
    {
      ...SOLUTIONS,
      ...each((n) => [`m_${n}.mesh`, TWO_TRIANGLES]),
      "vizir.movie": lines(upTo(3).map((n) => `m_${n}.mesh u_${n}.sol`)),
    },
    (n) => `m_${n}.mesh`,
    true,
  ],
  "GMF meshes": [
    { ...each((n) => [`m_${n}.mesh`, TWO_TRIANGLES]), ...each((n) => [`u_${n}.sol`, gmfSolution(flat(n))]) },
    (n) => `m_${n}.mesh`,
  ],
  "a .series of GMF": [
    { ...SOLUTIONS, "u.series": seriesFile(listOf((n) => `u_${n}.sol`)) },
    (n) => `u_${n}.sol`,
    true,
  ],
  "Gmsh views": [{ "a.msh": MSH, ...each((n) => [`v${n}.msh`, VIEW_HEAD + view(n)]) }, (n) => `v${n}.msh`],
  "Gmsh meshes": [each((n) => [`a${n}.msh`, MSH + view(n)]), (n) => `a${n}.msh`],
  "MFEM solutions": [{ "a.mesh": mfem(), ...each((n) => [`u_${n}.gf`, gf(n)]) }, (n) => `u_${n}.gf`],
  "MFEM ranks": [RANKS, (n) => `run_00000${n}/mesh.000001`],
};

const DAMAGE = {
  empty: () => "",
  "cut in its header": (content) => Buffer.from(content).subarray(0, 5),
  "cut short": (content) =>
    /\$Nodes/.test(content) ? content.split("$EndElements")[0].slice(0, -5) : Buffer.from(content).subarray(0, -14),
  missing: () => undefined,
};

const damaged = (files, changes) =>
  Object.fromEntries(Object.entries({ ...files, ...changes }).filter(([, content]) => content !== undefined));

describe.each(Object.entries(KINDS))("%s", (_, [files, nameOf, isListed]) => {
  const harms = Object.entries(DAMAGE).filter(([harm]) => harm !== "missing" || isListed);

  test.each(harms)("a step that is %s spoils only itself, first, between or last", async (_, harm) => {
    for (const bad of upTo(3)) {
      const name = nameOf(bad);
      const given = damaged(files, { [name]: harm(files[name]) });
      expect(await outcomes(await open(given))).toEqual(
        upTo(3).map((n) => (n === bad ? expect.stringContaining(name) : `u=${n}`)),
      );
      const { summary, index, manifestAt, published } = await ingested(await open(given));
      expect(index.steps.map(({ fields }) => fields[0].ranges.magnitude)).toEqual(
        upTo(3).map((n) => (n === bad ? null : [n, n])),
      );
      expect([index.complete, published.some(({ hasGap }) => hasGap)]).toEqual([true, false]);
      const warning = expect.stringMatching(`^Step ${bad}, .*${name}`);
      expect([summary.warnings, manifestAt(bad).warnings]).toEqual(Array(2).fill(expect.arrayContaining([warning])));
      expect(manifestAt(bad).chunks.map(({ fields }) => fields)).toEqual([[null]]);
    }
  });

  test.each(harms)("is refused with a cause when every step is %s", async (_, harm) => {
    const given = damaged(
      files,
      each((n) => [nameOf(n), harm(files[nameOf(n)])]),
    );
    // A folder opens without a .series that leads nowhere, so the list is named.
    const folder = folderWith(given);
    const paths = "u.series" in given ? ["a.mesh", "u.series"].map((name) => join(folder, name)) : [folder];
    await expect(openSeries(paths)).rejects.toThrow(nameOf(0));
  });
});

test("an OpenFOAM time that is cut short spoils only itself", async () => {
  const fields = each((n) => [`${n}/u`, foamField("volScalarField", `nonuniform List<scalar> 2(${n} ${n})`)]);
  const series = await open({ ...foamMesh(TWO_CELLS), ...fields, "0/u": String(fields["0/u"]).split(" 0)")[0] });
  expect(await outcomes(series)).toEqual([expect.stringMatching(/^0\/u/), "u=1", "u=2"]);
});

test("steps keep their numbers on the command line, which starts from the first good one", async () => {
  const folder = folderWith(damaged(KINDS["a .pvd"][0], { "u0.vtu": undefined }));
  const files = [join(folder, "run.pvd")];
  const series = await openSeries(files);
  const mesh = await loadStep(files, series);
  expect([summary(mesh), summary(await loadStep(files, series, 2)), series.steps.map(({ time }) => time)]).toEqual([
    "u=1",
    "u=2",
    [0, 0.5, 1],
  ]);
  expect(mesh.warnings).toEqual([
    'Step 0, counted from 0, cannot be read: run.pvd, line 2: it names "u0.vtu", which is not among the files given.',
    "The first step that can be read is step 1.",
  ]);
  await expect(loadStep(files, series, 0)).rejects.toThrow('it names "u0.vtu"');
});

test("solutions on a spoilt mesh do not go on the one before", async () => {
  const files = { ...each((n) => [`u_${n}.sol`, gmfSolution(flat(n))]), "m_0.mesh": TWO_TRIANGLES, "m_1.mesh": "" };
  expect(await outcomes(await open(files))).toEqual(["u=0", ...Array(2).fill("m_1.mesh: the file is empty")]);
});

test("the one good file of a run keeps its name and its step", async () => {
  const files = { ...SOLUTIONS, "p_0.sol": gmfSolution(flat(7)), "p_1.sol": "" };
  expect(await outcomes(await open(files))).toEqual(["p=7 u=0", "p_1.sol: the file is empty", "u=2"]);
});

test("a missing rank spoils its step", async () => {
  const series = await open(damaged(RANKS, { "run_000001/u.000000": undefined }));
  expect(await outcomes(series)).toEqual(["u=0", expect.stringContaining("rank 0 is missing"), "u=2"]);
});

test("a numbered Gmsh mesh that ends after its nodes keeps its step", async () => {
  const files = { ...KINDS["Gmsh meshes"][0], "a1.msh": MSH.split("$Elements")[0] };
  expect(await outcomes(await open(files))).toEqual(["u=0", expect.stringMatching(/^a1.msh: .*truncated/), "u=2"]);
});

test("numbered Gmsh files may hold several steps each", async () => {
  const files = {
    "a.msh": MSH,
    "v0.msh": VIEW_HEAD + view(0) + view(1, 1),
    "v1.msh": "",
    "v2.msh": VIEW_HEAD + view(2),
  };
  expect(await outcomes(await open(files))).toEqual(["u=0", "u=1", "v1.msh: the file is empty", "u=2"]);
});

test("a damaged file that the list does not name is left out", async () => {
  for (const files of [
    { ...SOLUTIONS, "u.sols": "u_0.sol\nu_1.sol\nu_2.sol\nu_0.sol\n", "u_3.sol": "" },
    { ...PLATES, "run.pvd": pvd([0, 1, 2, 0].map((n, time) => [time, `u${n}.vtu`])), "u3.vtu": "" },
  ]) {
    const series = await open(files);
    expect(await outcomes(series)).toEqual(["u=0", "u=1", "u=2", "u=0"]);
    expect((await series.steps[0].load()).warnings).toEqual([expect.stringMatching(/^Left out.*u_?3/)]);
  }
});

test("a damaged file that is no step is still refused", async () => {
  expect(await refusal({ ...PLATES, "p.vtu": "" })).toMatch(/^p.vtu: the file is empty/);
  expect(await refusal({ ...SOLUTIONS, "a.mesh": "" })).toMatch(/^a.mesh: the file is empty/);
  await expect(open({ ...SOLUTIONS, "a.mesh": TWO_TRIANGLES.slice(0, -14) })).rejects.toThrow(/^a.mesh/);
  await expect(open({ "all.pvtu": pvtu(["u0.vtu", "lost.vtu"]), "u0.vtu": plate(0) })).rejects.toThrow("lost.vtu");
});
