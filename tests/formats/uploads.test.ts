import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { openSeries } from "../../formats/open";
import { MAX_ENTRIES } from "../../formats/upload/unpack";
import { bytes, census, folderWith, loadAll, open, read, refusal } from "./support/files";
import { zip } from "./support/packers";
import { MSH_4, PIECE, TEXT_SAMPLES, TWO_TRIANGLES } from "./support/samples";
import { gmfBlock, gmfSolution, gmfText, gmfVertices, pvd, vtu } from "./support/writers";

const flat = (value, ...more) => gmfSolution([value, value, value, value], ...more);
const ONE_TRIANGLE = gmfText(
  gmfVertices([
    [0, 0, 0],
    [1, 0, 0],
    [0, 1, 0],
  ]),
  gmfBlock("Triangles", ["1 2 3 0"]),
);
const plate = (u, name = "u", options?) => vtu({ ...PIECE, pointData: { [name]: [u, u, u, u] } }, options);
const summary = (mesh) => mesh.fields.map(({ name, atNodes }) => `${name}=${atNodes[0]}`).join(" ");
const summaries = async (files) => (await loadAll(await open(files))).map(summary);

describe("recognition", () => {
  test.each(Object.entries(TEXT_SAMPLES).filter(([format]) => format !== "OpenFOAM"))(
    "%s is told by content",
    async (format, files) => {
      expect(format).toContain((await open({ "wrong.msh": Object.values(files)[0] })).format);
    },
  );

  test("an unknown file gets the list of formats", async () => {
    expect(await refusal({ "wing.msh": "112 184 40\n4.07 0.8 1\n" })).toMatch(
      /^wing.msh: not in a known format.*OpenFOAM.*VTK.*MFEM.*GMF.*Gmsh/,
    );
  });

  test("a stray file is left out of a folder, but refused when it is named", async () => {
    const files = { "a.mesh": TWO_TRIANGLES, "notes.txt": "hello", ".DS_Store": "x" };
    expect((await read(files)).warnings).toEqual(["Left out, as not part of the GMF data: notes.txt."]);
    const folder = folderWith(files);
    expect(await refusal(openSeries([join(folder, "a.mesh"), join(folder, "notes.txt")]))).toMatch(
      /^notes.txt: not in a known format/,
    );
    expect(await refusal(openSeries([join(folder, "lost.mesh")]))).toBe("lost.mesh: there is no such file");
  });

  test("a broken solution is not taken for a stray file", async () => {
    expect(await refusal({ "a.mesh": TWO_TRIANGLES, "a.sol": "" })).toMatch(/^a.sol: the file is empty/);
  });

  test("results win over the mesh that they came from", async () => {
    expect((await open({ "a.msh": MSH_4, "a.vtu": plate(1) })).format).toBe("VTK");
  });

  test("progress rises to 1", async () => {
    const seen = [];
    await openSeries([folderWith(TEXT_SAMPLES.GMF)], { onProgress: (fraction) => seen.push(fraction) });
    expect([seen.length > 1, seen.at(-1), seen]).toEqual([true, 1, seen.toSorted((a, b) => a - b)]);
  });
});

describe("archives", () => {
  test("a .gz may be padded with zeros", async () => {
    const padded = Buffer.concat([gzipSync(TWO_TRIANGLES), Buffer.alloc(3 * 2 ** 20)]);
    expect(summary(await read({ "a.mesh.gz": padded, "u.sol": flat(3) }))).toBe("u=3");
  });

  test("a .zip may hold folders and .gz files", async () => {
    const archive = zip({
      "run/a.mesh.gz": gzipSync(TWO_TRIANGLES),
      "run/u.sol": flat(3),
      "__MACOSX/run/._u.sol": "x",
    });
    const mesh = await read({ "run.zip": archive });
    expect([summary(mesh), mesh.warnings]).toEqual(["u=3", []]);
  });

  test("an error names the file inside", async () => {
    expect(await refusal({ "run.zip": zip({ "run/a.mesh": TWO_TRIANGLES.replace("1 3 4", "1 3 x") }) })).toMatch(
      /^run\/a.mesh, line \d+/,
    );
  });

  test.each([
    ["a path that climbs out", () => zip({ "../a.mesh": TWO_TRIANGLES }), /cannot be unpacked: invalid relative path/],
    ["a wrong checksum", () => zip({ "a.mesh": TWO_TRIANGLES }, { checksum: () => 1 }), /a.mesh is damaged/],
    [
      "too many entries",
      () => zip({ "a.mesh": TWO_TRIANGLES }, { claimedEntries: MAX_ENTRIES + 1 }),
      /holds over 50000 entries/,
    ],
    ["a truncated .gz", () => gzipSync(TWO_TRIANGLES).subarray(0, 40), /cannot be unpacked: unexpected end/],
    ["archives in archives", () => gzipSync(gzipSync(gzipSync(TWO_TRIANGLES))), /archives nest over 2 deep/],
    ["a bomb", () => bytes(Array(100).fill(gzipSync(Buffer.alloc(2 ** 20)))), /unpacks to more than the limit/],
  ])("%s is refused", async (_, archive, message) => expect(await refusal({ packed: archive() })).toMatch(message));
});

