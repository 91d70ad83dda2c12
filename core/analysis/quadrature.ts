// The integral of an expression over one piece, one of its walls, or its section. All work is on the cube that the
// piece's shape is collapsed from, so that one code serves every shape and the collapse is part of the Jacobian.
import { isAffine } from "../element/geometry";
import { SHAPES, type PatchShape } from "../element/shapes";
import { jetsOnGrid, type Grid } from "../element/tensor-grid";
import { collapse, toTensor, type TensorPatch } from "../element/tensor-patch";
import { jetEvaluator, type Jets } from "../formula/evaluate";
import { memo } from "../memo";
import { density } from "../mesh/measure";
import { meanOf } from "../poly/triangulate";
import { cross, dot, length, normalise, pointAt, scale, subtract, type Vec3 } from "../vector";
import type { Equation } from "../view/values";
import { changesSign, levelBoxes, visitLevel } from "./level-rule";
import type { MeshExpression } from "./mesh-expression";
import { jetsAt, type Piece } from "./pieces";
import { degreeCounter, exactPoints, ruleOf, type Rule } from "./rules";
import { ownNormal, type SidePiece } from "./side-pieces";
import { Sum } from "./sum";

/** Two rules in a row that agree this well end the refinement of a piece. */
const TOLERANCE = 1e-9;
/** The points that any piece may take, and those that the pieces of a mesh share. */
const [LEAST_POINTS, SHARED_POINTS] = [100, 2e7];
const MAX_POINTS = 1e6;
/** A point of a section is found and evaluated by itself, which costs about this many of a grid. */
const SECTION_COST = 100;

/** The side of the cube that collapses to a wall, and to no other. */
const cubeSideOf = memo((shape: PatchShape, wall: number): { axis: number; end: number } => {
  const { dimension, walls } = SHAPES[shape];
  const sides = [0, 1, 2].slice(0, dimension).flatMap((axis) => [0, 1].map((end) => ({ axis, end })));
  return sides.filter(({ axis, end }) => {
    const point = collapse(shape, [0.5, 0.5, 0.5].with(axis, end) as Vec3);
    return walls.every((other, n) => (dot(other, point) + other[3] === 0) === (n === wall));
  })[0];
});

/** The height of each control point over a plane with a unit normal. One that is only rounding is 0. */
function snappedHeights(plane: Equation, xyz: Float64Array): Float64Array {
  const heights = new Float64Array(xyz.length / 3);
  let [reach, size] = [Math.abs(plane[3]), 0];
  for (let n = 0; n < heights.length; n++) {
    heights[n] = plane[0] * xyz[3 * n] + plane[1] * xyz[3 * n + 1] + plane[2] * xyz[3 * n + 2] + plane[3];
    for (let axis = 0; axis < 3; axis++) reach = Math.max(reach, Math.abs(plane[axis] * xyz[3 * n + axis]));
    size = Math.max(size, Math.abs(heights[n]));
  }
  return heights.map((height) => (Math.abs(height) <= 1e-10 * size + 4e-15 * reach ? 0 : height));
}

/** What a point stands for: its measure for a unit of the cube, and the unit normal there. */
type Weigh = (place: Float64Array) => { density: number; normal?: Vec3 };

export class Quadrature {
  private readonly valuesAt;
  private readonly degreeWith;
  private readonly budget: number;
  /** The largest mean size of the integrand on a piece so far. */
  private typical = 0;

  /** `pieceCount` is about how many will be integrated. */
  constructor(
    private readonly expression: MeshExpression,
    pieceCount: number,
  ) {
    this.valuesAt = jetEvaluator(expression.nodes);
    this.degreeWith = degreeCounter(expression.nodes);
    this.budget = Math.min(MAX_POINTS, LEAST_POINTS + SHARED_POINTS / pieceCount);
  }

  newSum(): Sum {
    return new Sum(this.expression.nodes.length);
  }

  /** `facing` turns the normal of a surface or a curve. */
  overPiece(piece: Piece, facing = 1): Sum {
    const { dimension } = SHAPES[piece.geometry.shape];
    const hasNormal = this.expression.normalSlot !== null;
    return this.overGrid(piece, null, (place) => ({
      density: dimension === 0 ? 1 : density(dimension, place),
      normal: hasNormal ? scale(normalise(ownNormal(place, dimension)), facing) : undefined,
    }));
  }

  overWall({ piece, wall, outward }: SidePiece): Sum {
    const { shape, degree } = piece.geometry;
    if (shape === "tetrahedron" && degree === 1 && this.degreeOn(piece) <= 1)
      return this.overFlatWall({ piece, wall, outward });
    const { axis, end } = cubeSideOf(shape, wall);
    const [first, second] = [0, 1, 2].slice(0, SHAPES[shape].dimension).filter((other) => other !== axis);
    return this.overGrid(piece, { axis, end }, (place) => {
      const [along, out] = [pointAt(place, first + 1), scale(pointAt(place, axis + 1), 2 * end - 1)];
      const across = second === undefined ? normalise(cross(along, out)) : pointAt(place, second + 1);
      const area = cross(along, across);
      return { density: length(area), normal: scale(normalise(area), dot(area, outward ?? out) < 0 ? -1 : 1) };
    });
  }

