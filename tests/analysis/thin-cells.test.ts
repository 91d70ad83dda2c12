import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { evaluate } from "../../core/element/bernstein";
import { invert, isAffine, positionAt } from "../../core/element/geometry";
import { SHAPES, insideMargin } from "../../core/element/shapes";
import { fieldOn, geometryOf, nodesOf } from "../../core/mesh/elements";
import { meshProbe } from "../../core/mesh/probe";
import { add, distance, dot, length, mix, normalise, pointAt, subtract, tangentsOf } from "../../core/vector";
import { lensOf } from "../../core/view/camera";
import { cameraSchema, viewSchema } from "../../core/view/schema";
import { ingestSeries } from "../../server/ingest/ingest";
import { sampleLine } from "../../viewer/analysis/line";
import { Dataset } from "../../viewer/data/dataset";
import { Steps } from "../../viewer/data/steps";
import { Inspector } from "../../viewer/inspect/inspector";
import { placeOf } from "../../viewer/inspect/place";
import { sceneScale } from "../../viewer/passes/frame";
import { gridMesh, listsOf, seeded, seriesOf, withNodeField } from "../support/meshes";

const root = mkdtempSync(join(tmpdir(), "curvis-thin-"));
afterAll(() => rmSync(root, { recursive: true }));

async function stepOf(mesh) {
  const folder = mkdtempSync(join(root, "dataset-"));
  await ingestSeries(seriesOf(mesh), folder);
  const dataset = new Dataset(async (name) => new Uint8Array(readFileSync(join(folder, name))).buffer, 2 ** 28);
  return new Steps(dataset).of(await dataset.index(), viewSchema.parse({}), { named: [], levelled: [] });
}

const moved = (mesh, map) => ({ ...mesh, nodes: withNodeField(mesh, map).fields.at(-1).atNodes });
const frameAbout = (normal) => [normal, ...tangentsOf(normal)];

/**
 * The unit square or cube, squeezed along one direction, bent, turned and moved. The map is a polynomial that the cells
 * hold exactly, and the field is each point's place before it, so the straight mesh tells what is true.
 */
function squeezedMesh(shape, random, cells = 2) {
  const { dimension } = SHAPES[shape];
  const among = (choices) => choices[Math.floor(((random() + 1) / 2) * choices.length)];
  const vector = (size = 3) => [0, 1, 2].map((axis) => (axis < size ? random() : 0));
  const [degree, thickness] = [among([1, 2, 2, 3, 4, 6]), among([1, 1e-2, 1e-4, 1e-6, 1e-6])];
  const [bend, offset] = [degree > 1 ? random() : 0, vector().map((x) => x * among([0, 0, 1e3]))];
  // Squeezed askew, a cell is a sliver with no short edge.
  const thin = random() > 0.2 ? normalise(vector(dimension)) : [0, 0, 0].with(among([0, 1, 2].slice(0, dimension)), 1);
  const long = dimension === 3 ? tangentsOf(thin) : [[-thin[1], thin[0], 0], vector(0)];
  const axes = frameAbout(normalise(vector()));
  function map(s) {
    const [c, a, b] = [thin, ...long].map((axis) => dot(axis, subtract(s, [0.5, 0.5, 0.5])));
    const wall = bend * (0.8 * a * a - 0.5 * a * b + 0.3 * b * b + (degree > 2 ? 0.5 * a ** 3 : 0));
    // The layers grow, and lean with the wall's normal.
    const height = thickness * (c + 0.2 * bend * c * c);
    const local = [wall + height, a - 0.2 * bend * a * thickness * c, b];
    return axes.reduce((sum, axis, n) => add(sum, axis, local[n]), offset);
  }
  const straight = withNodeField(gridMesh({ kinds: [[shape, degree]], cells }), (s) => s);
  return {
    straight,
    mesh: moved(straight, map),
    map,
    thin,
    axes,
    thickness,
    /** In the unit cube: what the rounding of the nodes leaves of the thin direction. */
    error: (1e-13 + 2e-14 * length(offset)) / thickness,
    inside: () => vector(dimension).map((x, axis) => (axis < dimension ? 0.5 + 0.499 * x : 0)),
    label: JSON.stringify({ degree, thickness, bend, thin, offset }),
  };
}

