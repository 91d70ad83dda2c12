import { ON_ELEMENT, locate, type Location } from "../element/geometry";
import { dimensionOf } from "../element/shapes";
import { elementSearch } from "../mesh/element-search";
import type { Mesh } from "../mesh/model";
import { mortonKeys } from "../mesh/spatial-order";
import { boxOf, dot, dualBasis, isNearBox, length, pointAt, roundingAt, subtract, type Vec3 } from "../vector";
import type { Element } from "./cell-sides";
import type { MeshExpression } from "./mesh-expression";
import { blockPieces, type Piece } from "./pieces";

export interface FoundPiece extends Location {
  block: number;
  element: number;
  /** The same object for as long as the search stays near it. */
  piece: Piece;
}

/** Enough for all the elements around a point, many times over. */
const REMEMBERED_ELEMENTS = 4096;

/** On the reference shape: more than `locate` forgives. */
const CLEARLY_OUTSIDE = 1e-3;

const searches = new WeakMap<Mesh, ReturnType<typeof elementSearch>[]>();

/** Returns the function that finds a point in a piece. In a linear tetrahedron, its coordinates settle nearly every case. */
function locatorOf({ geometry }: Piece): (point: Vec3) => Location | null {
  const { shape, degree, coefficients } = geometry;
  const edgeTo = (corner: number) => subtract(pointAt(coefficients, corner), coefficients);
  const rows = shape === "tetrahedron" && degree === 1 && dualBasis(edgeTo(1), edgeTo(2), edgeTo(3));
  if (!rows) {
    const box = boxOf(coefficients);
    return (point) => (isNearBox(point, box, ON_ELEMENT) ? locate(geometry, point) : null);
  }
  const doubt = CLEARLY_OUTSIDE + 10 * roundingAt(coefficients) * Math.max(...rows.map(length));
  return (point) => {
    const offset = subtract(point, coefficients);
    const at: Vec3 = [dot(rows[0], offset), dot(rows[1], offset), dot(rows[2], offset)];
    const margin = Math.min(at[0], at[1], at[2], 1 - at[0] - at[1] - at[2]);
    return margin >= 0 ? { at, gap: 0 } : margin < -doubt ? null : locate(geometry, point);
  };
}

/** For each block of a dimension. Sorting a large mesh takes longer than following a line through it. */
export function elementSearches(mesh: Mesh, dimension: number) {
  const known = searches.get(mesh) ?? [];
  let nodeKeys: ReturnType<typeof mortonKeys> | undefined;
  for (const [index, block] of mesh.blocks.entries())
    if (dimensionOf(block.shape) === dimension)
      known[index] ??= elementSearch(mesh, block, (nodeKeys ??= mortonKeys(mesh.nodes)));
  searches.set(mesh, known);
  return known;
}

/**
 * Returns the function that gives the pieces at a point, of the elements of one dimension or `within` one of them. The
 * nearest is first.
 */
export function pieceSearch(expression: MeshExpression, dimension: number) {
  const { mesh } = expression;
  const nearIn = elementSearches(mesh, dimension);
  const blocks = [...mesh.blocks.entries()]
    .filter(([, { shape }]) => dimensionOf(shape) === dimension)
    .map(([index]) => ({
      index,
      near: nearIn[index],
      pieces: blockPieces(expression, index),
      known: new Map<number, { piece: Piece; find: ReturnType<typeof locatorOf> }[]>(),
    }));
  function addIn(
    { index: block, pieces, known }: (typeof blocks)[0],
    element: number,
    point: Vec3,
    found: FoundPiece[],
  ) {
    const own = known.get(element) ?? pieces.of(element).map((piece) => ({ piece, find: locatorOf(piece) }));
    known.set(element, own);
    for (const { piece, find } of own) {
      const location = find(point);
      if (location) found.push({ ...location, block, element, piece });
    }
  }
  return (point: Vec3, within?: Element): FoundPiece[] => {
    const found: FoundPiece[] = [];
    for (const each of blocks) {
      if (each.index === within?.block) addIn(each, within.element, point, found);
      if (within) continue;
      if (each.known.size > REMEMBERED_ELEMENTS) each.known.clear();
      for (const element of each.near(point)) addIn(each, element, point, found);
    }
    return found.sort((a, b) => a.gap - b.gap);
  };
}
