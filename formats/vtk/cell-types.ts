import { binomial } from "../../core/element/bernstein";
import {
  LayoutError,
  anisotropicLayout,
  bernsteinLayout,
  cornerLayout,
  functionLayout,
  type Layout,
} from "../../core/element/layout";
import { maxDegree, SHAPES, type PatchShape } from "../../core/element/shapes";
import { memo } from "../../core/memo";
import { add, scale, type Vec3 } from "../../core/vector";
import { BUBBLE_NODES, bubbleLayout } from "../common/bubbles";
import { degreeWithNodes, edgeNodeCount, equispacedLayout, referencePoints } from "../common/node-order";
import { centredMonomial, serendipityLayout } from "../common/serendipity";
import { spannedLayout } from "../common/spanned-layout";
import { vtkOrder } from "./node-order";

// prettier-ignore
export const CELL = {
  empty: 0, vertex: 1, polyVertex: 2, polyLine: 4, strip: 6, polygon: 7, pixel: 8, quadrilateral: 9, voxel: 11,
  hexahedron: 12, pentagonalPrism: 15, hexagonalPrism: 16, polyhedron: 42,
};

/** Cells that are no polynomial on one of our shapes, or that VTK itself does not define. */
export const UNDRAWN: Record<number, string> = {
  36: "quadratic polygons",
  37: "19-node pyramids",
  41: "convex point sets",
  74: "Lagrange pyramids",
  81: "Bézier pyramids",
};

const HIGHER_ORDER: PatchShape[] = ["edge", "triangle", "quadrilateral", "tetrahedron", "hexahedron", "prism"];
const [FIRST_LAGRANGE, FIRST_BEZIER] = [68, 75];
export const isBezier = (type: number): boolean => type >= FIRST_BEZIER && type < FIRST_BEZIER + HIGHER_ORDER.length;
const higherOrderShape = (type: number): PatchShape | undefined =>
  HIGHER_ORDER[type - (isBezier(type) ? FIRST_BEZIER : FIRST_LAGRANGE)];
export const isHigherOrderWedge = (type: number): boolean =>
  type > FIRST_LAGRANGE && higherOrderShape(type) === "prism";
export const hasAxisDegrees = (type: number): boolean =>
  ["quadrilateral", "hexahedron", "prism"].includes(higherOrderShape(type) ?? "");

function lineFunction(degree: number, i: number, t: number, bezier: boolean): number {
  if (bezier) return binomial(degree, i) * t ** i * (1 - t) ** (degree - i);
  let value = 1;
  for (let m = 0; m <= degree; m++) if (m !== i) value *= (degree * t - m) / (i - m);
  return value;
}

/** The equally spaced Lagrange function or the Bernstein one on a triangle, as a product over its three weights. */
function triangleFunction(degree: number, [i, j]: Vec3, [u, v]: Vec3, bezier: boolean): number {
  const l = degree - i - j;
  if (bezier) return binomial(degree, i) * binomial(degree - i, j) * u ** i * v ** j * (1 - u - v) ** l;
  return binomial(degree * u, i) * binomial(degree * v, j) * binomial(degree * (1 - u - v), l);
}

const cellLayout = memo((shape: PatchShape, degrees: Vec3, bezier: boolean, oldHexahedra: boolean): Layout => {
  const used = degrees.slice(0, SHAPES[shape].dimension);
  const degree = Math.max(...used);
  if (degree === 1) return cornerLayout(shape);
  const tuples = vtkOrder(shape, degrees, oldHexahedra);
  if (used.every((own) => own === degree)) return (bezier ? bernsteinLayout : equispacedLayout)(shape, degree, tuples);
  if (shape !== "prism") return anisotropicLayout(shape, used, tuples, bezier);
  const functionAt = (tuple: Vec3, at: Vec3) =>
    triangleFunction(degrees[0], tuple, at, bezier) * lineFunction(degrees[2], tuple[2], at[2], bezier);
  const points = tuples.map((tuple) => tuple.map((n, axis) => n / degrees[axis]) as Vec3);
  return functionLayout(shape, degree, (at) => tuples.map((tuple) => functionAt(tuple, at)), points);
});

const lagrange = (shape: PatchShape, p: number, q = p, r = p) => cellLayout(shape, [p, q, r], false, false);
const quadraticOrder = (shape: PatchShape, nodes: number) => vtkOrder(shape, [2, 2, 2]).slice(0, nodes);
const serendipity = (shape: PatchShape) => serendipityLayout(shape, 2, quadraticOrder(shape, edgeNodeCount(shape, 2)));

