import { LayoutError, functionLayout, type Layout } from "../../core/element/layout";
import { SHAPES, type PatchShape } from "../../core/element/shapes";
import type { Vec3 } from "../../core/vector";
import { degreeWithEdgeNodes, degreeWithNodes } from "../common/node-order";
import { centredMonomial } from "../common/serendipity";
import type { Scanner } from "../io/scanner";
import { quoted } from "../io/text";
import { FAMILY_SHAPES, layoutOf } from "./element-types";
import { MshReader, sectionsNamed, unquoted, type DataSection, type MshFile, type Section } from "./sections";

/** Function i is the sum over j of `coefficients[i][j]` times the monomial with `exponents[j]`. */
export interface Scheme {
  coefficients: number[][];
  exponents: number[][];
  layout?: Layout;
}

/** The scheme of one view on a shape, if it has one. */
export type SchemeFinder = (shape: PatchShape) => Scheme | undefined;

export const MAX_FUNCTIONS = 1331;

/** This section is text even in a binary file. */
function readScheme(scanner: Scanner): Map<PatchShape, Scheme> {
  const times = <Item>(count: number, read: () => Item): Item[] => {
    if (count < 0 || count > MAX_FUNCTIONS) scanner.fail(`an interpolation scheme cannot have a size of ${count}`);
    return Array.from({ length: count }, read);
  };
  const matrix = () => {
    const [rows, columns] = [scanner.integer(), scanner.integer()];
    if (columns < 1) scanner.fail("a matrix of an interpolation scheme is empty");
    return times(rows, () => times(columns, () => scanner.real()));
  };
  const schemes = new Map<PatchShape, Scheme>();
  times(scanner.integer(), () => {
    const shape = FAMILY_SHAPES[scanner.integer() - 1];
    const [coefficients, exponents] = times(scanner.integer(), matrix);
    if (exponents) schemes.set(shape, { coefficients, exponents });
  });
  return schemes;
}

const parsed = new WeakMap<Section, Map<PatchShape, Scheme>>();

/** Gmsh gives all its schemes one name, so the one that counts is the last before the data, in the same file first. */
function namedScheme(data: DataSection, files: MshFile[]): Map<PatchShape, Scheme> {
  const of = (file: MshFile) => sectionsNamed(file, "interpolationscheme").map((section) => ({ file, section }));
  const before = of(data.file).filter(({ section }) => section.start < data.start);
  for (const { file, section } of [...before.reverse(), ...files.flatMap(of)]) {
    const { scanner } = MshReader.at(file, section);
    scanner.peek();
    if (unquoted(scanner.line()) !== data.scheme) continue;
    const schemes = parsed.get(section) ?? readScheme(scanner);
    parsed.set(section, schemes);
    return schemes;
  }
  throw new LayoutError(`it uses the interpolation scheme ${quoted(data.scheme)}, which is not given`);
}

export const schemeFinder =
  (data: DataSection, files: MshFile[]): SchemeFinder =>
  (shape) =>
    data.scheme === "" ? undefined : namedScheme(data, files).get(shape);

/** The element of Gmsh's own that has this many nodes. */
function nodalLayout(shape: PatchShape, nodes: number): Layout | null {
  const degree = degreeWithNodes(shape, nodes) ?? degreeWithEdgeNodes(shape, nodes);
  return degree === undefined ? null : layoutOf({ shape, degree, nodes });
}

function degreeOf(shape: PatchShape, [i, j, k]: Vec3): number {
  if (shape === "triangle" || shape === "tetrahedron") return i + j + k;
  if (shape === "prism") return Math.max(i + j, k);
  return shape === "pyramid" ? Math.max(i, j) + k : Math.max(i, j, k);
}

export function schemeLayout({ coefficients, exponents }: Scheme, shape: PatchShape): Layout {
  const powers = exponents.map(
    (row) => [0, 1, 2].map((n) => (n < SHAPES[shape].dimension ? (row[n] ?? 0) : 0)) as Vec3,
  );
  const isSound =
    coefficients.length > 0 &&
    coefficients.every((row) => row.length === powers.length && row.every(Number.isFinite)) &&
    powers.flat().every((power) => Number.isInteger(power) && power >= 0);
  if (!isSound) throw new LayoutError("the matrices of its interpolation scheme do not describe polynomials");
  const functionsAt = (at: Vec3) => {
    const monomials = powers.map((power) => centredMonomial(shape, power, at));
    return coefficients.map((row) => row.reduce((sum, weight, n) => sum + weight * monomials[n], 0));
  };
  const degree = Math.max(...powers.map((power) => degreeOf(shape, power)));
  // Gmsh writes its own Lagrange basis in powers, which costs digits at high degree: take the exact one instead.
  const nodal = degreeWithNodes(shape, coefficients.length) === degree ? nodalLayout(shape, coefficients.length) : null;
  const isNodal = nodal?.points.every((at, n) =>
    functionsAt(at).every((x, m) => Math.abs(x - (m === n ? 1 : 0)) < 1e-5),
  );
  return nodal && isNodal ? nodal : functionLayout(shape, degree, functionsAt);
}

/** The meaning of `count` values of an ElementNodeData row on an element with this geometry. */
export function dataLayout(schemeOn: SchemeFinder, geometry: Layout, count: number): Layout {
  const { shape } = geometry;
  const scheme = schemeOn(shape);
  if (scheme) {
    if (scheme.coefficients.length === count) return (scheme.layout ??= schemeLayout(scheme, shape));
    throw new LayoutError(`it has ${count} values, but its scheme has ${scheme.coefficients.length} functions`);
  }
  const layout = count === geometry.size ? geometry : nodalLayout(shape, count);
  if (!layout) throw new LayoutError(`it has ${count} values, which no ${shape} has without an interpolation scheme`);
  return layout;
}
