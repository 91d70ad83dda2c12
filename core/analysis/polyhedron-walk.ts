// The quick way for a streamline through polyhedra, when all that it reads is linear in their tetrahedra. It goes from
// neighbour to neighbour with no search, and leaves all that is unusual to streamlines.ts: the boundary, the line's end,
// points of rest, and cells that are not star-shaped.
import { jetEvaluator, type Jets } from "../formula/evaluate";
import { needsCell, usesJacobian, type Node } from "../formula/tree";
import { partOf } from "../mesh/elements";
import type { PolyhedronBlock } from "../mesh/model";
import { starSplit, type StarSplit } from "../poly/star-split";
import { roundingAt, type Vec3 } from "../vector";
import { LinearCrossing } from "./linear-crossing";
import type { MeshExpression } from "./mesh-expression";
import { degreeCounter } from "./rules";

/** So that whoever runs a line that circles for ever can call it off. */
const CROSSINGS_AT_ONCE = 2000;
/** On the reference shape: how far outside a tetrahedron a line may begin in it. */
const MAX_GAP = 1e-7;
/** A line that passes this many tetrahedra without moving is caught at an edge. */
const MAX_STALLS = 20;

const neighbourTables = new WeakMap<PolyhedronBlock, Int32Array>();

/** For each face, the exclusive or of the numbers, from 1, of the cells that name it. */
export function neighbourTable(block: PolyhedronBlock): Int32Array {
  const known = neighbourTables.get(block);
  if (known) return known;
  const [{ starts, items }, table] = [block.cells, new Int32Array(block.faces.starts.length)];
  for (let cell = 0; cell < block.count; cell++)
    for (let use = starts[cell]; use < starts[cell + 1]; use++) table[items[use]] ^= cell + 1;
  neighbourTables.set(block, table);
  return table;
}

/** The triangle that runs from one node to another, as the place of its first corner; -1 if there is none. */
function triangleAlong(triangles: number[], from: number, to: number): number {
  for (let at = 0; at < triangles.length; at++) {
    const first = at - (at % 3);
    if (triangles[at] === from && triangles[first + ((at + 1) % 3)] === to) return first;
  }
  return -1;
}

export interface Walked {
  points: Vec3[];
  /** At each point, the components of what is carried. */
  values: number[][];
  length: number;
  /** The one that the line enters at the last point. */
  cell: number;
}

export class PolyhedronWalk {
  private readonly crossing = new LinearCrossing();
  private readonly valuesAt;
  private readonly width: number;
  private readonly jets: Jets = { place: new Float64Array(12), inputs: [] };
  /** The vector and then what is carried, at the nodes that have been visited. */
  private readonly known = new Map<number, number[]>();

  private constructor(
    private readonly expression: MeshExpression,
    private readonly block: PolyhedronBlock,
    nodes: Node[],
  ) {
    this.valuesAt = jetEvaluator(nodes);
    this.width = nodes.length;
    for (const [slot, { components }] of expression.fields) this.jets.inputs[slot] = new Float64Array(components);
  }

  /** `expression` has the fields of what is carried too. Null where this way does not apply. */
  static of(expression: MeshExpression, index: number, carried: Node[]): PolyhedronWalk | null {
    const [block, nodes] = [expression.mesh.blocks[index], [...expression.nodes, ...carried]];
    const isAtNodes = [...expression.fields.values()].every((field) => field.atNodes && !partOf(field, index));
    const isLinear = !needsCell(nodes) && !usesJacobian(nodes) && degreeCounter(nodes)(() => 1) <= 1;
    return block.shape === "polyhedron" && expression.nodes.length === 3 && isAtNodes && isLinear
      ? new PolyhedronWalk(expression, block, nodes)
      : null;
  }