  /** `plane` has a unit normal. */
  overSection(piece: Piece, plane: Equation): Sum {
    const { geometry } = piece;
    const heights = snappedHeights(plane, geometry.coefficients);
    if (!changesSign(heights)) return this.newSum();
    const { dimension } = SHAPES[geometry.shape];
    const boxes = levelBoxes(toTensor({ ...geometry, components: 1, coefficients: heights }), dimension);
    const [sample, normal] = [this.sampler(piece), pointAt(plane, 0)];
    const weigh: Weigh = (place) => {
      // On a surface, the height rises only with the part of the normal that lies in it.
      const slope = dimension === 3 ? 1 : length(cross(normalise(ownNormal(place, 2)), normal));
      return { density: density(dimension, place) * slope, normal };
    };
    const withRule = (rule: Rule) => {
      const sum = this.newSum();
      for (const box of boxes)
        visitLevel(box, rule, (point, weight) =>
          sample(
            point.map((t) => [[t, 1]] as Rule),
            weigh,
            weight,
            sum,
          ),
        );
      return sum;
    };
    const budget = Math.min(this.budget * 20, MAX_POINTS) / SECTION_COST / boxes.length;
    return this.refined(withRule, this.startFor(piece, this.degreeOn(piece)) + 1, dimension - 1, budget);
  }

  /** The wall of a linear tetrahedron, for a linear integrand, whose mean is its value at the centre. */
  private overFlatWall({ piece, wall, outward }: SidePiece): Sum {
    const [{ faces, corners }, { coefficients }] = [SHAPES.tetrahedron, piece.geometry];
    const [a, b, c] = faces[wall].map((corner) => pointAt(coefficients, corner));
    const apex = pointAt(coefficients, [0, 1, 2, 3].find((corner) => !faces[wall].includes(corner)) ?? 0);
    const area = cross(subtract(b, a), subtract(c, a));
    const [jets, sum] = [jetsAt(piece, meanOf(faces[wall].map((corner) => corners[corner]))), this.newSum()];
    const { normalSlot } = this.expression;
    if (normalSlot !== null)
      jets.inputs[normalSlot] = Float64Array.from(
        scale(normalise(area), dot(area, outward ?? subtract(a, apex)) < 0 ? -1 : 1),
      );
    sum.addPoint(this.valuesAt("tetrahedron", jets), length(area) / 2);
    return sum;
  }

  private degreeOn({ geometry, inputs }: Piece): number {
    const isStraight = isAffine(geometry);
    return this.degreeWith((leaf) => {
      if (leaf.kind !== "field") return isStraight ? 1 : geometry.degree;
      const input = inputs.get(leaf.slot);
      if (input && (leaf.axis === null || input.degree === 0)) return input.degree;
      return isStraight ? (input?.degree ?? 0) : Infinity;
    });
  }

  private startFor({ geometry, inputs }: Piece, degree: number): number {
    const highest = Math.max(geometry.degree, ...[...inputs.values()].map((input) => input.degree));
    return Math.min(exactPoints(degree + 1) ?? Infinity, highest + 1);
  }

  private overGrid(piece: Piece, side: { axis: number; end: number } | null, weigh: Weigh): Sum {
    const { geometry } = piece;
    const { dimension } = SHAPES[geometry.shape];
    const sample = this.sampler(piece);
    const withRule = (rule: Rule) => {
      const sum = this.newSum();
      const rules = [0, 1, 2].map((axis): Rule =>
        axis === side?.axis ? [[side.end, 1]] : axis < dimension ? rule : [[0, 1]],
      );
      sample(rules, weigh, 1, sum);
      return sum;
    };
    // A volume's Jacobian is a polynomial, but a curved surface's has a square root.
    const curved = dimension === 3 && !side ? 3 * geometry.degree - 1 : Infinity;
    const degree = this.degreeOn(piece);
    const exact = exactPoints(degree + (isAffine(geometry) ? Math.max(0, dimension - 1) : curved));
    return exact
      ? withRule(ruleOf(exact))
      : this.refined(withRule, this.startFor(piece, degree) + 1, dimension - Number(side !== null), this.budget);
  }

  private refined(withRule: (rule: Rule) => Sum, start: number, dimension: number, budget: number): Sum {
    const after = (points: number) => Math.ceil(1.5 * points);
    let coarser = withRule(ruleOf(start));
    for (let points = after(start); ; points = after(points)) {
      const finer = withRule(ruleOf(points));
      this.typical = Math.max(this.typical, finer.meanSize);
      const isLast = after(points) ** Math.max(1, dimension) > budget;
      if (finer.agreesWith(coarser, TOLERANCE, this.typical) || isLast) return finer;
      coarser = finer;
    }
  }

  /** Returns the function that adds a piece's values on the grid of three rules to a sum. */
  private sampler({ geometry, inputs }: Piece) {
    const { normalSlot } = this.expression;
    const net = toTensor(geometry);
    const nets = [...inputs].map(([slot, input]): [number, TensorPatch] => [slot, toTensor(input)]);
    return (rules: Rule[], weigh: Weigh, factor: number, sum: Sum): void => {
      const grid = rules.map((rule) => rule.map(([t]) => t)) as Grid;
      const [places, fields] = [jetsOnGrid(net, grid), nets.map(([, patch]) => jetsOnGrid(patch, grid))];
      const jets: Jets = { place: places, inputs: [] };
      let n = 0;
      for (const [, c] of rules[2]) {
        for (const [, b] of rules[1]) {
          for (const [, a] of rules[0]) {
            jets.place = places.subarray(12 * n, 12 * (n + 1));
            nets.forEach(([slot, { components }], k) => {
              jets.inputs[slot] = fields[k].subarray(4 * components * n, 4 * components * (n + 1));
            });
            const { density, normal = [] } = weigh(jets.place);
            if (normalSlot !== null) jets.inputs[normalSlot] = Float64Array.from(normal);
            sum.addPoint(this.valuesAt(geometry.shape, jets), factor * a * b * c * density);
            n++;
          }
        }
      }
    };
  }
}
