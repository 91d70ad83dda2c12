import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, expect, test } from "vitest";
import { SHAPES } from "../../core/element/shapes";
import { measureOf } from "../../core/mesh/measure";
import { meshFromPlain } from "../../core/mesh/plain";
import { meshProbe } from "../../core/mesh/probe";
import { CHROMIUM_ARGS, findChromium } from "../../server/cli/chromium";

const ROOT = join(import.meta.dirname, "../..");
const [, EXAMPLE] = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs/library.md"), "utf8"));
const project = mkdtempSync(join(tmpdir(), "curvis-library-"));
const installed = join(project, "node_modules/curvis");

beforeAll(() => {
  mkdirSync(installed, { recursive: true });
  copyFileSync(join(ROOT, "package.json"), join(installed, "package.json"));
  symlinkSync(join(ROOT, "node_modules"), join(installed, "node_modules"));
  execFileSync(process.execPath, [join(ROOT, "scripts/build-library.js"), join(installed, "dist/library")]);
});
afterAll(() => rmSync(project, { recursive: true }));

test("the manual's example draws its triangle, and its viewer answers questions in the page", async () => {
  const { exports } = JSON.parse(readFileSync(join(installed, "package.json"), "utf8"));
  const html = `<script type="importmap">{ "imports": { "curvis/viewer": "/viewer.js" } }</script>
    <canvas style="width:96px;height:96px"></canvas><script type="module">${EXAMPLE}; Object.assign(window, { viewer, library: { makeView, meshSource } });</script>`;
  const server = createServer(({ url }, response) => {
    response.setHeader("content-type", url === "/viewer.js" ? "text/javascript" : "text/html");
    response.end(url === "/viewer.js" ? readFileSync(join(installed, exports["./viewer"].default)) : html);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const browser = await chromium.launch({ executablePath: findChromium() ?? "chromium", args: CHROMIUM_ARGS });
  try {
    const page = await browser.newPage();
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    await page.waitForFunction(() => window.viewer, null, { timeout: 90_000 });
    const values = await page.evaluate(async () => [
      ...(await window.viewer.capture({ width: 48, height: 48, values: true })).values,
    ]);
    const pixels = Array.from({ length: 48 * 48 }, (_, n) => values.slice(4 * n, 4 * n + 4)).filter(
      ([x]) => !Number.isNaN(x),
    );
    expect(pixels.length).toBeGreaterThan(300);
    for (const [x, y, , value] of pixels) {
      // The triangle is x = u + 0.4v(2u + v - 1), y = v + 0.4u(u + 2v - 1), and carries 4(u + v - u² - v²).
      let [u, v] = [x, y];
      for (let step = 0; step < 200; step++) {
        [u, v] = [u + (x - u - 0.4 * v * (2 * u + v - 1)) / 2, v + (y - v - 0.4 * u * (u + 2 * v - 1)) / 2];
      }
      expect(value).toBeCloseTo(4 * (u + v - u * u - v * v), 3);
    }

    const answers = await page.evaluate(async () => {
      const { makeView, meshSource } = window.library;
      const square = (values) =>
        meshSource({
          dimension: 2,
          nodes: [0, 0, 1, 0, 1, 1, 0, 1],
          elements: [{ shape: "triangle", connectivity: [0, 1, 2, 0, 2, 3] }],
          fields: [{ name: "p", onElements: [{ degree: 0, values }] }],
        });
      const { viewer } = window;
      viewer.setView(makeView({ field: "smooth(p)" }));
      viewer.compareWith(await square([1, 1]));
      await viewer.open(await square([3, 5]));
      await viewer.idle();
      return [
        (await viewer.integrate({ of: '"p − compared"' })).integral[0],
        (await viewer.trace({ along: "vec(p, 0, 0)", from: [[0.25, 0.5, 0]] })).lines[0].length,
        (await viewer.probe([0.5, 0.5, 0])).values.find(({ name }) => name === "smooth(p)").value[0],
      ];
    });
    expect(answers).toEqual([3, 0.75, 4].map((value) => expect.closeTo(value, 6)));
  } finally {
    await browser.close();
    server.close();
  }
});

test("its types accept the example, and refuse a wrong shape", () => {
  const typed = EXAMPLE.replace('querySelector("canvas")', 'createElement("canvas")');
  writeFileSync(join(project, "right.mts"), typed);
  writeFileSync(join(project, "wrong.mts"), typed.replace('shape: "triangle"', 'shape: "blob"'));
  const flags = "--noEmit --strict --skipLibCheck --target es2023 --module esnext --moduleResolution bundler".split(
    " ",
  );
  const compiler = join(ROOT, "node_modules/typescript/bin/tsc");
  const { stdout } = spawnSync(process.execPath, [compiler, ...flags, "right.mts", "wrong.mts"], {
    cwd: project,
    encoding: "utf8",
  });
  expect(stdout.trim().split("\n")).toEqual([expect.stringMatching(/^wrong.mts.*"blob"/)]);
});

const CUBE = {
  nodes: SHAPES.hexahedron.corners.flat(),
  elements: [{ shape: "polyhedron", polyhedra: [SHAPES.hexahedron.faces] }],
};
const EDGES = { dimension: 1, nodes: [0, 1, 3], elements: [{ shape: "edge", connectivity: [0, 1, 1, 2] }] };

test("plain arrays may hold polyhedra, and fields of their own degree", () => {
  const cube = meshFromPlain({ ...CUBE, fields: [{ name: "id", onElements: [{ degree: 0, values: [7] }] }] });
  expect([measureOf(cube), meshProbe(cube)([0.2, 0.3, 0.4]).value]).toEqual([expect.closeTo(1, 12), [7]]);
  const edges = meshFromPlain({
    ...EDGES,
    fields: [{ name: "u", onElements: [{ degree: 2, values: [0, 0.25, 1, 5, 5, 5] }] }],
  });
  expect([0.3, 2].map((x) => meshProbe(edges)([x, 0, 0]).value[0])).toEqual([expect.closeTo(0.09, 12), 5]);
});

test.each([
  [{ elements: [{ shape: "edge", connectivity: [0, 1, 2] }] }, "elements[0]: its connectivity has 3 entries"],
  [{ elements: [{ shape: "edge", connectivity: [0, 0.5] }] }, "edge 0 uses a node that is not among the 3"],
  [{ elements: [{ shape: "edge", degree: 16, connectivity: [] }] }, "its degree is 16"],
  [{ elements: [{ shape: "triangle", degree: 11, connectivity: [] }] }, "its degree is 11"],
  [{ fields: [{ name: "u", atNodes: [1, 2] }] }, 'the field "u" does not fit'],
])("arrays that do not fit are refused: %#", (change, message) => {
  expect(() => meshFromPlain({ ...EDGES, ...change })).toThrow(message);
});
