import type { Vec3 } from "../vector";
import type { Polynomial } from "./bernstein";
import { placeAbove } from "./kernel-bound";
import { cornerSlots } from "./lattice";
import { localPeak } from "./local-peak";
import { enclosure, quantityAt, type Component } from "./quantity";
import { SHAPES, type PatchShape } from "./shapes";
import {
  bestAxis,
  collapse,
  differenceAlong,
  entryPoint,
  halve,
  tensorCorners,
  toTensor,
  type TensorPatch,
} from "./tensor-patch";

/** The polynomials of a field on some elements. `read` may reuse its result. */
export interface PolynomialSource {
  count: number;
  read(element: number): Polynomial;
}

/** Fractions of the range. Each pass proves the extremes to one of them, so stopping early leaves a known error. */
const TOLERANCES = [1e-1, 1e-2, 1e-3, 1e-4, 1e-5, 1e-6, 1e-8, 1e-10];
/** Coefficients that subdivision may visit. An extreme along a ridge or a plateau would otherwise never be proven. */
const BASE_WORK = 2e7;
/** The first passes may visit this many pieces of each element. Rough data needs more of them as the degree grows. */
const piecesFor = ({ sides: [side] }: TensorPatch): number => Math.max(40, 4 * side ** 2);
const MAX_DEPTH = 90;
const FINEST = TOLERANCES[TOLERANCES.length - 1];
/** An element is rough when its Bernstein enclosure is this many times as wide as the range of the corners' values. */
const ROUGH = 2;
/** Of the range: what rounding can add to a peak that is climbed again. */
const SAME_PEAK = 1e-4;
/** More rough elements than this that come near the best value are a tie, which only the passes can afford. */
const FEW_RIVALS = 8;
/** Screening stops once it has failed this many times more than it has succeeded, as it does on a plateau. */
const MAX_FAILURES = 32;

interface Candidate {
  source: PolynomialSource;
  element: number;
  /** No value in the element is higher. Each pass tightens it. */
  bound: number;
  /** That of its Bernstein enclosure. */
  width: number;
}

/**
 * Branch and bound for the highest value of `sign` × the quantity, starting from a value that is attained. It leaves each
 * candidate with the bound that it has proven.
 */
function highest(
  candidates: Candidate[],
  component: Component,
  sign: 1 | -1,
  start: number,
  span: number,
  onBetter?: (place: ExtremePlace) => void,
): number {
  let searched = 0;
  let shape: PatchShape = "point";
  let best = start;
  let work = BASE_WORK;
  let netFailures = 0;
  const boundOf = (patch: TensorPatch) =>
    sign * enclosure(patch.coefficients, patch.components, component)[sign > 0 ? 1 : 0];
  const isSettled = (bound: number, fraction: number) =>
    bound <= best + Math.max(fraction * (span + best - start), 1e-15 * Math.abs(best));

  function patchOf({ source, element }: Candidate): TensorPatch {
    const polynomial = source.read(element);
    [searched, shape] = [element, polynomial.shape];
    return toTensor(polynomial);
  }

  /** Gives the bound that it has proven for the piece. */
  function search(patch: TensorPatch, bound: number, fraction: number, depth: number): number {
    for (const corner of tensorCorners(patch)) {
      const value = sign * quantityAt(patch.coefficients, corner, patch.components, component);
      if (value > best) onBetter?.({ element: searched, at: entryPoint(shape, patch, corner), value: sign * value });
      best = Math.max(best, value);
    }
    if (isSettled(bound, fraction) || depth === MAX_DEPTH || (work -= patch.coefficients.length + 30) < 0) return bound;
    // A magnitude bends even where its components are straight.
    const order = component === null ? 1 : 2;
    const halves = halve(
      patch,
      bestAxis(patch, (axis) => differenceAlong(patch, axis, order)),
    );
    const bounds = halves.map(boundOf);
    const [first, second] = bounds[0] >= bounds[1] ? [0, 1] : [1, 0];
    return Math.max(
      search(halves[first], bounds[first], fraction, depth + 1),
      search(halves[second], bounds[second], fraction, depth + 1),
    );
  }

  /** Proves that a rough element cannot beat the best value, or climbs the peaks that may. Gives the best value then. */
  function screen(candidate: Candidate): number {
    let patch: TensorPatch | undefined;
    while (netFailures < MAX_FAILURES && !isSettled(candidate.bound, FINEST)) {
      const place = placeAbove((patch ??= patchOf(candidate)), component, sign, best);
      if (!place) {
        candidate.bound = best;
        netFailures--;
        break;
      }
      const { at, value } = localPeak(patch, component, sign, place);
      const isNewPeak = !isSettled(sign * value, SAME_PEAK);
      if (sign * value > best) onBetter?.({ element: searched, at: collapse(shape, at), value });
      best = Math.max(best, sign * value);
      if (!isNewPeak) {
        netFailures++;
        break;
      }
    }
    return best;
  }

  const unsettled = (list: Candidate[]) =>
    list.filter(({ bound }) => !isSettled(bound, FINEST)).sort((a, b) => b.bound - a.bound);

  // A smooth vector of constant length has no range, and yet an enclosure as wide as its turning.
  const size = component === null ? Math.max(span, Math.abs(start)) : span;
  // Subdividing a rough element takes hundreds of pieces, so only those that hold a value near the best come to it.
  const rough = unsettled(candidates.filter(({ width }) => width > ROUGH * size));
  const limits = rough.map(screen);
  // An element that failed against a lower value may pass against the best.
  rough.filter((_, n) => limits[n] < best).forEach(screen);
  // By now the best value is nearly always the true one, and proving it at once spares starting anew in each pass.
  const rivals = unsettled(rough);
  for (const candidate of rivals.length <= FEW_RIVALS ? rivals : []) {
    const patch = patchOf(candidate);
    candidate.bound = Math.min(candidate.bound, search(patch, boundOf(patch), FINEST, 0));
  }
  work = BASE_WORK;

  let open = candidates;
  for (const [pass, fraction] of TOLERANCES.entries()) {
    for (const candidate of (open = unsettled(open))) {
      if (isSettled(candidate.bound, fraction) || work < 0) break;
      const patch = patchOf(candidate);
      work += patch.coefficients.length * (pass < 3 ? piecesFor(patch) : -1);
      candidate.bound = Math.min(candidate.bound, search(patch, boundOf(patch), fraction, 0));
    }
    // What one pass was allowed and did not need is not for the next to spend on a ridge.
    work = Math.min(work, BASE_WORK);
  }
  return best;
}

