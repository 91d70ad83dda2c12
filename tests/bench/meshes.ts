import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { latticePoints } from "../../core/element/lattice";
import { countingUp } from "../../core/mesh/spatial-order";
import { seeded } from "../support/meshes";
import { writeGmf } from "./gmf";

export const wave = (x, y, z) => Math.sin(9 * x) + Math.sin(9 * y) + Math.sin(9 * z);

function shuffled(count, seed) {
  const [order, random] = [countingUp(count), seeded(seed)];
  for (let n = count - 1; n > 0; n--) {
    const other = Math.floor(((random() + 1) / 2) * (n + 1));
    [order[n], order[other]] = [order[other], order[n]];
  }
  return order;
}

function gridPoints(side, place = (i, j, k) => [i / (side - 1), j / (side - 1), k / (side - 1)], layers = side) {
  const points = new Float64Array(3 * side * side * layers);
  for (let n = 0; n < points.length / 3; n++)
    points.set(place(n % side, Math.floor(n / side) % side, Math.floor(n / side ** 2)), 3 * n);
  return points;
}

/** `pattern` gives, for one cell, each node of its elements as an offset from the cell's first node. */
function repeated(cells, [a, b, c], pattern, first = 0) {
  const counts = [a, b, c].map((stride) => (stride ? cells : 1));
  const nodes = new Uint32Array(counts[0] * counts[1] * counts[2] * pattern.length);
  for (let k = 0, at = 0; k < counts[2]; k++) {
    for (let j = 0; j < counts[1]; j++) {
      for (let i = 0; i < counts[0]; i++)
        for (const offset of pattern) nodes[at++] = first + i * a + j * b + k * c + offset;
    }
  }
  return nodes;
}

/** The unit cube, each cell split in six around its diagonal. */
export function tetrahedra(cells, { shuffle = false } = {}) {
  const [x, y, z] = [1, cells + 1, (cells + 1) ** 2];
  const turns = [
    [x, y, z],
    [y, z, x],
    [z, x, y],
  ];
  const mesh = {
    points: gridPoints(cells + 1),
    keyword: "Tetrahedra",
    cells: repeated(
      cells,
      [x, y, z],
      turns.flatMap(([a, b, c]) => [0, a, a + b, a + b + c, 0, a + b, b, a + b + c]),
    ),
    triangles: Uint32Array.from(
      turns.flatMap(([a, b, c]) =>
        [0, cells * c].flatMap((first) => [...repeated(cells, [a, b, 0], [0, a, a + b, 0, a + b, b], first)]),
      ),
    ),
  };
  if (!shuffle) return mesh;
  const renamed = shuffled(mesh.points.length / 3, 1);
  const points = new Float64Array(mesh.points.length);
  renamed.forEach((to, from) => points.set(mesh.points.subarray(3 * from, 3 * from + 3), 3 * to));
  const mixed = (nodes, size) => {
    const order = shuffled(nodes.length / size, size);
    return nodes.map((_, n) => renamed[nodes[order[Math.floor(n / size)] * size + (n % size)]]);
  };
  return { ...mesh, points, cells: mixed(mesh.cells, 4), triangles: mixed(mesh.triangles, 3) };
}

export function hexahedra(cells) {
  const [y, z] = [cells + 1, (cells + 1) ** 2];
  const base = [0, 1, 1 + y, y];
  return {
    points: gridPoints(cells + 1),
    keyword: "Hexahedra",
    cells: repeated(cells, [1, y, z], [...base, ...base.map((n) => n + z)]),
  };
}

export function rolledSheet(cells) {
  const place = (i, j) => [i / cells, j / cells, 0.5 + 0.1 * Math.sin((7 * i) / cells) * Math.cos((5 * j) / cells)];
  return {
    points: gridPoints(cells + 1, place, 1),
    triangles: repeated(cells, [1, cells + 1, 0], [0, 1, cells + 2, 0, cells + 2, cells + 1]),
  };
}

/** Hexagonal prisms that roughly fill the unit cube, with each face listed once. */
export function honeycomb(cells) {
  const [across, layer] = [2 * cells + 2, (2 * cells + 2) * (cells + 1)];
  const points = new Float64Array(3 * layer * (cells + 1));
  for (let n = 0; n < points.length / 3; n++) {
    const [i, j] = [n % across, Math.floor(n / across) % (cells + 1)];
    points.set(
      [i / (across - 1), (j + ((i + j) % 2 ? 0 : 1 / 3)) / (cells + 1 / 3), Math.floor(n / layer) / cells],
      3 * n,
    );
  }
  const [faces, known, uses, polyhedra] = [[], new Map(), [], []];
  for (let cell = 0; cell < cells ** 3; cell++) {
    const j = Math.floor(cell / cells) % cells;
    const first = 2 * (cell % cells) + (j % 2) + j * across + Math.floor(cell / cells ** 2) * layer;
    const ring = [0, 1, 2, across + 2, across + 1, across].map((n) => first + n);
    const sides = ring.map((node, n) => [node, ring[(n + 1) % 6], ring[(n + 1) % 6] + layer, node + layer]);
    for (const loop of [ring.toReversed(), ring.map((n) => n + layer), ...sides]) {
      const key = Math.min(...loop) * points.length + Math.max(...loop);
      const face = known.get(key) ?? faces.push(loop) - 1;
      known.set(key, face);
      uses[face] = (uses[face] ?? 0) + 1;
      polyhedra.push(face);
    }
  }
  return { points, faces, polyhedra, boundary: faces.filter((_, n) => uses[n] === 1) };
}

