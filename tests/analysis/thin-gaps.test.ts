import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { add, distance, normalise, tangentsOf } from "../../core/vector";
import { viewSchema } from "../../core/view/schema";
import { ingestSeries } from "../../server/ingest/ingest";
import { sampleLine } from "../../viewer/analysis/line";
import { linePaths } from "../../viewer/analysis/paths";
import { Dataset } from "../../viewer/data/dataset";
import { Steps } from "../../viewer/data/steps";
import { gridMesh, seriesOf, withNodeField } from "../support/meshes";

const root = mkdtempSync(join(tmpdir(), "curvis-gaps-"));
afterAll(() => rmSync(root, { recursive: true }));

async function stepOf(mesh) {
  const folder = mkdtempSync(join(root, "dataset-"));
  await ingestSeries(seriesOf(mesh), folder);
  const dataset = new Dataset(async (name) => new Uint8Array(readFileSync(join(folder, name))).buffer, 2 ** 28);
  return new Steps(dataset).of(await dataset.index(), viewSchema.parse({}), { named: [], levelled: [] });
}

const normal = normalise([1, 2, 3]);
const axes = [normal, ...tangentsOf(normal)];
const turned = (local) => axes.reduce((sum, axis, n) => add(sum, axis, local[n]), [5, 6, 7]);

/** The first and last value of each unbroken part of the plot across five layers, of which `missing` is left out. */
async function plottedParts(shape, degree, heights, missing) {
  const keep = ([x, y, z]) => Math.floor(5 * x) !== missing && y < 0.2 && z < 0.2;
  const counted = withNodeField(gridMesh({ kinds: [[shape, degree]], cells: 5, keep }), ([x]) => 5 * x);
  function map([x, y, z]) {
    const layer = Math.min(4, Math.floor(5 * x));
    const height = heights[layer] + (5 * x - layer) * (heights[layer + 1] - heights[layer]);
    return turned([height + 5 * (degree - 1) * y * y, 5 * y, 5 * z]);
  }
  const mesh = { ...counted, nodes: withNodeField(counted, map).fields.at(-1).atNodes };
  const [from, to] = [-2, 2].map((height) => turned([height, 0.3, shape === "triangle" ? 0 : 0.6]));
  const paths = linePaths(await sampleLine(await stepOf(mesh), { from, to }, 0));
  const x = paths.flat().map(({ distance }) => distance);
  expect(x).toEqual(x.toSorted((a, b) => a - b));
  return paths.map((path) => [path[0].value[0], path.at(-1).value[0]]);
}

const near = (...parts) => parts.map((ends) => ends.map((value) => expect.closeTo(value, 3)));
const THIN_LAYERS = [0, 1e-7, 3e-7, 4e-7, 9e-7, 1];

test.for([
  ["hexahedron", 1],
  ["hexahedron", 2],
  ["tetrahedron", 2],
  ["triangle", 2],
])("a plot across layers of %s cells of degree %i breaks at a thin gap, and nowhere else", async ([shape, degree]) => {
  expect(await plottedParts(shape, degree, THIN_LAYERS, null)).toEqual(near([0, 5]));
  expect(await plottedParts(shape, degree, THIN_LAYERS, 2)).toEqual(near([0, 2], [3, 5]));
  expect(await plottedParts(shape, degree, THIN_LAYERS, 3)).toEqual(near([0, 3], [4, 5]));
  expect(await plottedParts(shape, degree, [-1, 0, 5e-7, 6e-7, 8e-7, 9e-7], 1)).toEqual(near([0, 1], [2, 5]));
  expect(await plottedParts(shape, degree, [-1, -0.5, 0, 1e-5, 0.5, 1], 2)).toEqual(near([0, 2], [3, 5]));
});

test.for(["triangle", "tetrahedron", "pyramid"])(
  "a line through corners, or just off a wall, of %s cells has no gap",
  async (shape) => {
    const step = await stepOf(withNodeField(gridMesh({ kinds: [[shape, 1]], cells: 3, map: turned }), ([x]) => x));
    const top = shape === "triangle" ? 0 : 1;
    for (const ends of [
      [
        [0, 0, 0],
        [1, 1, top],
      ],
      [
        [0, 1, 0],
        [1, 1e-6, top],
      ],
      [
        [0, 0, -1e-8],
        [1, 1 + 1e-8, -1e-8],
      ],
      [
        [0, 1 / 3, 0],
        [1, 1 / 3, 0],
      ],
    ]) {
      const [from, to] = ends.map(turned);
      const gaps = (await sampleLine(step, { from, to }, 0)).map(({ followsGap }) => followsGap);
      expect([gaps.length >= 3, gaps.includes(true)], ends.join(" to ")).toEqual([true, false]);
    }
  },
);

test("a volume is not planar however thin it is, and a turned sheet is", async () => {
  const normalOf = async (shape, map) => (await stepOf(gridMesh({ kinds: [[shape, 1]], map }))).manifest.planeNormal;
  expect(await normalOf("hexahedron", ([x, y, z]) => [x, y, 1e-7 * z])).toBeNull();
  expect(await normalOf("prism", ([x, y, z]) => turned([1e-7 * z, x, y]))).toBeNull();
  expect(distance(await normalOf("triangle", ([x, y]) => turned([0, x, y])), normal)).toBeLessThan(1e-12);
});
