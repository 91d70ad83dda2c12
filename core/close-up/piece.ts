import { blend } from "../cuts/affine-fit";
import { SHAPES } from "../element/shapes";
import { dot, dualBasis, length, type Vec3 } from "../vector";
import { pixelSizeAt, type Frustum } from "./frustum";
import { inChart, type Chart, type Polytope } from "./polytope";
import { PAIRS, bendByAxis, linearBound, mixed, type QuadraticFit, type Vec4 } from "./quadratic-fit";
import type { Subject } from "./subject";

/** A small, well-shaped part of an oversized patch. */
export interface Piece {
  chart: Chart;
  /** The pixel, from the line of sight, and the depth that the fit is relative to. */
  origin: Vec3;
  /** In pixels at that depth. Its x and y are what they would be if the line of sight went through that pixel. */
  fit: QuadraticFit;
  /** A rectangle around it on the screen, from that pixel: a unit vector, and the ranges along and across that. */
  cover: { along: number[]; ranges: number[][] };
  /** How far the fit's level can be from the true one, once it is in float32. */
  levelError: number;
  /** Whether float64's own rounding is enough to move it on the screen. */
  isNoisy: boolean;
}

/** In pixels: how far a fit may be from the true patch, and how far a chart may reach from its centre. */
const TOLERANCE = 0.01;
const REACH = 4096;
/** On the reference shape: how far a fit's level may be from 0, however thin the cell. */
const LEVEL_TOLERANCE = 2e-6;
/** How many times larger a pixel may be at one end of a chart than at the other. */
const SPREAD = 4;
/** The level's slope across a chart, chosen to be like that of x and y, since the shader stops on their sum. */
const LEVEL_SLOPE = 1000;
/** A fit's error is a sum over its samples, and so up to this many times their rounding. */
const NOISE_GAIN = 40;
/** In pixels. A piece this narrow is not divided to follow a silhouette. */
const HAIRLINE = 0.05;
/** How far shaders/passes/close-up.fragment.wgsl lets Newton's method go in a chart. */
const NEWTON_RANGE = 1.25;

const AXES = [0, 1, 2];
const largestOf = (scores: number[]): number => Math.max(0, scores.indexOf(Math.max(...scores)));
const sumOf = (terms: number[]): number => terms.reduce((sum, term) => sum + Math.abs(term), 0);

/** The axis to halve along if a pixel's size changes too much over the chart. */
function axisOfSpread(fit: QuadraticFit, { convergence }: Frustum): number | null {
  const { value, slopes, reach } = linearBound(fit, [0, 0, convergence, 0]);
  const change = sumOf(slopes) + reach;
  if (1 + value + change <= SPREAD * (1 + value - change)) return null;
  const bends = bendByAxis(fit, 2);
  return largestOf(AXES.map((axis) => Math.abs(fit.linear[axis][2]) + bends[axis]));
}

/** The axis to halve along if the chart is too large on the screen. A bend counts most, as it keeps clipping loose. */
function axisOfSize(fit: QuadraticFit): number | null {
  const [xs, ys] = [bendByAxis(fit, 0), bendByAxis(fit, 1)];
  const [sizes, bends] = [fit.linear.map(([x, y]) => Math.hypot(x, y)), AXES.map((n) => Math.hypot(xs[n], ys[n]))];
  return sumOf([...sizes, ...bends]) <= REACH ? null : largestOf(AXES.map((n) => sizes[n] + 8 * bends[n]));
}

/** The gradients of the level in space, and on the reference shape. */
function levelSlopes({ linear }: QuadraticFit, { rows }: Chart): [number, number] {
  const changes = linear.map((term) => term[3]);
  const inSpace = dualBasis(linear[0], linear[1], linear[2]);
  return [inSpace ? length(blend(inSpace, changes)) : 0, length(blend(rows, changes))];
}

function coverOf({ constant, linear, quadratic }: QuadraticFit, corners: Vec3[], convergence: number): Piece["cover"] {
  const [x, y] = linear[largestOf(linear.map((term) => Math.hypot(term[0], term[1])))];
  const along = x || y ? [x / Math.hypot(x, y), y / Math.hypot(x, y)] : [1, 0];
  const points = corners.map((corner) =>
    AXES.map(
      (c) =>
        constant[c] +
        dot(
          corner,
          linear.map((term) => term[c]),
        ),
    ),
  );
  const depthBend = convergence * sumOf(quadratic.map((term) => term[2]));
  const leastSpread = Math.max(1 / SPREAD, Math.min(...points.map((point) => 1 + convergence * point[2])) - depthBend);
  const ranges = [along, [-along[1], along[0]]].map(([a, b]) => {
    const places = points.map((point) => (a * point[0] + b * point[1]) / (1 + convergence * point[2]));
    const [low, high] = [Math.min(...places), Math.max(...places)];
    const bend = sumOf(quadratic.map((term) => a * term[0] + b * term[1])) + Math.max(-low, high) * depthBend;
    return [low - bend / leastSpread, high + bend / leastSpread];
  });
  return { along, ranges };
}

/**
 * The axis to halve along unless Newton's method is sure to find the one point of the chart that is at a pixel. It is
 * when the change of the Jacobian, in units of the Jacobian, has a spectral radius below a half.
 */
