import { numberIn } from "../../core/dataset/chunk";
import { ON_ELEMENT, toleranceOf } from "../../core/element/geometry";
import { lineCrossings } from "../../core/element/rays";
import type { Shape } from "../../core/element/shapes";
import { slotsOf } from "../../core/formula/tree";
import { patchReader, wholeChunk } from "../../core/patches/patch-set";
import { loopsOf } from "../../core/poly/loops";
import {
  boxDiagonal,
  boxOf,
  distance,
  mix,
  pointAt,
  roundingAt,
  subtract,
  type Box,
  type Vec3,
} from "../../core/vector";
import type { Work } from "../../core/work";
import type { StepData } from "../data/step-data";
import { fieldValue } from "../inspect/field-value";
import { storedElements, type StoredElements } from "../inspect/stored-element";
import { paced } from "../scene/pacing";
import { advance, ofHighestDimension, wholeChunks, type NumberedChunk } from "./chunks";
import type { TaskControl } from "../../core/work";

export interface Segment {
  from: Vec3;
  to: Vec3;
}

/** The part of a line that is in one element. The next starts where it ends, with its own value, unless there is a gap. */
export interface Crossing {
  shape: Shape;
  number: number;
  /** Whether the line was outside every element since the crossing before, or since its start. */
  followsGap: boolean;
  samples: { distance: number; point: Vec3; value: number[] | null }[];
}

/** Over the whole line. Every element that it crosses gets its two ends besides, and enough for its degree. */
const SAMPLES = 400;
const HALVINGS = 26;
/** In tolerances of an element. Points within one count as inside, so a shorter crossing only grazes it. */
const GRAZE = 10;

/** An element whose box the line meets, between two fractions of its length. */
interface Candidate {
  summary: NumberedChunk;
  elements: StoredElements;
  element: number;
  number: number;
  span: [number, number];
}

function spanIn(box: Box, { from, to }: Segment): [number, number] | null {
  const reach = GRAZE * ON_ELEMENT * boxDiagonal(box);
  let [start, end] = [0, 1];
  for (let axis = 0; axis < 3; axis++) {
    const [low, high, step] = [
      box.min[axis] - reach - from[axis],
      box.max[axis] + reach - from[axis],
      to[axis] - from[axis],
    ];
    if (step === 0 && (low > 0 || high < 0)) return null;
    if (step === 0) continue;
    start = Math.max(start, Math.min(low / step, high / step));
    end = Math.min(end, Math.max(low / step, high / step));
  }
  return start <= end ? [start, end] : null;
}

async function candidatesIn(step: StepData, summary: NumberedChunk, segment: Segment): Promise<Candidate[]> {
  const geometry = await step.geometry(summary.chunk);
  const { poly, points } = geometry;
  const elements = storedElements(step.manifest, summary.chunk, geometry);
  const patchOf = poly ? null : patchReader(wholeChunk(summary, geometry).set);
  const hullOf = (element: number) =>
    poly
      ? loopsOf(poly, element).flatMap((loop) => loop.flatMap((node) => pointAt(points, node)))
      : (patchOf?.(element).coefficients ?? []);
  function* search(): Work<Candidate[]> {
    const found: Candidate[] = [];
    for (let element = 0; element < summary.count; element++) {
      const box = boxOf(hullOf(element));
      const span = spanIn(box, segment);
      const number = numberIn(step.manifest.blocks[summary.block], geometry, element);
      if (span) found.push({ summary, elements, element, number, span });
      if (element % 256 === 0) yield;
    }
    return found;
  }
  return paced(search());
}

type Run = { owner: Candidate; start: number; end: number; followsGap: boolean };

/** Places on the line to look for elements at. Even ones alone would step over a mesh of thin layers. */
function* stationsAlong(candidates: Candidate[], { from, to }: Segment): Work<number[]> {
  const line = { origin: from, direction: subtract(to, from) };
  const stations = Array.from({ length: SAMPLES }, (_, n) => (n + 1) / SAMPLES);
  for (const { elements, element, span } of candidates) {
    const walls = elements.piecesOf(element).flatMap((piece) => lineCrossings(piece, line));
    const inOrder = walls.filter((t) => t > 0 && t < 1).sort((a, b) => a - b);
    const between = inOrder.slice(1).map((t, n) => (inOrder[n] + t) / 2);
    stations.push((span[0] + span[1]) / 2, ...inOrder, ...between);
    yield;
  }
  return [...new Set(stations)].sort((a, b) => a - b);
}

