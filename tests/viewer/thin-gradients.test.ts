// Derived fields in thin cells, as the GPU draws them, against the float64 that probes read.
import { expect, test } from "vitest";
import { SHAPES } from "../../core/element/shapes";
import { add, dot, normalise, subtract, tangentsOf } from "../../core/vector";
import { SCALED_JACOBIAN } from "../../core/view/schema";
import { gridMesh, seeded, withNodeField } from "../support/meshes";
import { drawn, fromAbove, useViewer } from "./harness";

const harness = useViewer({ hidden: true });
const SIDE = 12;
const MIDDLE = [0.5, 0.5, 0.5];

/**
 * The unit square or cube, squeezed along a random direction or along `thin`, bent and turned. The velocity U varies
 * across the layer, the pressure p only along it, and `back` is the warp that undoes it all.
 */
function layer(shape, seed, { degree = 2, thickness = 1e-6, width = 1, bend = 0.7, thin = null } = {}) {
  const random = seeded(1000 * seed);
  const { dimension } = SHAPES[shape];
  const direction = (size) => normalise([0, 1, 2].map((axis) => (axis < size ? random() : 0)));
  const across = thin ?? direction(dimension);
  const [first, second] =
    dimension === 3
      ? tangentsOf(across)
      : [
          [-across[1], across[0], 0],
          [0, 0, 0],
        ];
  const normal = direction(3);
  const axes = [normal, ...tangentsOf(normal)];
  const local = (s) => [across, first, second].map((axis) => dot(axis, subtract(s, MIDDLE)));
  function map(s) {
    const [c, a, b] = local(s);
    const wall = bend * (0.8 * a * a + width * (0.3 * b * b - 0.5 * a * b));
    // The layers grow, and lean with the wall's normal.
    const place = [wall + thickness * (c + 0.3 * bend * c * c), a - 0.2 * bend * a * thickness * c, width * b];
    return axes.reduce((sum, axis, n) => add(sum, axis, place[n]), [3, -2, 1]);
  }
  const fields = {
    U: ([c, a, b]) => [c * (1 + a), c - c * c + b, c * (b - 0.5) + a],
    p: ([, a, b]) => 100 + a + a * a + width * b * (b - a),
  };
  let mesh = withNodeField(gridMesh({ kinds: [[shape, degree]] }), (s) => subtract(s, map(s)), "back");
  for (const [name, valueAt] of Object.entries(fields)) mesh = withNodeField(mesh, (s) => valueAt(local(s)), name);
  const nodes = withNodeField(mesh, map).fields.at(-1).atNodes;
  return { mesh: { ...mesh, nodes }, map, across, first, second, axes };
}

const derived = [
  { name: "vorticity", expression: "curl(U).x" },
  { name: "push", expression: "dot(grad(p), vec(0.6, -0.5, 0.7))" },
];

/** The largest error in a picture, as a fraction of the field's range. `placesOf` gives what a pixel may be showing. */
async function errorIn(mesh, view, placesOf = (point) => [point]) {
  const pixels = drawn(await harness.picture(mesh, { derived, ...view }, SIDE, SIDE));
  const { truths, range } = await harness.page.evaluate(
    async ([places, field]) => {
      const valueAt = async (place) => (await window.viewer.probe(place))?.values.find(({ name }) => name === field);
      const { min, max } = window.viewer.status.legend;
      return { truths: await Promise.all(places.map((own) => Promise.all(own.map(valueAt)))), range: max - min };
    },
    [pixels.map(({ point }) => placesOf(point)), view.field],
  );
  expect(pixels.length).toBeGreaterThan(20);
  const errorOf = ({ value }, n) =>
    Math.min(...truths[n].map((truth) => Math.abs(value - (truth?.value[0] ?? Infinity))));
  return Math.max(...pixels.map(errorOf)) / range;
}

/** A gradient is that of the mesh before its warp, so this shows the whole inside of the thin cells. */
const unsqueezed = (shape) => ({
  warp: { field: "back", factor: 1 },
  camera: fromAbove(0.513, 0.491, 0.9),
  planes: SHAPES[shape].dimension === 3 ? [{ equation: [0.2, 0.1, 1, -0.53], mode: "slice" }] : [],
});

// Compiling takes most of the time, so each shape has only some of the fields.
test.for([
  ["triangle", ["push", SCALED_JACOBIAN]],
  ["quadrilateral", ["vorticity", "push"]],
  ["tetrahedron", ["vorticity", "push"]],
  ["pyramid", ["push", SCALED_JACOBIAN]],
  ["prism", ["vorticity", "push"]],
  ["hexahedron", ["vorticity", SCALED_JACOBIAN]],
])("a curved %s that is squeezed askew is right throughout", async ([shape, fields]) => {
  const { mesh } = layer(shape, shape.length);
  for (const [n, field] of fields.entries()) {
    expect(await errorIn(n === 0 ? mesh : null, { ...unsqueezed(shape), field }), field).toBeLessThan(1e-4);
  }
});

test.for([
  ["of a degree that is stored in the orthogonal basis", "quadrilateral", { degree: 5, thin: [0, 1, 0] }],
  ["that is thin along two directions", "hexahedron", { width: 1e-5 }],
])("so is the pressure gradient in a cell %s", async ([, shape, options]) => {
  expect(await errorIn(layer(shape, 1, options).mesh, { ...unsqueezed(shape), field: "push" })).toBeLessThan(1e-4);
});

test.for([
  ["tetrahedron", "vorticity"],
  ["hexahedron", "push"],
])("a curved wall of %s cells is right from afar", async ([shape, field]) => {
  const { mesh, map, across, first, second, axes } = layer(shape, 2, { thin: [0, 0, 1] });
  const target = map(MIDDLE);
  const camera = { target, eye: add(target, axes[0], 3), up: axes[1], ortho: 0.8 };
  // The two sides of the layer are nearer than depth can tell, so a pixel may show either.
  function bothSides(point) {
    const [a, b] = axes.slice(1).map((axis) => dot(axis, subtract(point, target)));
    return [-0.5, 0.5].map((c) => map(add(add(add(MIDDLE, first, a), second, b), across, c)));
  }
  expect(await errorIn(mesh, { camera, field }, bothSides)).toBeLessThan(1e-4);
});

test("a section across an affine layer is right from close by", async () => {
  const { mesh, map, axes } = layer("tetrahedron", 3, { bend: 0 });
  const target = map([0.45, 0.5, 0.6]);
  const camera = { target, eye: add(target, axes[1], 1e-5), up: axes[0], ortho: 3e-7 };
  const planes = [{ equation: [...axes[1], -dot(axes[1], target)], mode: "slice" }];
  expect(await errorIn(mesh, { camera, planes, field: "push" })).toBeLessThan(1e-4);
});
