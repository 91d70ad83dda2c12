import { memo } from "../../core/memo";
import type { Vec3 } from "../../core/vector";
import { nestedInside, orderByEntity, type Convention, type NodeOrder } from "../common/node-order";

// prettier-ignore
const GMSH: Convention = {
  edges: {
    tetrahedron: [[0, 1], [1, 2], [2, 0], [3, 0], [3, 2], [3, 1]],
    pyramid: [[0, 1], [0, 3], [0, 4], [1, 2], [1, 4], [2, 3], [2, 4], [3, 4]],
    prism: [[0, 1], [0, 2], [0, 3], [1, 2], [1, 4], [2, 5], [3, 4], [3, 5], [4, 5]],
    hexahedron: [[0, 1], [0, 3], [0, 4], [1, 2], [1, 5], [2, 3], [2, 6], [3, 7], [4, 5], [4, 7], [5, 6], [6, 7]],
  },
  faces: {
    tetrahedron: [[0, 2, 1], [0, 1, 3], [0, 3, 2], [3, 1, 2]],
    pyramid: [[0, 1, 4], [3, 0, 4], [1, 2, 4], [2, 3, 4], [0, 3, 2, 1]],
    prism: [[0, 2, 1], [3, 4, 5], [0, 1, 4, 3], [0, 3, 5, 2], [1, 2, 5, 4]],
    hexahedron: [[0, 3, 2, 1], [0, 1, 5, 4], [0, 4, 7, 3], [1, 2, 6, 5], [2, 3, 7, 6], [4, 5, 6, 7]],
  },
  inside: (shape, degree) => (shape === "prism" ? insidePrism(degree) : nestedInside(gmshOrder, shape, degree)),
};

/** A column over each inner node of the triangle, listed like an edge. */
const insidePrism = (degree: number): Vec3[] =>
  nestedInside(gmshOrder, "triangle", degree).flatMap(([i, j]) =>
    gmshOrder("edge", degree - 2).map(([k]): Vec3 => [i, j, k + 1]),
  );

export const gmshOrder: NodeOrder = memo((shape, degree) => orderByEntity(GMSH, shape, degree));
