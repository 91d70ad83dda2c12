import { coefficientCount } from "../../core/element/lattice";
import {
  LayoutError,
  bernsteinLayout,
  cornerLayout,
  lagrangeLayout,
  located,
  type Layout,
} from "../../core/element/layout";
import { maxDegree, SHAPES, type PatchShape } from "../../core/element/shapes";
import { dot, dualBasis, subtract, type Vec3 } from "../../core/vector";
import { BUBBLE_NODES, bubbleLayout } from "../common/bubbles";
import { degreeWithEdgeNodes, degreeWithNodes, equispacedLayout } from "../common/node-order";
import { serendipityLayout } from "../common/serendipity";
import { keywordFor } from "./keywords";
import { isSettled, likeliestOrder, usualOrder } from "./node-order";
import type { GmfFile, Located, PlainTable, Solution, Table } from "./parse";

const rowsOf = ({ count, width, values }: PlainTable): number[][] =>
  Array.from({ length: count }, (_, row) => Array.from(values.subarray(row * width, (row + 1) * width)));

/** A row of weights starts with that of the first corner, which the others imply. */
function coordinatesOf(shape: PatchShape, row: number[]): Vec3 {
  const [u, v = 0, w = 0] = row.slice(row.length - SHAPES[shape].dimension);
  return [u, v, w];
}

const faultIn =
  (file: GmfFile, { keyword, position }: Located) =>
  (cause: string) =>
    file.scanner.fail(`in ${keyword.name}, ${cause}`, position);

function statedOrder(file: GmfFile, ordering: PlainTable, shape: PatchShape, degree: number): Vec3[] {
  const tuples = rowsOf(ordering).map((row) => coordinatesOf(shape, row));
  located(faultIn(file, ordering), () => bernsteinLayout(shape, degree, tuples));
  // Programs count along an edge from either end; all of them list its first vertex first.
  return shape === "edge" && tuples[0][0] === degree ? tuples.map(([i]) => [degree - i, 0, 0]) : tuples;
}

export function geometryLayout(
  file: GmfFile,
  table: Table<Uint32Array>,
  shape: PatchShape,
  nodes: Float64Array,
): Layout {
  const { keyword, width, position } = table;
  const full = degreeWithNodes(shape, width);
  const degree = full ?? degreeWithEdgeNodes(shape, width);
  if (!degree) file.scanner.fail(`${keyword.name} has rows of ${width} vertices, which no ${shape} has`, position);
  const basis = file.bezier ? bernsteinLayout : equispacedLayout;
  const ordering = file.tables.get(keywordFor("ordering", shape, degree)?.name ?? "");
  if (ordering && full) return basis(shape, degree, statedOrder(file, ordering, shape, degree));
  if (degree === 1) return cornerLayout(shape);

  // Gmsh puts high-order rows under the linear keywords.
  const misfiled = width !== coefficientCount(shape, keyword.degree ?? 1);
  const { name, tuples, expected } = likeliestOrder(shape, degree, table, nodes, misfiled);
  if (misfiled || !expected || !isSettled(shape, degree)) {
    const reason = misfiled ? `has rows of ${width} vertices, as Gmsh writes` : "has no Ordering block";
    file.warnings.push(`${file.scanner.name}: ${keyword.name} ${reason}; read as degree ${degree} in ${name}.`);
  }
  return located(faultIn(file, table), () => (full ? basis : serendipityLayout)(shape, degree, tuples));
}

/** Takes points from the frame of a reference element with these corners to ours. */
function fromFrame(shape: PatchShape, corners: Vec3[], points: Vec3[]): Vec3[] {
  const axis = (corner: number) => subtract(corners[corner], corners[0]);
  const dual = dualBasis(axis(1), axis(3), shape === "quadrilateral" ? [0, 0, 1] : axis(4));
  if (!dual) throw new LayoutError("the reference element is flat");
  return points.map((point) => dual.map((row) => dot(row, subtract(point, corners[0]))) as Vec3);
}

/** The corners of the element that the positions of a quadrilateral, hexahedron or pyramid refer to. */
function frameOf(file: GmfFile, positions: Located, shape: PatchShape, points: Vec3[]): Vec3[] {
  const stated = [...file.tables.values()].find(
    (t) => t.keyword.role === "referenceElement" && t.keyword.shape === shape,
  );
  if (stated) return rowsOf(stated).map((row) => coordinatesOf(shape, row));
  const low = points.some(([u]) => u < -0.1) ? -1 : 0;
  const corners = SHAPES[shape].corners.map((corner) => corner.map((x) => low + (1 - low) * x) as Vec3);
  const where = `${file.scanner.name}: ${positions.keyword.name}`;
  if (shape === "quadrilateral") for (const corner of corners) corner[2] = 0;
  if (shape === "pyramid") {
    const apex = points.reduce((top, point) => (point[2] > top[2] ? point : top));
    const base = points.some(([, , w]) => w < -0.1) ? -1 : 0;
    for (const corner of corners) corner[2] = base;
    corners[4] = [apex[0], apex[1], 1];
    file.warnings.push(
      `${where} has no agreed frame; read with a base from ${low} to 1 and the apex at ${corners[4]}.`,
    );
  } else if (low < 0) file.warnings.push(`${where} has negative entries; read as running from -1 to 1.`);
  return corners;
}

/** `geometry` is the layout of the elements that carry the solution. Null is one value for each element. */
export function solutionLayout(file: GmfFile, solution: Solution, geometry: Layout): Layout | null {
  const { keyword, nodes } = solution;
  const { shape } = geometry;
  if (nodes === 1) return null;
  const positions = file.tables.get(`${keyword.name}NodesPositions`);
  if (positions?.count === nodes && nodes === BUBBLE_NODES[shape]) {
    return located(faultIn(file, positions), () =>
      bubbleLayout(
        shape,
        rowsOf(positions).map((row) => coordinatesOf(shape, row)),
      ),
    );
  }
  const degree = degreeWithNodes(shape, nodes);
  if (degree === undefined) {
    const cause = `${keyword.name} has ${nodes} nodes for each element, which no ${shape} up to degree ${maxDegree(shape)} has`;
    file.scanner.fail(cause, solution.position);
  }
  const where = `${file.scanner.name}: ${keyword.name}`;
  if (file.bezier && degree > 1)
    file.warnings.push(`${where} is read as Bézier coefficients, as the file has BezierBasis.`);
  const build = (points: readonly Vec3[]) => {
    if (!file.bezier) return lagrangeLayout(shape, degree, points);
    return bernsteinLayout(
      shape,
      degree,
      points.map((point) => point.map((x) => Math.round(x * degree)) as Vec3),
    );
  };
  if (!positions) {
    const likeMesh = degree === geometry.degree && nodes === geometry.size;
    const order = likeMesh ? "the order of the mesh's nodes" : "the usual order";
    if (degree > 1) file.warnings.push(`${where} has no NodesPositions; read as equally spaced nodes in ${order}.`);
    return build(likeMesh ? geometry.points : equispacedLayout(shape, degree, usualOrder(shape, degree)).points);
  }
  return located(faultIn(file, positions), () => {
    if (positions.count !== nodes) throw new LayoutError(`there are ${positions.count} rows for ${nodes} nodes`);
    if (!positions.values.every((x) => Math.abs(x) < 10))
      throw new LayoutError("a position is far outside the element");
    const points = rowsOf(positions).map((row) => coordinatesOf(shape, row));
    const hasFrame = positions.width === SHAPES[shape].dimension;
    return build(hasFrame ? fromFrame(shape, frameOf(file, positions, shape, points), points) : points);
  });
}