describe("pairing", () => {
  test("solutions of different names are fields of one step", async () => {
    expect(await summaries({ "wing.mesh": TWO_TRIANGLES, "mach.sol": flat(1), "wing.sol": flat(2) })).toEqual([
      "mach=1 solution=2",
    ]);
  });

  test("among several meshes, the name decides, and then the counts", async () => {
    const meshes = { "coarse.mesh": ONE_TRIANGLE, "fine.mesh": TWO_TRIANGLES };
    expect(census(await read({ ...meshes, "coarse.sol": gmfSolution([1, 2, 3]) }))).toEqual(["1 triangle 1"]);
    const mesh = await read({ ...meshes, "mach.sol": flat(1) });
    expect([census(mesh), mesh.warnings]).toEqual([
      ["2 triangle 1"],
      [expect.stringContaining("left out: coarse.mesh")],
    ]);
    expect(await refusal(meshes)).toContain("there are several meshes (coarse.mesh, fine.mesh)");
  });

  test("a solution needs its mesh", async () => {
    expect(await refusal({ "u.sol": flat(1) })).toBe(
      "u.sol: it holds a solution but no mesh; give its mesh file with it",
    );
  });
});

describe("series", () => {
  test("numbered solutions go in natural order, on the very same mesh", async () => {
    const steps = [10, 2, 1].flatMap((n) => [
      [`rho_${n}.sol`, flat(n, `Time ${n / 2}`)],
      [`p_${n}.sol`, flat(-n, `Time ${n / 2}`)],
    ]);
    const series = await open({ "naca0012.mesh": TWO_TRIANGLES, "metric.sol": flat(7), ...Object.fromEntries(steps) });
    const meshes = await loadAll(series);
    expect(meshes.map(summary)).toEqual(["p=-1 rho=1 metric=7", "p=-2 rho=2 metric=7", "p=-10 rho=10 metric=7"]);
    expect(series.steps.map(({ time }) => time)).toEqual([0.5, 1, 5]);
    expect(meshes[2].nodes).toBe(meshes[0].nodes);
    expect(meshes[2].blocks).toBe(meshes[0].blocks);
  });

  test.each([
    [["t0.125.sol", "t0.25.sol", "t0.5.sol"]],
    [["t1.25.sol", "t1.5.sol", "t2.sol"]],
    [["naca0012.2.sol", "naca0012.9.sol", "naca0012.10.sol"]],
    [["9/u.sol", "10/u.sol", "11/u.sol"]],
  ])("%j is in order", async (names) => {
    const found = await summaries({
      "a.mesh": TWO_TRIANGLES,
      ...Object.fromEntries(names.map((name, n) => [name, flat(n)])),
    });
    expect(found.map((text) => text.split("=")[1])).toEqual(["0", "1", "2"]);
    expect(new Set(found.map((text) => text.split("=")[0])).size).toBe(1);
  });

  test("a changing mesh goes with the solutions from its number on", async () => {
    const files = {
      "m.1.mesh": ONE_TRIANGLE,
      "m.3.mesh": TWO_TRIANGLES,
      "u.1.sol": gmfSolution([1, 1, 1]),
      "u.2.sol": gmfSolution([2, 2, 2]),
      "u.3.sol": flat(3),
    };
    expect((await loadAll(await open(files))).map((mesh) => `${census(mesh)} ${summary(mesh)}`)).toEqual([
      "1 triangle 1 u=1",
      "1 triangle 1 u=2",
      "2 triangle 1 u=3",
    ]);
  });

  test("a .sols list sets the order, with paths of another machine", async () => {
    const list = "# run\n/scratch/run/late one.sol\nC:\\run\\early.sol\n";
    expect(
      await summaries({ "a.mesh": TWO_TRIANGLES, "early.sol": flat(1), "late one.sol": flat(2), "u.sols": list }),
    ).toEqual(["late one=2", "late one=1"]);
  });

  test("a vizir.movie names a mesh and a solution for each frame", async () => {
    const files = {
      "b.mesh": ONE_TRIANGLE,
      "a.mesh": TWO_TRIANGLES,
      "u1.sol": gmfSolution([1, 1, 1]),
      "u2.sol": flat(2),
      "vizir.movie": "b.mesh u1.sol one.jpg\na.mesh u2.sol\n",
    };
    expect(await summaries(files)).toEqual(["u=1", "u=2"]);
  });

  test("a .pvd gives times, and a repeated mesh is shared", async () => {
    const series = await open({
      "run.pvd": pvd([
        [2, "out/a.vtu"],
        [0.5, "out/b.vtu"],
      ]),
      "out/a.vtu": plate(1),
      "out/b.vtu": plate(2),
    });
    const meshes = await loadAll(series);
    expect([series.steps.map(({ time }) => time), meshes.map(summary)]).toEqual([
      [0.5, 2],
      ["u=2", "u=1"],
    ]);
    expect(meshes[1].blocks).toBe(meshes[0].blocks);
  });

  test("a .pvd for each field makes one series, even without its folders", async () => {
    const files = {
      "p.pvd": pvd([
        [0, "x/p0.vtu"],
        [1, "x/p1.vtu"],
      ]),
      "u.pvd": pvd([
        [0, "u0.vtu"],
        [1, "u1.vtu"],
      ]),
    };
    for (const n of [0, 1]) Object.assign(files, { [`p${n}.vtu`]: plate(n, "p"), [`u${n}.vtu`]: plate(5 + n) });
    expect(await summaries(files)).toEqual(["p=0 u=5", "p=1 u=6"]);
  });

  test("numbered VTK files state their own times", async () => {
    const at = (time) =>
      plate(time, "u", {
        fieldData: `<FieldData><DataArray type="Float64" Name="TimeValue">${time}</DataArray></FieldData>`,
      });
    expect((await open({ "s10.vtu": at(4), "s9.vtu": at(3) })).steps.map(({ time }) => time)).toEqual([3, 4]);
  });
});

