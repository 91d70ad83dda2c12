// Where an expression is least and largest: every cell is sampled, and the most promising ones are searched.
import { clampToShape, positionAt } from "../element/geometry";
import { quantityAt, resolveComponent, type Component } from "../element/quantity";
import { SHAPES, dimensionOf } from "../element/shapes";
import { jetEvaluator } from "../formula/evaluate";
import { needsCell } from "../formula/tree";
import { isPatchBlock } from "../mesh/elements";
import { topDimension } from "../mesh/measure";
import { numberAt } from "../mesh/model";
import { simplexSize, stoutSimplices } from "../poly/slivers";
import { AXES, add, dot, mix, unitVector, type Vec3 } from "../vector";
import type { ElementPick } from "../view/schema";
import type { Task } from "../work";
import { cellSampler, samplePlaces, spanOf } from "./cell-bounds";
import type { Element } from "./cell-sides";
import type { MeshExpression } from "./mesh-expression";
import { blockPieces, jetReader } from "./pieces";

const SEARCHED_CELLS = 64;
const [SHORTEST_STEP, MAX_STEPS] = [1e-7, 400];
/** Of the way to a simplex's centre. A gradient jumps between the simplices of a polyhedron, so a place must be in one. */
const INSET = 1e-4;

export interface Extreme {
  value: number;
  pick: ElementPick;
}

/** Steps along each axis, and halves the step when none gains. */
function climbed(height: (at: Vec3) => number, start: Vec3, kept: (at: Vec3) => Vec3): Vec3 {
  let [at, best] = [start, height(start)];
  for (let step = 0.125, n = 0; step > SHORTEST_STEP && n < MAX_STEPS; n++) {
    const before = best;
    for (const next of AXES.flatMap((axis) => [step, -step].map((by) => kept(add(at, unitVector(axis), by))))) {
      const own = height(next);
      if (own > best) [at, best] = [next, own];
    }
    if (best === before) step /= 2;
  }
  return at;
}

function extremeIn(expression: MeshExpression, { block, element }: Element, component: Component, sign: number) {
  const { mesh, nodes } = expression;
  const [source, valuesAt] = [mesh.blocks[block], jetEvaluator(nodes)];
  const all = blockPieces(expression, block).of(element);
  const pieces =
    isPatchBlock(source) || !needsCell(nodes)
      ? all
      : stoutSimplices(all.map(({ geometry }) => simplexSize(geometry))).map((n) => all[n]);
  const starts = pieces
    .flatMap((piece) => {
      const [{ shape }, jetsAt] = [piece.geometry, jetReader(piece)];
      const height = (at: Vec3) => sign * quantityAt(valuesAt(shape, jetsAt(at)), 0, nodes.length, component);
      // The centre comes first, and so stays where all places tie.
      return [SHAPES[shape].centre, ...samplePlaces(piece)].map((at) => ({ piece, height, at, reached: height(at) }));
    })
    .filter(({ reached }) => Number.isFinite(reached));
  if (starts.length === 0) return [];
  const { piece, height, at: start } = starts.reduce((best, each) => (each.reached > best.reached ? each : best));
  const { shape } = piece.geometry;
  // By a corner, clamping can leave a point a little outside, where it would gain.
  const isInside = (at: Vec3) => SHAPES[shape].walls.every((wall) => dot(wall, at) + wall[3] > -1e-14);
  const peak = climbed(
    (at) => (isInside(at) ? height(at) : NaN),
    start,
    (at) => clampToShape(shape, at),
  );
  const at = isPatchBlock(source) ? peak : mix(peak, SHAPES[shape].centre, INSET);
  const place = { at: isPatchBlock(source) ? at : ([0, 0, 0] as Vec3), point: positionAt(piece.geometry, at) };
  const pick = { block, shape: source.shape, number: numberAt(source.numbers, element), ...place };
  return [{ value: sign * height(at), pick }];
}

/** Over the cells of highest dimension. A peak that is much narrower than its cell can be missed. */
export function* extremesOf(
  expression: MeshExpression,
  asked: Component,
): Task<{ min: Extreme | null; max: Extreme | null }> {
  const { mesh, nodes } = expression;
  const [component, top] = [resolveComponent(asked, nodes.length), topDimension(mesh)];
  const total = mesh.blocks.reduce((sum, { count }) => sum + count, 0);
  const [lowest, highest]: (Element & { height: number })[][] = [[], []];
  function note(best: typeof lowest, block: number, element: number, height: number): void {
    if (!(height > (best.at(SEARCHED_CELLS - 1)?.height ?? -Infinity))) return;
    best.splice(best.findLastIndex((other) => other.height >= height) + 1, 0, { block, element, height });
    best.length = Math.min(best.length, SEARCHED_CELLS);
  }
  let done = 0;
  for (const [block, { shape, count }] of mesh.blocks.entries()) {
    const samplesOf = dimensionOf(shape) === top && cellSampler(expression, block, component);
    for (let element = 0; samplesOf && element < count; element++) {
      yield done++ / total;
      const [min, max] = spanOf(samplesOf(element));
      note(lowest, block, element, -min);
      note(highest, block, element, max);
    }
  }
  function* search(cells: Element[], sign: number): Task<Extreme | null> {
    let best: Extreme | null = null;
    for (const cell of cells) {
      yield 1;
      for (const found of extremeIn(expression, cell, component, sign))
        if (!best || sign * found.value > sign * best.value) best = found;
    }
    return best;
  }
  return { min: yield* search(lowest, -1), max: yield* search(highest, 1) };
}
