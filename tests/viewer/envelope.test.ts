// The GPU against float64, over shape, degree, stretch, bend, rotation, offset, roughness and zoom.
// CURVIS_ROUNDS sets how many meshes each test draws; docs/exactness.md states the envelope.
import { describe, expect, test } from "vitest";
import { maxDegree } from "../../core/element/shapes";
import { ALL_EXACT } from "../../core/inexact";
import { meshProbe } from "../../core/mesh/probe";
import { add, distance, dot, normalise, subtract } from "../../core/vector";
import { lensOf, rayAt } from "../../core/view/camera";
import { cameraSchema } from "../../core/view/schema";
import { seeded, withField } from "../support/meshes";
import { withRoughField } from "../support/rough";
import { useViewer } from "./harness";
import { among, depthsAlong, direction, layeredCase, marginOf } from "./layered-case";

const harness = useViewer({ hidden: true });
const [FIRST_ROUND, ROUNDS] = [process.env.CURVIS_FIRST_ROUND ?? 0, process.env.CURVIS_ROUNDS ?? 1].map(Number);
/** Odd, so that one pixel looks straight at the target, however thin the mesh is there. */
const [WIDTH, HEIGHT] = [201, 51];
/** In pixels: a pixel shows what is at most this far from its centre, and outlines are at most this far off. */
const [PLACE_ERROR, OUTLINE_ERROR] = [0.25, 0.5];
const VALUE_ERROR = 1e-4;

/** The colouring, as nodal values and as a function of the place in the cube. */
function colouring({ straight, placeOf }, shape, random) {
  if (random() < 0.4) {
    const weights = among(random, [
      [1, 0, 0],
      [0, 0.7, 0.4],
      [0.6, 0.5, 0.3],
    ]);
    const valueAt = (s) => dot(weights, placeOf(s));
    return { mesh: withField(straight, 1, valueAt), valueAt, roughness: 0 };
  }
  const roughness = among(random, [3, 5, Math.min(maxDegree(shape), 7)]);
  const mesh = withRoughField(straight, roughness, random);
  const probe = meshProbe(mesh);
  return { mesh, valueAt: (s) => probe(s.map((x) => Math.max(0, Math.min(1, x)))).value[0], roughness };
}

/** Polynomials of the place, with their degrees: along the wall, across it, slanting, and rippled. */
const LEVELS = [
  [2, ([c, a]) => c + 0.3 * c * c + 0.2 * a * a],
  [2, ([c, a, b]) => a + 0.3 * b * b + 0.01 * c],
  [1, ([c, a, b]) => c + 0.5 * a - 0.2 * b],
  [6, ([c, a, b]) => 0.3 * b + Math.cos(6 * Math.acos(Math.max(-1, Math.min(1, 0.9 * c + 0.4 * a))))],
];

/** What to draw through the place `s`, as a view and as the oracle's question. */
function subjectAt(kind, layered, s, random, mesh) {
  const { dimension, map, placeOf, offset, normal, aside } = layered;
  const local = subtract(map(s), offset);
  if (dimension === 2) return { mesh, view: {}, question: { plane: [...aside, 0] }, facing: aside };
  if (kind === "surface") return { mesh, view: {}, question: {}, facing: normal };
  if (kind === "section") {
    const facing = among(random, [aside, normal, direction(random)]);
    const equation = [...facing, -dot(facing, map(s))];
    const question = { plane: [...facing, -dot(facing, local)] };
    return { mesh, view: { planes: [{ equation, mode: "slice" }] }, question, facing };
  }
  const [degree, ofPlace] = among(random, LEVELS);
  const [level, value] = [(place) => ofPlace(placeOf(place)), ofPlace(placeOf(s))];
  return {
    mesh: withField(mesh, degree, level, "level"),
    view: { showSurface: false, isosurfaces: { field: "level", values: [value] } },
    question: { level: (place) => level(place) - value },
    facing: normal,
  };
}

function cameraOn(target, facing, height, random) {
  const from = normalise(add(facing, direction(random), among(random, [0, 0.5, 0.9])));
  const isPerspective = random() > 0;
  return { eye: add(target, from, 2 * height), target, up: direction(random), ortho: isPerspective ? null : height };
}

