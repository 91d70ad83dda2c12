// An expression as one value in each cell, from which a continuous field can be made.
import { SHAPES, dimensionOf } from "../element/shapes";
import { jetEvaluator, type Jets } from "../formula/evaluate";
import { isPatchBlock, nodesOf, partOf } from "../mesh/elements";
import { topDimension } from "../mesh/measure";
import type { Field, FieldPart } from "../mesh/model";
import { add, dot, dualBasis, pointAt, subtract, type Vec3 } from "../vector";
import type { Task } from "../work";
import { centroidsOf } from "./centroids";
import type { MeshExpression } from "./mesh-expression";
import { blockPieces, jetsAt } from "./pieces";

/** For each point, its weight in the gradient of the linear function that fits values at them best. */
function slopeWeights(offsets: Vec3[]): Vec3[] {
  const [a, b, c] = [0, 1, 2].map((axis) =>
    offsets.reduce<Vec3>((sum, offset) => add(sum, offset, offset[axis]), [0, 0, 0]),
  );
  const inverse = dualBasis(a, b, c);
  return offsets.map((offset) => [0, 1, 2].map((axis) => (inverse ? dot(inverse[axis], offset) : NaN)) as Vec3);
}

/** A polyhedron has a gradient in each of its simplices, and one fit to its nodes stands for them all. */
export function polyhedronJets({ mesh, fields }: MeshExpression, index: number): (element: number) => Jets {
  const block = mesh.blocks[index];
  const centroidOf = centroidsOf(mesh, block);
  return (element) => {
    const [nodes, centre] = [[...new Set(nodesOf(block, element))], centroidOf(element)];
    const offsets = nodes.map((node) => subtract(pointAt(mesh.nodes, node), centre));
    const mean = offsets.reduce<Vec3>((sum, offset) => add(sum, offset, 1 / nodes.length), [0, 0, 0]);
    const weights = slopeWeights(offsets.map((offset) => subtract(offset, mean)));
    const jets: Jets = { place: Float64Array.of(...centre, 1, 0, 0, 0, 1, 0, 0, 0, 1), inputs: [] };
    for (const [slot, field] of fields) {
      const { components, atNodes } = field;
      const [own, jet] = [partOf(field, index), (jets.inputs[slot] = new Float64Array(4 * components))];
      for (let c = 0; c < components; c++) {
        jet[c] = own?.values[element * components + c] ?? (atNodes ? 0 : NaN);
        for (let n = 0; atNodes && !own && n < nodes.length; n++) {
          const value = atNodes[nodes[n] * components + c];
          jet[c] += value * (1 / nodes.length - dot(weights[n], mean));
          for (let axis = 0; axis < 3; axis++) jet[(axis + 1) * components + c] += value * weights[n][axis];
        }
      }
    }
    return jets;
  };
}

/** At the centre of each cell of highest dimension. */
export function* cellValues(expression: MeshExpression): Task<Field> {
  const { mesh, nodes } = expression;
  const [valuesAt, top, parts] = [jetEvaluator(nodes), topDimension(mesh), [] as FieldPart[]];
  const total = mesh.blocks.reduce((sum, { count }) => sum + count, 0);
  let done = 0;
  for (const [index, block] of mesh.blocks.entries()) {
    if (dimensionOf(block.shape) !== top) continue;
    const shape = isPatchBlock(block) ? block.shape : top === 3 ? "tetrahedron" : "triangle";
    const pieces = blockPieces(expression, index);
    const atCentre = (element: number) => {
      const piece = pieces.of(element).at(0);
      return piece && jetsAt(piece, SHAPES[shape].centre);
    };
    const jetsOf = block.shape === "polyhedron" ? polyhedronJets(expression, index) : atCentre;
    const values = new Float64Array(block.count * nodes.length).fill(NaN);
    for (let element = 0; element < block.count; element++, done++) {
      const jets = jetsOf(element);
      if (jets) values.set(valuesAt(shape, jets), element * nodes.length);
      if (element % 256 === 0) yield done / total;
    }
    parts.push({ block: index, layout: null, values });
  }
  return { name: "", components: nodes.length, parts };
}