/** Goes from station to station, and bisects wherever the line has left its element or entered the mesh. */
function* runsAlong(candidates: Candidate[], segment: Segment): Work<Run[]> {
  const { from, to } = segment;
  const rounding = 2 * (roundingAt(from) + roundingAt(to));
  const gapTo = ({ elements, element, span }: Candidate, t: number) =>
    (t >= span[0] && t <= span[1] ? elements.find(element, mix(from, to, t))?.gap : undefined) ?? Infinity;
  /** A bisection asks about one element again and again, so the last that was found is tried first. */
  let recent: Candidate[] = [];
  function nearestAt(t: number, within = Infinity): Candidate | undefined {
    let [nearest, least]: [Candidate | undefined, number] = [undefined, within];
    for (const candidate of [...recent, ...candidates]) {
      const gap = gapTo(candidate, t);
      if (gap < least) [nearest, least] = [candidate, gap];
      if (least === 0) break;
    }
    if (nearest) recent = [nearest];
    return nearest;
  }
  const runs: Run[] = [];
  let [owner, start, reached] = [nearestAt(0), 0, 0];
  let followsGap = false;
  function endRun(end: number): void {
    if (!owner) followsGap = true;
    else {
      const run = { owner, start, end, followsGap };
      if (isGraze(run, distance(from, to))) return;
      runs.push(run);
      followsGap = false;
    }
  }
  /**
   * A thick element's tolerance can reach over a gap beside a thin one. The distance to the mesh is continuous, so where
   * that to the owner jumps, the line has passed the tolerance of the element that is really nearest.
   */
  function jumpsTo(next: Candidate | undefined, beyond: number): boolean {
    if (!owner || !next) return false;
    const jump = Math.abs(gapTo(next, beyond) - gapTo(owner, reached));
    const unexplained = jump - 2 * (rounding + (beyond - reached) * distance(from, to));
    return unexplained > 0 && unexplained > Math.min(toleranceIn(owner), toleranceIn(next));
  }
  function stays(t: number): boolean {
    if (!owner) return !nearestAt(t);
    const gap = gapTo(owner, t);
    // An element's tolerance can be wider than the layers beside it, so it yields to any that is nearer.
    return gap <= rounding || (gap < Infinity && !nearestAt(t, gap - rounding));
  }
  for (const station of yield* stationsAlong(candidates, segment)) {
    while (reached < station && !stays(station)) {
      let beyond = station;
      for (let halving = 0; halving < HALVINGS; halving++) {
        const middle = (reached + beyond) / 2;
        if (stays(middle)) reached = middle;
        else beyond = middle;
        yield;
      }
      endRun(reached);
      const next = nearestAt(beyond);
      followsGap ||= jumpsTo(next, beyond);
      [owner, start, reached] = [next, beyond, beyond];
    }
    reached = station;
    yield;
  }
  endRun(1);
  return runs;
}

const toleranceIn = ({ elements, element }: Candidate): number =>
  elements.piecesOf(element).reduce((most, piece) => Math.max(most, toleranceOf(piece)), 0);

const isGraze = ({ owner, start, end }: Run, lineLength: number): boolean =>
  (end - start) * lineLength <= GRAZE * Math.min(toleranceIn(owner), ON_ELEMENT * lineLength);

/** A field along a straight line, element by element, so that a jump between two of them stays a jump. */
export async function sampleLine(
  step: StepData,
  segment: Segment,
  slot: number,
  control: TaskControl = {},
): Promise<Crossing[]> {
  const { from, to } = segment;
  const nodes = step.formulas.get(slot);
  const needed = nodes ? slotsOf(nodes) : [slot];
  const carriers = wholeChunks(step.manifest).filter(({ fields }) => needed.every((own) => fields[own]));
  const chunks = ofHighestDimension(carriers).filter(({ box }) => spanIn(box, segment));
  const candidates: Candidate[][] = [];
  for (const [done, summary] of chunks.entries()) {
    advance(control, done, 2 * chunks.length);
    candidates.push(await candidatesIn(step, summary, segment));
  }
  const runs = await paced(runsAlong(candidates.flat(), segment));
  const crossings: Crossing[] = [];
  for (const [done, { owner, start, end, followsGap }] of runs.entries()) {
    advance(control, runs.length + done, 2 * runs.length);
    const degree = Math.max(1, ...needed.map((own) => owner.summary.fields[own]?.degree ?? 0));
    const parts = Math.max(2 * degree, Math.ceil((end - start) * SAMPLES));
    const samples: Crossing["samples"] = [];
    for (let n = 0; n <= parts; n++) {
      const t = start + ((end - start) * n) / parts;
      const spot = owner.elements.find(owner.element, mix(from, to, t));
      const value = spot && (await fieldValue(step, { ...owner, chunk: owner.summary.chunk }, spot, slot));
      samples.push({ distance: t * distance(from, to), point: mix(from, to, t), value });
    }
    crossings.push({ shape: owner.summary.shape, number: owner.number, followsGap, samples });
  }
  return crossings;
}
