// A gradient on the face of a polyhedron is that in the cone from the face to one point of the cell. With the values at
// those points, the viewer draws such gradients on the walls without fetching any cell.
import { decodeGeometry } from "../dataset/chunk";
import type { ChunkField } from "../dataset/manifest";
import { dimensionOf } from "../element/shapes";
import { jetEvaluator } from "../formula/evaluate";
import { polyCellsOf } from "../mesh/elements";
import { loopsOf } from "../poly/loops";
import type { Task } from "../work";
import { sharedSides, type CellSide } from "./cell-sides";
import { storeRows, type Chunks } from "./field-chunks";
import type { MeshExpression } from "./mesh-expression";
import { jetsAt } from "./pieces";
import { SidePieces } from "./side-pieces";

/** NaN for a face that has no polyhedron behind it. */
export function* behindChunks(expression: MeshExpression, chunks: Chunks): Task<(ChunkField | null)[]> {
  const { mesh, nodes } = expression;
  const [pieces, valuesAt] = [new SidePieces(expression, true), jetEvaluator(nodes)];
  const cellsOn = mesh.blocks.map(() => new Map<number, CellSide[]>());
  for (const { cells, faces } of sharedSides(mesh))
    for (const face of faces) cellsOn[face.block].set(face.element, cells);

  function sideOf(block: number, element: number, side: number | undefined): CellSide | undefined {
    if (side === undefined) return pieces.cellBehind({ block, element }, cellsOn[block].get(element) ?? []);
    const cells = mesh.blocks[block];
    const corners = cells.shape === "polyhedron" && loopsOf(polyCellsOf(cells), element)[side];
    return corners ? { block, element, side, corners } : undefined;
  }
  const made: (ChunkField | null)[] = [];
  for (const [n, { resource, block, shape }] of chunks.manifest.chunks.entries()) {
    if (dimensionOf(shape) !== 2) {
      made.push(null);
      continue;
    }
    const { elements, sides } = decodeGeometry(chunks.read(resource));
    const values = new Float64Array(elements.length * nodes.length).fill(NaN);
    for (const [row, element] of elements.entries()) {
      if (row % 64 === 0) yield n / chunks.manifest.chunks.length;
      const side = sideOf(block, element, sides?.[row]);
      const cone = side && mesh.blocks[side.block].shape === "polyhedron" && pieces.of(side).at(0);
      if (cone) values.set(valuesAt("tetrahedron", jetsAt(cone.piece, [0, 0, 1])), row * nodes.length);
    }
    made.push(storeRows(chunks, n, values));
  }
  return made;
}
