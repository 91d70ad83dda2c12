// An expression as one value in each cell, from which a continuous field can be made.
import { SHAPES, dimensionOf } from "../element/shapes";
import { jetEvaluator, type Jets } from "../formula/evaluate";
import { isPatchBlock, partOf } from "../mesh/elements";
import { topDimension } from "../mesh/measure";
import type { Field, FieldPart, PolyhedronBlock } from "../mesh/model";
import { distinctNodes, meanOfNodes } from "../poly/cell-surface";
import { dot, dualBasis } from "../vector";
import type { Task } from "../work";
import { centroidsOf } from "./centroids";
import type { MeshExpression } from "./mesh-expression";
import { blockPieces, jetsAt } from "./pieces";

/**
 * A polyhedron has a gradient in each of its simplices, and one least-squares fit to its nodes stands for them all. The
 * result is reused.
 */
export function polyhedronJets({ mesh, fields }: MeshExpression, index: number): (element: number) => Jets {
  const [block, xyz] = [mesh.blocks[index], mesh.nodes];
  const [centroidOf, { faces, cells }] = [centroidsOf(mesh, block), block as PolyhedronBlock];
  const jets: Jets = { place: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1), inputs: [] };
  const inputs = [...fields].map(([slot, field]) => ({
    ...{ components: field.components, atNodes: field.atNodes, own: partOf(field, index)?.values },
    jet: (jets.inputs[slot] = new Float64Array(4 * field.components)),
  }));
  const moments = [0, 1, 2].map(() => new Float64Array(3));
  return (element) => {
    const [nodes, centre] = [distinctNodes(faces, cells, element), centroidOf(element)];
    const mean = meanOfNodes(xyz, nodes);
    for (let a = 0; a < 3; a++) {
      jets.place[a] = centre[a];
      for (let b = 0; b <= a; b++) {
        let sum = 0;
        for (const node of nodes) sum += (xyz[3 * node + a] - mean[a]) * (xyz[3 * node + b] - mean[b]);
        moments[a][b] = moments[b][a] = sum;
      }
    }
    const inverse = dualBasis(moments[0], moments[1], moments[2]);
    for (const { components, atNodes, own, jet } of inputs) {
      jet.fill(0);
      for (let c = 0; c < components; c++) {
        if (own || !atNodes) {
          jet[c] = own?.[element * components + c] ?? NaN;
          continue;
        }
        const base = atNodes[nodes[0] * components + c];
        const moment = [0, 0, 0];
        for (const node of nodes) {
          const value = atNodes[node * components + c] - base;
          jet[c] += value / nodes.length;
          for (let axis = 0; axis < 3; axis++) moment[axis] += value * (xyz[3 * node + axis] - mean[axis]);
        }
        for (let axis = 0; axis < 3; axis++) {
          const slope = (jet[(axis + 1) * components + c] = inverse ? dot(inverse[axis], moment) : NaN);
          jet[c] += slope * (centre[axis] - mean[axis]);
        }
        jet[c] += base;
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
