// An expression has no control values, so how far it goes in a cell is judged from samples.
import { decodeGeometry } from "../dataset/chunk";
import type { ChunkField } from "../dataset/manifest";
import { latticePoints } from "../element/lattice";
import { quantityAt, resolveComponent, type Component } from "../element/quantity";
import { dimensionOf } from "../element/shapes";
import { jetEvaluator, type Jets } from "../formula/evaluate";
import { isConstantInCells } from "../formula/tree";
import { fieldDegreeOn, nodesOf, partOf } from "../mesh/elements";
import { topDimension } from "../mesh/measure";
import type { Field } from "../mesh/model";
import type { Vec3 } from "../vector";
import type { Task } from "../work";
import { polyhedronJets } from "./cell-values";
import { storeRows, type Chunks } from "./field-chunks";
import type { MeshExpression } from "./mesh-expression";
import { blockPieces, jetReader, type Piece } from "./pieces";

/** Of the spread of a cell's samples: how far beyond them the expression is taken to go. */
const MARGIN = 0.5;

export function samplePlaces({ geometry, inputs }: Piece): Vec3[] {
  const degree = Math.max(geometry.degree, ...[...inputs.values()].map((input) => input.degree));
  return latticePoints(geometry.shape, Math.min(2 * degree, degree + 3));
}

/** Returns the function that gives the quantity at some places in an element of a block. */
export function cellSampler(expression: MeshExpression, index: number, component: Component) {
  const { mesh, nodes, fields } = expression;
  const [block, valuesAt, pieces] = [mesh.blocks[index], jetEvaluator(nodes), blockPieces(expression, index)];
  const own = resolveComponent(component, nodes.length);
  const quantity = (shape: Piece["geometry"]["shape"], jets: Jets) =>
    quantityAt(valuesAt(shape, jets), 0, nodes.length, own);
  if (isConstantInCells(nodes, (slot) => fieldDegreeOn(mesh, fields.get(slot) as Field, index) === 0)) {
    return (element: number) => {
      const jets: Jets = { place: new Float64Array(12), inputs: [] };
      for (const [slot, field] of fields)
        jets.inputs[slot] = partOf(field, index)?.values.subarray(element * field.components) as Float64Array;
      return [quantity("point", jets)];
    };
  }
  if (block.shape !== "polyhedron") {
    return (element: number) =>
      pieces.of(element).flatMap((piece) => {
        const jetsAt = jetReader(piece);
        return samplePlaces(piece).map((at) => quantity(piece.geometry.shape, jetsAt(at)));
      });
  }
  // Splitting every polyhedron would be slow. So they are its centre and its nodes, with the gradients of one fit.
  const [centreOf, nodal] = [polyhedronJets(expression, index), [...fields].filter(([, one]) => !partOf(one, index))];
  return (element: number) => {
    const jets = centreOf(element);
    const atNode = (node: number) => {
      jets.place.set(mesh.nodes.subarray(3 * node, 3 * node + 3));
      for (const [slot, { atNodes, components }] of nodal)
        if (atNodes) jets.inputs[slot].set(atNodes.subarray(node * components, (node + 1) * components));
      return quantity("tetrahedron", jets);
    };
    return [quantity("tetrahedron", jets), ...[...new Set(nodesOf(block, element))].map(atNode)];
  };
}

/** The least and the largest of those that are finite; NaN if none is. */
export function spanOf(samples: number[]): [number, number] {
  let [min, max] = [Infinity, -Infinity];
  for (const value of samples) if (Number.isFinite(value)) [min, max] = [Math.min(min, value), Math.max(max, value)];
  return min <= max ? [min, max] : [NaN, NaN];
}

export function* boundsChunks(
  expression: MeshExpression,
  component: Component,
  chunks: Chunks,
): Task<(ChunkField | null)[]> {
  const [summaries, top, made] = [chunks.manifest.chunks, topDimension(expression.mesh), [] as (ChunkField | null)[]];
  for (const [n, { resource, block, shape }] of summaries.entries()) {
    if (dimensionOf(shape) !== top) {
      made.push(null);
      continue;
    }
    const [{ elements }, samplesOf] = [
      decodeGeometry(chunks.read(resource)),
      cellSampler(expression, block, component),
    ];
    const values = new Float64Array(2 * elements.length);
    for (const [row, element] of elements.entries()) {
      yield n / summaries.length;
      const [min, max] = spanOf(samplesOf(element));
      values.set([min - MARGIN * (max - min), max + MARGIN * (max - min)], 2 * row);
    }
    made.push(storeRows(chunks, n, values));
  }
  return made;
}
