import { centroidsOf } from "../../core/analysis/centroids";
import { latticePoints } from "../../core/element/lattice";
import { cornerLayout, latticeLayout } from "../../core/element/layout";
import { SHAPES } from "../../core/element/shapes";
import { geometryOf } from "../../core/mesh/elements";
import { positionAt } from "../../core/element/geometry";
import { add, pointAt, scale } from "../../core/vector";

const [X, Y, Z, O] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [0, 0, 0],
];
const minus = (axis) => scale(axis, -1);
const PERMUTATIONS = [
  [X, Y, Z],
  [Y, Z, X],
  [Z, X, Y],
  [Y, X, Z],
  [X, Z, Y],
  [Z, Y, X],
];

/** How each shape fills a unit cell: for each element, its first corner and its three reference axes. */
const FILLINGS = {
  edge: [[O, X, O, O]],
  triangle: [
    [O, X, Y, O],
    [[1, 1, 0], minus(X), minus(Y), O],
  ],
  quadrilateral: [[O, X, Y, O]],
  tetrahedron: PERMUTATIONS.map(([a, b]) => [O, a, add(a, b), [1, 1, 1]]),
  pyramid: PERMUTATIONS.slice(0, 3).flatMap(([a, b, c]) =>
    [O, c].map((base) => [base, a, b, add([0.5, 0.5, 0.5], base, -1)]),
  ),
  prism: [
    [O, X, Y, Z],
    [[1, 1, 0], minus(X), minus(Y), Z],
  ],
  hexahedron: [[O, X, Y, Z]],
};

export const emptyMesh = (nodes) => ({
  dimension: 3,
  nodes: Float64Array.from(nodes.flat()),
  nodeNumbers: { first: 1 },
  blocks: [],
  fields: [],
  referenceNames: [],
  warnings: [],
});

/**
 * The unit line, square or cube in `cells` parts a side, pushed through `map`. Each of `kinds` is a shape and a degree,
 * and they take the cells in turn. `reference` and `keep` are given the centre of each cell.
 */
export function gridMesh({ kinds, cells = 1, map = (s) => s, reference = () => 1, keep = () => true }) {
  const { dimension } = SHAPES[kinds[0][0]];
  const [nodes, known] = [[], new Map()];
  const nodeAt = (s) => {
    const key = s.map((x) => Math.round(x * 1e9)).join();
    if (!known.has(key)) known.set(key, nodes.push(map(s)) - 1);
    return known.get(key);
  };
  const lists = kinds.map(() => ({ connectivity: [], references: [] }));
  for (let cell = 0; cell < cells ** dimension; cell++) {
    const corner = [cell % cells, Math.floor(cell / cells) % cells, Math.floor(cell / cells ** 2)];
    const centre = corner.map((x) => (x + 0.5) / cells);
    const kind = (corner[0] + corner[1] + corner[2]) % kinds.length;
    const [shape, degree] = kinds[kind];
    for (const [first, ...axes] of keep(centre) ? FILLINGS[shape] : []) {
      for (const at of latticePoints(shape, degree)) {
        const inCell = axes.reduce((sum, axis, n) => add(sum, axis, at[n]), add(corner, first));
        lists[kind].connectivity.push(nodeAt(scale(inCell, 1 / cells)));
      }
      lists[kind].references.push(reference(centre));
    }
  }
  const blocks = kinds.map(([shape, degree], n) => ({
    shape,
    layout: latticeLayout(shape, degree),
    count: lists[n].references.length,
    connectivity: Uint32Array.from(lists[n].connectivity),
    references: Int32Array.from(lists[n].references),
    numbers: { first: 1 },
  }));
  return { ...emptyMesh(nodes), blocks };
}

/** Adds a field of some degree on every block. `valueAt` is given a point, its reference point and its element. */
export function withField(mesh, degree, valueAt, name = "u") {
  const parts = mesh.blocks.map((block, index) => {
    const geometry = geometryOf(mesh, block);
    const values = Array.from({ length: block.count }, (_, element) =>
      latticePoints(block.shape, degree).map((at) => valueAt(positionAt(geometry.read(element), at), at, element)),
    );
    return { block: index, layout: latticeLayout(block.shape, degree), values: Float64Array.from(values.flat(2)) };
  });
  const components = [valueAt([0, 0, 0], [0, 0, 0], 0)].flat().length;
  return { ...mesh, fields: [...mesh.fields, { name, components, parts }] };
}

/** Adds a field with the value at the centre of mass of each element. `valueAt` is also given the block. */
export function withCellField(mesh, valueAt, name = "p") {
  const parts = mesh.blocks.map((each, block) => {
    const centroidOf = centroidsOf(mesh, each);
    const values = Array.from({ length: each.count }, (_, n) => valueAt(centroidOf(n), block));
    return { block, layout: null, values: Float64Array.from(values.flat()) };
  });
  const components = parts[0].values.length / mesh.blocks[0].count;
  return { ...mesh, fields: [...mesh.fields, { name, components, parts }] };
}

export function withNodeField(mesh, valueAt, name = "u") {
  const values = Array.from({ length: mesh.nodes.length / 3 }, (_, node) =>
    [valueAt(pointAt(mesh.nodes, node))].flat(),
  );
  const field = { name, components: values[0].length, atNodes: Float64Array.from(values.flat()), parts: [] };
  return { ...mesh, fields: [...mesh.fields, field] };
}