function axisOfNewton(fit: QuadraticFit, [x, y]: number[], convergence: number): number | null {
  const residualOf = (term: Vec4): Vec3 => [
    term[0] - x * convergence * term[2],
    term[1] - y * convergence * term[2],
    term[3],
  ];
  const [a, b, c] = fit.linear.map(residualOf);
  const inverse = dualBasis(a, b, c);
  if (!inverse) return largestOf(AXES.map((axis) => sumOf([0, 1, 3].map((n) => bendByAxis(fit, n)[axis]))));
  const [m, scores] = [AXES.map((i) => AXES.map((j): number => (i === j ? 0.5 : 0))), [0, 0, 0]];
  PAIRS.forEach((pair, n) => {
    for (const i of AXES) {
      const change = NEWTON_RANGE * Math.abs(dot(inverse[i], residualOf(fit.quadratic[n])));
      for (const axis of pair) [m[i][axis], scores[axis]] = [m[i][axis] - change, scores[axis] + change];
    }
  });
  // A matrix with no positive entry off its diagonal has only positive eigenvalues if its leading minors are positive.
  const minor = (i: number, j: number) => m[0][i] * m[1][j] - m[0][j] * m[1][i];
  const determinant = m[2][0] * minor(1, 2) - m[2][1] * minor(0, 2) + m[2][2] * minor(0, 1);
  return m[0][0] > 0 && minor(0, 1) > 0 && determinant > 0 ? null : largestOf(scores);
}

/** Stands in for the axes that a patch lacks: a surface's level is its third, and a curve is as wide as its ribbon. */
function completed(fit: QuadraticFit, dimension: number, halfWidth: number): QuadraticFit {
  if (dimension === 3) return fit;
  const [x, y] = fit.linear[0];
  const size = Math.hypot(x, y) || 1;
  const second: Vec4 = dimension === 2 ? fit.linear[1] : [(-y * halfWidth) / size, (x * halfWidth) / size, 0, 0];
  return { ...fit, linear: [fit.linear[0], second, [0, 0, 0, LEVEL_SLOPE]] };
}

/** What is being divided, and for which picture. `halfWidth` is that of a curve's ribbon, in pixels. */
export interface Task {
  subject: Subject;
  frustum: Frustum;
  halfWidth: number;
}

/** The piece for the part of a chart that is in view; else the axis to halve it along, or null if it is too small to see. */
export function pieceOf(task: Task, chart: Chart, polytope: Polytope, seen: QuadraticFit): Piece | number | null {
  const { subject, frustum } = task;
  const { convergence } = frustum;
  const { dimension } = SHAPES[subject.shape];
  const spreadAxis = axisOfSpread(seen, frustum);
  if (spreadAxis !== null) return spreadAxis;

  const depth = seen.constant[2];
  const pixel = pixelSizeAt({ ...frustum, near: 0 }, depth);
  const [x, y] = [0, 1].map((c) => Math.round(seen.constant[c] / pixel));
  const levelScale = LEVEL_SLOPE / (sumOf(seen.linear.map((term) => term[3])) || 1);
  const rows: Vec4[] = [
    [1 / pixel, 0, (-x * convergence) / pixel, 0],
    [0, 1 / pixel, (-y * convergence) / pixel, 0],
    [0, 0, 1 / pixel, 0],
    [0, 0, 0, levelScale],
  ];
  const local = mixed(seen, rows, [-x / pixel, -y / pixel, -depth / pixel, 0]);
  const sizeAxis = axisOfSize(local);
  if (sizeAxis !== null) return sizeAxis;

  const fit = completed(local, dimension, task.halfWidth);
  const corners = polytope.map(({ at }) => inChart(chart, at));
  const cover = coverOf(fit, corners, convergence);
  const [long, wide] = cover.ranges.map(([low, high]) => high - low);
  if (Math.max(long, wide) + fit.error[0] + fit.error[1] < HAIRLINE) return null;

  const noise = (4e-16 * (subject.size + Math.abs(depth))) / pixel;
  const levelNoise = subject.levelNoiseAt(chart.centre) * levelScale;
  const [inSpace, onShape] = dimension === 3 ? levelSlopes(fit, chart) : [1, 1];
  const allowed = AXES.map(() => TOLERANCE + NOISE_GAIN * noise);
  allowed.push(Math.min(TOLERANCE * inSpace, LEVEL_TOLERANCE * onShape) + NOISE_GAIN * levelNoise + 1e-300);
  if (fit.error.some((error, c) => error > allowed[c]))
    return largestOf(fit.errorByAxis.map((errors) => sumOf(errors.map((error, c) => error / allowed[c]))));

  const { along, ranges } = cover;
  const ends = ranges[0].flatMap((a) =>
    ranges[1].map((b) => [a * along[0] - b * along[1], a * along[1] + b * along[0]]),
  );
  for (const place of wide < HAIRLINE ? [] : convergence > 0 ? ends : [[0, 0]]) {
    const axis = axisOfNewton(fit, place, convergence);
    if (axis === null) continue;
    // On a silhouette, rounding names the axis. Halving one that has no length would never make a hairline.
    const lengths = local.linear.map(length);
    const isSpent = lengths[axis] < TOLERANCE / 10 && length(chart.axes[axis]) < LEVEL_TOLERANCE;
    return isSpent ? largestOf(lengths) : axis;
  }
  const levelError = fit.error[3] + NOISE_GAIN * levelNoise + 1e-6 * LEVEL_SLOPE;
  return {
    chart,
    origin: [x, y, depth],
    fit,
    cover,
    levelError,
    isNoisy: noise + levelNoise / inSpace > 10 * TOLERANCE,
  };
}