  /** From a point of a cell, for less than `limit` of length and `room` points. It ends where it enters a tetrahedron. */
  from(firstCell: number, start: Vec3, sign: number, limit: number, room: number): Walked {
    const { block, crossing } = this;
    const walked: Walked = { points: [], values: [], length: 0, cell: firstCell };
    let [cell, point, star] = [firstCell, start, starSplit(block, this.expression.mesh.nodes, firstCell)];
    if (!star) return walked;
    let centre = this.atCentre(star);
    let at = -1;
    for (let other = 0, best = -MAX_GAP; other < star.triangles.length; other += 3) {
      this.load(star, other, centre, sign);
      const margin = crossing.locate(point);
      if (margin > best) [at, best] = [other, margin];
    }
    for (let count = 0, stalls = 0; at >= 0 && count < CROSSINGS_AT_ONCE && stalls < MAX_STALLS; count++) {
      const values = this.load(star, at, centre, sign);
      const wall = crossing.locate(point) >= -MAX_GAP ? crossing.cross() : -1;
      if (wall < 0 || walked.length + crossing.length >= limit || walked.points.length + crossing.count >= room) break;
      const triangles: number[] = star.triangles;
      if (wall < 3) at = triangleAlong(triangles, triangles[at + ((wall + 2) % 3)], triangles[at + ((wall + 1) % 3)]);
      else {
        const face: number = block.cells.items[block.cells.starts[cell] + star.sides[at / 3]];
        cell = (neighbourTable(block)[face] ^ (cell + 1)) - 1;
        star = cell >= 0 && cell < block.count ? starSplit(block, this.expression.mesh.nodes, cell) : null;
        if (!star) break;
        centre = this.atCentre(star);
        at = triangleAlong(star.triangles, triangles[at + 1], triangles[at]);
      }
      const isStalled = crossing.length < 1e-7 * this.size() + 100 * roundingAt(point);
      stalls = isStalled ? stalls + 1 : 0;
      for (let n = 0; n < crossing.count; n++) {
        point = this.pointAt(n);
        if (isStalled) continue;
        walked.points.push(point);
        if (this.width > 3) walked.values.push(this.carriedAt(n, values));
      }
      walked.length += crossing.length;
      walked.cell = cell;
    }
    return walked;
  }

  private atNode(node: number): number[] {
    const known = this.known.get(node);
    if (known) return known;
    const { jets, expression } = this;
    for (let axis = 0; axis < 3; axis++) jets.place[axis] = expression.mesh.nodes[3 * node + axis];
    for (const [slot, { atNodes, components, completeAt }] of expression.fields) {
      completeAt?.(node);
      for (let c = 0; atNodes && c < components; c++) jets.inputs[slot][c] = atNodes[node * components + c];
    }
    const values = this.valuesAt("point", jets);
    this.known.set(node, values);
    return values;
  }

  private atCentre({ blend }: StarSplit): number[] {
    const sum = new Array<number>(this.width).fill(0);
    for (const [node, weight] of blend) {
      const values = this.atNode(node);
      for (let c = 0; c < sum.length; c++) sum[c] += weight * values[c];
    }
    return sum;
  }

  /** Sets up the tetrahedron on a triangle, and gives the values at its corners. */
  private load({ triangles, centre }: StarSplit, at: number, atCentre: number[], sign: number): number[][] {
    const { corners, velocities } = this.crossing;
    const { nodes } = this.expression.mesh;
    const values = [
      this.atNode(triangles[at]),
      this.atNode(triangles[at + 1]),
      this.atNode(triangles[at + 2]),
      atCentre,
    ];
    for (let n = 0; n < 4; n++) {
      for (let axis = 0; axis < 3; axis++) {
        corners[3 * n + axis] = n < 3 ? nodes[3 * triangles[at + n] + axis] : centre[axis];
        velocities[3 * n + axis] = sign * values[n][axis];
      }
    }
    return values;
  }

  private size(): number {
    const { corners: p } = this.crossing;
    return Math.abs(p[0] - p[9]) + Math.abs(p[1] - p[10]) + Math.abs(p[2] - p[11]);
  }

  private pointAt(n: number): Vec3 {
    const { corners: p, places } = this.crossing;
    const point: Vec3 = [p[9], p[10], p[11]];
    for (let k = 0; k < 3; k++)
      for (let axis = 0; axis < 3; axis++) point[axis] += places[4 * n + k] * (p[3 * k + axis] - p[9 + axis]);
    return point;
  }

  private carriedAt(n: number, corners: number[][]): number[] {
    const carried = corners[3].slice(3);
    for (let k = 0; k < 3; k++)
      for (let c = 3; c < this.width; c++)
        carried[c - 3] += this.crossing.places[4 * n + k] * (corners[k][c] - corners[3][c]);
    return carried;
  }
}
