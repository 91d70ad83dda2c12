// Each picture is drawn by shaders whose sums are regrouped. It must be right, and wrong once the fences do nothing.
import { describe, expect, test } from "vitest";
import { cross, dot } from "../../core/vector";
import { gridMesh, withField, withNodeField } from "../support/meshes";
import { BARE, drawn, expectOutline, fromAbove, SIZE, useViewer, worst } from "./harness";
import { regrouped } from "./regroup";

const harness = useViewer({ hidden: true });
const showing = (expression) => ({ camera: fromAbove(), field: "d", derived: [{ name: "d", expression }] });

/** A new viewer. The shaders of triangles stay as they are, since no two shaders need be compiled alike. */
const restart = (isFenced) =>
  harness.page.evaluate((keepsFences) => {
    window.rewriteShader = (code) => {
      const source = keepsFences ? code : code.replace(/(fn fence\d?\([^{]*)\{[^}]*\}/g, "$1{ return value; }");
      return source.includes("CORNERS = 3u") ? source : window.regrouped(source);
    };
    return window.start();
  }, isFenced);

/** The largest error of a picture that should be full; infinite if it is not. */
const fullError = (pixels, errorOf) => (drawn(pixels).length === SIZE * SIZE ? worst(pixels, errorOf) : Infinity);

const stretch = (t) => (t < 0.6 ? 2e-5 * t : 1000);
const pressure = ([x, y]) => 101325 + Math.min(0.01, 500 * (x - 4.2e6 + y));

async function tinyCell(shape, more = {}) {
  const map = ([x, y, z]) => [4.2e6 + stretch(x), stretch(y), stretch(z)];
  const mesh = withNodeField(gridMesh({ kinds: [[shape, 1]], cells: 2, map }), pressure);
  const pixels = await harness.picture(mesh, { camera: fromAbove(4.2e6 + 5e-6, 5e-6, 0.9e-5), ...more });
  return fullError(pixels, ({ aim, value }) => value - pressure(aim));
}

/** How many pixels fall between the elements, in deep zooms onto some points. */
async function cracks(mesh, targets, view = {}, range = 1e-5) {
  await harness.show(mesh, view);
  let count = 0;
  for (const target of targets) {
    const eye = target.map((x, axis) => x + range * [0.1, -0.15, 1][axis]);
    const pixels = await harness.picture(null, { ...view, camera: { target, eye, up: [0.3, 1, 0], fov: 20 } });
    count += pixels.length - drawn(pixels).length;
  }
  return count;
}

const skewed = ([x, y, z = 0]) => [0.9 * x + 0.31 * y, y - 0.23 * x + 0.13 * z, 0.37 * x + 0.41 * y + z];
const ALONG = [0.07, 0.13, 0.21, 0.29, 0.37, 0.43];

/** For each: what measures the error, and the most that is allowed. */
const CASES = {
  "a tiny face far from the origin": [() => tinyCell("quadrilateral"), 1e-6],
  "a section of a tiny cell, whose points are shared": [
    () => tinyCell("hexahedron", { planes: [{ equation: [0, 0, 1, -4e-6], mode: "slice" }] }),
    1e-6,
  ],
  "a formula whose terms cancel": [
    async () => {
      const mesh = withNodeField(gridMesh({ kinds: [["quadrilateral", 1]] }), ([x]) => 1e6 * x, "p");
      const pixels = await harness.picture(mesh, showing("(abs(p) - p) + y"));
      return worst(pixels, ({ point, value }) => value - point[1]);
    },
    1e-5,
  ],
  "a formula that takes an offset from a square's base": [
    async () => {
      const mesh = withField(gridMesh({ kinds: [["quadrilateral", 1]] }), 1, ([x]) => x, "p");
      const view = { ...showing("(p - 0.7)^2"), camera: fromAbove(0.7, 0.5, 1e-3) };
      return worst(await harness.picture(mesh, view), ({ point: [x], value }) => value - (x - 0.7) ** 2);
    },
    1e-9,
  ],
  "the sine of many turns": [
    async () => {
      const angle = ([x, y]) => 25_000 * (Math.floor(4 * x) + 4 * Math.floor(4 * y));
      const mesh = withField(gridMesh({ kinds: [["quadrilateral", 1]], cells: 4 }), 0, angle, "p");
      return worst(await harness.picture(mesh, showing("sin(p)")), ({ aim, value }) => value - Math.sin(angle(aim)));
    },
    1e-3,
  ],
};

test("the regrouping sees through brackets, names and calls, but not through an XOR", () => {
  const body = (code) => regrouped(code).replace(/\s/g, "").split("return").at(-1);
  expect(body("fn f() { return (a - b) + (c - d); }")).toBe("(c+a)-(d+b);}");
  expect(body("fn f() { let s = a - b; return s + c; }")).toBe("(c+a)-(b);}");
  expect(body("fn g(x: f32) { return x; } fn f() { return g(a - b) + c; }")).toBe("(c+a)-(b);}");
  expect(body("fn g(x: u32) { return x ^ z; } fn f() { return g(a - b) + c; }")).toBe("c+(((a)-(b))^(z));}");
});

describe.for([
  ["right with the fences", true],
  ["wrong without them", false],
])("regrouped, it is %s", ([, isFenced]) => {
  test.for(Object.entries(CASES))("%s", async ([, [measure, limit]]) => {
    await restart(isFenced);
    const error = await measure();
    expect(error < limit, `an error of ${error}`).toBe(isFenced);
  });
});

// Without the fences these pass too: an element so large that its rounding would show is drawn as a close-up.
test.for([
  ["flat", 1, skewed],
  ["curved", 3, ([x, y]) => [x + 0.2 * y * y, y - 0.23 * x, 0.37 * x + 0.3 * y ** 3]],
])("regrouped, a %s triangle and a quadrilateral leave no crack", async ([, degree, map]) => {
  await restart(true);
  const mesh = gridMesh({ kinds: ["triangle", "quadrilateral"].map((shape) => [shape, degree]), cells: 2, map });
  const onEdge = ALONG.map((y) => map([0.5, y]));
  for (const range of [0.015, 1e-5]) expect(await cracks(mesh, onEdge, {}, range)).toBe(0);
});

test("regrouped, facets leave no crack on a plane through edges of their cells", async () => {
  await restart(true);
  const onEdge = ALONG.map((y) => skewed([0.5, y, 0.5]));
  const normal = cross(skewed([1, 0, 0.3]), skewed([0, 1, 0]));
  const planes = [{ equation: [...normal, -dot(normal, onEdge[0])], mode: "slice" }];
  expect(await cracks(gridMesh({ kinds: [["tetrahedron", 1]], cells: 2, map: skewed }), onEdge, { planes })).toBe(0);
});

test("regrouped, a curved isosurface is where it should be", async () => {
  await restart(true);
  const radius = ([x, y, z]) => Math.hypot(x - 0.5, y - 0.5, z - 0.5);
  const mesh = withField(
    gridMesh({ kinds: [["tetrahedron", 2]], map: ([x, y, z]) => [x, y, z + 0.2 * x * y] }),
    4,
    (point) => radius(point) ** 2,
  );
  const pixels = await harness.picture(mesh, {
    camera: fromAbove(),
    showSurface: false,
    isosurfaces: { values: [0.09] },
  });
  expectOutline(pixels, ({ aim: [x, y] }) => ((0.3 - radius([x, y, 0.5])) * SIZE) / 1.2);
  expect(worst(pixels, ({ point }) => radius(point) - 0.3)).toBeLessThan(1e-5);
});

test("a magnitude far from 0 needs no fence, as nothing in its form cancels", async () => {
  await restart(false);
  const stress = ([x, y]) => [1e6 + x, -2e6, 3e5 + y, 0, 1, x];
  const mesh = withNodeField(gridMesh({ kinds: [["quadrilateral", 1]] }), stress);
  const pixels = await harness.picture(mesh, { camera: fromAbove() });
  expect(worst(pixels, ({ point, value }) => value - Math.hypot(...stress(point)))).toBeLessThan(1e-5);
});

test("a constant patch needs no fence to stay constant, and so to have no isoline", async () => {
  await restart(false);
  const step = (_, __, element) => (element === 0 ? 0 : 0.7);
  const mesh = withField(gridMesh({ kinds: [["quadrilateral", 1]], cells: 2 }), 4, step);
  const view = { ...BARE, camera: fromAbove(), isolines: { mode: "over", values: [0.7] } };
  const pixels = drawn(await harness.picture(mesh, view));
  expect(new Set(pixels.map(({ value, colour }) => [value, colour].join())).size).toBe(2);
});
