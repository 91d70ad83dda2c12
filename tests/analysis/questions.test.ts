import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { distance } from "../../core/vector";
import { cameraSchema, viewSchema } from "../../core/view/schema";
import { surveying } from "../../core/quality/survey";
import { complete } from "../../core/work";
import { ingestSeries } from "../../server/ingest/ingest";
import { findExtreme } from "../../viewer/analysis/extreme";
import { sampleLine } from "../../viewer/analysis/line";
import { probeHistory } from "../../viewer/analysis/probes";
import { linePaths } from "../../viewer/analysis/paths";
import { pathsCsv, probesCsv } from "../../viewer/analysis/tables";
import { Dataset } from "../../viewer/data/dataset";
import { Steps } from "../../viewer/data/steps";
import { Inspector } from "../../viewer/inspect/inspector";
import { turntableFrames } from "../../viewer/export/video";
import { U_OUTLINE, extrudedMesh, gridMesh, seriesOf, withField, withNodeField } from "../support/meshes";

const root = mkdtempSync(join(tmpdir(), "curvis-analysis-"));
afterAll(() => rmSync(root, { recursive: true }));

/** What `viewer.stepData` gives for these steps under this view. */
async function stored(meshes, view = {}) {
  const folder = mkdtempSync(join(root, "dataset-"));
  await ingestSeries(seriesOf(...[meshes].flat()), folder);
  const dataset = new Dataset(async (name) => new Uint8Array(readFileSync(join(folder, name))).buffer, 2 ** 28);
  const [steps, index] = [new Steps(dataset), await dataset.index()];
  return (step = 0) =>
    steps.of(index, viewSchema.parse({ ...view, step }), { named: [view.field ?? null], levelled: [] });
}
const stepOf = async (mesh, view?) => (await stored(mesh, view))();

const near = (numbers, digits) => numbers.map((x) => expect.closeTo(x, digits));
const bend = ([u, v, w]) => [u + 0.2 * v * (1 - v), v, w];

test("a survey counts the invalid cells, and has the place of the worst", () => {
  const mesh = gridMesh({ kinds: [["prism", 2]], cells: 3, map: ([u, v, w]) => [u - 0.6 * u * u, v, w] });
  const { valid, invalid, undecided, worst } = complete(surveying(mesh));
  // The determinant 1 - 1.2u is negative past u = 5/6, which every cell of the last layer reaches.
  expect([valid, invalid, undecided, worst[0].point[0]]).toEqual([36, 18, 0, expect.closeTo(0.4, 9)]);
});

describe("extremes", () => {
  const peak = [0.41, 0.73, 0.27];

  test.each(["tetrahedron", "pyramid", "prism", "hexahedron"])("a peak inside a curved %s is found", async (shape) => {
    const step = await stepOf(
      withField(gridMesh({ kinds: [[shape, 2]], cells: 2, map: bend }), 4, (x) => 5 - distance(x, peak) ** 2),
    );
    const { pick, value } = await findExtreme(step, { slot: 0, component: 0 }, 1);
    expect([value, pick.point]).toEqual([expect.closeTo(5, 7), near(peak, 3)]);
    expect((await new Inspector(step).inspect(pick)).values[0].value).toEqual([expect.closeTo(value, 12)]);
  });

  test("so are the least magnitude of a vector, and a corner of a polyhedron", async () => {
    const flow = withField(gridMesh({ kinds: [["quadrilateral", 1]], cells: 3 }), 1, ([x, y]) => [
      x - 0.41,
      y - 0.73,
      1,
    ]);
    const calm = await findExtreme(await stepOf(flow), { slot: 0, component: null }, -1);
    expect([calm.value, calm.pick.point]).toEqual([expect.closeTo(1, 7), near([0.41, 0.73, 0], 3)]);
    const solid = await stepOf(withNodeField(extrudedMesh(U_OUTLINE), ([x, y, z]) => x + 2 * y - z));
    expect(await findExtreme(solid, { slot: 0, component: 0 }, 1)).toMatchObject({
      value: 3,
      pick: { shape: "polyhedron", point: near([1, 1, 0], 12) },
    });
  });
});