/** What is wrong with a pixel, if anything. */
function faultOf({ column, row, point, value }, { layered, lens, question, colours, isCovered }) {
  const { inverse, offset, dimension } = layered;
  const target = subtract(lens.target, offset);
  const nearest = lens.convergence > 0 ? -0.999 / lens.convergence : -Infinity;
  function hitsAt(x, y) {
    const { origin, direction: towards } = rayAt({ ...lens, target }, column + 0.5 + x, row + 0.5 + y);
    const depths = depthsAlong(layered, origin, towards, question).filter((depth) => depth > nearest);
    return depths.map((depth) => ({ depth, s: inverse(add(origin, towards, depth)) }));
  }
  const around = (reach) =>
    [
      [0, 0],
      [1, 1],
      [1, -1],
      [-1, 1],
      [-1, -1],
    ].map(([x, y]) => hitsAt(reach * x, reach * y));
  const outline = around(OUTLINE_ERROR);
  const [own] = outline[0];
  if (!point) {
    const isWithin = isCovered && own && marginOf(own.s, dimension) > 0.01;
    return isWithin || outline.every((hits) => hits.length > 0) ? "is blank" : null;
  }
  if (outline.every((hits) => hits.length === 0)) {
    // A strip can pass between all five rays, so the drawn point itself must be clear of the mesh.
    const size = OUTLINE_ERROR * lens.pixel * (1 + lens.convergence * dot(subtract(point, lens.target), lens.forward));
    const places = [lens.right, lens.up, lens.forward].flatMap((axis) =>
      [-2 * size, 2 * size].map((step) => inverse(add(subtract(point, offset), axis, step))),
    );
    const isBeyond = (axis) => places.every((s) => s[axis] < 0) || places.every((s) => s[axis] > 1);
    return [0, 1, 2].slice(0, dimension).some(isBeyond) ? "is drawn where nothing is" : null;
  }
  // A centre on a wall between cells may show either cell's value there, so rays pass close by it too.
  const rays = [...around(PLACE_ERROR), ...around(1e-3)];
  // At an outline, the rays meet different things, and values in between prove nothing.
  if (!own || [...rays, ...outline].some((hits) => hits.length !== outline[0].length)) return null;
  const pixel = lens.pixel * (1 + lens.convergence * own.depth);
  const slack = PLACE_ERROR * pixel + 1e-6 * Math.abs(own.depth);
  const farthest = Math.max(...rays.map(([{ depth }]) => depth)) + slack;
  const hits = rays.flatMap((found) => found.filter(({ depth }) => depth <= farthest));
  const depth = dot(subtract(point, lens.target), lens.forward);
  if (depth > farthest + slack || depth < Math.min(...hits.map((hit) => hit.depth)) - slack)
    return `is ${(depth - own.depth) / pixel} pixels too deep`;
  const values = hits.map(({ s }) => colours.valueAt(s));
  // Noise has extremes between the rays unless they are close, and where it jumps more cells can meet than they see.
  const spread = Math.max(...hits.map(({ s }) => distance(s, own.s)));
  if (colours.roughness > 0 && (spread > 1e-3 || Math.max(...values) - Math.min(...values) > 0.1)) return null;
  const error = Math.max(value - Math.max(...values), Math.min(...values) - value);
  return error <= VALUE_ERROR * (colours.roughness > 0 ? 2 : 1) ? null : `is off by ${error}`;
}

/** A spread of pixels, the one at the target, and every one that differs from both of its neighbours in a row. */
const worthChecking = (pixels) =>
  pixels.filter(({ point }, n) => {
    const isOdd = [n - 1, n + 1].every((other) => pixels[other] && !pixels[other].point !== !point);
    return n % 97 === 0 || n === (pixels.length - 1) / 2 || (isOdd && (!point || n % 5 === 0));
  });

async function checkMesh(shape, kind, seed) {
  const random = seeded(seed);
  for (let n = 0; n < 5; n++) random();
  const layered = layeredCase(shape, random);
  const { dimension, degree, thickness, nodes, map } = layered;
  const colours = colouring(layered, shape, random);
  // On a wall between cells, or anywhere in one.
  const s = [0, 1, 2].map((axis) => (axis < dimension ? 0.5 + among(random, [0, 0.4, 0.4]) * random() : 0));
  if (kind === "surface" && dimension === 3) s[among(random, [0, 1, 2])] = among(random, [0, 1]);
  const { mesh, view, question, facing } = subjectAt(kind, layered, s, random, colours.mesh);
  await harness.show({ ...mesh, nodes }, { ...view, field: "u" });
  const isCovered = kind === "section" && !(shape === "tetrahedron" && degree === 1);
  let checked = 0;
  for (const height of [1, 0.1 * 10 ** random(), 1e-3 * 10 ** random(), Math.min(thickness, 1e-5) * 2 ** random()]) {
    const camera = cameraOn(map(s), facing, height, random);
    const pixels = await harness.picture(null, { ...view, field: "u", camera }, WIDTH, HEIGHT);
    const lens = lensOf(cameraSchema.parse(camera), WIDTH, HEIGHT);
    const faults = worthChecking(pixels).flatMap((pixel) => {
      checked += Number(pixel.point !== null);
      const fault = faultOf(pixel, { layered, lens, question, colours, isCovered });
      return fault ? [`${pixel.column},${pixel.row} ${fault}`] : [];
    });
    const label = `seed ${seed}, ${layered.label}, height ${height}, ortho ${camera.ortho !== null}`;
    expect.soft(faults.slice(0, 3), `${faults.length} faults: ${label}`).toEqual([]);
    expect.soft(harness.inexact, label).toEqual(ALL_EXACT);
  }
  expect.soft(checked, `seed ${seed}`).toBeGreaterThan(0);
}

describe.each(["triangle", "quadrilateral", "tetrahedron", "pyramid", "prism", "hexahedron"])(
  "on %s cells",
  (shape) => {
    const kinds =
      shape === "triangle" || shape === "quadrilateral" ? ["surface"] : ["surface", "section", "isosurface"];
    test.for(kinds)("the %s is drawn as float64 has it", { timeout: 60_000 * (1 + ROUNDS) }, async (kind) => {
      const base = [...(shape + kind)].reduce((sum, letter) => sum + letter.charCodeAt(0), 0);
      for (let round = FIRST_ROUND; round < FIRST_ROUND + ROUNDS; round++)
        await checkMesh(shape, kind, 7919 * round + base);
    });
  },
);

test.for([
  ["a pixel beside a narrow strip finds its place along the strip", "quadrilateral", "surface", 112998],
  ["a face that is seen edge on does not stand out of a crease", "pyramid", "surface", 104450],
  ["a thin section that is seen edge on has the depth of its cell", "pyramid", "section", 25272],
  ["a search that steps onto the plane of a pyramid's apex goes on", "pyramid", "section", 104462],
  ["a close-up of a thin section that is seen edge on comes to an end", "tetrahedron", "section", 176159],
  ["a close-up whose cuts run across a thin cell comes to an end", "tetrahedron", "isosurface", 176478],
])("%s", ([, shape, kind, seed]) => checkMesh(shape, kind, seed));
