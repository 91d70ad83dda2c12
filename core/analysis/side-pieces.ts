// What an integral or a curve on the side of a cell runs over.
import { evaluateJet } from "../element/bernstein";
import { referenceGradients } from "../element/geometry";
import { SHAPES } from "../element/shapes";
import { needsCell } from "../formula/tree";
import { fieldDegreeOn, fieldOn, isPatchBlock, polyCellsOf } from "../mesh/elements";
import { topDimension } from "../mesh/measure";
import type { Field } from "../mesh/model";
import { memo } from "../memo";
import { nearestSimplex, nodeBlend, simplexOf, splitCell } from "../poly/cell";
import { loopsOf, outwardLoops } from "../poly/loops";
import type { Blend } from "../poly/simplices";
import { starSplit } from "../poly/star-split";
import { meanOf, polygonNormal, triangulate } from "../poly/triangulate";
import { add, cross, dot, normalise, pointAt, type Vec3 } from "../vector";
import type { CellSide, Element, SharedSide } from "./cell-sides";
import { isChosen, type Chosen } from "./domain";
import { AnalysisError, type MeshExpression } from "./mesh-expression";
import { atNode, blockPieces, carries, type Piece } from "./pieces";

/** One wall of a piece's reference shape. */
export interface SidePiece {
  piece: Piece;
  wall: number;
  /** Out of the cell, where the piece cannot tell: a warped polyhedron has triangles that face its own centre. */
  outward?: Vec3;
}

/** A piece of one of the file's faces. `facing` is -1 if its own normal points into the cell behind it. */
export interface FacePiece {
  piece: Piece;
  facing: number;
}

export class SidePieces {
  readonly piecesIn = memo((block: number) => blockPieces(this.expression, block));
  /** For each slot whose field has one value on each face of a block. */
  private readonly constantsIn = memo((block: number) => {
    const { mesh, fields } = this.expression;
    return [...fields]
      .filter(([, field]) => fieldDegreeOn(mesh, field, block) === 0)
      .map(([slot, field]) => ({ slot, values: fieldOn(mesh, field, block) }));
  });

  constructor(
    private readonly expression: MeshExpression,
    private readonly hasDerivative = needsCell(expression.nodes),
  ) {}

  /** What is chosen of a side: the file's faces on it, or the side of a chosen region's cell. */
  on({ cells, faces }: SharedSide, chosen: Chosen | null): (SidePiece | FacePiece)[] {
    const isWanted = (item: Element | undefined) => item && chosen && isChosen(this.expression.mesh, chosen, item);
    if (faces.length === 0) return !chosen || isWanted(cells[0]) ? this.of(cells[0]) : [];
    const isOfCells = !chosen || chosen.dimension === topDimension(this.expression.mesh);
    // A file may list one face in several patches, and the domain still has it once.
    const taken = new Set<CellSide | undefined>();
    return faces.flatMap((face) => {
      if (!isOfCells && !isWanted(face)) return [];
      const cell = this.cellBehind(face, cells);
      const isNew = !taken.has(cell);
      taken.add(cell);
      return isNew && (!chosen || isWanted(face) || isWanted(cell)) ? this.onFace(face, cell) : [];
    });
  }

  /** Between two cells, a face belongs to the one that its own normal leaves. */
  cellBehind(face: Element, cells: CellSide[]): CellSide | undefined {
    return (cells.length > 1 ? cells.find((cell) => this.facing(face, cell) > 0) : undefined) ?? cells.at(0);
  }

  /** With a `face` on the side, a cell-centred field has that face's own value. */
  of(side: CellSide, face?: Element): SidePiece[] {
    const block = this.expression.mesh.blocks[side.block];
    const found: SidePiece[] = isPatchBlock(block)
      ? [{ piece: this.piecesIn(side.block).of(side.element)[0], wall: side.side }]
      : this.simplicesOn(side);
    if (!face) return found;
    for (const { slot, values } of this.constantsIn(face.block)) {
      const own = values?.read(face.element);
      if (!own?.coefficients.every(Number.isFinite)) continue;
      for (const { piece } of found.filter((each) => each.piece.inputs.get(slot)?.degree === 0))
        piece.inputs.set(slot, { ...own, shape: piece.geometry.shape, coefficients: own.coefficients.slice() });
    }
    return found;
  }