export interface Extremes {
  /** Values that the quantity takes. */
  range: [number, number];
  /** Proven to hold every value. It is wider than `range` where the work ran out. */
  bounds: [number, number];
}

/**
 * The true minimum and maximum of a piecewise polynomial: corner values are attained, control values enclose, and only
 * pieces that could still beat the best value are subdivided. Elements that hold a NaN or an infinity are left out.
 */
export function boundedExtremes(sources: PolynomialSource[], component: Component): Extremes | null {
  let [min, max] = [Infinity, -Infinity];
  const [lows, highs]: Candidate[][] = [[], []];
  for (const source of sources) {
    let corners: readonly number[] | undefined;
    for (let element = 0; element < source.count; element++) {
      const { shape, degree, components, coefficients } = source.read(element);
      const [low, high] = enclosure(coefficients, components, component);
      if ((low >= min && high <= max) || !Number.isFinite(low + high)) continue;
      for (const slot of (corners ??= cornerSlots(shape, degree))) {
        const value = quantityAt(coefficients, slot, components, component);
        [min, max] = [Math.min(min, value), Math.max(max, value)];
      }
      if (low < min) lows.push({ source, element, bound: -low, width: high - low });
      if (high > max) highs.push({ source, element, bound: high, width: high - low });
    }
  }
  if (min > max) return null;
  max = highest(highs, component, 1, max, max - min);
  min = 0 - highest(lows, component, -1, -min, max - min);
  const proven = (list: Candidate[], attained: number) =>
    list.reduce((most, { bound }) => Math.max(most, bound), attained);
  return { range: [min, max], bounds: [0 - proven(lows, -min), proven(highs, max)] };
}

export const extremes = (sources: PolynomialSource[], component: Component): [number, number] | null =>
  boundedExtremes(sources, component)?.range ?? null;

export interface ExtremePlace {
  element: number;
  at: Vec3;
  value: number;
}

/** Where the quantity is highest or, with `sign` -1, lowest. On an element where it is constant, that is the centre. */
export function extremePlace(source: PolynomialSource, component: Component, sign: 1 | -1): ExtremePlace | null {
  let best: ExtremePlace = { element: -1, at: [0, 0, 0], value: -sign * Infinity };
  let [min, max] = [Infinity, -Infinity];
  const candidates: Candidate[] = [];
  for (let element = 0; element < source.count; element++) {
    const { shape, degree, components, coefficients } = source.read(element);
    const [low, high] = enclosure(coefficients, components, component);
    if (!Number.isFinite(low + high)) continue;
    const bound = sign > 0 ? high : -low;
    cornerSlots(shape, degree).forEach((slot, corner) => {
      const value = quantityAt(coefficients, slot, components, component);
      // The enclosure of rough data is many times its range, and would make every tolerance too wide.
      [min, max] = [Math.min(min, value), Math.max(max, value)];
      const at = low === high ? SHAPES[shape].centre : SHAPES[shape].corners[corner];
      if (sign * value > sign * best.value) best = { element, at, value };
    });
    if (bound > sign * best.value) candidates.push({ source, element, bound, width: high - low });
  }
  if (best.element < 0) return null;
  highest(candidates, component, sign, sign * best.value, max - min, (place) => (best = place));
  return best;
}