/** After the nodes on edges come the centres of the faces, then that of the cell. */
function withBubbles(shape: PatchShape): Layout {
  const { corners, faces, centre } = SHAPES[shape];
  // prettier-ignore
  const listed = shape === "tetrahedron" ? [[0, 1, 2], [0, 1, 3], [1, 2, 3], [0, 2, 3]] : faces;
  const centres = listed.map((face) =>
    face.reduce<Vec3>((sum, n) => add(sum, scale(corners[n], 1 / face.length)), [0, 0, 0]),
  );
  return bubbleLayout(shape, [
    ...referencePoints(quadraticOrder(shape, edgeNodeCount(shape, 2)), 2),
    ...centres,
    centre,
  ]);
}

/** Eight-node quadrilaterals in three layers. */
function hexahedron24(): Layout {
  const powers = vtkOrder("hexahedron", [2, 2, 2]).filter(([i, j]) => i + j < 4);
  const spanAt = (at: Vec3) => powers.map((power) => centredMonomial("hexahedron", power, at));
  return spannedLayout("hexahedron", 2, referencePoints(quadraticOrder("hexahedron", 24), 2), spanAt);
}

const FIXED: Record<number, () => Layout> = {
  1: () => cornerLayout("point"),
  3: () => cornerLayout("edge"),
  5: () => cornerLayout("triangle"),
  8: () => cornerLayout("quadrilateral"),
  9: () => cornerLayout("quadrilateral"),
  10: () => cornerLayout("tetrahedron"),
  11: () => cornerLayout("hexahedron"),
  12: () => cornerLayout("hexahedron"),
  13: () => cornerLayout("prism"),
  14: () => cornerLayout("pyramid"),
  21: () => lagrange("edge", 2),
  22: () => lagrange("triangle", 2),
  23: () => serendipity("quadrilateral"),
  24: () => lagrange("tetrahedron", 2),
  25: () => serendipity("hexahedron"),
  26: () => serendipity("prism"),
  27: () => serendipity("pyramid"),
  28: () => lagrange("quadrilateral", 2),
  29: () => lagrange("hexahedron", 2),
  30: () => lagrange("quadrilateral", 2, 1),
  31: () => lagrange("prism", 2, 2, 1),
  32: () => lagrange("prism", 2),
  33: memo(hexahedron24),
  34: () => withBubbles("triangle"),
  35: () => lagrange("edge", 3),
};

const sizes: number[] = [];

/** The number of points of a type that has only one. */
export const fixedSizeOf = (type: number): number | undefined =>
  type in FIXED ? (sizes[type] ??= FIXED[type]().size) : undefined;

export const isPatchType = (type: number): boolean => type in FIXED || higherOrderShape(type) !== undefined;

/** `stated` is the cell's degree along each axis, when the file gives them. */
export function layoutOfCell(type: number, nodes: number, stated: Vec3 | null, oldHexahedra: boolean): Layout {
  const shape = higherOrderShape(type);
  if (!shape) {
    const layout = FIXED[type]();
    if (layout.size !== nodes) throw new LayoutError(`it has ${nodes} points, but its type ${type} has ${layout.size}`);
    return layout;
  }
  const bezier = isBezier(type);
  if (!bezier && nodes === BUBBLE_NODES[shape]) return withBubbles(shape);
  if (stated) {
    const degrees: Vec3 = [stated[0], stated[1], shape === "quadrilateral" ? 1 : stated[2]];
    const inRange = degrees.every((degree) => Number.isInteger(degree) && degree >= 1 && degree <= maxDegree(shape));
    const isWhole = inRange && (shape !== "prism" || degrees[0] === degrees[1]);
    if (isWhole && vtkOrder(shape, degrees).length === nodes) return cellLayout(shape, degrees, bezier, oldHexahedra);
    throw new LayoutError(
      `its ${nodes} points do not fit its degrees ${stated.join(", ")} (the limit is ${maxDegree(shape)})`,
    );
  }
  const degree = degreeWithNodes(shape, nodes);
  if (!degree) throw new LayoutError(`it has ${nodes} points, which no ${shape} up to degree ${maxDegree(shape)} has`);
  return cellLayout(shape, [degree, degree, degree], bezier, oldHexahedra && shape === "hexahedron");
}