  private onFace(face: Element, cell: CellSide | undefined): (SidePiece | FacePiece)[] {
    const { mesh, fields } = this.expression;
    const isBeyondCell = (field: Field) =>
      fieldDegreeOn(mesh, field, face.block) !== 0 && cell && !fieldDegreeOn(mesh, field, cell.block);
    const hasOwnField =
      !this.hasDerivative && carries(this.expression, face.block) && [...fields.values()].some(isBeyondCell);
    if (cell && !hasOwnField) return this.of(cell, face);
    if (this.hasDerivative)
      throw new AnalysisError("a derivative on a face needs a cell behind it, and some faces have none");
    const facing = cell ? this.facing(face, cell) : 1;
    return this.piecesIn(face.block)
      .of(face.element)
      .map((piece) => ({ piece, facing }));
  }

  /** 1 if a face's own normal points out of a cell on that side, and -1 if it points in. */
  private facing(face: Element, side: CellSide): number {
    const outward = this.of(side).reduce<Vec3>((sum, each) => add(sum, outwardAtCentre(each)), [0, 0, 0]);
    const pieces = this.piecesIn(face.block).of(face.element);
    const own = pieces.reduce<Vec3>(
      (sum, { geometry }) =>
        add(sum, ownNormal(evaluateJet(geometry, SHAPES[geometry.shape].centre), SHAPES[geometry.shape].dimension)),
      [0, 0, 0],
    );
    return dot(own, outward) < 0 ? -1 : 1;
  }

  /** Simplices whose wall 0 lies on a side of a polygon or polyhedron, and whose last corner is in the cell behind it. */
  private simplicesOn({ block, element, corners }: CellSide): SidePiece[] {
    const { blocks, nodes } = this.expression.mesh;
    const source = blocks[block];
    if (isPatchBlock(source)) return [];
    const poly = polyCellsOf(source);
    const star = starSplit(poly, nodes, element);
    const isThisSide = (loop: number[]) => loop.length === corners.length && loop.every((n) => corners.includes(n));
    const turned = poly.cells && !star ? outwardLoops(poly, nodes, element)?.find(isThisSide) : undefined;
    const ring = turned ?? corners;
    const loop = ring.map((node) => pointAt(nodes, node));
    const [order, size] = poly.cells ? [triangulate(loop), 3] : [[0, 1], 2];
    // Splitting a concave cell is slow, and only a derivative cares which point is behind a face.
    const cell = star || (turned && !this.hasDerivative) ? null : splitCell(poly, nodes, element);
    function behind(base: number[]): Blend {
      if (star) return star.blend;
      const all = cell ? [] : [...new Set(loopsOf(poly, element).flat())];
      if (!cell) return all.map((node) => [node, 1 / all.length]);
      const middle = meanOf(base.map((n) => loop[n]));
      const { simplex = 0 } = nearestSimplex(cell.trueWalls.length, (n) => simplexOf(cell, n), middle) ?? {};
      return cell.corners
        .slice((size + 1) * simplex, (size + 1) * (simplex + 1))
        .flatMap((corner) => nodeBlend(cell, corner).map(([node, weight]): Blend[0] => [node, weight / (size + 1)]));
    }
    return Array.from({ length: cell?.corners.length === 0 ? 0 : order.length / size }, (_, n) => {
      const base = order.slice(size * n, size * (n + 1));
      return {
        piece: this.piecesIn(block).simplex(element, [...base.map((k) => atNode(ring[k])), behind(base)]),
        wall: 0,
        outward: turned && polygonNormal(base.map((k) => loop[k])),
      };
    });
  }
}

/** Of a surface, by the turn of its corners. A curve's is to its right, in a plane z = constant. Not of unit length. */
export const ownNormal = (jet: Float64Array, dimension: number): Vec3 =>
  cross(pointAt(jet, 1), dimension === 2 ? pointAt(jet, 2) : [0, 0, 1]);

function outwardAtCentre({ piece: { geometry }, wall, outward }: SidePiece): Vec3 {
  if (outward) return normalise(outward);
  const { dimension, faces, edges, corners, walls } = SHAPES[geometry.shape];
  const centre = meanOf((dimension === 3 ? faces : edges)[wall].map((corner) => corners[corner]));
  const gradients = referenceGradients(geometry.shape, evaluateJet(geometry, centre)) ?? [];
  return normalise(gradients.reduce<Vec3>((sum, gradient, n) => add(sum, gradient, -walls[wall][n]), [0, 0, 0]));
}
