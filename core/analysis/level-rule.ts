// Quadrature on the zero level of a polynomial over the cube, after Saye, "High-order quadrature methods for implicitly
// defined surfaces and volumes in hyperrectangles" (2015). The level is a height over the other axes. Their range is
// split wherever that height leaves the box, so that each Gauss rule sees a smooth function.
import { fixAxis, lineJet } from "../element/tensor-grid";
import { halve, type TensorPatch } from "../element/tensor-patch";
import type { Vec3 } from "../vector";
import type { Rule } from "./rules";

const MAX_DEPTH = 9;
const MAX_ROOT_DEPTH = 40;

/** 0 counts as above, so that a level which lies on a wall belongs to one side of it. */
const isBelow = (x: number): boolean => x < 0;
export const changesSign = (values: Float64Array): boolean => values.some(isBelow) && !values.every(isBelow);

function rootBetweenEnds(line: Float64Array): number {
  const last = line[line.length - 1];
  if (line[0] === 0 || last === 0) return Number(last === 0);
  let [low, high, t] = [0, 1, line[0] / (line[0] - last)];
  for (let step = 0; step < 60; step++) {
    const [value, slope] = lineJet(line, t);
    if (isBelow(value) === isBelow(line[0])) low = t;
    else high = t;
    const next = t - value / slope;
    if (Math.abs(next - t) < 1e-15) break;
    t = next > low && next < high ? next : (low + high) / 2;
  }
  return t;
}

/** Of a patch that varies along one axis, from 0 to 1. */
function rootsOf(line: TensorPatch, axis: number, depth = 0): number[] {
  const { coefficients: c } = line;
  const changes = c.reduce((count, x, n) => count + Number(n > 0 && isBelow(x) !== isBelow(c[n - 1])), 0);
  if (changes <= 1 || depth === MAX_ROOT_DEPTH) return changes % 2 === 1 ? [rootBetweenEnds(c)] : [];
  return halve(line, axis).flatMap((half, n) => rootsOf(half, axis, depth + 1).map((t) => (n + t) / 2));
}

/** The patch on each of the edges or faces where some axes are at their ends. */
const atEnds = (patch: TensorPatch, axes: number[]): TensorPatch[] =>
  axes.reduce((all, axis) => all.flatMap((each) => [0, 1].map((end) => fixAxis(each, axis, end))), [patch]);

/** The mean step of the coefficients along an axis if none goes the other way, and else less than any such. */
function steepness({ sides, coefficients: c }: TensorPatch, axis: number): number {
  const stride = sides.slice(0, axis).reduce((product, side) => product * side, 1);
  let [rise, fall] = [0, 0];
  for (let n = 0; n < c.length; n++) {
    if (Math.floor(n / stride) % sides[axis] === 0) continue;
    rise += Math.max(0, c[n] - c[n - stride]);
    fall += Math.max(0, c[n - stride] - c[n]);
  }
  const against = Math.min(rise, fall) / (rise + fall || 1);
  return against < 1e-10 && rise + fall > 0 ? rise + fall : -1 - against;
}

/** The axes from the outermost to the height, and whether each is monotonic wherever roots are sought along it. */
function orderOf(patches: TensorPatch[], axes: number[]): { order: number[]; isMonotonic: boolean } {
  const crossed = patches.filter(({ coefficients }) => changesSign(coefficients));
  if (axes.length === 1 || crossed.length === 0) return { order: axes, isMonotonic: true };
  const scores = axes.map((axis) => Math.min(...crossed.map((patch) => steepness(patch, axis))));
  const best = axes[scores.indexOf(Math.max(...scores))];
  const outer = orderOf(
    crossed.flatMap((patch) => atEnds(patch, [best])),
    axes.filter((axis) => axis !== best),
  );
  return { order: [...outer.order, best], isMonotonic: outer.isMonotonic && Math.max(...scores) > 0 };
}

export interface LevelBox {
  patch: TensorPatch;
  order: number[];
}

/** Boxes that hold all of the level. Where it touches itself or a wall, the smallest are still not monotonic. */
export function levelBoxes(patch: TensorPatch, dimension: number, depth = 0): LevelBox[] {
  if (!changesSign(patch.coefficients)) return [];
  const { order, isMonotonic } = orderOf([patch], [0, 1, 2].slice(0, dimension));
  if (isMonotonic || depth === MAX_DEPTH) return [{ patch, order }];
  return halve(patch, depth % dimension).flatMap((half) => levelBoxes(half, dimension, depth + 1));
}

/** Visits the points of a rule. Their weights integrate over the cube against the delta function of the polynomial. */
export function visitLevel(box: LevelBox, rule: Rule, visit: (point: Vec3, weight: number) => void): void {
  const { low, high } = box.patch;
  function descend(patch: TensorPatch, [axis, ...inner]: number[], point: Vec3, weight: number): void {
    const width = high[axis] - low[axis];
    const pointAt = (t: number) => point.with(axis, low[axis] + width * t) as Vec3;
    const roots = atEnds(patch, inner).flatMap((line) => rootsOf(line, axis));
    if (inner.length === 0) {
      for (const t of roots) visit(pointAt(t), (weight * width) / Math.abs(lineJet(patch.coefficients, t)[1]));
      return;
    }
    const breaks = [0, ...roots.sort((a, b) => a - b), 1];
    breaks.slice(1).forEach((to, n) => {
      const [from, span] = [breaks[n], to - breaks[n]];
      for (const [t, share] of span > 1e-14 ? rule : []) {
        const fixed = fixAxis(patch, axis, from + span * t);
        if (changesSign(fixed.coefficients))
          descend(fixed, inner, pointAt(from + span * t), weight * width * span * share);
      }
    });
  }
  descend(box.patch, box.order, [0, 0, 0], 1);
}
