import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { measureOf } from "../../core/mesh/measure";
import { BLOCK_BYTES } from "../../formats/io/cursor";
import { Scanner } from "../../formats/io/scanner";
import { memoryBytes } from "../../formats/io/source";
import { decodeText, parseNumber } from "../../formats/io/text";
import { read, refusal, valueAt } from "./support/files";
import { FREEFEM_PLATE, TEXT_SAMPLES, TWO_TRIANGLES } from "./support/samples";

const scannerOf = (text, syntax?) => new Scanner("t", memoryBytes(Buffer.from(text)), syntax);

describe("numbers", () => {
  test("the quick parser rounds exactly as JavaScript does", () => {
    const digits = fc.stringMatching(/^\d{1,12}$/);
    const decimal = fc.tuple(digits, digits, fc.integer({ min: -30, max: 12 })).map(([a, b, e]) => `${a}.${b}e${e}`);
    const printed = fc.tuple(fc.integer(), fc.integer({ min: 1, max: 21 })).map(([n, p]) => Math.tan(n).toPrecision(p));
    const words = fc.sample(fc.oneof(decimal, printed, fc.double({ noNaN: true }).map(String)), {
      seed: 1,
      numRuns: 30_000,
    });
    words.push("9007199254740993", "9007199254740992.5", "0.30000000000000004", `0.${"0".repeat(300)}1`);
    const scanner = scannerOf(words.join(" "));
    expect(words.filter((word) => scanner.real() !== Number(word))).toEqual([]);
  });

  test.each([
    ["1.5D+03", 1500],
    ["+.5", 0.5],
    ["5.", 5],
    ["1.5-100", 1.5e-100],
    ["1e-005", 1e-5],
    ["\u22122", -2],
    ["-Inf", -Infinity],
    ["NaN", NaN],
    ["-1.#IND", NaN],
  ])("%s is %d", (word, value) => {
    expect(parseNumber(word)).toBe(value);
    expect(scannerOf(`${word} 1`, { comment: "#" }).real()).toBe(value);
  });

  test.each(["", "1,5", "0x10", "1e", "1.2.3", "-", "1-2"])("%j is no number", (word) =>
    expect(parseNumber(word)).toBeNull(),
  );

  test("numbers and words may touch where a format allows it", () => {
    const text = "1.0E+00-2.5E-01-.5+3 1.5-100 4vertices cells12";
    const scanner = scannerOf(text, { glued: true });
    expect([1, 2, 3, 4, 5].map(() => scanner.real())).toEqual([1, -0.25, -0.5, 3, 1.5e-100]);
    expect([
      scanner.integer(),
      scanner.word(),
      scanner.accept("cell"),
      scanner.accept("CELLS"),
      scanner.integer(),
    ]).toEqual([4, "vertices", false, true, 12]);
    expect(() => scannerOf(text).real()).toThrow("expected a number");
  });

  test("lines are counted alike on a first and a later visit, in any order", () => {
    const scanner = scannerOf("abc\r\n".repeat(BLOCK_BYTES));
    const rows = [700_000, 3, 209_716, 900_000, 419_431];
    expect(rows.map((row) => scanner.place(5 * row))).toEqual(rows.map((row) => `line ${row + 1}`));
  });

  test("words, numbers and comments may straddle the blocks", () => {
    for (let shift = 0; shift < 40; shift++) {
      const scanner = scannerOf(`${" ".repeat(BLOCK_BYTES - shift)}-12.5e1 /* 7 */ word 1234567 // end`, {
        comment: "/",
      });
      expect([scanner.real(), scanner.word(), scanner.integer(), scanner.word()]).toEqual([-125, "word", 1234567, ""]);
    }
  });
});

test("text that is not UTF-8 is Windows-1252", () => expect(decodeText(Buffer.from("débit", "latin1"))).toBe("débit"));

const SAVED_AS = {
  "with a byte-order mark": (text) => `\ufeff${text}`,
  "in UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "in big-endian UTF-16 without a mark": (text) => Buffer.from(text, "utf16le").swap16(),
  "with CRLF": (text) => text.replaceAll("\n", "\r\n"),
  "with CR": (text) => text.replaceAll("\n", "\r"),
  "with blank lines": (text) => `\n${text.replaceAll("\n", "\n\n")}`,
  "with indents and trailing blanks": (text) => text.replaceAll("\n", " \t\n  "),
  "with tabs": (text) => text.replace(/(?<=\d) (?=\d)/g, "\t"),
  "with no-break spaces": (text) => text.replace(/(?<=\d) (?=\d)/g, "\u00a0"),
  "with Fortran exponents": (text) => text.replace(/\b([0-3])\.5\b/g, "$15.0D-01"),
  "without the last line break": (text) => text.trimEnd(),
};

describe.each(Object.entries(TEXT_SAMPLES))("%s", (format, files) => {
  test.each(Object.entries(SAVED_AS))("reads the same %s", async (_, save) => {
    const mesh = await read(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, save(text)])));
    expect(measureOf(mesh)).toBeCloseTo(format === "OpenFOAM" ? 2 : 1, 12);
    expect(valueAt(mesh, [0.5, 0.25, format === "OpenFOAM" ? 0.5 : 0], "u")[0]).toBeCloseTo(1.5, 12);
    expect(mesh.warnings).toEqual([]);
  });

  test("a decimal comma is never read", async () => {
    const changed = Object.fromEntries(
      Object.entries(files).map(([name, text]) => [name, text.replaceAll("1.5", "1,5")]),
    );
    const cause = /, line \d+: expected a number, found "1,5"; write decimals/;
    // Between commas it makes one value too many. In a mesh file, it spoils only its view.
    if (format === "Gmsh view")
      expect(await refusal(changed)).toMatch(/line 3: this ST has 9 coordinates and 3 values/);
    else if (!("a.msh" in files)) expect(await refusal(changed)).toMatch(cause);
    else expect(await read(changed)).toMatchObject({ fields: [], warnings: [expect.stringMatching(cause)] });
  });
});

test.each(Object.entries(SAVED_AS))("FreeFEM reads the same %s", async (_, save) => {
  const mesh = await read({ "a.msh": save(FREEFEM_PLATE.replace("1.0", "1.5")) });
  expect([measureOf(mesh), mesh.warnings]).toEqual([expect.closeTo(1.25, 12), []]);
});

test("keywords may have any letter case", async () => {
  for (const text of [
    TWO_TRIANGLES,
    TEXT_SAMPLES["Gmsh 4.1"]["a.msh"],
    TEXT_SAMPLES["legacy VTK"]["a.vtk"],
    TEXT_SAMPLES.MFEM["a.mesh"],
    TEXT_SAMPLES["MFEM NC"]["a.mesh"],
    TEXT_SAMPLES["Gmsh view"]["a.pos"],
    TEXT_SAMPLES["legacy Gmsh view"]["a.pos"],
  ]) {
    for (const changed of [text.toUpperCase(), text.toLowerCase()])
      expect(measureOf(await read({ a: changed }))).toBeCloseTo(1, 12);
  }
});
