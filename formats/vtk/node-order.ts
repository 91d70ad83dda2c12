import { SHAPES, type PatchShape } from "../../core/element/shapes";
import { memo } from "../../core/memo";
import type { Vec3 } from "../../core/vector";
import { gridInside, nestedInside, orderByEntity, type Convention, type NodeOrder } from "../common/node-order";

// prettier-ignore
const NESTED: Convention = {
  edges: {},
  faces: { tetrahedron: [[0, 1, 3], [2, 3, 1], [0, 3, 2], [0, 2, 1]] },
  inside: (shape, degree) => nestedInside(nestedOrder, shape, degree),
};

const nestedOrder: NodeOrder = memo((shape, degree) => orderByEntity(NESTED, shape, degree));

const inner = (degree: number): number[] => Array.from({ length: degree - 1 }, (_, n) => n + 1);

/** The points with these choices along each axis, the first running fastest. */
const product = (is: number[], js: number[], ks: number[]): Vec3[] =>
  ks.flatMap((k) => js.flatMap((j) => is.map((i): Vec3 => [i, j, k])));

const cornersOf = (shape: PatchShape, degrees: Vec3): Vec3[] =>
  SHAPES[shape].corners.map((corner) => corner.map((x, axis) => x * degrees[axis]) as Vec3);

function boxOrder(shape: PatchShape, [p, q, r]: Vec3, oldEdges: boolean): Vec3[] {
  const [I, J, K] = [p, q, r].map(inner);
  const ring = (k: number) => [product(I, [0], [k]), product([p], J, [k]), product(I, [q], [k]), product([0], J, [k])];
  const corners = cornersOf(shape, [p, q, r]);
  if (shape === "quadrilateral") return [corners, ...ring(0), product(I, J, [0])].flat();
  const uprights = (oldEdges ? [0, 1, 3, 2] : [0, 1, 2, 3]).map((n) => product([corners[n][0]], [corners[n][1]], K));
  const faces = [
    [0, p].map((i) => product([i], J, K)),
    [0, q].map((j) => product(I, [j], K)),
    [0, r].map((k) => product(I, J, [k])),
  ].flat();
  return [corners, ...ring(0), ...ring(r), ...uprights, ...faces, product(I, J, K)].flat();
}

function wedgeOrder([p, , r]: Vec3): Vec3[] {
  const triangle = nestedOrder("triangle", p);
  const sides = [0, 1, 2].map((side) => triangle.slice(3 + side * (p - 1), 3 + (side + 1) * (p - 1)));
  const middle = gridInside("triangle", p);
  const lifted = (points: readonly Vec3[], ks: number[]) => ks.flatMap((k) => points.map(([i, j]): Vec3 => [i, j, k]));
  return [
    cornersOf("prism", [p, p, r]),
    lifted(sides.flat(), [0, r]),
    ...triangle.slice(0, 3).map((corner) => lifted([corner], inner(r))),
    lifted(middle, [0, r]),
    ...sides.map((side) => lifted(side, inner(r))),
    lifted(middle, inner(r)),
  ].flat();
}

/** The lattice points of a Lagrange or Bézier cell with a degree for each axis. Quadratic cells follow it too. */
export function vtkOrder(shape: PatchShape, degrees: Vec3, oldHexahedra = false): readonly Vec3[] {
  if (shape === "quadrilateral" || shape === "hexahedron") return boxOrder(shape, degrees, oldHexahedra);
  return shape === "prism" ? wedgeOrder(degrees) : nestedOrder(shape, degrees[0]);
}
