import { blend } from "../cuts/affine-fit";
import { SHAPES } from "../element/shapes";
import { cross, dot, length, scale, subtract, type Vec3 } from "../vector";
import type { Work } from "../work";
import { pieceOf, type Piece, type Task } from "./piece";
import { boxPolytope, chartAround, chartPolytope, clipped, volumeOf, type Chart, type Polytope } from "./polytope";
import { linearBound, quadraticFit, type QuadraticFit, type Vec4 } from "./quadratic-fit";
import type { Subject } from "./subject";

/** On the reference shape: how far a level that is flush with a wall may be beyond it. */
const FLUSH_SLACK = 2e-5;
/** The most samples along an axis. They resolve a polynomial of any degree over this many of its nodes' spacings. */
const MAX_SAMPLES = 5;
const MAX_CORNERS = 64;
const ORIGIN: Vec3 = [0, 0, 0];

/** The reference shape. The axes that it lacks run from -1 to 1. */
function wholeShape({ shape, flushWalls }: Subject): Polytope {
  const { dimension, walls } = SHAPES[shape];
  const [low, high] = [-0.5, 1.5].map(
    (end) => ORIGIN.map((_, axis) => (axis < dimension ? end : Math.sign(end))) as Vec3,
  );
  return walls.reduce(
    (polytope, [a, b, c, d], n) => clipped(polytope, [a, b, c], ORIGIN, d + ((flushWalls >> n) & 1) * FLUSH_SLACK),
    boxPolytope(low, high),
  );
}

/** The part of a polytope where a weighted sum of the fitted functions, plus `shift`, may be positive. */
function wherePositive(polytope: Polytope, chart: Chart, fit: QuadraticFit, weights: Vec4, shift: number): Polytope {
  const { value, slopes, reach } = linearBound(fit, weights);
  return clipped(polytope, blend(chart.rows, slopes), chart.centre, value + reach + shift);
}

/**
 * The gradient of the plane that halves a chart along an axis. In a thin cell another axis can run the same way in
 * space. Halving each in turn would make a grid of what is a strip, so the cut then goes across both.
 */
function cutAlong({ rows }: Chart, { linear }: QuadraticFit, axis: number): Vec3 {
  const own = linear[axis];
  const shares = linear.map((other) => dot(other, own) / dot(own, own));
  const isAlike = linear.map(
    (other, n) =>
      Math.abs(shares[n]) > 0.2 && Math.abs(shares[n]) < 5 && length(cross(other, own)) < 0.02 * dot(own, own),
  );
  return isAlike.filter(Boolean).length > 1
    ? blend(
        rows,
        shares.map((share, n) => (isAlike[n] ? share : 0)),
      )
    : rows[axis];
}

/**
 * Halves a region's own extent along a gradient. Rounding can leave a very flat region too dented to cut, and one with
 * many corners is slow to chart. Then its chart's box is cut instead.
 */
function halvesOf(polytope: Polytope, chart: Chart, gradient: Vec3): Polytope[] {
  function cut(whole: Polytope): Polytope[] {
    const heights = whole.map(({ at }) => dot(gradient, subtract(at, chart.centre)));
    const middle = (Math.min(...heights) + Math.max(...heights)) / 2;
    return [1, -1].map((sign) => clipped(whole, scale(gradient, sign), chart.centre, -sign * middle));
  }
  const halves = polytope.length > MAX_CORNERS ? [polytope] : cut(polytope);
  return halves.includes(polytope) ? cut(chartPolytope(chart)) : halves;
}

/** The axis to halve along if the chart is so long that the samples could miss a wave of the level. */
function axisOfAliasing({ levelDegree }: Subject, { axes }: Chart): number | null {
  const lengths = axes.map(length);
  const longest = Math.max(...lengths);
  return levelDegree >= MAX_SAMPLES && 2 * longest * levelDegree > MAX_SAMPLES ? lengths.indexOf(longest) : null;
}

/**
 * Divides what is in view of an oversized patch into pieces. A convex region of the reference shape is fitted, clipped
 * to where the fit can be in view and on the level, and fitted again; it is halved when clipping gains little. A chart
 * lies any way that its region does, so a thin cell or a grazing view costs no more pieces than any other.
 *
 * Each fit takes one from `budget.fits`. Null when they run out, or when the patch is not finite.
 */
export function* divide(task: Task, budget: { fits: number }): Work<Piece[] | null> {
  const { subject, frustum } = task;
  const { dimension } = SHAPES[subject.shape];
  const samples = Math.min(MAX_SAMPLES, subject.order + 1);
  // A chart is no thinner than this, or its fit would be all rounding.
  const least = Math.max(1e-12, (0.01 * frustum.near) / subject.size);
  const pieces: Piece[] = [];
  const chartOf = (polytope: Polytope) => (polytope.length > 0 ? chartAround(polytope, least) : null);
  const whole = wholeShape(subject);
  const open: [Polytope, Chart | null][] = [[whole, chartOf(whole)]];

  for (let next = open.pop(); next; next = open.pop()) {
    let [polytope] = next;
    const [, chart] = next;
    if (!chart) continue;
    if (budget.fits-- <= 0) return null;
    yield;
    const fit = quadraticFit(chart, dimension, samples, subject.write);
    if (!Number.isFinite(fit.error.reduce((sum, error, c) => sum + error + fit.constant[c], 0))) return null;
    for (const [a, b, c, d] of frustum.sides) polytope = wherePositive(polytope, chart, fit, [a, b, c, 0], d);
    const aliasedAxis = axisOfAliasing(subject, chart);
    if (dimension === 3 && aliasedAxis === null) {
      const slope = length(blend(chart.rows, linearBound(fit, [0, 0, 0, 1]).slopes));
      const margin = least * slope + 1000 * subject.levelNoiseAt(chart.centre);
      for (const sign of [1, -1]) polytope = wherePositive(polytope, chart, fit, [0, 0, 0, sign], margin);
    }
    if (polytope.length === 0) continue;

    const found = aliasedAxis ?? pieceOf(task, chart, polytope, fit);
    if (typeof found !== "number") {
      if (found) pieces.push(found);
      continue;
    }
    const tighter = chartOf(polytope);
    if (!tighter || volumeOf(tighter) < volumeOf(chart) / 3) open.push([polytope, tighter]);
    else {
      // A wave of the level can run across the cell too.
      const gradient = aliasedAxis === null ? cutAlong(chart, fit, found) : chart.rows[found];
      open.push(...halvesOf(polytope, chart, gradient).map((half): [Polytope, Chart | null] => [half, chartOf(half)]));
    }
  }
  return pieces;
}