const elements = (keyword, nodes, size) => ({
  keyword,
  count: nodes.length / size,
  integers: size + 1,
  fill(row, n) {
    for (let c = 0; c < size; c++) row[c] = nodes[n * size + c] + 1;
    row[size] = 1;
  },
});

function lists(headers, items, rows) {
  const flat = rows.flat();
  let start = 1;
  return [
    {
      keyword: headers,
      count: rows.length,
      integers: 2,
      fill: (row, n) => row.set([(start += rows[n].length) - rows[n].length, 1]),
    },
    { keyword: items, count: flat.length, integers: 1, fill: (row, n) => (row[0] = flat[n] + 1) },
  ];
}

/** The wave at the vertices or, with a `degree`, at that degree's equally spaced nodes in each cell. */
function solution({ points, keyword, cells }, degree) {
  if (!degree) {
    const fill = (row, n) => (row[0] = wave(points[3 * n], points[3 * n + 1], points[3 * n + 2]));
    return [{ keyword: "SolAtVertices", count: points.length / 3, header: [1, 1], reals: 1, fill }];
  }
  const isHex = keyword === "Hexahedra";
  const [name, size, ends] = isHex ? ["HOSolAtHexahedraQ1", 8, [1, 3, 4]] : ["HOSolAtTetrahedraP1", 4, [1, 2, 3]];
  const nodes = latticePoints(isHex ? "hexahedron" : "tetrahedron", degree);
  function fill(row, cell) {
    const [o, a, b, c] = [0, ...ends].map((corner) => 3 * cells[cell * size + corner]);
    const along = ([u, v, w], x) =>
      (1 - u - v - w) * points[o + x] + u * points[a + x] + v * points[b + x] + w * points[c + x];
    for (let n = 0; n < nodes.length; n++) row[n] = wave(along(nodes[n], 0), along(nodes[n], 1), along(nodes[n], 2));
  }
  const place = ([u, v, w]) => (isHex ? [u, v, w] : [1 - u - v - w, u, v, w]);
  return [
    {
      keyword: `${name}NodesPositions`,
      count: nodes.length,
      reals: isHex ? 3 : 4,
      fill: (row, n) => row.set(place(nodes[n])),
    },
    { keyword: name, count: cells.length / size, header: [1, 1, degree, nodes.length], reals: nodes.length, fill },
  ];
}

/** Writes the mesh and its solution as GMF, and returns their paths. */
export function writeForCurvis(folder, mesh, { boundary = true, degree = 0, text = false } = {}) {
  const { points, keyword, cells, triangles, faces, polyhedra } = mesh;
  const paths = ["mesh", "sol"].map((ending) => join(folder, `case.${ending}${text ? "" : "b"}`));
  const vertex = (row, n) => row.set([points[3 * n], points[3 * n + 1], points[3 * n + 2], 0]);
  const cellFaces =
    polyhedra && Array.from({ length: polyhedra.length / 8 }, (_, n) => polyhedra.slice(8 * n, 8 * n + 8));
  writeGmf(paths[0], [
    { keyword: "Vertices", count: points.length / 3, reals: 3, integers: 1, fill: vertex },
    ...(triangles && boundary ? [elements("Triangles", triangles, 3)] : []),
    ...(cells ? [elements(keyword, cells, keyword === "Hexahedra" ? 8 : 4)] : []),
    ...(faces ? lists("BoundaryPolygonHeaders", "BoundaryPolygonVertices", mesh.boundary) : []),
    ...(faces
      ? [
          ...lists("InnerPolygonHeaders", "InnerPolygonVertices", faces),
          ...lists("PolyhedraHeaders", "PolyhedraFaces", cellFaces),
        ]
      : []),
  ]);
  writeGmf(paths[1], solution(mesh, degree));
  return paths;
}

/** Plain arrays, from which peer.py has VTK write its own file. Polyhedra are in VTK's face stream. */
export function writeForParaView(folder, { points, cells, faces, polyhedra }) {
  writeFileSync(join(folder, "points.f64"), points);
  const stream = polyhedra?.flatMap((face, n) => [...(n % 8 ? [] : [8]), faces[face].length, ...faces[face]]);
  writeFileSync(join(folder, "cells.u32"), cells ?? Uint32Array.from(stream));
}
