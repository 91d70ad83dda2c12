import type { Vec3 } from "../../core/vector";
import { GmfWriter } from "./gmf-writer";

const [COLUMNS, ROWS, LAYERS] = [10, 10, 5];
const [HALF_WIDTH, ROW_HEIGHT, LAYER_HEIGHT] = [0.1, 0.18, 0.2];
const PER_ROW = 2 * COLUMNS + 2;
const PER_LAYER = PER_ROW * (ROWS + 1);
const SIDES = ["bottom", "top", "walls"];

/** The rows zigzag one way on the left, which gives a honeycomb, and the other way on the right, which gives bow ties. */
function placeOf(index: number): Vec3 {
  const [i, j, k] = [index % PER_ROW, Math.floor((index % PER_LAYER) / PER_ROW), Math.floor(index / PER_LAYER)];
  const zigzag = ((i + j) % 2 === 0 ? 0.04 : -0.04) * Math.tanh((COLUMNS + 0.25 - i) / 3);
  return [(i - COLUMNS - 0.5) * HALF_WIDTH, (j - ROWS / 2) * ROW_HEIGHT + zigzag, (k - LAYERS / 2) * LAYER_HEIGHT];
}

function outlineOf(cell: number): number[] {
  const [column, row] = [cell % COLUMNS, Math.floor(cell / COLUMNS) % ROWS];
  const first = Math.floor(cell / (COLUMNS * ROWS)) * PER_LAYER + row * PER_ROW + 2 * column + (row % 2);
  return [0, 1, 2, PER_ROW + 2, PER_ROW + 1, PER_ROW].map((offset) => first + offset);
}

/** Bottom, top and walls, all turning anticlockwise seen from outside. */
function facesOf(outline: number[]): number[][] {
  const top = outline.map((index) => index + PER_LAYER);
  const walls = outline.map((index, n) => [index, outline[(n + 1) % 6], top[(n + 1) % 6], top[n]]);
  return [outline.toReversed(), top, ...walls];
}

function volumeOf(outline: number[]): number {
  const points = outline.map(placeOf);
  const twiceArea = points.reduce((sum, [x, y], n) => sum + x * points[(n + 1) % 6][1] - y * points[(n + 1) % 6][0], 0);
  return (twiceArea / 2) * LAYER_HEIGHT;
}

/** Writes a pair of blocks: where each list starts with its reference, then all the entries. */
function writeLists(
  file: GmfWriter,
  keywords: [string, string],
  lists: { entries: number[]; reference: number }[],
): void {
  let next = 1;
  file.block(
    keywords[0],
    lists.map(({ entries, reference }) => [(next += entries.length) - entries.length, reference]),
  );
  file.block(
    keywords[1],
    lists.flatMap(({ entries }) => entries.map((entry) => [entry])),
  );
}

export async function writeHoneycomb(folder: string): Promise<string[]> {
  const outlines = Array.from({ length: COLUMNS * ROWS * LAYERS }, (_, cell) => outlineOf(cell));
  const used = [...new Set(outlines.flatMap(facesOf).flat())];
  const numbers = new Map(used.map((index, n) => [index, n + 1]));
  const faces = new Map<string, { number: number; entries: number[]; reference: number; shared: boolean }>();
  const cells = outlines.map((outline) => ({
    // A face that a neighbour has listed already turns the other way here, which the sign records.
    entries: facesOf(outline).map((loop, side) => {
      const key = loop.toSorted((a, b) => a - b).join();
      const known = faces.get(key);
      if (known) return -Object.assign(known, { shared: true }).number;
      const entries = loop.map((index) => numbers.get(index) as number);
      faces.set(key, { number: faces.size + 1, entries, reference: Math.min(side, 2) + 1, shared: false });
      return faces.size;
    }),
    reference: placeOf(outline[1])[1] < (placeOf(outline[0])[1] + placeOf(outline[2])[1]) / 2 ? 1 : 2,
  }));

  const [mesh, solution] = [new GmfWriter(), new GmfWriter()];
  mesh.block(
    "Vertices",
    used.map((index) => [...placeOf(index), 0]),
  );
  writeLists(
    mesh,
    ["BoundaryPolygonHeaders", "BoundaryPolygonVertices"],
    [...faces.values()].filter((face) => !face.shared),
  );
  writeLists(mesh, ["InnerPolygonHeaders", "InnerPolygonVertices"], [...faces.values()]);
  writeLists(mesh, ["PolyhedraHeaders", "PolyhedraFaces"], cells);
  SIDES.forEach((name, n) => mesh.name("BoundaryPolygonHeaders", n + 1, name));
  ["convex cells", "concave cells"].forEach((name, n) => mesh.name("PolyhedraHeaders", n + 1, name));
  const temperature = ([x, y, z]: Vec3) =>
    300 + 60 * Math.exp(-2 * (x * x + y * y + z * z)) + 12 * Math.sin(3 * x + 2 * y);
  solution.solution(
    "SolAtVertices",
    [{ name: "temperature" }],
    used.map((index) => [temperature(placeOf(index))]),
  );
  solution.solution(
    "SolAtPolyhedra",
    [{ name: "cell volume" }],
    outlines.map((outline) => [volumeOf(outline)]),
  );
  return [await mesh.save(folder, "honeycomb.mesh"), await solution.save(folder, "honeycomb.sol")];
}