describe("a file that names others", () => {
  const outside = folderWith({ "secret.vtu": plate(666) });

  test("given alone, it reaches into its own folder", async () => {
    const folder = folderWith({ "run.pvd": pvd([[0, "out/a.vtu"]]), "out/a.vtu": plate(1) });
    expect(summary(await (await openSeries([join(folder, "run.pvd")])).steps[0].load())).toBe("u=1");
  });

  test.each([`../${outside.split("/").pop()}/secret.vtu`, "link.vtu", "linked/secret.vtu"])(
    "cannot reach %s",
    async (path) => {
      const folder = folderWith({ "run.pvd": pvd([[0, path]]) });
      symlinkSync(join(outside, "secret.vtu"), join(folder, "link.vtu"));
      symlinkSync(outside, join(folder, "linked"));
      for (const given of [folder, join(folder, "run.pvd")]) {
        expect(await refusal(openSeries([given]))).toMatch(
          /^run.pvd, line 2: it names .* which is not among the files given/,
        );
      }
    },
  );

  test("cannot reach an absolute path", async () => {
    const folder = folderWith({ "run.pvd": pvd([[0, join(outside, "secret.vtu")]]) });
    for (const given of [folder, join(folder, "run.pvd")])
      await expect(openSeries([given])).rejects.toThrow("not among the files given");
  });

  test.each(["1/a.vtu", "a.vtu"])("does not take %s for a missing file of the same name", async (present) => {
    const list = pvd([
      [1, "1/a.vtu"],
      [2, "2/a.vtu"],
    ]);
    expect(await refusal({ "run.pvd": list, [present]: plate(1) })).toContain('it names "2/a.vtu", which is not among');
  });

  test("cannot name itself for ever", async () => {
    expect(await refusal({ "run.pvd": pvd([[0, "run.pvd"]]) })).toContain("files name each other over 4 deep");
  });
});
