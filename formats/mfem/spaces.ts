import { lattice } from "../../core/element/lattice";
import {
  LayoutError,
  bernsteinLayout,
  constantLayout,
  cornerLayout,
  lagrangeLayout,
  type Layout,
} from "../../core/element/layout";
import { MAX_DEGREE, maxDegree, SHAPES, type PatchShape } from "../../core/element/shapes";
import { memo } from "../../core/memo";
import type { Vec3 } from "../../core/vector";
import { gridInside, orderByEntity, type Convention } from "../common/node-order";
import { BASES } from "./points";

/** A finite element collection. */
export interface Space {
  name: string;
  continuous: boolean;
  degree: number;
  /** MFEM's number of the basis. */
  basis: number;
  /** How an element lists its values. The collections older than H1 differ inside a cubic hexahedron. */
  order: "grid" | "entities" | "old";
}

// prettier-ignore
const MFEM: Convention = {
  edges: {
    tetrahedron: [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]],
    hexahedron: [[0, 1], [1, 2], [3, 2], [0, 3], [4, 5], [5, 6], [7, 6], [4, 7], [0, 4], [1, 5], [2, 6], [3, 7]],
  },
  faces: {
    tetrahedron: [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]],
    hexahedron: [[3, 2, 1, 0], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7], [4, 5, 6, 7]],
  },
  inside: gridInside,
};

export const edgesOf = (shape: PatchShape): number[][] => MFEM.edges[shape] ?? SHAPES[shape].edges;
export const facesOf = (shape: PatchShape): number[][] => MFEM.faces[shape] ?? SHAPES[shape].faces;

const [LEGENDRE, LOBATTO, POSITIVE, UNIFORM] = [0, 1, 2, 4];
const OLD_DEGREES: Record<string, number> = { Const: 0, Linear: 1, Quadratic: 2, Cubic: 3 };

function parseName(name: string): Omit<Space, "name"> | null {
  const old = /^(Const|Linear|Quadratic|Cubic)(Pos)?(?:(?:Discont)?([23]D))?$/.exec(name);
  if (old) {
    const degree = OLD_DEGREES[old[1]];
    return { continuous: !old[3] && degree > 0, degree, basis: old[2] ? POSITIVE : UNIFORM, order: "old" };
  }
  const h1 = /^H1(Pos|@.)?_\dD_P(\d+)(_Pyr\d)?$/.exec(name);
  if (h1) {
    const stated = BASES.find(({ letter, closed }) => closed && `@${letter}` === h1[1])?.number;
    const basis = h1[1] === undefined ? LOBATTO : h1[1] === "Pos" ? POSITIVE : stated;
    const degree = Number(h1[2]);
    return basis === undefined || degree === 0 ? null : { continuous: true, degree, basis, order: "entities" };
  }
  const l2 = /^L2(?:_T(\d))?_\dD_P(\d+)(_Pyr\d)?$/.exec(name);
  const basis = l2 && BASES.find(({ number }) => number === Number(l2[1] ?? LEGENDRE));
  return basis ? { continuous: false, degree: Number(l2[2]), basis: basis.number, order: "grid" } : null;
}

const FAMILIES: [RegExp, string][] = [
  [/Trace|Iface/, "a space on faces"],
  [/^ND/, "a Nédélec space"],
  [/^RT/, "a Raviart-Thomas space"],
  [/^NURBS/, "a NURBS space"],
  [/^H1Ser/, "a serendipity space"],
  [/^L2Int/, "a space of integrals"],
];

/** Fails with the reason when the space cannot be drawn truly on these shapes. */
export function spaceNamed(name: string, shapes: PatchShape[]): Space {
  const space = parseName(name);
  const family = FAMILIES.find(([pattern]) => pattern.test(name))?.[1] ?? "a space that is not read";
  if (!space) throw new LayoutError(`${name.slice(0, 60)} is ${family}; project it on an H1 or L2 space`);
  const limit = Math.min(MAX_DEGREE, ...shapes.map(maxDegree));
  if (space.degree > limit) throw new LayoutError(`${name} is above the limit of degree ${limit}`);
  if (shapes.includes("pyramid") && space.degree > (space.continuous ? 1 : 0)) {
    throw new LayoutError(`${name} on pyramids is not read; only linear H1 and constant L2 are`);
  }
  return { name, ...space };
}

function tuplesOf(shape: PatchShape, degree: number, basis: number, order: Space["order"]): readonly Vec3[] {
  if (order === "grid") return lattice(shape, degree);
  // MFEM's positive wedge lists its bottom face like its top one.
  const faces = basis === POSITIVE ? { ...MFEM.faces, prism: [[0, 1, 2], ...SHAPES.prism.faces.slice(1)] } : MFEM.faces;
  const tuples = orderByEntity({ ...MFEM, faces }, shape, degree);
  if (order !== "old" || shape !== "hexahedron" || degree !== 3) return tuples;
  return [...tuples.slice(0, -8), ...SHAPES.hexahedron.corners.map(([i, j, k]): Vec3 => [i + 1, j + 1, k + 1])];
}

/** On a simplex, each weight is the point of the segment with its index, scaled so that the weights add up to 1. */
function pointOf(shape: PatchShape, line: number[], [i, j, k]: Vec3): Vec3 {
  const degree = line.length - 1;
  const [u, v, w] = [i, j, k].map((n, axis) => (axis < SHAPES[shape].dimension ? line[n] : 0));
  if (shape === "tetrahedron") {
    const sum = u + v + w + line[degree - i - j - k];
    return [u / sum, v / sum, w / sum];
  }
  const sum = shape === "triangle" || shape === "prism" ? u + v + line[degree - i - j] : 1;
  return [u / sum, v / sum, w];
}

const buildLayout = memo((shape: PatchShape, degree: number, basis: number, order: Space["order"]): Layout => {
  if (degree === 0) return constantLayout(shape);
  if (shape === "point" || (degree === 1 && order !== "grid")) return cornerLayout(shape);
  const tuples = tuplesOf(shape, degree, basis, order);
  const line = BASES.find(({ number }) => number === basis)?.points?.(degree + 1);
  return line
    ? lagrangeLayout(
        shape,
        degree,
        tuples.map((tuple) => pointOf(shape, line, tuple)),
      )
    : bernsteinLayout(shape, degree, tuples);
});

export const layoutIn = ({ degree, basis, order }: Space, shape: PatchShape): Layout =>
  buildLayout(shape, degree, basis, order);
