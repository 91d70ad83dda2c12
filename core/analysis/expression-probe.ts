import { dimensionOf } from "../element/shapes";
import { jetEvaluator } from "../formula/evaluate";
import { needsCell } from "../formula/tree";
import { memo } from "../memo";
import { topDimension } from "../mesh/measure";
import { numberAt } from "../mesh/model";
import type { Probed } from "../mesh/probe";
import type { Vec3 } from "../vector";
import type { MeshExpression } from "./mesh-expression";
import { pieceSearch } from "./piece-search";
import { carries, jetsAt } from "./pieces";

/** Like `meshProbe`. A derivative is taken in the cells alone, since on a face it would lack its part across the face. */
export function expressionProbe(expression: MeshExpression): (point: Vec3) => Probed | null {
  const { mesh, nodes } = expression;
  const present = [3, 2, 1, 0].filter((dimension) => mesh.blocks.some(({ shape }) => dimensionOf(shape) === dimension));
  const dimensions = needsCell(nodes) ? [topDimension(mesh)] : present;
  const [valuesAt, searchIn] = [jetEvaluator(nodes), memo((dimension: number) => pieceSearch(expression, dimension))];
  return (point) => {
    let bare: Probed | null = null;
    for (const dimension of dimensions) {
      for (const { block, element, piece, at } of searchIn(dimension)(point)) {
        const { shape, numbers } = mesh.blocks[block];
        const found = { element: { shape, number: numberAt(numbers, element) }, value: null };
        if (carries(expression, block)) return { ...found, value: valuesAt(piece.geometry.shape, jetsAt(piece, at)) };
        bare ??= found;
      }
    }
    return bare;
  };
}
