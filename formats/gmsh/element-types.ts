import { coefficientCount } from "../../core/element/lattice";
import type { Layout } from "../../core/element/layout";
import type { PatchShape } from "../../core/element/shapes";
import { edgeNodeCount, equispacedLayout } from "../common/node-order";
import { serendipityLayout } from "../common/serendipity";
import { gmshOrder } from "./node-order";

export interface ElementType {
  shape: PatchShape;
  degree: number;
  nodes: number;
}

// Gmsh's numbers for each shape from degree 1 up: with all nodes, then with nodes on the edges only (0: no such type).
// prettier-ignore
const NUMBERS: [PatchShape, complete: number[], incomplete: number[]][] = [
  ["point", [15], []],
  ["edge", [1, 8, 26, 27, 28, 62, 63, 64, 65, 66], []],
  ["triangle", [2, 9, 21, 23, 25, 42, 43, 44, 45, 46], [0, 0, 20, 22, 24, 52, 53, 54, 55, 56]],
  ["quadrilateral", [3, 10, 36, 37, 38, 47, 48, 49, 50, 51], [0, 16, 39, 40, 41, 57, 58, 59, 60, 61]],
  ["tetrahedron", [4, 11, 29, 30, 31, 71, 72, 73, 74, 75], [0, 0, 137, 32, 33, 79, 80, 81, 82, 83]],
  ["pyramid", [7, 14, 118, 119, 120, 121, 122, 123, 124], [0, 19, 125, 126, 127, 128, 129, 130, 131]],
  ["prism", [6, 13, 90, 91, 106, 107, 108, 109, 110], [0, 18, 111, 112, 113, 114, 115, 116, 117]],
  ["hexahedron", [5, 12, 92, 93, 94, 95, 96, 97, 98], [0, 17, 99, 100, 101, 102, 103, 104, 105]],
];

export const ELEMENT_TYPES = new Map<number, ElementType>();
for (const [shape, complete, incomplete] of NUMBERS) {
  const register = (countOf: typeof edgeNodeCount) => (type: number, index: number) => {
    if (type > 0) ELEMENT_TYPES.set(type, { shape, degree: index + 1, nodes: countOf(shape, index + 1) });
  };
  complete.forEach(register(coefficientCount));
  incomplete.forEach(register(edgeNodeCount));
}

/** The shapes by the numbers that interpolation schemes use, from 1. */
export const FAMILY_SHAPES = NUMBERS.map(([shape]) => shape);

export function layoutOf({ shape, degree, nodes }: ElementType): Layout {
  const tuples = gmshOrder(shape, degree);
  return nodes === tuples.length
    ? equispacedLayout(shape, degree, tuples)
    : serendipityLayout(shape, degree, tuples.slice(0, nodes));
}
