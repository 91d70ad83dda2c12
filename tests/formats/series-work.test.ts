import { beforeEach, describe, expect, test, vi } from "vitest";
import { MAX_INDEX_BYTES } from "../../core/ingest/index-writer";
import { writeSeries } from "../../core/ingest/series";
import { checkMesh } from "../../core/mesh/check";
import { keepLast, pairFiles } from "../../formats/upload/pairing";
import { InputError } from "../../core/input-error";
import { ingested, plate, pvtu, seriesFile, upTo } from "./support/series";
import { census, open, read, refusal } from "./support/files";
import { PIECE, SQUARE, TETRAHEDRON } from "./support/samples";
import { gmfBlock, gmfSolution, gmfText, gmfVertices, pvd, vtu } from "./support/writers";

const work = vi.hoisted(() => ({ bytesRead: 0, comparisons: 0 }));

vi.mock("node:fs", async (original) => {
  const fs = await original<typeof import("node:fs")>();
  const readSync = (...args: Parameters<typeof fs.readSync>) => {
    const count = fs.readSync(...args);
    work.bytesRead += count;
    return count;
  };
  return { ...fs, readSync };
});

vi.mock("../../server/formats/common/same-geometry", async (original) => {
  const module = await original<typeof import("../../formats/common/same-geometry")>();
  return { ...module, sameNumbers: (a, b) => (work.comparisons++, module.sameNumbers(a, b)) };
});

beforeEach(() => void Object.assign(work, { bytesRead: 0, comparisons: 0 }));

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const sizeOf = (files) => sum(Object.values<string>(files).map(({ length }) => length));
const padded = (content, bytes) => content + " ".repeat(bytes);
const triangle = (x, name = "u") => ({
  points: [
    [x, 0, 0],
    [x + 1, 0, 0],
    [x, 1, 0],
  ],
  cells: [[5, 0, 1, 2]],
  pointData: { [name]: [x, x, x] },
});

describe("many steps", () => {
  test.each([
    [".pvd", pvd],
    [".series", seriesFile],
  ])(
    "a %s that names two files 40,000 times reads and stores each once",
    async (ending, list) => {
      const files = {
        a: padded(plate(1), 1e5),
        b: plate(2),
        [`run${ending}`]: list(upTo(40_000).map((n) => [n, "ab"[n % 2]])),
      };
      const { index, stored, published } = await ingested(await open(files));
      expect(index.steps.slice(-2).map(({ time, fields }) => [time, fields[0].ranges.magnitude[0]])).toEqual([
        [39_998, 1],
        [39_999, 2],
      ]);
      expect(work.bytesRead).toBeLessThan(4 * sizeOf(files));
      expect(stored.length).toBeLessThan(12);
      expect(published.length).toBeLessThan(32);
      expect(sum(published.map(({ bytes }) => bytes))).toBeLessThan(4 * published.at(-1).bytes);
      expect(published.map(({ complete }) => complete).indexOf(true)).toBe(published.length - 1);
    },
    60_000,
  );

  test("steps are seen to arrive: light ones in batches, and heavy ones each", async () => {
    const publishedOf = async (mesh, count) => {
      const steps = upTo(count).map((time) => ({ time, load: async () => mesh }));
      return [...new Set((await ingested({ format: "test", steps })).published.map(({ steps }) => steps))];
    };
    const light = await publishedOf(await read({ a: plate(1) }), 500);
    expect([light.slice(0, 3), light.length < 20]).toEqual([[1, 2, 3], true]);
    expect(light.every((steps, n) => n === 0 || steps <= 1.5 * light[n - 1] + 1)).toBe(true);
    const heavy = await read({ a: vtu(upTo(3000).map((x) => triangle(x))) });
    expect(await publishedOf(heavy, 8)).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  }, 60_000);

  test("missing and damaged steps cost no more than their entries", async () => {
    const names = upTo(5000).map((n) => (n === 4000 ? "a" : n % 2 ? "cut" : `${n}/lost`));
    const files = {
      a: plate(1),
      cut: padded(plate(1).subarray(0, 300), 1e5),
      "run.pvd": pvd(names.map((name, n) => [n, name])),
    };
    const { summary, stored, manifestAt } = await ingested(await open(files));
    expect(work.bytesRead).toBeLessThan(6 * sizeOf(files));
    expect([stored.length < 60, summary.warnings.length < 30]).toEqual([true, true]);
    expect(summary.warnings).toContain("In all, 4999 steps cannot be read.");
    expect(manifestAt(4).warnings[0]).toContain('line 6: it names "4/lost"');
  });

  test("a .sols list that names one file 40,000 times reads it once", async () => {
    const files = {
      "a.mesh": gmfText(gmfVertices(SQUARE), gmfBlock("Triangles", ["1 2 3 0"])),
      "u.sol": padded(gmfSolution([1, 2, 3, 4]), 1e5),
      "u.sols": "u.sol\n".repeat(40_000),
    };
    expect((await ingested(await open(files))).summary.steps).toBe(40_000);
    expect(work.bytesRead).toBeLessThan(6 * sizeOf(files));
  }, 60_000);

  test("a .pvd of one .pvtu follows it once", async () => {
    const pieces = Object.fromEntries(upTo(100).map((x) => [`p${x}`, vtu(triangle(x))]));
    const files = {
      ...pieces,
      "a.pvtu": pvtu(Object.keys(pieces)),
      "run.pvd": pvd(upTo(5000).map((n) => [n, "a.pvtu"])),
    };
    expect((await ingested(await open(files))).summary.steps).toBe(5000);
    expect(work.bytesRead).toBeLessThan(6 * sizeOf(files));
  });

  test("a large file in each of many different steps is refused before it is read", async () => {
    const small = Object.fromEntries(upTo(50).map((x) => [`p${x}`, vtu(triangle(x))]));
    const entries = upTo(2500).flatMap((n) => [
      [n, `p${n % 50}`],
      [n, `p${Math.floor(n / 50)}`],
    ]);
    const files = { ...small, large: padded(plate(1), 2e6), "run.pvd": pvd([["", "large"], ...entries]) };
    expect(await refusal(files)).toMatch(/^run.pvd: its steps read the same files again and again/);
    expect(work.bytesRead).toBeLessThan(1e6);
  });

  test("small steps on a large mesh are refused once the first is read", async () => {
    const cells = upTo(100_000).map(() => "1 2 3 0");
    const mesh = gmfText(gmfVertices(SQUARE), gmfBlock("Triangles", cells));
    const solutions = Object.fromEntries(upTo(6000).map((n) => [`u${n}.sol`, gmfSolution([n, n, n, n])]));
    await expect(open({ "a.mesh": mesh, ...solutions })).rejects.toThrow(
      "its 6,000 steps would make 600,024,000 values",
    );
  }, 60_000);

  test("an index past its limit is refused", async () => {
    const pointData = Object.fromEntries(upTo(200).map((n) => [`field ${n}`, [1, 2, 3, 4]]));
    const series = await open({ a: vtu({ ...PIECE, pointData }), "run.pvd": pvd(upTo(15_000).map((n) => [n, "a"])) });
    await expect(writeSeries(series, { store: () => "", publish() {} })).rejects.toThrow(
      `limit of ${MAX_INDEX_BYTES / 2 ** 20} MiB`,
    );
  });
});