/** The same linear cells as polygons or polyhedra. */
function asPoly(mesh) {
  const [{ shape, count, numbers, references, layout }] = mesh.blocks;
  const { dimension, faces, corners } = SHAPES[shape];
  const loops = Array.from({ length: count }, (_, element) =>
    (dimension === 3 ? faces : [[...corners.keys()]]).map((loop) =>
      loop.map((corner) => nodesOf(mesh.blocks[0], element)[layout.corners[corner]]),
    ),
  );
  const cells = listsOf(loops.map((own, cell) => own.map((_, n) => cell * own.length + n)));
  const lists = listsOf(loops.flat());
  const block = dimension === 3 ? { shape: "polyhedron", faces: lists, cells } : { shape: "polygon", polygons: lists };
  return { ...mesh, blocks: [{ ...block, count, numbers, references }] };
}

const CELL_SHAPES = ["triangle", "quadrilateral", "tetrahedron", "pyramid", "prism", "hexahedron"];

describe.each(CELL_SHAPES)("in a thin %s", (shape) => {
  const { dimension, centre } = SHAPES[shape];

  test("a probe names the cell that holds the point, and none just outside", async () => {
    const random = seeded(CELL_SHAPES.indexOf(shape) + 1);
    for (let round = 0; round < 16; round++) {
      const { straight, mesh, map, thin, error, inside, label } = squeezedMesh(shape, random);
      const [truth, probe] = [meshProbe(straight), meshProbe(mesh)];
      const inspector = round % 4 === 0 && new Inspector(await stepOf(mesh));
      for (let n = 0; n < 8; n++) {
        const s = inside();
        const [{ element }, found] = [truth(s), probe(map(s))];
        expect(found?.element, label).toEqual(element);
        expect(distance(found.value, s), label).toBeLessThan(error);
        const outside = add(s, thin, 2);
        expect(probe(map(outside)), label).toBeNull();
        if (!inspector) continue;
        const { pick, values } = await inspector.probe(map(s));
        expect([pick.number, distance(values[0].value, s) < error], label).toEqual([element.number, true]);
        expect(await inspector.probe(map(outside)), label).toBeNull();
      }
      // Nodes lie on walls, edges and corners.
      for (let node = 0; node < mesh.nodes.length / 3; node += Math.ceil(mesh.nodes.length / 15)) {
        const found = probe(pointAt(mesh.nodes, node));
        expect(found && distance(found.value, pointAt(straight.nodes, node)) < error, label).toBe(true);
      }
    }
  });

  test("a pick is refined from ten bits of each coordinate, and a float32 depth", () => {
    const random = seeded(CELL_SHAPES.indexOf(shape) + 11);
    for (let round = 0; round < 30; round++) {
      const { mesh, thin, axes, thickness, error, label } = squeezedMesh(shape, random, 1);
      const [geometry, place] = [geometryOf(mesh, mesh.blocks[0]).read(0), fieldOn(mesh, mesh.fields[0], 0).read(0)];
      const at = mix(centre, SHAPES[shape].corners[round % SHAPES[shape].corners.length], 0.5 + 0.499 * random());
      const [point, { degree, coefficients: points }] = [positionAt(geometry, at), geometry];
      const sight = normalise(add(axes[dimension === 2 ? 2 : 0], [random(), random(), random()], 0.2));
      const target = add(point, sight, -0.3);
      const camera = { target, eye: add(target, sight, -2), up: axes[1], ortho: 3 * thickness };
      const lens = lensOf(cameraSchema.parse(camera), 64, 64);
      const coarse = at.map((x) => Math.round(1023 * x) / 1023);
      const texel = { item: 0, patch: 0, at: coarse, depth: Math.fround(0.3 * sceneScale(lens)) };
      const layers = place.coefficients
        .filter((_, n) => n % 3 === 0)
        .map((_, n) => dot(thin, pointAt(place.coefficients, n)));
      const field = { degree, components: 1, pooled: false, values: layers };
      const level = { field, component: 0, value: dot(thin, evaluate(place, at)) };
      for (const kind of dimension === 2 ? [{}] : [{ plane: [...sight, -dot(sight, point)] }, { level }]) {
        const part = { set: { shape, degree, points, index: null }, ...kind };
        const scene = { items: [{ part, layer: { settings: {} } }] };
        const found = placeOf({ scene, view: { layers: [] }, lens }, texel, 32, 32);
        expect(distance(found.at, at), `${label} ${Object.keys(kind)}`).toBeLessThan(error);
      }
      expect(distance(invert(geometry, point, centre), at), label).toBeLessThan(error);
      expect(insideMargin(shape, invert(geometry, add(point, axes[0], 3 * thickness), at)), label).toBeLessThan(0);
    }
  });

  test("a long line across the wall meets every layer", async () => {
    const random = seeded(CELL_SHAPES.indexOf(shape) + 21);
    for (let round = 0; round < 6; round++) {
      const { straight, mesh, map, thin, thickness, error, inside, label } = squeezedMesh(shape, random, 3);
      if (thickness === 1) continue;
      const s = mix(inside(), [0.5, 0.5, dimension === 3 ? 0.5 : 0], 0.2);
      const across = normalise(subtract(map(add(s, thin, 0.5)), map(add(s, thin, -0.5))));
      const line = { from: add(map(s), across, -0.7), to: add(map(s), across, 0.9) };
      const crossings = await sampleLine(await stepOf(mesh), line, 0);
      const ends = crossings.flatMap(({ samples }) => [samples[0].value, samples.at(-1).value]);
      // From one wall of the mesh to another, each crossing starts where the last one ended.
      const toWall = (value) => Math.min(...value.slice(0, dimension).map((x) => Math.min(x, 1 - x)));
      expect(Math.max(toWall(ends[0]), toWall(ends.at(-1))), label).toBeLessThan(1e-6 + error);
      expect(distance(ends[0], ends.at(-1)), label).toBeGreaterThan(0.3);
      for (let n = 2; n < ends.length; n += 2) expect(distance(ends[n - 1], ends[n]), label).toBeLessThan(1e-6 + error);
      for (const { number, samples } of crossings) {
        for (const { point, value } of samples)
          expect(distance(map(value), point), label).toBeLessThan(2e-4 * thickness);
        expect(meshProbe(straight)(samples[1].value).element.number, label).toBe(number);
      }
    }
  });
});

