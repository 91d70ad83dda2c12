import { coefficientCount, lattice, onSide } from "../../core/element/lattice";
import { lagrangeLayout, type Layout } from "../../core/element/layout";
import { maxDegree, SHAPES, faceShape, type PatchShape } from "../../core/element/shapes";
import { add, scale, type Vec3 } from "../../core/vector";

/** The lattice point (i, j, k) of each node, in the order that a format lists them. */
export type NodeOrder = (shape: PatchShape, degree: number) => readonly Vec3[];

/** Most formats list corners, then the inner nodes of each edge, of each face and of the volume. They differ in this. */
export interface Convention {
  /** Each runs from its first corner to its second. The default is that of `SHAPES`. */
  edges: Partial<Record<PatchShape, number[][]>>;
  /** Each has its axes from the first corner to the second and to the last. */
  faces: Partial<Record<PatchShape, number[][]>>;
  /** The nodes strictly inside a face or volume. */
  inside: NodeOrder;
}

/** How much lower the degree of a shape's inner nodes is, seen as an element of their own. */
const INNER_DROP = { triangle: 3, quadrilateral: 2, tetrahedron: 4, pyramid: 3, hexahedron: 2 };

/** Inner nodes listed like a smaller element of the same shape. */
export function nestedInside(order: NodeOrder, shape: PatchShape, degree: number): readonly Vec3[] {
  if (!(shape in INNER_DROP)) return gridInside(shape, degree);
  const inner = degree - INNER_DROP[shape as keyof typeof INNER_DROP];
  const shift = [1, 1, SHAPES[shape].dimension === 3 ? 1 : 0];
  return inner < 0 ? [] : order(shape, inner).map((point) => add(point, shift));
}

/** Inner nodes listed with i running fastest. */
export const gridInside: NodeOrder = (shape, degree) =>
  lattice(shape, degree).filter(([i, j, k]) =>
    SHAPES[shape].walls.every(([a, b, c, d]) => a * i + b * j + c * k + d * degree > 0),
  );

export function orderByEntity({ edges, faces, inside }: Convention, shape: PatchShape, degree: number): Vec3[] {
  if (degree === 0) return [[0, 0, 0]];
  const points = SHAPES[shape].corners.map((corner) => scale(corner, degree));
  for (const edge of edges[shape] ?? SHAPES[shape].edges) {
    for (let i = 1; i < degree; i++) points.push(onSide(shape, edge, i, 0, degree));
  }
  for (const face of faces[shape] ?? SHAPES[shape].faces) {
    for (const [i, j] of inside(faceShape(face), degree)) points.push(onSide(shape, face, i, j, degree));
  }
  return SHAPES[shape].dimension < 2 ? points : [...points, ...inside(shape, degree)];
}

export const referencePoints = (tuples: readonly Vec3[], degree: number): Vec3[] =>
  tuples.map(([i, j, k]) => [i / (degree || 1), j / (degree || 1), k / (degree || 1)]);

/** Values at the equally spaced nodes, in this order. */
export const equispacedLayout = (shape: PatchShape, degree: number, tuples: readonly Vec3[]): Layout =>
  lagrangeLayout(shape, degree, referencePoints(tuples, degree));

/** The nodes of an element that has them on its corners and edges only. */
export const edgeNodeCount = (shape: PatchShape, degree: number): number =>
  SHAPES[shape].corners.length + SHAPES[shape].edges.length * (degree - 1);

/** No format has an element with nodes on its edges alone past this degree. */
const MAX_INCOMPLETE_DEGREE = 10;

const degreesUpTo = (last: number) => Array.from({ length: last + 1 }, (_, degree) => degree);

/** The degree of the complete element with this many nodes. */
export const degreeWithNodes = (shape: PatchShape, nodes: number): number | undefined =>
  degreesUpTo(maxDegree(shape)).find((degree) => coefficientCount(shape, degree) === nodes);

export const degreeWithEdgeNodes = (shape: PatchShape, nodes: number): number | undefined =>
  degreesUpTo(MAX_INCOMPLETE_DEGREE).find((degree) => degree > 0 && edgeNodeCount(shape, degree) === nodes);