export function listsOf(lists) {
  const starts = new Uint32Array(lists.length + 1);
  lists.forEach((list, n) => (starts[n + 1] = starts[n] + list.length));
  return { starts, items: Uint32Array.from(lists.flat()) };
}

/** A U with its opening towards +y. No point of it sees all of it, and its vertices' mean is outside it. */
/** A grid of linear hexahedra as polyhedra, each with faces of its own. The first `kept` stay as they are. */
export function asPolyhedra(mesh, kept = 0) {
  const [own] = mesh.blocks;
  const { connectivity, layout, references } = own;
  const faces = Array.from({ length: own.count - kept }, (_, n) =>
    SHAPES.hexahedron.faces.map((loop) => loop.map((corner) => connectivity[8 * (kept + n) + layout.corners[corner]])),
  );
  const polyhedra = {
    ...{ shape: "polyhedron", count: faces.length, numbers: { first: 1 + kept }, references: references.slice(kept) },
    faces: listsOf(faces.flat()),
    cells: listsOf(faces.map((loops, cell) => loops.map((_, side) => 6 * cell + side))),
  };
  const rest = { count: kept, connectivity: connectivity.slice(0, 8 * kept), references: references.slice(0, kept) };
  return { ...mesh, blocks: [...(kept > 0 ? [{ ...own, ...rest }] : []), polyhedra] };
}

/** Adds the patch 7 of quadrilaterals, on the side z = 1 of a unit cube of `cells`³ linear cells. */
export function withLid(mesh, cells) {
  const nodeAt = ([i, j]) =>
    mesh.nodes.findIndex(
      (_, at) => at % 3 === 0 && [i / cells, j / cells, 1].every((x, n) => Math.abs(mesh.nodes[at + n] - x) < 1e-9),
    ) / 3;
  const count = cells ** 2;
  const corners = Array.from({ length: count }, (_, n) =>
    SHAPES.quadrilateral.corners.map(([i, j]) => nodeAt([(n % cells) + i, Math.floor(n / cells) + j])),
  );
  const lid = {
    ...{ shape: "quadrilateral", layout: cornerLayout("quadrilateral"), count, numbers: { first: 1 } },
    ...{ connectivity: Uint32Array.from(corners.flat()), references: new Int32Array(count).fill(7) },
  };
  return { ...mesh, blocks: [...mesh.blocks, lid] };
}

export const U_OUTLINE = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0.7, 1],
  [0.7, 0.3],
  [0.3, 0.3],
  [0.3, 1],
  [0, 1],
];
export const isInU = ([x, y]) => x > 0 && x < 1 && y > 0 && y < 1 && !(x > 0.3 && x < 0.7 && y > 0.3);

const oneCell = { count: 1, numbers: { first: 1 }, references: Int32Array.of(1) };

export function polygonMesh(outline) {
  const block = { shape: "polygon", ...oneCell, polygons: listsOf([outline.map((_, n) => n)]) };
  return { ...emptyMesh(outline.map(([x, y]) => [x, y, 0])), blocks: [block] };
}

/** One polyhedron: the outline, from z = 0 to 1. Its two ends turn the same way, so one of them points inwards. */
export function extrudedMesh(outline) {
  const { length } = outline;
  const ring = outline.map((_, n) => n);
  const faces = [
    ring,
    ring.map((n) => n + length),
    ...ring.map((n) => [n, (n + 1) % length, ((n + 1) % length) + length, n + length]),
  ];
  const block = { shape: "polyhedron", ...oneCell, faces: listsOf(faces), cells: listsOf([faces.map((_, n) => n)]) };
  return { ...emptyMesh([0, 1].flatMap((z) => outline.map(([x, y]) => [x, y, z]))), blocks: [block] };
}

export const seriesOf = (...meshes) => ({
  format: "test",
  steps: meshes.map((mesh, n) => ({ time: meshes.length > 1 ? n / 2 : null, load: async () => mesh })),
});

/** Numbers from -1 to 1, the same for the same seed. */
export function seeded(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 31 - 1;
}

/** The unit cube, mapped, as `cells`³ polyhedra that share their four-sided faces. */
export function polyhedralGrid(cells, map) {
  const side = cells + 1;
  const places = (count) =>
    Array.from({ length: count ** 3 }, (_, n) => [
      n % count,
      Math.floor(n / count) % count,
      Math.floor(n / count ** 2),
    ]);
  const [loops, known] = [[], new Map()];
  const sides = places(cells).map((corner) =>
    SHAPES.hexahedron.faces.map((face) => {
      const loop = face
        .map((n) => add(corner, SHAPES.hexahedron.corners[n]))
        .map(([i, j, k]) => i + side * (j + side * k));
      const key = loop.toSorted().join();
      if (!known.has(key)) known.set(key, loops.push(loop) - 1);
      return known.get(key);
    }),
  );
  const count = cells ** 3;
  const block = { shape: "polyhedron", count, numbers: { first: 1 }, references: new Int32Array(count).fill(1) };
  const mesh = emptyMesh(places(side).map((place) => map(scale(place, 1 / cells))));
  return { ...mesh, blocks: [{ ...block, faces: listsOf(loops), cells: listsOf(sides) }] };
}