describe("many pieces and fields", () => {
  test.each([
    ["pieces", (x) => triangle(2000 + x), "4000 triangle 1", 1],
    ["fields, listed backwards", (x) => triangle(1999 - x, "p"), "2000 triangle 1", 2],
  ])(
    "two files with a Piece for each element are matched by key, as %s",
    async (_, other, cells, fields) => {
      const mesh = await read({
        a: vtu(upTo(2000).map((x) => triangle(x))),
        b: vtu(upTo(2000).map(other)),
        "all.pvtu": pvtu(["a", "b"]),
      });
      expect([census(mesh), mesh.fields.length]).toEqual([[cells], fields]);
      expect(work.comparisons).toBeLessThan(10 * 2000);
    },
    60_000,
  );

  test("files that each add a field of one name are not compared in pairs", async () => {
    const copies = Object.fromEntries(upTo(300).map((n) => [`p${n}`, plate(n)]));
    const mesh = await read({ ...copies, "all.pvtu": pvtu(Object.keys(copies)) });
    expect([mesh.fields.length, mesh.fields.at(-1).name]).toEqual([300, "u (300)"]);
    expect(work.comparisons).toBeLessThan(10 * 300);
  });

  test("pieces that each have a field of their own are refused past a limit", async () => {
    const file = vtu(upTo(4000).map((x) => triangle(x, `u${x}`)));
    expect(await refusal({ "a.vtu": file })).toMatch(/^a.vtu: its pieces have so many different fields/);
  }, 60_000);

  test("polyhedra cannot name one long face without end", async () => {
    const more = {
      face_connectivity: upTo(3000).map((n) => n % 3),
      face_offsets: [3000],
      polyhedron_to_faces: Array(3000).fill(0),
      polyhedron_offsets: [3000],
    };
    expect(await refusal({ "a.vtu": vtu({ points: TETRAHEDRON, cells: [[42, 0, 1, 2, 3]], more }) })).toContain(
      "use their faces over 200 times each",
    );
  });

  test("a step looks only at the warnings that it shows", async () => {
    let looks = 0;
    const earlier = new Proxy(upTo(5000).map(String), { get: (list, key) => (looks++, list[key]) });
    const { warnings } = checkMesh(await read({ a: plate(1) }), "a", earlier);
    expect([warnings.at(-1), looks < 100]).toEqual(["There are 4950 more warnings.", true]);
  });
});

describe("pairing", () => {
  const named = (count, nameOf) => upTo(count).map((n) => ({ name: nameOf(n) }));

  test("a solution without a number is tried once on each mesh", () => {
    const fits = vi.fn(() => true);
    const solutions = [...named(1000, (n) => `u${n}.sol`), { name: "metric.sol" }];
    const frames = pairFiles(
      named(2, (n) => `m${500 * n}.mesh`),
      solutions,
      { fits, warn() {} },
    );
    expect([frames[499].mesh.name, frames[500].mesh.name, fits.mock.calls.length]).toEqual(["m0.mesh", "m500.mesh", 2]);
  });

  test("many such solutions in many steps are refused", () => {
    const steady = named(1001, (n) => `${String(n).replace(/\d/g, (digit) => "abcdefghij"[digit])}.sol`);
    const pair = () =>
      pairFiles([{ name: "a.mesh" }], [...named(1000, (n) => `u${n}.sol`), ...steady], { fits: () => true, warn() {} });
    expect(pair).toThrow("pass the limit of 1,000,000");
  });

  test("a damaged mesh is read once for all its steps", () => {
    const compute = vi.fn(() => {
      throw new InputError("a.mesh", null, "it is cut short");
    });
    const meshOf = keepLast(compute);
    for (let step = 0; step < 3; step++) expect(() => meshOf("a")).toThrow("cut short");
    expect(compute).toHaveBeenCalledTimes(1);
  });
});
