// A streamline inside one piece. It is followed on the reference shape, where the field is a smooth function, the walls
// are planes, and a thin cell is as wide as any other.
import { positionAt, referenceGradients, thicknessOf } from "../element/geometry";
import { SHAPES, insideMargin, type PatchShape } from "../element/shapes";
import type { jetEvaluator, Jets } from "../formula/evaluate";
import { add, dot, length, pointAt, roundingAt, scale, type Vec3 } from "../vector";
import { dormandPrince, type Step } from "./dormand-prince";
import { jetReader, type Piece } from "./pieces";

/** On the reference shape: the error allowed in a step, and the longest step at degree 1. */
const [TOLERANCE, MAX_STEP] = [1e-9, 0.25];
/** A line leaves this far beyond a wall. So it is well inside the next piece, and one that runs along a wall stays. */
const SLACK = 1e-9;
/** A line may circle in one piece for ever, so it is followed a stretch at a time. */
const STEPS_AT_ONCE = 2000;

export interface Crossing {
  /** The reference point after each step. */
  places: Vec3[];
  length: number;
  end: "wall" | "length" | "stagnation" | "unfinished";
  /** At a wall: a point a little way past it. */
  beyond?: Vec3;
}

export interface Flow {
  valuesAt: ReturnType<typeof jetEvaluator>;
  /** -1 goes against it. */
  sign: number;
}

/** The change of the reference coordinates for a unit of length along the line; NaN where there is no direction. */
function rateOf(shape: PatchShape, jets: Jets, { valuesAt, sign }: Flow): Vec3 {
  const [x, y, z = 0] = valuesAt(shape, jets);
  const gradients = referenceGradients(shape, jets.place);
  // On a surface this keeps the part of the vector that lies in it.
  const rate = [0, 1, 2].map((axis) => (axis < SHAPES[shape].dimension ? dot(gradients?.[axis] ?? [], [x, y, z]) : 0));
  const velocity = rate.reduce<Vec3>((sum, share, axis) => add(sum, pointAt(jets.place, axis + 1), share), [0, 0, 0]);
  return length(velocity) > 1e-12 * Math.hypot(x, y, z) ? scale(rate, sign / length(velocity)) : [NaN, NaN, NaN];
}

/** The same as a function of the place. Most pieces of a large mesh are linear tetrahedra, whose gradients are constant. */
function rateIn(piece: Piece, flow: Flow): (at: Vec3) => Vec3 {
  const [{ shape, degree }, jetsAt] = [piece.geometry, jetReader(piece)];
  const rows = shape === "tetrahedron" && degree === 1 && referenceGradients(shape, jetsAt([0, 0, 0]).place);
  if (!rows) return (at) => rateOf(shape, jetsAt(at), flow);
  return (at) => {
    const vector = flow.valuesAt(shape, jetsAt(at));
    vector[2] ??= 0;
    const perSpeed = flow.sign / (length(vector) || NaN);
    return [dot(rows[0], vector) * perSpeed, dot(rows[1], vector) * perSpeed, dot(rows[2], vector) * perSpeed];
  };
}

/** The part of a step that ends where `excess` is 0, by the Illinois method. It is above 0 at the step's start alone. */
function shortened(
  stepOf: (size: number) => Step,
  excess: (at: Vec3) => number,
  from: Vec3,
  whole: [number, Step],
  slack: number,
) {
  let [inner, outer] = [
    { size: 0, excess: excess(from) },
    { size: whole[0], excess: excess(whole[1].at) },
  ];
  let [size, step] = whole;
  for (let turn = 0, wasInner: boolean | null = null; turn < 120 && Math.abs(excess(step.at)) > slack / 4; turn++) {
    // A line that starts along a wall has almost no excess there, and the secant alone would creep.
    const share = turn % 3 === 2 ? 0.5 : inner.excess / (inner.excess - outer.excess);
    size = inner.size + share * (outer.size - inner.size);
    step = stepOf(size);
    const here = { size, excess: excess(step.at) };
    const isInner: boolean = here.excess > 0;
    if (isInner === wasInner) (isInner ? outer : inner).excess /= 2;
    [inner, outer, wasInner] = isInner ? [here, outer, true] : [inner, here, false];
  }
  return { size, step };
}

/** Follows a flow from a reference point, for at most `limit` of length. */
export function crossPiece(piece: Piece, flow: Flow, start: Vec3, limit: number): Crossing {
  const { geometry } = piece;
  const rateAt = rateIn(piece, flow);
  const slack = Math.min(1e-3, SLACK + (8 * roundingAt(geometry.coefficients)) / thicknessOf(geometry));
  const excess = (at: Vec3) => insideMargin(geometry.shape, at) + slack;
  const crossing: Crossing = { places: [], length: 0, end: "stagnation" };
  // So that a field which is read at the steps shows its shape.
  const longest = MAX_STEP / Math.max(geometry.degree, ...[...piece.inputs.values()].map(({ degree }) => degree));
  let [at, rate, reach] = [start, rateAt(start), longest];
  for (let count = 0; reach > TOLERANCE / 100 && length(rate) > 0; count++) {
    if (count === STEPS_AT_ONCE) return { ...crossing, end: "unfinished" };
    const stepOf = (size: number) => dormandPrince(rateAt, at, rate, size);
    const remaining = limit - crossing.length;
    const wanted = Math.min(reach / length(rate), remaining);
    const whole = stepOf(wanted);
    reach = Math.min(
      longest,
      wanted * length(rate) * Math.max(0.2, Math.min(4, 0.9 * (TOLERANCE / whole.error) ** 0.2 || 0)),
    );
    if (!(whole.error <= TOLERANCE)) continue;
    const leaves = excess(whole.at) < 0;
    const { size, step } = leaves
      ? shortened(stepOf, excess, at, [wanted, whole], slack)
      : { size: wanted, step: whole };
    [at, rate, crossing.length] = [step.at, step.rate, crossing.length + size];
    crossing.places.push(at);
    if (leaves) return { ...crossing, end: "wall", beyond: positionAt(geometry, add(at, rate, 1e-3 / length(rate))) };
    if (size === remaining) return { ...crossing, end: "length" };
    // Only a step across a point of rest can turn back and yet be accurate.
    if (step.turnsBack) break;
  }
  return crossing;
}