describe.each([
  ["hexahedra", (mesh) => mesh, "hexahedron"],
  ["polyhedra", asPoly, "hexahedron"],
  ["polygons", asPoly, "quadrilateral"],
])("layers of %s under a cell a million times as thick", (_, convert, shape) => {
  const heights = [0, 1e-7, 3e-7, 7e-7, 1];
  const axes = frameAbout(normalise([1, 2, 3]));
  const place = ([x, y, z]) => add(add(add([5, 6, 7], axes[0], x), axes[1], y), axes[2], z);
  const grid = gridMesh({ kinds: [[shape, 1]], cells: 4, keep: ([, y, z]) => y < 0.25 && z < 0.25 });
  const counted = withNodeField(grid, ([x]) => 4 * x);
  const mesh = convert(moved(counted, ([x, y, z]) => place([heights[Math.round(4 * x)], 4 * y, 4 * z])));
  const at = (height) => place([height, 0.3, shape === "hexahedron" ? 0.6 : 0]);

  test("are each probed", async () => {
    const inspector = new Inspector(await stepOf(mesh));
    for (const layer of [0, 1, 2]) {
      const point = at(0.01 * heights[layer] + 0.99 * heights[layer + 1]);
      const [onDisk, inPage] = [meshProbe(mesh)(point), await inspector.probe(point)];
      expect([onDisk.element.number, ...onDisk.value]).toEqual([layer + 1, expect.closeTo(layer + 0.99, 6)]);
      expect([inPage.pick.number, ...inPage.values[0].value]).toEqual([layer + 1, expect.closeTo(layer + 0.99, 6)]);
    }
  });

  test("are each plotted, from the thick side too", async () => {
    const crossings = await sampleLine(await stepOf(mesh), { from: at(0.9), to: at(-0.3) }, 0);
    expect(crossings.map(({ number, samples }) => [number, samples.at(-1).value[0]])).toEqual(
      [4, 3, 2, 1].map((number) => [number, expect.closeTo(number - 1, 6)]),
    );
  });
});

test("a point is found beside the collapsed edge of a hexahedron", () => {
  const map = ([u, v, w]) => [u * (1 - v), v, w];
  const probe = meshProbe(moved(withNodeField(gridMesh({ kinds: [["hexahedron", 1]] }), map), map));
  for (const point of [map([0.9, 0.999, 0.3]), [0, 1, 0.3], [0, 1 + 1e-8, 0.3]])
    expect(distance(probe(point).value, point)).toBeLessThan(2e-8);
});

test("a bend that is small only beside a cell's length is not affine", () => {
  const bent = (thickness) => {
    const mesh = gridMesh({ kinds: [["hexahedron", 2]], map: ([u, v, w]) => [u, v, thickness * w + 4e-10 * u * u] });
    return geometryOf(mesh, mesh.blocks[0]).read(0);
  };
  expect([1, 1e-6].map((thickness) => isAffine(bent(thickness)))).toEqual([true, false]);
});