describe("a line", () => {
  const ends = (crossings) => crossings.map(({ samples }) => [samples[0], samples.at(-1)].map(({ point }) => point[0]));

  test("jumps where it leaves a curved cell", async () => {
    const mesh = withField(
      gridMesh({ kinds: [["hexahedron", 2]], cells: 2, map: bend }),
      2,
      ([x], _, element) => x + 10 * (element % 2),
    );
    const crossings = await sampleLine(await stepOf(mesh), { from: [-1, 0.25, 0.3], to: [2, 0.25, 0.3] }, 0);
    expect(ends(crossings)).toEqual([near([0.0375, 0.5375], 5), near([0.5375, 1.0375], 5)]);
    crossings.forEach(({ samples }, n) => {
      for (const { distance, point, value } of samples)
        expect([value[0], distance]).toEqual(near([point[0] + 10 * n, point[0] + 1], 5));
    });
  });

  test("has no gap along the edges of a grid, and reads derived fields", async () => {
    const mesh = withField(gridMesh({ kinds: [["tetrahedron", 1]], cells: 3 }), 2, ([x]) => x * x);
    const step = await stepOf(mesh, { derived: [{ name: "f", expression: "u + sin(z)" }] });
    const crossings = await sampleLine(step, { from: [0, 0, 0], to: [1, 1, 1] }, 1);
    expect(ends(crossings)).toEqual([0, 1, 2].map((n) => near([n / 3, (n + 1) / 3], 5)));
    for (const { point, value } of crossings.flatMap(({ samples }) => samples))
      expect(value[0]).toBeCloseTo(point[0] ** 2 + Math.sin(point[2]), 5);
  });

  test("leaves a concave cell and comes back, and is saved with its elements", async () => {
    const step = await stepOf(withNodeField(extrudedMesh(U_OUTLINE), ([x]) => -2 * x));
    const crossings = await sampleLine(step, { from: [0, 0.6, 0.5], to: [1, 0.6, 0.5] }, 0);
    expect(ends(crossings)).toEqual([near([0, 0.3], 5), near([0.7, 1], 5)]);
    const rows = pathsCsv([{ run: "", field: step.manifest.fields[0], paths: linePaths(crossings) }])
      .trim()
      .split("\n");
    expect([rows[0], rows.at(-1)]).toEqual([
      "distance,x,y,z,shape,element,u",
      expect.stringMatching(/^1,1,0.6,0.5,polyhedron,1,-(2|1.99999999)/),
    ]);
  });

  test("can be called off", async () => {
    const step = await stepOf(withNodeField(extrudedMesh(U_OUTLINE), () => 1));
    await expect(
      sampleLine(step, { from: [0, 0, 0], to: [1, 1, 1] }, 0, { signal: AbortSignal.abort() }),
    ).rejects.toThrow("abort");
  });
});

test("probes keep the digits of a small change on a large value, over time", async () => {
  const grid = gridMesh({ kinds: [["quadrilateral", 1]] });
  const stepData = await stored([0, 1, 2].map((n) => withNodeField(grid, ([x]) => [101325 + (n * x) / 1024, -n], "p")));
  const probes = [
    { name: "=in, here", point: [0.5, 0.5, 0] },
    { name: "out", point: [3, 0, 0] },
  ];
  const history = await probeHistory(
    stepData,
    3,
    probes.map(({ point }) => point),
  );
  const readings = history.map((found, step) => ({ step, time: step / 2, found }));
  const rows = probesCsv(probes, readings, [{ name: "p", componentNames: ["x", "y"] }])
    .trim()
    .split("\n");
  expect([rows[0], ...rows.slice(-2)]).toEqual([
    "step,time,probe,x,y,z,shape,element,p.x,p.y",
    `2,1,"'=in, here",0.5,0.5,0,quadrilateral,1,101325.0009765625,-2`,
    "2,1,out,3,0,0,,,,",
  ]);
});

test("a turntable goes once round the upward direction", () => {
  const camera = cameraSchema.parse({ eye: [3, 0, 2], target: [1, 0, 0], up: [0, 0, 5] });
  const eyes = turntableFrames(viewSchema.parse({}), camera, 4).map((view) => view.camera.eye);
  expect(eyes).toEqual(
    [
      [3, 0, 2],
      [1, 2, 2],
      [-1, 0, 2],
      [1, -2, 2],
    ].map((eye) => near(eye, 12)),
  );
});
