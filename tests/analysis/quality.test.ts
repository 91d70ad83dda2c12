import { spawnSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { evaluateJet, newPolynomial } from "../../core/element/bernstein";
import { latticePoints } from "../../core/element/lattice";
import { latticeLayout } from "../../core/element/layout";
import { SHAPES } from "../../core/element/shapes";
import { determinantAt, jacobianBounds } from "../../core/quality/jacobian";
import { surveying, WORST_LISTED } from "../../core/quality/survey";
import { complete } from "../../core/work";
import { folderWith } from "../formats/support/files";
import { TWO_TRIANGLES } from "../formats/support/samples";
import { gmfBlock, gmfSolution, gmfText, gmfVertices } from "../formats/support/writers";
import { gridMesh, seeded } from "../support/meshes";

const UP = [0, 0, 1];
const CELLS = ["triangle", "quadrilateral", "tetrahedron", "pyramid", "prism", "hexahedron"];

function element(shape, degree, map) {
  const geometry = newPolynomial(shape, degree, 3);
  latticeLayout(shape, degree).convert(
    Float64Array.from(latticePoints(shape, degree).flatMap(map)),
    3,
    geometry.coefficients,
  );
  return geometry;
}

/** Its determinant is (u - 1/6)² - depth, which is at least 1/36 - depth at every node of a cubic. */
const dented =
  (depth) =>
  ([u, v, w]) => [(u - 1 / 6) ** 3 / 3 - depth * u, v, w];

describe.each(CELLS)("a %s", (shape) => {
  const bounds = (degree, map) => jacobianBounds(element(shape, degree, map), UP);

  test("is valid when affine, and invalid when mirrored or flat", () => {
    expect(bounds(2, ([u, v, w]) => [2 * u + v, 3 * v, w])).toEqual({
      status: "valid",
      ratio: 1,
      scale: expect.closeTo(6, 12),
      at: expect.any(Array),
    });
    expect(bounds(1, ([u, v, w]) => [v, u, w])).toMatchObject({ status: "invalid", ratio: -1 });
    expect(bounds(1, ([u, v, w]) => [0.1 * u + 0.7 * v, 0.3 * u + 2.1 * v, w])).toMatchObject({
      status: "invalid",
      ratio: 0,
    });
  });

  test("has the ratio of its least determinant to its largest, also far from the origin", () => {
    const { status, ratio, scale } = bounds(2, ([u, v, w]) => [4.2e6 + u + u * u, v, w]);
    expect([status, ratio, scale]).toEqual(["valid", expect.closeTo(1 / 3, 4), expect.closeTo(3, 4)]);
  });

  test("that is positive at all its nodes and negative between them is invalid", () => {
    const geometry = element(shape, 3, dented(0.01));
    for (const at of latticePoints(shape, 3)) {
      expect(determinantAt(SHAPES[shape].dimension, evaluateJet(geometry, at), UP)).toBeGreaterThan(0.017);
    }
    expect(jacobianBounds(geometry, UP)).toMatchObject({
      status: "invalid",
      ratio: expect.closeTo(-0.01 / (25 / 36 - 0.01), 3),
    });
  });

  test("that only comes near 0 is valid, and one that touches it is not", () => {
    expect(bounds(3, dented(-0.01)).status).toBe("valid");
    expect(bounds(3, dented(0)).status).not.toBe("valid");
  });

  test("is never better than its samples say", () => {
    const random = seeded(7);
    for (let run = 0; run < 6; run++) {
      const geometry = element(shape, 2, (at) => at.map((x) => x + 0.03 * (run + 1) * random()));
      const { ratio, scale } = jacobianBounds(geometry, UP);
      const sampled = latticePoints(shape, 10).map(
        (at) => determinantAt(SHAPES[shape].dimension, evaluateJet(geometry, at), UP) / scale,
      );
      expect(Math.min(...sampled)).toBeGreaterThan(ratio - 1e-3);
      expect(Math.max(...sampled.map(Math.abs))).toBeLessThan(1 + 1e-3);
    }
  });
});

test("a survey counts all, and lists the worst", () => {
  // The determinant is 1 - 1.2u, so each column of cells is worse than the one before, and it is 0 at u = 10/12.
  const survey = complete(
    surveying(gridMesh({ kinds: [["quadrilateral", 2]], cells: 12, map: ([u, v]) => [u - 0.6 * u * u, v, 0] })),
  );
  expect([survey.valid, survey.invalid, survey.histogram[16]]).toEqual([108, 36, 12]);
  const ratios = survey.worst.map(({ ratio }) => ratio);
  expect([ratios.length, ratios[0], ratios.at(-1)]).toEqual([WORST_LISTED, -1, expect.closeTo(2 / 3, 6)]);
  expect(ratios).toEqual(ratios.toSorted((a, b) => a - b));
});

describe("the command line", () => {
  const cubic = (map) => {
    const order = [0, 3, 9, 1, 2, 6, 8, 7, 4, 5].map((n) => n + 1);
    return gmfText(gmfVertices(latticePoints("triangle", 3).map(map)), gmfBlock("TrianglesP3", [[...order, 0]]));
  };
  const folder = folderWith({
    "good.mesh": TWO_TRIANGLES,
    "thin.mesh": cubic(dented(-0.01)),
    "folded.mesh": cubic(dented(0.01)),
    "u1.sol": gmfSolution([0, 1, 2, 3]),
    "u2.sol": gmfSolution([3, 2, 1, 0]),
  });
  const curvis = (...args) =>
    spawnSync(process.execPath, [join(import.meta.dirname, "../../bin/curvis.js"), ...args], {
      cwd: folder,
      encoding: "utf8",
    });

  test("check exits 1 on an invalid mesh, or on one under --min", () => {
    expect(curvis("check", "good.mesh")).toMatchObject({ status: 0, stdout: "2 valid, 0 invalid, 0 undecided\n" });
    const folded = curvis("check", "folded.mesh", "--json");
    expect([folded.status, folded.stderr]).toEqual([1, "curvis: folded.mesh: invalid elements: 1\n"]);
    expect(JSON.parse(folded.stdout).worst).toMatchObject([{ shape: "triangle", number: 1, status: "invalid" }]);
    expect([curvis("check", "thin.mesh").status, curvis("check", "thin.mesh", "--min", "0.1").status]).toEqual([0, 1]);
  });

  test("check prints the other measures when asked, and exits 1 over a limit", () => {
    const { status, stdout, stderr } = curvis("check", "good.mesh", "--measures", "--max-aspect-ratio", "1.01");
    expect(stdout.match(/^.*(?=: at most)/gm)).toEqual(["non-orthogonality", "skewness", "aspect ratio"]);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/the largest aspect ratio, [\d.]+, is over 1.01/)]);
  });

  test("render draws every step of a derived field, with progress", () => {
    const view = JSON.stringify({ derived: [{ name: "twice", expression: "2*u" }], field: "twice" });
    const run = curvis(
      "render",
      "good.mesh",
      "u1.sol",
      "u2.sol",
      "--all-steps",
      "--view",
      view,
      "--size",
      "32,32",
      "--out",
      "frames/u.png",
      "--values",
      "frames/{step}.npy",
    );
    expect([run.status, run.stdout.match(/^\[\d\/2\]/gm)]).toEqual([0, ["[1/2]", "[2/2]"]]);
    expect(readdirSync(join(folder, "frames")).sort()).toEqual(["0000.npy", "0001.npy", "u-0000.png", "u-0001.png"]);
    const [first, second] = ["0000", "0001"].map((step) =>
      readFileSync(join(folder, `frames/${step}.npy`)).subarray(-32 * 32 * 32),
    );
    const middle = 8 * (4 * (32 * 12 + 20) + 3);
    expect(first.readDoubleLE(middle) + second.readDoubleLE(middle)).toBeCloseTo(6, 4);
    expect(first.readDoubleLE(middle)).not.toBeCloseTo(3, 1);
  });

  test("render refuses a faulty expression", () => {
    const run = curvis(
      "render",
      "good.mesh",
      "--out",
      "a.png",
      "--view",
      JSON.stringify({ derived: [{ name: "f", expression: "x + q" }] }),
    );
    expect([run.status, run.stderr]).toEqual([1, expect.stringMatching(/faulty derived field "f": .*5/)]);
  });
});
