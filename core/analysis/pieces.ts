import { evaluateJet, type Polynomial } from "../element/bernstein";
import type { PatchShape } from "../element/shapes";
import type { Jets } from "../formula/evaluate";
import { fieldDegreeOn, fieldOn, geometryOf, isPatchBlock, nodesOf, polyCellsOf } from "../mesh/elements";
import { blendValues, nodeBlend, splitCell } from "../poly/cell";
import type { Blend } from "../poly/simplices";
import { starSplit } from "../poly/star-split";
import type { Vec3 } from "../vector";
import type { MeshExpression } from "./mesh-expression";

/** An element, or one simplex of a polygon or polyhedron, with what an expression reads on it. */
export interface Piece {
  geometry: Polynomial;
  /** By slot. */
  inputs: Map<number, Polynomial>;
}

export interface BlockPieces {
  of(element: number): Piece[];
  /** A triangle or a tetrahedron in a polygon or polyhedron, whose corners are blends of its nodes. */
  simplex(element: number, corners: Blend[]): Piece;
}

export const atNode = (node: number): Blend => [[node, 1]];

const owned = (polynomial: Polynomial): Polynomial => ({
  ...polynomial,
  coefficients: polynomial.coefficients.slice(),
});

/** Whether a block has values of every field that an expression reads. */
export const carries = ({ mesh, fields }: MeshExpression, block: number): boolean =>
  [...fields.values()].every((field) => fieldDegreeOn(mesh, field, block) !== null);

/** A field that the block lacks is NaN on it. */
export function blockPieces({ mesh, fields }: Pick<MeshExpression, "mesh" | "fields">, index: number): BlockPieces {
  const block = mesh.blocks[index];
  const sources = [...fields].map(([slot, field]) => ({ slot, field, stored: fieldOn(mesh, field, index) }));

  const onDemand = sources.flatMap(({ field }) => field.completeAt ?? []);
  const complete = (element: number) =>
    onDemand.forEach((completeAt) => nodesOf(block, element).forEach((node) => completeAt(node)));

  function inputsOn(shape: PatchShape, element: number, corners: Blend[]): Piece["inputs"] {
    const inputs: Piece["inputs"] = new Map();
    for (const {
      slot,
      field: { atNodes, components },
      stored,
    } of sources) {
      const missing = () => ({ shape, degree: 0, components, coefficients: new Float64Array(components).fill(NaN) });
      if (stored) inputs.set(slot, { ...owned(stored.read(element)), shape });
      else inputs.set(slot, atNodes ? linear(shape, corners, atNodes, components) : missing());
    }
    return inputs;
  }
  function simplex(element: number, corners: Blend[]): Piece {
    const shape = corners.length === 3 ? "triangle" : "tetrahedron";
    return { geometry: linear(shape, corners, mesh.nodes, 3), inputs: inputsOn(shape, element, corners) };
  }
  if (isPatchBlock(block)) {
    const geometry = geometryOf(mesh, block);
    const of = (element: number) => {
      complete(element);
      return [{ geometry: owned(geometry.read(element)), inputs: inputsOn(block.shape, element, []) }];
    };
    return { of, simplex };
  }
  const poly = polyCellsOf(block);
  function of(element: number): Piece[] {
    complete(element);
    const star = starSplit(poly, mesh.nodes, element);
    if (star) {
      return Array.from({ length: star.triangles.length / 3 }, (_, n) =>
        simplex(element, [...star.triangles.slice(3 * n, 3 * n + 3).map(atNode), star.blend]),
      );
    }
    const cell = splitCell(poly, mesh.nodes, element);
    const [size, blends] = [cell.shape === "triangle" ? 3 : 4, cell.points.map((_, n) => nodeBlend(cell, n))];
    return cell.trueWalls.map((_, n) =>
      simplex(
        element,
        cell.corners.slice(size * n, size * (n + 1)).map((corner) => blends[corner]),
      ),
    );
  }
  return { of, simplex };
}

function linear(shape: PatchShape, corners: Blend[], values: Float64Array, components: number): Polynomial {
  const coefficients = new Float64Array(corners.length * components);
  corners.forEach((blend, n) => coefficients.set(blendValues(blend, values, components), n * components));
  return { shape, degree: 1, components, coefficients };
}

export function jetsAt({ geometry, inputs }: Piece, at: Vec3): Jets {
  const jets: Jets = { place: evaluateJet(geometry, at), inputs: [] };
  for (const [slot, input] of inputs) jets.inputs[slot] = evaluateJet(input, at);
  return jets;
}

/** Like `jetsAt`, for many points of one piece. Its result is reused. */
export function jetReader(piece: Piece): (at: Vec3) => Jets {
  const { geometry, inputs } = piece;
  const isSimplex = geometry.shape === "triangle" || geometry.shape === "tetrahedron";
  if (!isSimplex || [geometry, ...inputs.values()].some(({ degree }) => degree > 1)) return (at) => jetsAt(piece, at);
  // Most pieces of a large mesh are linear, and only their values move.
  const jets = jetsAt(piece, [0, 0, 0]);
  const moving = [jets.place, ...[...inputs.keys()].map((slot) => jets.inputs[slot])];
  const starts = moving.map((jet) => jet.slice());
  return ([u, v, w]) => {
    moving.forEach((jet, n) => {
      const size = jet.length / 4;
      for (let c = 0; c < size; c++)
        jet[c] = starts[n][c] + u * jet[size + c] + v * jet[2 * size + c] + w * jet[3 * size + c];
    });
    return jets;
  };
}
