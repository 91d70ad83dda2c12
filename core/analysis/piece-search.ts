import { ON_ELEMENT, locate, type Location } from "../element/geometry";
import { dimensionOf } from "../element/shapes";
import { elementSearch } from "../mesh/element-search";
import type { Mesh } from "../mesh/model";
import { mortonKeys } from "../mesh/spatial-order";
import { boxOf, isNearBox, type Box, type Vec3 } from "../vector";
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

const searches = new WeakMap<Mesh, ReturnType<typeof elementSearch>[]>();

/** For each block of a dimension. Sorting a large mesh takes longer than following a line through it. */
function elementSearches(mesh: Mesh, dimension: number) {
  const [known, nodeKeys] = [searches.get(mesh) ?? [], mortonKeys(mesh.nodes)];
  for (const [index, block] of mesh.blocks.entries())
    if (dimensionOf(block.shape) === dimension) known[index] ??= elementSearch(mesh, block, nodeKeys);
  searches.set(mesh, known);
  return known;
}

/** Returns the function that gives the pieces at a point, of the elements of one dimension. The nearest is first. */
export function pieceSearch(expression: MeshExpression, dimension: number) {
  const { mesh } = expression;
  const nearIn = elementSearches(mesh, dimension);
  const blocks = [...mesh.blocks.entries()]
    .filter(([, { shape }]) => dimensionOf(shape) === dimension)
    .map(([index]) => ({
      index,
      near: nearIn[index],
      pieces: blockPieces(expression, index),
      known: new Map<number, { piece: Piece; box: Box }[]>(),
    }));
  return (point: Vec3): FoundPiece[] => {
    const found: FoundPiece[] = [];
    for (const { index: block, near, pieces, known } of blocks) {
      if (known.size > REMEMBERED_ELEMENTS) known.clear();
      for (const element of near(point)) {
        const own =
          known.get(element) ?? pieces.of(element).map((piece) => ({ piece, box: boxOf(piece.geometry.coefficients) }));
        known.set(element, own);
        for (const { piece, box } of own) {
          const location = isNearBox(point, box, ON_ELEMENT) && locate(piece.geometry, point);
          if (location) found.push({ ...location, block, element, piece });
        }
      }
    }
    return found.sort((a, b) => a.gap - b.gap);
  };
}
